// One case for each kind of node. This file is the definition of what a pattern matches.
#include "oracle/backtracker.hpp"

#include <algorithm>
#include <set>

#include "charset/unicode.hpp"
#include "charset/utf8.hpp"
#include "syntax/limits.hpp"

namespace brzo::oracle {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr syntax::Limit path_depth{4'000'000, "steps on one path of the oracle",
                                   "use a shorter text, or a Regex"};
constexpr syntax::Limit boolean_depth{64, "nested & and ~ in the oracle", "use a Regex"};

}  // namespace

bool holds(syntax::Assertion assertion, std::string_view text, std::size_t at) {
  using enum syntax::Assertion;
  // Bytes read as UTF-8 too: a tree of bytes asks only about ASCII, which reads the same.
  const bool first = at == 0;
  const bool last = at == text.size();
  const char32_t before = first ? charset::invalid : charset::decode_before(text, at).character;
  const char32_t after = last ? charset::invalid : charset::decode(text, at).character;
  const charset::CharSet& word = charset::word(assertion < ascii_word_boundary);
  switch (assertion) {
    case text_start:
      return first;
    case text_end:
      return last;
    case line_start:
      return first || before == '\n';
    case line_end:
      return last || after == '\n';
    case crlf_line_start:
      return first || before == '\n' || (before == '\r' && after != '\n');
    case crlf_line_end:
      return last || after == '\r' || (after == '\n' && before != '\r');
    case word_boundary:
    case ascii_word_boundary:
      return word.contains(before) != word.contains(after);
    case not_word_boundary:
    case ascii_not_word_boundary:
      return word.contains(before) == word.contains(after);
    case no_word_before:
    case ascii_no_word_before:
      return !word.contains(before);
    case no_word_after:
    case ascii_no_word_after:
      return !word.contains(after);
  }
  return false;
}

void Budget::spend() {
  syntax::Limit{limit, "steps of the oracle", "allow more steps, or use a Regex"}.check(++spent);
}

bool Backtracker::match(NodeId node, std::size_t at, const Accept& accept) {
  tasks_.clear();
  marks_.clear();
  choices_.clear();
  path_ = {at, push({node, 0, at, 0}), 0};
  while (true) {
    bool alive = true;
    while (alive && path_.todo != 0) alive = step();
    if (alive && accept(path_.at)) return true;
    if (choices_.empty()) return false;
    path_ = choices_.back().path;
    tasks_.resize(choices_.back().tasks);
    marks_.resize(choices_.back().marks);
    choices_.pop_back();
  }
}

// Does the path's first task, and says whether the path lives on.
bool Backtracker::step() {
  budget_.spend();
  const Task task = tasks_[path_.todo - 1];
  const Node& node = tree_[task.node];
  const std::span<const NodeId> children = tree_.children(node);
  path_.todo = task.next;
  switch (node.kind) {
    case Kind::epsilon:
      return true;
    case Kind::set: {
      const std::optional<char32_t> character = read(path_.at);
      return character && tree_.set(node).contains(*character);
    }
    case Kind::assertion:
      return holds(static_cast<syntax::Assertion>(node.value), text_, path_.at);
    case Kind::concat:
      // match(r·s, k) = match(r, match(s, k))
      if (task.round < children.size()) path_.todo = child_then_resume(children[task.round], task);
      return true;
    case Kind::alternate:
      // match(r|s, k) = match(r, k) or match(s, k)
      if (task.round + 1 < children.size()) {
        otherwise(path_.at, push({task.node, task.round + 1, path_.at, task.next}));
      }
      path_.todo = push({children[task.round], 0, path_.at, task.next});
      return true;
    case Kind::repeat:
      step_repeat(node, task);
      return true;
    case Kind::group:
      if (task.round == 0) {
        path_.todo = child_then_resume(children[0], task);
      } else {
        mark(node.value, {task.start, path_.at});
      }
      return true;
    case Kind::look:
      return look(node) == ((node.value & syntax::look_negative) == 0);
    case Kind::atomic: {
      // match((?>r), k) = k at the end of r's first path
      const std::optional<std::size_t> end = first_path(children[0], path_.at);
      path_.at = end.value_or(path_.at);
      return end.has_value();
    }
    case Kind::intersect:
    case Kind::complement:
      // Each end is a choice, and the longest is tried first.
      for (const std::size_t end : boolean_ends(node)) otherwise(end, task.next);
      return false;
  }
  return false;
}

