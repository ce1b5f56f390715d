// Writes operators, with parentheses only where precedence needs them.
#include "syntax/print.hpp"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "syntax/notations.hpp"
#include "syntax/parse.hpp"
#include "syntax/reader.hpp"
#include "syntax/spell.hpp"
#include "syntax/spell_out.hpp"

namespace brzo::syntax {
namespace {

// From loosest to tightest.
enum class Precedence : std::uint8_t { alternate, intersect, concat, repeat, atom };

// By a lookaround's bits.
constexpr std::string_view look_openings[] = {"(?=", "(?<=", "(?!", "(?<!"};

bool has_assertion(const Tree& tree, Assertion one, Assertion other) {
  return std::ranges::any_of(tree.nodes, [&](const Node& node) {
    const auto assertion = static_cast<Assertion>(node.value);
    return node.kind == Kind::assertion && (assertion == one || assertion == other);
  });
}

std::string_view spelling(Assertion assertion, Syntax syntax, bool unicode) {
  using enum Assertion;
  switch (assertion) {
    case text_start:
      return is_dialect(syntax) ? "\\A" : "^";
    case text_end:
      return !is_dialect(syntax) ? "$" : syntax == Syntax::python ? "\\Z" : "\\z";
    case origin:
      if (syntax == Syntax::python)
        unsupported(0, "in this syntax, \\G", "print it in the perl syntax");
      return "\\G";
    case line_start:
    case crlf_line_start:
      return "(?m:^)";
    case line_end:
    case crlf_line_end:
      return "(?m:$)";
    case word_boundary:
      return "\\b";
    case not_word_boundary:
      return "\\B";
    case ascii_word_boundary:
      return unicode ? "(?a:\\b)" : "\\b";
    case ascii_not_word_boundary:
      return unicode ? "(?a:\\B)" : "\\B";
    default:
      unsupported(0, "printing Boundary::word", "write \\b in the pattern");
  }
}

class Printer {
 public:
  Printer(const Tree& tree, Syntax syntax)
      : tree_(tree),
        syntax_(syntax),
        textbook_(is_textbook(syntax)),
        crlf_(has_assertion(tree, Assertion::crlf_line_start, Assertion::crlf_line_end)),
        spelled_(tree.sets.size()) {}

  std::string text() && {
    if (crlf_ && has_assertion(tree_, Assertion::line_start, Assertion::line_end)) {
      unsupported(0, "printing line anchors both with and without crlf");
    }
    print(tree_[tree_.root], Precedence::alternate);
    return std::move(out_);
  }

 private:
  Precedence precedence(const Node& node) const {
    switch (node.kind) {
      case Kind::alternate:
        return Precedence::alternate;
      case Kind::intersect:
        return Precedence::intersect;
      case Kind::concat:
      case Kind::assertion:
      case Kind::tag:
        return Precedence::concat;
      case Kind::repeat:
        return Precedence::repeat;
      default:
        return Precedence::atom;
    }
  }

  // The one function that recurses; its frame is small.
  void print(const Node& node, Precedence needed) {
    const bool parenthesised = precedence(node) < needed;
    if (parenthesised) open(textbook_ ? "(" : "(?:");
    const Precedence inner = begin(node);
    for (const NodeId& child : tree_.children(node)) {
      if (&child != tree_.children(node).data()) separate(node.kind);
      print(tree_[child], inner);
    }
    end(node);
    if (parenthesised) close();
  }

