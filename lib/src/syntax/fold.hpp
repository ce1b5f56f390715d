// Computing a value for a tree from the leaves up, without recursion.
#pragma once

#include <span>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::syntax {

// The root's value, where a node's is `step(node, the values of its children)`. The step runs once
// for each node, and may reorder the span that it is given.
template <class Value, class Step>
Value fold(const Tree& tree, Step step) {
  std::vector<Value> values;
  values.reserve(tree.nodes.size());
  std::vector<Value> below;
  for (const Node& node : tree.nodes) {
    below.clear();
    for (const NodeId child : tree.children(node)) {
      below.push_back(values[static_cast<std::size_t>(child)]);
    }
    values.push_back(step(node, std::span(below)));
  }
  return values[static_cast<std::size_t>(tree.root)];
}

}  // namespace brzo::syntax
