// It looks for the last \K in the pattern's outermost row.
#include "plan/keep.hpp"

#include <utility>

#include "plan/extents.hpp"
#include "syntax/fold.hpp"

namespace brzo::plan {
namespace {
using syntax::Node;

std::optional<FixedKeep> fixed_keep(const syntax::Tree& tree) {
  if (tree[tree.root].kind != syntax::Kind::concat) return std::nullopt;
  std::vector<bool> keeps;
  syntax::fold<int>(tree, [&](const Node& node, std::span<const int> children) {
    keeps.push_back(node.is_keep() || std::ranges::count(children, 1) > 0);
    return keeps.back() ? 1 : 0;
  });
  scan::Sequences sequences;
  Extents extents(sequences);
  extents.measure(tree);
  Extent before;
  Extent after;
  bool is_last = false;
  for (const syntax::NodeId id : tree.children(tree[tree.root])) {
    after.append(extents[id]);
    if (!keeps[static_cast<std::size_t>(id)]) continue;
    is_last = tree[id].is_keep();
    before.append(std::exchange(after, {}));
  }
  if (is_last && before.least == before.most) return FixedKeep{false, before.least};
  if (is_last && after.least == after.most) return FixedKeep{true, after.least};
  return std::nullopt;
}

}  // namespace

std::optional<FixedKeep> fixed_keep(std::span<const syntax::Tree> trees) {
  const std::optional<FixedKeep> first = fixed_keep(trees[0]);
  const auto agrees = [&](const syntax::Tree& tree) { return fixed_keep(tree) == first; };
  return first && std::ranges::all_of(trees.subspan(1), agrees) ? first : std::nullopt;
}

}  // namespace brzo::plan
