// Adding nodes to a tree, and dropping those that its root does not reach.
#include "syntax/tree_builder.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "syntax/limits.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;

constexpr NodeId no_node{~std::uint32_t{0}};

std::size_t index(NodeId id) { return static_cast<std::size_t>(id); }

// Whether each member is a character of the alphabet.
bool fits(const CharSet& set, bool unicode) {
  return std::ranges::all_of(set.ranges(), [&](const charset::Range& range) {
    if (!unicode) return range.last <= 0xFF;
    return range.last < 0xD800 || (range.first > 0xDFFF && range.last <= 0x10FFFF);
  });
}

std::vector<bool> reached_nodes(const Tree& tree) {
  std::vector<bool> reached(tree.nodes.size());
  reached[index(tree.root)] = true;
  for (std::size_t at = tree.nodes.size(); at-- > 0;) {
    if (!reached[at]) continue;
    for (const NodeId child : tree.children(tree.nodes[at])) reached[index(child)] = true;
  }
  return reached;
}

Tree only_nodes(Tree tree, const std::vector<bool>& kept) {
  Tree result;
  result.unicode = tree.unicode;
  result.group_names = std::move(tree.group_names);
  std::vector<NodeId> new_id(kept.size());
  for (std::size_t at = 0; at < kept.size(); ++at) {
    if (!kept[at]) continue;
    Node node = tree.nodes[at];
    node.first_child = static_cast<std::uint32_t>(result.edges.size());
    for (const NodeId child : tree.children(tree.nodes[at])) {
      result.edges.push_back(new_id[index(child)]);
    }
    if (node.kind == Kind::set) {
      result.sets.push_back(std::move(tree.sets[node.value]));
      node.value = static_cast<std::uint32_t>(result.sets.size() - 1);
    }
    result.root = new_id[at] = static_cast<NodeId>(result.nodes.size());
    result.nodes.push_back(node);
  }
  return result;
}

}  // namespace

TreeBuilder::TreeBuilder(bool unicode, std::size_t size_hint) : set_nodes_(64, no_node) {
  tree_.unicode = unicode;
  tree_.edges.reserve(size_hint);
  // Equal leaves share a node, so a long pattern need not have many.
  tree_.nodes.reserve(std::min<std::size_t>(size_hint + 1, 64));
  tree_.sets.reserve(std::min<std::size_t>(size_hint, 16));
}

NodeId TreeBuilder::add(Node node, std::span<const NodeId> children) {
  limits::operands.check(tree_.edges.size() + children.size());
  bool captures = node.captures();
  std::size_t below = 0;
  for (const NodeId child : children) {
    below = std::max<std::size_t>(below, tree_[child].height);
    captures = captures || holds_group(child);
  }
  limits::height.check(below + 1);
  node.height = static_cast<std::uint16_t>(below + 1);
  node.first_child = static_cast<std::uint32_t>(tree_.edges.size());
  node.child_count = static_cast<std::uint32_t>(children.size());
  tree_.edges.insert(tree_.edges.end(), children.begin(), children.end());
  if (captures && holds_group_.empty()) holds_group_.resize(tree_.nodes.size());
  if (captures || !holds_group_.empty()) holds_group_.push_back(captures);
  tree_.nodes.push_back(node);
  return static_cast<NodeId>(tree_.nodes.size() - 1);
}

NodeId& TreeBuilder::slot_of(const CharSet& set) {
  for (std::size_t at = set.hash();; ++at) {
    NodeId& slot = set_nodes_[at & (set_nodes_.size() - 1)];
    if (slot == no_node || tree_.set(tree_[slot]) == set) return slot;
  }
}

NodeId TreeBuilder::set(const CharSet& set) {
  if (!fits(set, tree_.unicode)) return this->set(set & CharSet::all(tree_.unicode));
  if (2 * tree_.sets.size() == set_nodes_.size()) {
    const std::vector<NodeId> old(set_nodes_.begin(), set_nodes_.end());
    set_nodes_.assign(2 * old.size(), no_node);
    for (const NodeId id : old) {
      if (id != no_node) slot_of(tree_.set(tree_[id])) = id;
    }
  }
  NodeId& slot = slot_of(set);
  if (slot == no_node) {
    tree_.sets.push_back(set);
    slot = add({.kind = Kind::set, .value = static_cast<std::uint32_t>(tree_.sets.size() - 1)});
  }
  return slot;
}

NodeId TreeBuilder::epsilon() { return add({}); }

NodeId TreeBuilder::assertion(Assertion assertion, charset::Words words) {
  return add({.kind = Kind::assertion,
              .value = static_cast<std::uint32_t>(assertion),
              .min = static_cast<std::uint32_t>(words)});
}

NodeId TreeBuilder::tag(std::uint32_t slot) {
  if (slot / 2 >= tree_.group_names.size()) tree_.group_names.resize(slot / 2 + 1);
  return add({.kind = Kind::tag, .value = slot});
}

