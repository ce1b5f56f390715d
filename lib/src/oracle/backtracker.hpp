// The continuation-passing matcher. match(r, at, k) holds when r matches the text from `at` up to
// some place that k accepts.
//
// A continuation is a list of tasks on the heap, not a closure on the stack, so a long text needs
// no deep stack. Lists share their tails, which makes a choice cheap to keep.
#pragma once

#include <brzo/match.hpp>
#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::oracle {

// A text, and the place in it where the search began.
struct Subject {
  std::string_view text;
  std::size_t origin = 0;
};

// Whether an assertion holds at that boundary of the text.
bool holds(const syntax::Node& node, const Subject& subject, std::size_t at);

// The steps that one call of the Oracle may take.
struct Budget {
  std::size_t limit;
  std::size_t spent = 0;

  void spend();
};

class Backtracker {
 public:
  using Accept = std::function<bool(std::size_t end)>;

  Backtracker(const syntax::Tree& tree, const Subject& subject, Budget& budget)
      : tree_(tree), text_(subject.text), origin_(subject.origin), budget_(budget) {}

  // Offers the end of each way to match `node` from `at`, in backtracking order, until one is
  // taken.
  bool match(syntax::NodeId node, std::size_t at, const Accept& accept);

  // The groups of the path that is on offer, by number.
  std::vector<std::optional<Span>> groups() const;
  // The group that it closed last, or 0.
  std::uint32_t last_group() const { return path_.marks != 0 ? marks_[path_.marks - 1].group : 0; }
  // Where it last passed \K.
  std::optional<std::size_t> kept() const { return path_.kept; }

 private:
  // An index into `tasks_` or `marks_`, counted from 1. The empty list is 0.
  using List = std::size_t;

  // Go on with `node`, which has been through `round` children or iterations, and then with `next`.
  struct Task {
    syntax::NodeId node;
    std::uint32_t round;
    std::size_t start;  // Of the last of those; of a call, the marks before it.
    List next;
  };
  struct Mark {
    std::uint32_t group;
    Span span;
    List earlier;
  };
  struct Path {
    std::size_t at;
    List todo, marks;
    std::optional<std::size_t> kept;
  };
  // A path to try if the present one fails, and how many tasks and marks it may refer to.
  struct Choice {
    Path path;
    std::size_t tasks, marks;
  };

  bool step();
  void step_repeat(const syntax::Node& node, const Task& task);
  bool look(const syntax::Node& node);
  bool refer(const syntax::Node& node);
  void step_call(const syntax::Node& node, const Task& task);
  Backtracker nested() const;
  std::optional<Span> group(std::uint32_t number) const;
  std::optional<std::size_t> first_path(syntax::NodeId node, std::size_t from,
                                        std::optional<std::size_t> to = {});
  std::size_t most_characters(syntax::NodeId id) const;
  std::vector<std::size_t> boolean_ends(const syntax::Node& node);
  void mark(std::uint32_t group, Span span);
  std::optional<char32_t> read(std::size_t& at) const;
  List push(const Task& task);
  List child_then_resume(syntax::NodeId child, const Task& task);
  void otherwise(std::size_t at, List todo);

  const syntax::Tree& tree_;
  std::string_view text_;
  std::size_t origin_;
  Budget& budget_;
  const Backtracker* outer_ =
      nullptr;             // The one that this one works for, and whose groups it sees.
  std::size_t depth_ = 0;  // The & and ~ among those.
  Path path_{};
  std::vector<Task> tasks_;
  std::vector<Mark> marks_;
  std::vector<Choice> choices_;
};

}  // namespace brzo::oracle
