// Each assertion is a test of the character before a place, and of the one after it.
#include "syntax/spell_out.hpp"

#include <array>

#include "syntax/fold.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;

NodeId spelled_out(const Node& node, TreeBuilder& out) {
  using enum Assertion;
  const auto before = [&](const CharSet& set, bool is) {
    return out.look(out.set(set), look_behind | (is ? 0 : look_negative));
  };
  const auto after = [&](const CharSet& set, bool is) {
    return out.look(out.set(set), is ? 0 : look_negative);
  };
  const auto both = [&](NodeId one, NodeId other) { return out.concat(std::array{one, other}); };
  const auto any = [&](auto... tests) { return out.alternate(std::array{tests...}); };
  const CharSet newline('\n');
  const CharSet carriage_return('\r');
  const auto assertion = static_cast<Assertion>(node.value);
  const CharSet& word =
      assertion < ascii_word_boundary ? charset::word(node.words()) : charset::word(false);
  switch (assertion) {
    case line_start:
      return any(out.assertion(text_start), before(newline, true));
    case line_end:
      return any(out.assertion(text_end), after(newline, true));
    case inner_line_start:
      return any(out.assertion(text_start),
                 both(before(newline, true), out.look(out.assertion(text_end), look_negative)));
    case crlf_line_start:
      return any(out.assertion(text_start), before(newline, true),
                 both(before(carriage_return, true), after(newline, false)));
    case crlf_line_end:
      return any(out.assertion(text_end), after(carriage_return, true),
                 both(before(carriage_return, false), after(newline, true)));
    case no_word_before:
    case ascii_no_word_before:
      return before(word, false);
    case no_word_after:
    case ascii_no_word_after:
      return after(word, false);
    default: {
      const bool differ = assertion == word_boundary || assertion == ascii_word_boundary;
      return any(both(before(word, true), after(word, !differ)),
                 both(before(word, false), after(word, differ)));
    }
  }
}

}  // namespace

Tree with_assertions_spelled_out(Tree tree, bool all) {
  const auto is_wanted = [&](const Node& node) {
    if (node.kind != Kind::assertion) return false;
    if (all)
      return !node.is(Assertion::text_start) && !node.is(Assertion::text_end) &&
             !node.is(Assertion::origin);
    return node.is(Assertion::inner_line_start) || node.words() != charset::Words::unicode;
  };
  if (!tree.has(is_wanted)) return tree;
  TreeBuilder out(tree.unicode, tree.edges.size());
  const auto root = fold<NodeId>(tree, [&](const Node& node, std::span<const NodeId> children) {
    return is_wanted(node) ? spelled_out(node, out) : out.copy(tree, node, children);
  });
  Tree result = std::move(out).finish(root);
  result.group_names = std::move(tree.group_names);
  return result;
}

}  // namespace brzo::syntax
