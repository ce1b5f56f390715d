// An alternation can be taken apart if no choice is made before it.
#include "plan/branches.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace brzo::plan {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::Tree;

// What each branch repeats of the rest of the tree may not come to more than this.
constexpr std::size_t most_copied = 400'000;

std::optional<NodeId> first_alternation(const Tree& tree) {
  NodeId id = tree.root;
  while (tree[id].kind == Kind::group || tree[id].kind == Kind::concat) {
    const std::span<const NodeId> children = tree.children(tree[id]);
    const auto first =
        std::ranges::find_if(children, [&](NodeId each) { return tree[each].child_count > 0; });
    if (first == children.end() || std::ranges::count(tree.edges, *first) > 1) return std::nullopt;
    id = *first;
  }
  if (tree[id].kind != Kind::alternate) return std::nullopt;
  // The nodes around an alternation come after it, but for some leaves.
  const std::size_t around = tree.edges.size() - tree[id].first_child - tree[id].child_count;
  return around * tree[id].child_count <= most_copied ? std::optional(id) : std::nullopt;
}

Tree with_branch(const Tree& tree, NodeId alternation, NodeId branch) {
  const auto chosen = [&](NodeId id) { return id == alternation ? branch : id; };
  std::unordered_map<NodeId, NodeId> copies{{chosen(tree.root), {}}};
  std::vector<NodeId> reached{chosen(tree.root)};
  for (std::size_t done = 0; done < reached.size(); ++done) {
    for (const NodeId child : tree.children(tree[reached[done]])) {
      if (copies.try_emplace(chosen(child)).second) reached.push_back(chosen(child));
    }
  }
  std::ranges::sort(reached);
  Tree out;
  out.unicode = tree.unicode;
  for (const NodeId id : reached) {
    Node node = tree[id];
    node.first_child = static_cast<std::uint32_t>(out.edges.size());
    for (const NodeId child : tree.children(tree[id])) out.edges.push_back(copies[chosen(child)]);
    if (node.kind == Kind::set) {
      out.sets.push_back(tree.set(node));
      node.value = static_cast<std::uint32_t>(out.sets.size() - 1);
    }
    const std::size_t group = node.kind == Kind::tag ? node.value / 2 : node.value;
    if (node.captures() && group >= out.group_names.size()) out.group_names.resize(group + 1);
    out.root = copies[id] = static_cast<NodeId>(out.nodes.size());
    out.nodes.push_back(node);
  }
  return out;
}

}  // namespace

std::size_t count_branches(const Tree& tree) {
  const std::optional<NodeId> alternation = first_alternation(tree);
  return alternation ? tree[*alternation].child_count : 1;
}

std::vector<Tree> branches_of(const Tree& tree) {
  const std::optional<NodeId> alternation = first_alternation(tree);
  if (!alternation) return {tree};
  std::vector<Tree> branches;
  for (const NodeId branch : tree.children(tree[*alternation])) {
    branches.push_back(with_branch(tree, *alternation, branch));
  }
  return branches;
}

}  // namespace brzo::plan
