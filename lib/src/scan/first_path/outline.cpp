// A node comes after its children in a tree, so one pass in order is enough.
#include "scan/first_path/outline.hpp"

#include <algorithm>

namespace brzo::scan::first_path {
namespace {

Outline outline_of(const syntax::Tree& tree, const syntax::Node& node,
                   const std::vector<Outline>& earlier) {
  using syntax::Kind;
  if (node.kind == Kind::set) return {first_bytes(tree.set(node), tree.unicode), 1, 1};
  const bool is_either = node.kind == Kind::alternate;
  Outline own{.first = {}, .least = is_either ? endless : 0, .has_group = node.captures()};
  for (const syntax::NodeId id : tree.children(node)) {
    const Outline& child = earlier[static_cast<std::size_t>(id)];
    own.nodes = std::min(own.nodes + child.nodes, endless);
    own.has_group = own.has_group || child.has_group;
    if (node.kind == Kind::look) break;
    if (is_either || own.least == 0) own.first = own.first | child.first;
    own.least = std::min(is_either ? own.least : own.least + child.least,
                         is_either ? child.least : endless);
    own.most =
        is_either ? std::max(own.most, child.most) : std::min(own.most + child.most, endless);
  }
  if (node.kind != Kind::repeat) return own;
  own.least = times(own.least, node.min);
  own.most = times(own.most, most_of(node));
  return own;
}

}  // namespace

std::vector<Outline> outlines_of(const syntax::Tree& tree) {
  std::vector<Outline> outlines;
  outlines.reserve(tree.nodes.size());
  for (const syntax::Node& node : tree.nodes) outlines.push_back(outline_of(tree, node, outlines));
  return outlines;
}

}  // namespace brzo::scan::first_path
