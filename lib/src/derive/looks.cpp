// What is known of a lookaround comes from the leaves of its body up.
#include "derive/looks.hpp"

#include <algorithm>
#include <optional>
#include <unordered_set>

#include "syntax/subtrees.hpp"

namespace brzo::derive {
namespace {
using syntax::Node;
using syntax::NodeId;

struct Shape {
  std::uint32_t number;  // The same for equal subtrees.
  bool near, holds_far;
  std::uint32_t first_group, last_group;
};

}  // namespace

bool has_looks(const syntax::Tree& tree) {
  return std::ranges::find(tree.nodes, syntax::Kind::look, &Node::kind) != tree.nodes.end();
}

Looks::Looks(std::span<const syntax::Tree> trees) {
  std::optional<syntax::Subtrees> subtrees;
  std::unordered_map<std::uint64_t, LookId> by_body;
  for (std::uint32_t number = 0; number < trees.size(); ++number) {
    const syntax::Tree& tree = trees[number];
    if (!has_looks(tree)) continue;
    if (!subtrees) subtrees.emplace();
    const std::vector<std::uint32_t> numbers = subtrees->of(tree, number);
    std::vector<Shape> shapes;
    for (const Node& node : tree.nodes) {
      const bool is_group = node.captures();
      const std::uint32_t group = node.kind == syntax::Kind::tag ? node.value / 2 : node.value;
      Shape shape{numbers[shapes.size()],
                  node.child_count == 0 || node.kind == syntax::Kind::alternate || is_group, false,
                  is_group ? group : syntax::unbounded, is_group ? group : 0};
      for (const NodeId child : tree.children(node)) {
        const Shape& below = shapes[static_cast<std::size_t>(child)];
        shape.near = shape.near && below.near;
        shape.holds_far =
            shape.holds_far || below.holds_far || (node.kind == syntax::Kind::look && !below.near);
        shape.first_group = std::min(shape.first_group, below.first_group);
        shape.last_group = std::max(shape.last_group, below.last_group);
      }
      shapes.push_back(shape);
      if (node.kind != syntax::Kind::look) continue;

      const Shape& body = shapes[static_cast<std::size_t>(tree.child(node))];
      const bool behind = (node.value & syntax::look_behind) != 0;
      const auto [known, is_new] = by_body.try_emplace(
          std::uint64_t{body.number} << 1 | (behind ? 1 : 0), static_cast<LookId>(looks_.size()));
      if (is_new)
        looks_.push_back({number, tree.child(node), behind, body.near, body.holds_far,
                          body.first_group, body.last_group});
      all_near_ = all_near_ && body.near;
      ids_[key(number, static_cast<NodeId>(shapes.size() - 1))] = known->second;
    }
  }
}

std::vector<NodeId> nodes_under(const syntax::Tree& tree, NodeId root) {
  std::vector<NodeId> nodes{root};
  std::unordered_set<NodeId> met;
  for (std::size_t visited = 0; visited < nodes.size(); ++visited) {
    if (tree[nodes[visited]].kind == syntax::Kind::look) continue;
    for (const NodeId child : tree.children(tree[nodes[visited]])) {
      if (met.insert(child).second) nodes.push_back(child);
    }
  }
  std::ranges::sort(nodes);
  return nodes;
}

}  // namespace brzo::derive
