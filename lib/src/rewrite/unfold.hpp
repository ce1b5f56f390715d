// Unfolding: a copy of the rest of the pattern for each thing that a path may remember.
//
// In `(["'])x*\1;` a path must remember which quote it took. That has two values, so the pattern
// unfolds to `(?:(")x*"|(')x*');`. The copies end where the memory is last read, and keep the order
// of the paths, so the result has the same match and groups.
//
// With U(r·k, m) for r and then the rest k, under the memory m:
//
//   U((g)·k, m)   = (s₁)·U(k, m with g = s₁) | (s₂)·U(k, m with g = s₂) | …, by g's strings in
//   order U(\g·k, m)    = m's text of g · U(k, m) U((a|b)·k, m) = U(a·k, m) | U(b·k, m) U(r·k, m)
//   = U(r, m)·U(k, m'), if every path of r leaves k the same memory m'
#pragma once

#include <deque>
#include <optional>
#include <tuple>

#include "rewrite/draft.hpp"

namespace brzo::rewrite {

class Unfolder {
 public:
  // From a distance of `horizon` on, no \G can hold.
  explicit Unfolder(Draft& draft, int horizon = 0) : draft_(draft), horizon_(horizon) {}

  // U(r, m): a node that asks nothing.
  syntax::NodeId unfolded(syntax::NodeId id, const Memory& memory);
  // Of a lookaround, a copy for each memory that it can leave in the `live` variables.
  std::vector<std::pair<syntax::NodeId, Memory>> outcomes(syntax::NodeId look, const Memory& memory,
                                                          Variables live);

 private:
  // The rest of a path: a node, and so on up to an end.
  struct Rest {
    syntax::NodeId head{};
    Rest* tail = nullptr;  // Null at the end.
    // Of a repeat: its rounds so far, and the distance at which the last began.
    std::uint32_t rounds = 0;
    int began = Memory::far;
    Variables live = 0;
    std::map<Memory, syntax::NodeId> copies{};
    std::optional<Memory> wanted{};  // Of an end: the only memory that may reach it.
  };
  class Descent;

  Rest& then(syntax::NodeId head, Rest& tail, std::uint32_t rounds = 0, int began = Memory::far);
  Rest& end(Variables live, std::optional<Memory> wanted = {});
  Variables changes(syntax::NodeId id, const Memory& memory);
  std::optional<Memory> only_outcome(syntax::NodeId id, Memory memory, Variables live);
  syntax::NodeId follow(Rest& rest, const Memory& memory);
  syntax::NodeId fork(syntax::NodeId id, Rest& next, const Memory& memory);
  syntax::NodeId fork_choices(syntax::NodeId id, Rest& next, const Memory& memory);
  syntax::NodeId fork_group(syntax::NodeId id, Rest& next, const Memory& memory);
  syntax::NodeId fork_repeat(const Rest& rest, const Memory& memory);
  syntax::NodeId fork_endless(const Rest& rest, const Memory& memory);
  syntax::NodeId left_of(const Rest& rest);
  Variables carried(syntax::NodeId repeat, const Memory& memory);
  std::vector<std::pair<syntax::NodeId, Memory>> by_outcome(syntax::NodeId id, const Memory& memory,
                                                            Variables live);
  syntax::NodeId unfolded_leaf(const syntax::Node& node, const Memory& memory);
  syntax::NodeId unfolded_row(const Nodes& row, const Memory& memory);
  syntax::NodeId unfolded_behind(syntax::NodeId body, Memory memory);

  Draft& draft_;
  int horizon_;
  std::size_t depth_ = 0;
  Rest plain_end_;
  std::deque<Rest> ends_;
  std::map<std::tuple<syntax::NodeId, const Rest*, std::uint32_t, int>, Rest> rests_;
  std::map<std::pair<syntax::NodeId, Memory>, syntax::NodeId> unfolded_;
};

}  // namespace brzo::rewrite
