// Expression: the operations that need only the syntax tree.
#include <algorithm>
#include <brzo/expression.hpp>
#include <utility>
#include <vector>

#include "api/access.hpp"
#include "oracle/backtracker.hpp"
#include "oracle/standard_form.hpp"
#include "rewrite/references.hpp"
#include "syntax/fold.hpp"
#include "syntax/parse.hpp"
#include "syntax/print.hpp"
#include "syntax/reader.hpp"
#include "syntax/reverse.hpp"
#include "syntax/spell_out.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::Tree;
using syntax::TreeBuilder;

Expression expression_of(Tree tree) {
  return detail::Access::expression(std::make_shared<const Tree>(std::move(tree)));
}

// The expression whose root `make` adds to a builder.
template <class Make>
Expression build(bool unicode, Make make) {
  TreeBuilder out(unicode);
  const NodeId root = make(out);
  return expression_of(std::move(out).finish(root));
}

NodeId copy_without_groups(const Tree& tree, TreeBuilder& out) {
  return syntax::fold<NodeId>(tree, [&](const Node& node, std::span<NodeId> children) {
    return out.like(tree, node, children);
  });
}

// Whether a tree of code points means the same as one of bytes.
bool is_ascii(const Tree& tree) {
  return std::ranges::all_of(tree.nodes, [&](const Node& node) {
    const auto assertion = static_cast<syntax::Assertion>(node.value);
    if (node.kind == Kind::set) return (tree.set(node) - charset::CharSet(0, 0x7F)).empty();
    if (node.kind != Kind::assertion) return node.kind != Kind::complement;
    return assertion < syntax::Assertion::word_boundary ||
           assertion >= syntax::Assertion::ascii_word_boundary;
  });
}

// An operand with the same operator at its root gives its children, so a long chain stays low.
Expression join(Kind kind, const Tree& left, const Tree& right) {
  if (left.unicode != right.unicode && !is_ascii(left.unicode ? left : right)) {
    syntax::unsupported(0, "joining an expression of bytes with one of code points",
                        "parse both with the same `unicode`");
  }
  return build(left.unicode && right.unicode, [&](TreeBuilder& out) {
    std::vector<NodeId> operands;
    for (const Tree* tree : {&left, &right}) {
      const NodeId root = copy_without_groups(*tree, out);
      const auto parts = out[root].kind == kind ? out.children(root) : std::span(&root, 1);
      operands.insert(operands.end(), parts.begin(), parts.end());
    }
    return out.like(left, {.kind = kind}, operands);
  });
}

}  // namespace

Expression::Expression(std::shared_ptr<const Tree> tree) : tree_(std::move(tree)) {}

Expression Expression::nothing() {
  return build(true, [](TreeBuilder& out) { return out.set({}); });
}

Expression Expression::epsilon() { return literal(""); }

Expression Expression::character(char32_t character) { return range(character, character); }

Expression Expression::range(char32_t first, char32_t last) {
  const charset::CharSet all = charset::CharSet::all(true);
  if (!all.contains(first) || !all.contains(last)) {
    syntax::malformed(0, "a character is a code point up to U+10FFFF that is not a surrogate");
  }
  if (last < first) syntax::malformed(0, "this range is backward; put its lower end first");
  return build(true, [&](TreeBuilder& out) { return out.set({first, last}); });
}

Expression Expression::literal(std::string_view text) {
  syntax::limits::pattern_bytes.check(text.size());
  return build(true, [&](TreeBuilder& out) {
    std::vector<NodeId> characters;
    for (syntax::Reader in(text, true); !in.done();) {
      characters.push_back(out.set(charset::CharSet(in.character())));
    }
    return out.concat(characters);
  });
}

Expression Expression::parse(std::string_view pattern, const Options& options) {
  Tree tree = syntax::parse(pattern, options);
  // Writing references out copies groups, whose numbers no pattern could then say.
  tree = rewrite::without_references(std::move(tree), rewrite::Groups::dropped);
  return expression_of(syntax::with_assertions_spelled_out(std::move(tree), false));
}

Expression operator|(const Expression& left, const Expression& right) {
  return join(Kind::alternate, *left.tree_, *right.tree_);
}

Expression operator+(const Expression& left, const Expression& right) {
  return join(Kind::concat, *left.tree_, *right.tree_);
}

Expression operator&(const Expression& left, const Expression& right) {
  return join(Kind::intersect, *left.tree_, *right.tree_);
}

Expression Expression::operator~() const {
  return build(unicode(),
               [&](TreeBuilder& out) { return out.complement(copy_without_groups(*tree_, out)); });
}

Expression Expression::star() const { return repeat(0, std::nullopt); }

Expression Expression::repeat(std::size_t min, std::optional<std::size_t> max) const {
  const syntax::Count count = syntax::checked_count(min, max, 0);
  return build(unicode(), [&](TreeBuilder& out) {
    return out.repeat(copy_without_groups(*tree_, out), count.min, count.max);
  });
}

bool Expression::nullable() const {
  const auto step = [](const Node& node, std::span<const int> children) {
    const auto nullable_children = static_cast<std::size_t>(std::ranges::count(children, 1));
    switch (node.kind) {
      case Kind::assertion:
        return oracle::holds(node, {""}, 0);
      case Kind::set:
      case Kind::alternate:
        return nullable_children > 0;
      case Kind::repeat:
        return node.min == 0 || nullable_children > 0;
      case Kind::look:
        return (nullable_children > 0) == ((node.value & syntax::look_negative) == 0);
      case Kind::complement:
        return nullable_children == 0;
      default:
        return nullable_children == children.size();
    }
  };
  return syntax::fold<int>(*tree_, step) != 0;
}

Expression Expression::reversed() const { return expression_of(syntax::reversed(*tree_)); }

Expression Expression::standard_form() const {
  return expression_of(oracle::standard_form(*tree_));
}

bool Expression::unicode() const { return tree_->unicode; }

std::string Expression::to_string(Syntax syntax) const { return syntax::print(*tree_, syntax); }

}  // namespace brzo
