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

bool holds(const Node& node, const Subject& subject, std::size_t at) {
  using enum syntax::Assertion;
  const auto assertion = static_cast<syntax::Assertion>(node.value);
  const std::string_view text = subject.text;
  // Bytes read as UTF-8 too: a tree of bytes asks only about ASCII, which reads the same.
  const bool first = at == 0;
  const bool last = at == text.size();
  const char32_t before = first ? charset::invalid : charset::decode_before(text, at).character;
  const char32_t after = last ? charset::invalid : charset::decode(text, at).character;
  const charset::CharSet& word =
      assertion < ascii_word_boundary ? charset::word(node.words()) : charset::word(false);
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
    case inner_line_start:
      return first || (before == '\n' && !last);
    case origin:
      return at == subject.origin;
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
  path_ = {at, push({node, 0, at, 0}), 0, {}};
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
      return holds(node, {text_, origin_}, path_.at);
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
    case Kind::tag:
      // Only rewriting makes other tags.
      if (node.is_keep()) path_.kept = path_.at;
      return true;
    case Kind::look:
      return look(node) == ((node.value & syntax::look_negative) == 0);
    case Kind::reference:
      return refer(node);
    case Kind::took_part:
      return group(node.value).has_value();
    case Kind::conditional: {
      const std::optional<std::size_t> end = first_path(children[0], path_.at);
      path_.at = end.value_or(path_.at);
      path_.todo = push({children[end ? 1 : 2], 0, path_.at, task.next});
      return true;
    }
    case Kind::call:
      step_call(node, task);
      return true;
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

// Passes over the text that the group last captured.
bool Backtracker::refer(const Node& node) {
  const std::optional<Span> span = group(node.value);
  if (!span) return false;
  for (std::size_t at = span->start; at < span->end; budget_.spend()) {
    const charset::CharSet same = fold_case(charset::CharSet(*read(at)), node.folding());
    if (!same.contains(read(path_.at).value_or(charset::invalid))) return false;
  }
  return true;
}

// Matches the first group of that number. Unless the call captures, the groups are then as before.
void Backtracker::step_call(const Node& node, const Task& task) {
  if (task.round > 0) {
    if (!node.lazy) path_.marks = task.start;
    return;
  }
  const auto called = std::ranges::find_if(tree_.nodes, [&](const Node& each) {
    return each.kind == Kind::group && each.value == node.value;
  });
  path_.todo = push({static_cast<NodeId>(called - tree_.nodes.begin()), 0, path_.at,
                     push({task.node, 1, path_.marks, task.next})});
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
  Backtracker inner = nested();
  if (!inner.match(node, from, [&](std::size_t end) { return end == to.value_or(end); })) {
    return std::nullopt;
  }
  std::vector<Mark> own;
  for (List list = inner.path_.marks; list != 0; list = own.back().earlier)
    own.push_back(inner.marks_[list - 1]);
  for (; !own.empty(); own.pop_back()) mark(own.back().group, own.back().span);
  if (inner.kept()) path_.kept = inner.kept();
  return inner.path_.at;
}

Backtracker Backtracker::nested() const {
  Backtracker inner(tree_, {text_, origin_}, budget_);
  inner.outer_ = this;
  inner.depth_ = depth_;
  return inner;
}

std::optional<Span> Backtracker::group(std::uint32_t number) const {
  for (List list = path_.marks; list != 0; list = marks_[list - 1].earlier) {
    budget_.spend();
    if (marks_[list - 1].group == number) return marks_[list - 1].span;
  }
  return outer_ != nullptr ? outer_->group(number) : std::nullopt;
}

// No match of the node has more characters, in this text.
std::size_t Backtracker::most_characters(NodeId id) const {
  budget_.spend();
  const Node& node = tree_[id];
  if (node.kind == Kind::set) return 1;
  if (node.kind == Kind::look) return 0;
  if (node.kind == Kind::complement || node.kind == Kind::reference || node.kind == Kind::call)
    return text_.size();
  std::uint64_t most = 0;
  for (const NodeId child : tree_.children(node)) {
    const std::uint64_t own = most_characters(child);
    most = node.kind == Kind::concat || node.kind == Kind::conditional ? most + own
                                                                       : std::max(most, own);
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
    Backtracker inner = nested();
    ++inner.depth_;
    inner.match(child, path_.at, [&](std::size_t end) {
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
  choices_.push_back({{at, todo, path_.marks, path_.kept}, tasks_.size(), marks_.size()});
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
