// Reversal: (r·s)ʳ = sʳ·rʳ, assertions and lookarounds swap sides, and all else keeps its shape.
#include "syntax/reverse.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "syntax/fold.hpp"
#include "syntax/reader.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::syntax {
namespace {

NodeId mirrored(TreeBuilder& out, Assertion assertion) {
  using enum Assertion;
  const auto is = [&](Assertion test) { return out.assertion(test); };
  const auto any = [&](auto... tests) { return out.alternate(std::array{tests...}); };
  const auto but = [&](NodeId yes, NodeId no) {
    return out.intersect(std::array{yes, out.complement(no)});
  };
  switch (assertion) {
    case text_start:
      return is(text_end);
    case text_end:
      return is(text_start);
    case line_start:
      return is(line_end);
    case line_end:
      return is(line_start);
    case no_word_before:
      return is(no_word_after);
    case no_word_after:
      return is(no_word_before);
    case ascii_no_word_before:
      return is(ascii_no_word_after);
    case ascii_no_word_after:
      return is(ascii_no_word_before);
    case crlf_line_start: {
      // At the end, before \n, or before a \r that is not after \n.
      const NodeId after_newline = but(is(line_start), is(text_start));
      return any(is(line_end), but(is(crlf_line_end), after_newline));
    }
    case crlf_line_end: {
      // At the start, after \r, or after a \n that is not before \r.
      const NodeId after_return =
          any(but(is(crlf_line_start), is(line_start)), but(is(line_end), is(crlf_line_end)));
      const NodeId before_return = but(is(crlf_line_end), is(line_end));
      return any(is(text_start), after_return, but(is(line_start), before_return));
    }
    default:
      return is(assertion);
  }
}

}  // namespace

Tree reversed(const Tree& tree) {
  TreeBuilder out(tree.unicode, tree.edges.size());
  const auto root = fold<NodeId>(tree, [&](const Node& node, std::span<NodeId> children) {
    if (node.is(Assertion::origin)) {
      unsupported(0, "reversing \\G", "a search has no place where it ends; write \\A");
    }
    if (node.kind == Kind::assertion) return mirrored(out, static_cast<Assertion>(node.value));
    if (node.kind == Kind::look) return out.look(children[0], node.value ^ look_behind);
    if (node.kind == Kind::atomic) {
      unsupported(0, "reversing an atomic group", "write it with lookaheads, as a++ is a+(?!a)");
    }
    if (node.kind == Kind::concat) std::ranges::reverse(children);
    return out.like(tree, node, children);
  });
  return std::move(out).finish(root);
}

}  // namespace brzo::syntax
