// Each variant is the tree, unfolded by the distance from the origin.
#include "rewrite/origin.hpp"

#include <algorithm>

#include "rewrite/atomic.hpp"
#include "rewrite/references.hpp"
#include "rewrite/unfold.hpp"
#include "syntax/fold.hpp"
#include "syntax/parse.hpp"

namespace brzo::rewrite {
namespace {
using syntax::Assertion;
using syntax::Node;
using syntax::NodeId;
using syntax::Tree;

constexpr syntax::Limit farthest{255, "characters that a lookbehind reads back to \\G",
                                 "match them, and then write \\K"};

bool is_origin(const Node& node) { return node.is(Assertion::origin); }

// How many places, from the origin on, are near enough for a path from there to pass a \G.
std::size_t near_places(const Tree& tree) {
  syntax::LengthsOf lengths(tree);
  return syntax::fold<std::size_t>(tree, [&](const Node& node, std::span<const std::size_t> below) {
    std::size_t places = below.empty() ? (is_origin(node) ? 1 : 0) : std::ranges::max(below);
    if (places == 0 || node.kind != syntax::Kind::look || (node.value & syntax::look_behind) == 0)
      return places;
    const std::uint32_t most = lengths[tree.child(node)].most;
    if (most == syntax::unbounded) {
      syntax::unsupported(0, "\\G in a lookbehind of unbounded length",
                          "give the lookbehind a bound, or match its text and then write \\K");
    }
    farthest.check(places - 1 + most);
    return places + most;
  });
}

// Puts the variants of one pattern in their places.
void add_variants(const Tree& tree, std::size_t pattern, VariantTrees& out) {
  const Variants& variants = out.variants;
  const auto place = [&](std::size_t variant) -> Tree& {
    return out.trees[variant * variants.patterns + pattern];
  };
  Draft draft(tree, Draft::Unfolds::distance);
  const std::size_t near = near_places(tree);
  Unfolder unfolder(draft, static_cast<int>(std::max<std::size_t>(near, 1)));
  const auto unfolded = [&](NodeId root, int distance) {
    return draft.tree_of(unfolder.unfolded(root, {distance}), tree.group_names);
  };
  place(Variants::far) = unfolded(draft.root(), Memory::far);
  for (std::size_t distance = 0; distance < variants.near; ++distance) {
    place(variants.at(distance)) =
        distance < near ? unfolded(draft.root(), static_cast<int>(distance)) : place(Variants::far);
  }
  if (!variants.has_retry) return;
  // r·(?!\G)
  syntax::TreeBuilder& builder = draft.builder();
  const NodeId moved = builder.look(builder.assertion(Assertion::origin), syntax::look_negative);
  place(variants.retry()) = unfolded(draft.sequence({draft.root(), moved}), 0);
}

}  // namespace

std::optional<VariantTrees> variants_of(std::span<const Tree> trees, const Searching& searching) {
  const auto [retries, longest, is_list] = searching;
  const bool has_origin =
      std::ranges::any_of(trees, [](const Tree& tree) { return tree.has(is_origin); });
  // The order of the paths of all the patterns together.
  bool may_be_empty = false;
  bool may_be_longer = false;
  bool empty_last = true;
  for (const Tree& tree : retries ? trees : std::span<const Tree>()) {
    const syntax::Lengths own = syntax::LengthsOf(tree)[tree.root];
    empty_last = empty_last && own.empty_last && (!may_be_empty || own.most == 0);
    may_be_empty = may_be_empty || own.least == 0;
    may_be_longer = may_be_longer || own.most > 0;
  }
  if (!has_origin && !(may_be_empty && may_be_longer)) return std::nullopt;

  VariantTrees out{{.patterns = trees.size(),
                    .retries = retries,
                    .has_retry = may_be_empty && (has_origin || (!empty_last && !longest))},
                   {}};
  std::vector<Tree> plain;
  syntax::for_each_pattern(trees.size(), is_list, [&](std::size_t pattern) {
    plain.push_back(without_atomic_groups(without_references(trees[pattern])));
    out.variants.near = std::max(out.variants.near, near_places(plain.back()));
  });
  std::size_t operands = 0;
  for (const Tree& tree : plain) operands += tree.edges.size() + 16;
  if (out.variants.near > 1) syntax::limits::operands.check(operands * out.variants.count());
  out.trees.resize(out.variants.count() * trees.size());
  syntax::for_each_pattern(trees.size(), is_list, [&](std::size_t pattern) {
    add_variants(plain[pattern], pattern, out);
  });
  for (std::size_t first = 0; first < out.trees.size(); first += trees.size()) {
    out.variants.never_match.push_back(std::ranges::all_of(
        std::span(out.trees).subspan(first, trees.size()), [](const Tree& tree) {
          return tree[tree.root].kind == syntax::Kind::set && tree.set(tree[tree.root]).empty();
        }));
  }
  return out;
}

Tree from_text_start(Tree tree) {
  for (Node& node : tree.nodes) {
    if (is_origin(node)) node.value = static_cast<std::uint32_t>(Assertion::text_start);
  }
  return tree;
}

}  // namespace brzo::rewrite