NodeId TreeBuilder::conditional(NodeId test, NodeId yes, NodeId no) {
  return add({.kind = Kind::conditional}, std::array{test, yes, no});
}

NodeId TreeBuilder::concat(std::span<const NodeId> children) {
  if (children.empty()) return epsilon();
  return children.size() == 1 ? children[0] : add({.kind = Kind::concat}, children);
}

NodeId TreeBuilder::alternate(std::span<const NodeId> children) {
  if (children.empty()) return set({});
  return children.size() == 1 ? children[0] : add({.kind = Kind::alternate}, children);
}

NodeId TreeBuilder::intersect(std::span<const NodeId> children) {
  if (children.empty()) return complement(set({}));
  if (children.size() == 1) return children[0];
  std::vector<NodeId> plain(children.begin(), children.end());
  for (NodeId& child : plain) child = without_groups(child);
  return add({.kind = Kind::intersect}, plain);
}

NodeId TreeBuilder::repeat(NodeId body, std::uint32_t min, std::uint32_t max, bool lazy) {
  return add({.kind = Kind::repeat, .lazy = lazy, .min = min, .max = max}, {&body, 1});
}

NodeId TreeBuilder::group(NodeId body, std::uint32_t number) {
  if (number >= tree_.group_names.size()) tree_.group_names.resize(std::size_t{number} + 1);
  return add({.kind = Kind::group, .value = number}, {&body, 1});
}

NodeId TreeBuilder::complement(NodeId body) {
  body = without_groups(body);
  return add({.kind = Kind::complement}, {&body, 1});
}

NodeId TreeBuilder::look(NodeId body, std::uint32_t bits) {
  if ((bits & look_negative) != 0) body = without_groups(body);
  return add({.kind = Kind::look, .value = bits}, {&body, 1});
}

NodeId TreeBuilder::atomic(NodeId body) { return add({.kind = Kind::atomic}, {&body, 1}); }

bool TreeBuilder::holds_group(NodeId id) const {
  return !holds_group_.empty() && holds_group_[index(id)];
}

NodeId TreeBuilder::copy(const Tree& source, const Node& model, std::span<const NodeId> children) {
  if (model.kind == Kind::set) return set(source.set(model));
  if (model.kind == Kind::look) return look(children[0], model.value);
  if (model.kind == Kind::group) return group(children[0], model.value);
  if (model.kind == Kind::tag) return tag(model.value);
  if (model.kind == Kind::complement) return complement(children[0]);
  return model.kind == Kind::intersect ? intersect(children) : add(model, children);
}

NodeId TreeBuilder::like(const Tree& source, const Node& model, std::span<const NodeId> children) {
  if (!model.captures()) return copy(source, model, children);
  return children.empty() ? epsilon() : children[0];
}

NodeId TreeBuilder::graft(const Tree& source, NodeId root) {
  std::unordered_map<NodeId, NodeId> copies{{root, no_node}};
  std::vector<NodeId> reached{root};
  for (std::size_t done = 0; done < reached.size(); ++done) {
    for (const NodeId child : source.children(source[reached[done]])) {
      if (copies.try_emplace(child).second) reached.push_back(child);
    }
  }
  std::ranges::sort(reached);
  std::vector<NodeId> below;
  for (const NodeId id : reached) {
    below.clear();
    for (const NodeId child : source.children(source[id])) below.push_back(copies[child]);
    copies[id] = copy(source, source[id], below);
  }
  return copies[root];
}

NodeId TreeBuilder::without_groups(NodeId id) {
  if (!holds_group(id) || keeps_groups_) return id;
  // A copy of each node that holds a group, made after the copies of its children.
  struct Visit {
    Node node;
    std::uint32_t next_child;
  };
  std::vector<Visit> path{{tree_[id], 0}};
  std::vector<NodeId> done;
  while (!path.empty()) {
    const Node node = path.back().node;
    if (path.back().next_child < node.child_count) {
      const NodeId child = tree_.children(node)[path.back().next_child++];
      if (holds_group_[index(child)]) {
        path.push_back({tree_[child], 0});
      } else {
        done.push_back(child);
      }
      continue;
    }
    path.pop_back();
    if (node.kind == Kind::group) continue;
    const NodeId copy =
        node.kind == Kind::tag ? epsilon() : add(node, std::span(done).last(node.child_count));
    done.resize(done.size() - node.child_count);
    done.push_back(copy);
  }
  return done[0];
}

Tree TreeBuilder::finish(NodeId root) && {
  tree_.root = root;
  const std::vector<bool> reached = reached_nodes(tree_);
  if (std::find(reached.begin(), reached.end(), false) == reached.end()) return std::move(tree_);
  return only_nodes(std::move(tree_), reached);
}

}  // namespace brzo::syntax