  // Writes what stands before a node's children, and says how tightly those must bind.
  [[gnu::noinline]] Precedence begin(const Node& node) {
    switch (node.kind) {
      case Kind::epsilon:
        leaf(!textbook_ ? "(?:)" : syntax_ == Syntax::kleene ? "1" : "ε");
        return Precedence::atom;
      case Kind::set:
        leaf(spelled(node));
        return Precedence::atom;
      case Kind::assertion:
        if (textbook_) needs_boolean("an assertion");
        leaf(spelling(static_cast<Assertion>(node.value), syntax_, tree_.unicode));
        return Precedence::atom;
      case Kind::tag:
        if (textbook_ || syntax_ == Syntax::python) needs_boolean("\\K");
        leaf("\\K");
        return Precedence::atom;
      case Kind::repeat:
        return textbook_ ? Precedence::repeat : Precedence::atom;
      case Kind::group: {
        const std::string& name = tree_.group_names[node.value];
        const bool named = !textbook_ && !name.empty() && names_.insert(name).second;
        open(named ? (syntax_ == Syntax::python ? "(?P<" : "(?<") + name + ">" : "(");
        return Precedence::alternate;
      }
      case Kind::look:
      case Kind::atomic:
        if (textbook_) needs_boolean(node.kind == Kind::look ? "a lookaround" : "an atomic group");
        limits::look_nesting.check(++look_depth_);
        open(node.kind == Kind::look ? look_openings[node.value] : "(?>");
        return Precedence::alternate;
      case Kind::complement:
        if (is_backtracking(syntax_)) needs_boolean("a complement");
        out_ += '~';
        if (textbook_) return Precedence::atom;
        open("(");
        return Precedence::alternate;
      case Kind::intersect:
        if (is_backtracking(syntax_)) needs_boolean("an intersection");
        return Precedence::intersect;
      default:
        return precedence(node);
    }
  }

  void separate(Kind kind) {
    if (kind == Kind::alternate) out_ += textbook_ ? '+' : '|';
    if (kind == Kind::intersect) out_ += '&';
  }

  // Writes what stands after a node's children.
  [[gnu::noinline]] void end(const Node& node) {
    const bool looks = node.kind == Kind::look || node.kind == Kind::atomic;
    if (looks) --look_depth_;
    if (looks || node.kind == Kind::group || (node.kind == Kind::complement && !textbook_)) close();
    if (node.kind == Kind::repeat) out_ += count(node.min, node.max);
    const bool is_fixed = is_dialect(syntax_) && node.min == node.max;
    if (node.lazy && !is_fixed && (is_backtracking(syntax_) || look_depth_ > 0)) out_ += '?';
    limits::pattern_bytes.check(out_.size());
  }

  std::string count(std::uint32_t min, std::uint32_t max) const {
    if (min == 0 && max == unbounded) return "*";
    if (min == 0 && max == 1) return "?";
    if (min == 1 && max == unbounded && !textbook_) return "+";
    limits::count.check(max == unbounded ? min : max);
    std::string text = "{";
    text += std::to_string(min);
    if (max != min) text += ',';
    if (max != min && max != unbounded) text += std::to_string(max);
    return text + "}";
  }

  const std::string& spelled(const Node& node) {
    std::string& text = spelled_[node.value];
    if (text.empty()) text = spell(tree_.set(node), syntax_, tree_.unicode);
    if (text == (crlf_ ? "[^\\n\\r]" : "[^\\n]")) text.assign(1, '.');
    return text;
  }

  void leaf(std::string_view text) {
    // Only the textbook's (.&~(a+b)) is two groups deep.
    if (text.starts_with('(')) limits::nesting.check(depth_ + (text.starts_with("(.&") ? 2 : 1));
    out_ += text;
  }

  [[gnu::noinline]] void open(std::string_view opening) {
    limits::nesting.check(++depth_);
    out_ += opening;
  }

  void close() {
    --depth_;
    out_ += ')';
  }

  [[noreturn]] static void needs_boolean(const std::string& construct) {
    unsupported(0, "in this syntax, " + construct, "print it in the boolean syntax");
  }

  const Tree& tree_;
  Syntax syntax_;
  bool textbook_;
  bool crlf_;
  std::vector<std::string> spelled_;  // By set; empty until it is needed.
  std::set<std::string_view> names_;  // Only the first group of a name is printed with it.
  std::size_t depth_ = 0;
  std::size_t look_depth_ = 0;  // The lookarounds and atomic groups that are open.
  std::string out_;
};

}  // namespace

std::string print(const Tree& tree, Syntax syntax) {
  if (!is_dialect(syntax)) return Printer(tree, syntax).text();
  std::string text = Printer(with_assertions_spelled_out(tree, true), syntax).text();
  try {
    parse(text, {.syntax = syntax, .unicode = tree.unicode});
  } catch (const Error& error) {
    unsupported(0, std::string("in this syntax, this expression (") + error.what() + ")",
                "print it in the perl syntax");
  }
  return text;
}

}  // namespace brzo::syntax
