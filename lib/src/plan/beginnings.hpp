// The ways that a part of a pattern can begin, as short sequences of byte sets: those of `(a|b)c+d`
// are `ac` and `bc`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "plan/extents.hpp"
#include "plan/required_literals.hpp"

namespace brzo::plan {

struct Beginning {
  scan::Sequence sequence;
  double chance = 1;
  unsigned plain_bytes = 0;  // Those that are spelled out, rather than of a class.
  bool open = true;          // It is all that the nodes so far have matched.
  bool overhangs = false;
};
using Beginnings = std::vector<Beginning>;

// Lengthens the open beginnings by the ways that nodes can match. `depth` is how deep those lie.
class Extender {
 public:
  // `extents` spells characters as the sets of `sequences`.
  Extender(Finding finding, const scan::Sequences& sequences, Extents& extents)
      : finding_(finding), sequences_(sequences), extents_(extents) {}

  void set_tree(const syntax::Tree& tree) { tree_ = &tree; }
  // While it is exact, it keeps a few beginnings whole, however rare. It stops being so at a node
  // that sequences cannot spell out.
  void set_exact(bool exact) { exact_ = exact; }
  bool is_exact() const { return exact_; }

  // Counts some work, and says whether the limits on work and depth allow it.
  bool may_go_on(std::size_t depth, std::size_t work);
  // What a positive lookahead reads is in the text too, though it may lie past the match.
  bool looks_into(const syntax::Node& look) const { return look.value == 0 && !keeps_to_match_; }
  void keep_to_match() { keeps_to_match_ = true; }
  void forbid_overhang() { may_overhang_ = false; }

  void extend_by_all(Beginnings& beginnings, std::span<const syntax::NodeId> nodes,
                     std::size_t depth);
  // By the rounds that a repeat must make.
  void extend_by_least(Beginnings& beginnings, const syntax::Node& repeat, std::size_t depth);

 private:
  struct Next {
    bool ends_line = false;
    bool only_after_others = false;  // It is so only after a byte that is not among its own.
  };

  void extend(Beginnings& beginnings, syntax::NodeId id, std::size_t depth);
  void extend_by_repeat(Beginnings& beginnings, const syntax::Node& node, std::size_t depth);
  void extend_by_assertion(Beginnings& beginnings, syntax::Assertion assertion);
  void extend_by_next(Beginnings& beginnings, const charset::CharSet& bytes, Next how);
  void extend_by_set(Beginnings& beginnings, const Spelling& spelling);
  void add(Beginning& beginning, const scan::Sequence& more) const;
  template <class Choose>
  void branch(Beginnings& beginnings, std::size_t choices, Choose choose);

  Finding finding_;
  const scan::Sequences& sequences_;
  Extents& extents_;
  const syntax::Tree* tree_ = nullptr;
  bool exact_ = false, keeps_to_match_ = false, may_overhang_ = true;
  std::size_t work_ = 0;
};

}  // namespace brzo::plan
