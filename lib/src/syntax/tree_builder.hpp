// Makes a Tree from the leaves up. It throws `too_large` past the limits on height and size.
#pragma once

#include <span>

#include "syntax/tree.hpp"

namespace brzo::syntax {

class TreeBuilder {
 public:
  explicit TreeBuilder(bool unicode);

  NodeId epsilon();
  NodeId set(const charset::CharSet& set);
  NodeId assertion(Assertion assertion);
  // Each of these three takes any number of children: of none they give ε, ∅ and ~∅.
  NodeId concat(std::span<const NodeId> children);
  NodeId alternate(std::span<const NodeId> children);
  NodeId intersect(std::span<const NodeId> children);
  NodeId repeat(NodeId body, std::uint32_t min, std::uint32_t max, bool lazy = false);
  NodeId group(NodeId body, std::uint32_t number);
  NodeId complement(NodeId body);

  Tree finish(NodeId root) &&;
};

}  // namespace brzo::syntax
