// Makes a Tree from the leaves up. It throws `too_large` past the limits on height and size.
#pragma once

#include <boost/container/small_vector.hpp>
#include <span>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::syntax {

class TreeBuilder {
 public:
  // `size_hint` is about how many leaves will come.
  explicit TreeBuilder(bool unicode, std::size_t size_hint = 0);

  // Equal sets give the same node. Surrogates, and in a tree of bytes all past 0xFF, are dropped.
  NodeId set(const charset::CharSet& set);
  NodeId epsilon();
  NodeId assertion(Assertion assertion, charset::Words words = {});
  NodeId tag(std::uint32_t slot);
  // A reference, a `took_part` or a call.
  NodeId leaf(const Node& node) { return add(node); }
  NodeId conditional(NodeId test, NodeId yes, NodeId no);
  // Each of these three takes any number of children: of none they give ε, ∅ and ~∅.
  // Groups below an intersect or a complement are taken out.
  NodeId concat(std::span<const NodeId> children);
  NodeId alternate(std::span<const NodeId> children);
  NodeId intersect(std::span<const NodeId> children);
  NodeId repeat(NodeId body, std::uint32_t min, std::uint32_t max, bool lazy = false);
  NodeId group(NodeId body, std::uint32_t number);
  NodeId complement(NodeId body);
  // Groups below a negative lookaround are taken out, and keep their numbers.
  NodeId look(NodeId body, std::uint32_t bits);
  NodeId atomic(NodeId body);

  // From now on no groups are taken out, since a reference or a call may need them.
  void keep_all_groups() { keeps_groups_ = true; }
  bool keeps_all_groups() const { return keeps_groups_; }

  // A node like `model` of the tree `source`, but over these children. The second captures nothing.
  NodeId copy(const Tree& source, const Node& model, std::span<const NodeId> children);
  NodeId like(const Tree& source, const Node& model, std::span<const NodeId> children);
  // A copy of all that lies under a node of another tree.
  NodeId graft(const Tree& source, NodeId root);

  // What has been added so far. It has no root.
  const Tree& tree() const { return tree_; }
  const Node& operator[](NodeId id) const { return tree_[id]; }
  bool holds_group(NodeId id) const;
  // Valid until the next node is added.
  std::span<const NodeId> children(NodeId id) const { return tree_.children(tree_[id]); }

  // The tree holds only what `root` reaches, and `root` is its last node.
  Tree finish(NodeId root) &&;

 private:
  NodeId add(Node node, std::span<const NodeId> children = {});
  NodeId without_groups(NodeId id);
  NodeId& slot_of(const charset::CharSet& set);

  Tree tree_;
  bool keeps_groups_ = false;
  std::vector<bool> holds_group_;  // By node; empty until the first group.
  // An open-addressed table of the set nodes, at most half full.
  boost::container::small_vector<NodeId, 64> set_nodes_;
};

}  // namespace brzo::syntax