// match(r{m,n}, k) = match(r, match(r{m-1,n-1}, k)), or k if m = 0.
void Backtracker::step_repeat(const Node& node, const Task& task) {
  // The progress check: with no upper bound, an empty iteration is the last, once there are enough.
  const bool was_empty = task.round > 0 && task.start == path_.at;
  const bool enough = task.round >= node.min;
  if (task.round == node.max || (node.max == syntax::unbounded && was_empty && enough)) return;
  const List again = child_then_resume(tree_.child(node), task);
  if (enough) otherwise(path_.at, node.lazy ? again : task.next);
  path_.todo = enough && node.lazy ? task.next : again;
}

// Whether the body matches from here on, or for a lookbehind up to here, from the earliest start.
bool Backtracker::look(const Node& node) {
  const NodeId body = tree_.child(node);
  if ((node.value & syntax::look_behind) == 0) return first_path(body, path_.at).has_value();
  std::vector<std::size_t> starts{path_.at};
  for (std::size_t left = most_characters(body); left > 0 && starts.back() > 0; --left) {
    budget_.spend();
    const std::size_t at = starts.back();
    starts.push_back(at - (tree_.unicode ? charset::decode_before(text_, at).length : 1));
  }
  return std::any_of(starts.rbegin(), starts.rend(), [&](std::size_t start) {
    return first_path(body, start, path_.at).has_value();
  });
}

// The end of the first path from `from`, among those that end at `to` if that is given. The
// present path takes over its groups, and none of its choices.
std::optional<std::size_t> Backtracker::first_path(NodeId node, std::size_t from,
                                                   std::optional<std::size_t> to) {
  Backtracker inner(tree_, text_, budget_, depth_);
  if (!inner.match(node, from, [&](std::size_t end) { return end == to.value_or(end); })) {
    return std::nullopt;
  }
  // What was marked on paths that failed is gone, so these are the first path's, oldest first.
  for (const Mark& each : inner.marks_) mark(each.group, each.span);
  return inner.path_.at;
}

// No match of the node has more characters, in this text.
std::size_t Backtracker::most_characters(NodeId id) const {
  budget_.spend();
  const Node& node = tree_[id];
  if (node.kind == Kind::set) return 1;
  if (node.kind == Kind::look) return 0;
  if (node.kind == Kind::complement) return text_.size();
  std::uint64_t most = 0;
  for (const NodeId child : tree_.children(node)) {
    const std::uint64_t own = most_characters(child);
    most = node.kind == Kind::concat ? most + own : std::max(most, own);
  }
  if (node.kind == Kind::repeat) {
    if (most > 0 && node.max == syntax::unbounded) return text_.size();
    most *= node.max;
  }
  return static_cast<std::size_t>(std::min<std::uint64_t>(most, text_.size()));
}

// In order, the places that every child of an intersection reaches, or a complement's does not.
std::vector<std::size_t> Backtracker::boolean_ends(const Node& node) {
  boolean_depth.check(depth_ + 1);
  std::vector<std::size_t> ends{path_.at};
  for (std::size_t at = path_.at; read(at); budget_.spend()) ends.push_back(at);
  for (const NodeId child : tree_.children(node)) {
    std::set<std::size_t> reached;
    Backtracker(tree_, text_, budget_, depth_ + 1).match(child, path_.at, [&](std::size_t end) {
      reached.insert(end);
      return false;
    });
    std::erase_if(ends, [&](std::size_t end) {
      return reached.contains(end) == (node.kind == Kind::complement);
    });
  }
  return ends;
}

void Backtracker::mark(std::uint32_t group, Span span) {
  marks_.push_back({group, span, path_.marks});
  path_.marks = marks_.size();
}

// Passes over the next character; nothing at the text's end, or at an invalid byte.
std::optional<char32_t> Backtracker::read(std::size_t& at) const {
  if (at == text_.size()) return std::nullopt;
  if (!tree_.unicode) return static_cast<std::uint8_t>(text_[at++]);
  const charset::Decoded unit = charset::decode(text_, at);
  if (unit.character == charset::invalid) return std::nullopt;
  at += unit.length;
  return unit.character;
}

Backtracker::List Backtracker::push(const Task& task) {
  path_depth.check(tasks_.size() + choices_.size());
  tasks_.push_back(task);
  return tasks_.size();
}

Backtracker::List Backtracker::child_then_resume(NodeId child, const Task& task) {
  return push({child, 0, path_.at, push({task.node, task.round + 1, path_.at, task.next})});
}

void Backtracker::otherwise(std::size_t at, List todo) {
  choices_.push_back({{at, todo, path_.marks}, tasks_.size(), marks_.size()});
}

std::vector<std::optional<Span>> Backtracker::groups() const {
  std::vector<std::optional<Span>> spans(tree_.group_names.size());
  for (List list = path_.marks; list != 0; list = marks_[list - 1].earlier) {
    const Mark& mark = marks_[list - 1];
    if (!spans[mark.group]) spans[mark.group] = mark.span;
  }
  return spans;
}

}  // namespace brzo::oracle
