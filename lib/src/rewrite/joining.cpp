// Finds the rows of lookarounds that can be joined, and takes out what their bodies share.
#include "rewrite/joining.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "charset/checked.hpp"
#include "syntax/subtrees.hpp"
#include "syntax/tree_builder.hpp"
#include "tuning/constants.hpp"

namespace brzo::rewrite {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using Nodes = std::vector<NodeId>;

class Joiner {
 public:
  explicit Joiner(const syntax::Tree& tree)
      : tree_(tree),
        out_(tree.unicode, tree.edges.size()),
        numbers_(syntax::Subtrees().of(tree, 0)) {}

  syntax::Tree run() && {
    for (const Node& node : tree_.nodes) copies_.push_back(rebuilt(node));
    syntax::Tree result = std::move(out_).finish(copy(tree_.root));
    result.group_names = tree_.group_names;
    return result;
  }

 private:
  // Functions take nodes of `tree_`, and return nodes of `out_`.
  NodeId copy(NodeId id) const { return copies_[static_cast<std::size_t>(id)]; }
  std::uint32_t number(NodeId id) const { return numbers_[static_cast<std::size_t>(id)]; }

  NodeId rebuilt(const Node& node) {
    Nodes below;
    const std::span<const NodeId> children = tree_.children(node);
    const auto in_row = [&](NodeId id) { return is_in_row(node, id); };
    for (auto at = children.begin(); at != children.end();) {
      const auto end = std::find_if_not(at, children.end(), in_row);
      add_row(node, {at, end}, below);
      at = end;
      if (at != children.end()) below.push_back(copy(*at++));
    }
    if (node.kind == Kind::concat) return out_.concat(below);
    if (node.kind == Kind::alternate) return out_.alternate(below);
    return out_.copy(tree_, node, below);
  }

  // The order within a row does not matter: its nodes take no character.
  bool is_in_row(const Node& parent, NodeId id) const {
    const Kind kind = tree_[id].kind;
    if (kind != Kind::look && kind != Kind::assertion) return false;
    return parent.kind == Kind::concat ||
           (parent.kind == Kind::alternate && !out_.holds_group(copy(id)));
  }

  void add_row(const Node& parent, std::span<const NodeId> row, Nodes& out) {
    const std::uint32_t ahead = parent.kind == Kind::concat ? syntax::look_negative : 0;
    Nodes joined;
    std::array<bool, 4> is_joined{};  // By a lookaround's bits.
    for (const std::uint32_t bits : {ahead | syntax::look_behind, ahead}) {
      Nodes bodies;
      for (const NodeId id : row) {
        if (tree_[id].kind == Kind::look && tree_[id].value == bits)
          bodies.push_back(tree_.child(tree_[id]));
      }
      is_joined[bits] = bodies.size() >= tuning::fewest_joined;
      if (is_joined[bits]) add_joined(bodies, bits, joined);
    }
    for (const NodeId id : row) {
      if (tree_[id].kind != Kind::look || !is_joined[tree_[id].value]) out.push_back(copy(id));
    }
    out.insert(out.end(), joined.begin(), joined.end());
  }

  // Lookbehinds that end with different sets stay apart. The character before a position then
  // rules out most of them. And joining must not change the sides that Symbols tells apart, since a
  // stored table has a start for each.
  void add_joined(const Nodes& bodies, std::uint32_t bits, Nodes& out) {
    const bool behind = (bits & syntax::look_behind) != 0;
    std::map<std::uint32_t, std::vector<Nodes>> by_first_part;
    for (const NodeId body : bodies) {
      const std::span<const NodeId> children = tree_.children(tree_[body]);
      Nodes parts =
          tree_[body].kind == Kind::concat ? Nodes(children.begin(), children.end()) : Nodes{body};
      if (behind) std::ranges::reverse(parts);
      const std::uint32_t first = number(parts[0]);
      by_first_part[first].push_back(std::move(parts));
    }
    Nodes choices;
    for (const auto& [first, alike] : by_first_part) {
      const NodeId body = factored(alike, behind);
      if (behind && tree_[alike[0][0]].kind == Kind::set) {
        out.push_back(out_.look(body, bits));
      } else {
        choices.push_back(body);
      }
    }
    if (!choices.empty()) out.push_back(out_.look(out_.alternate(choices), bits));
  }

  // x·(a|b|…) for the longest x that they share. Each body is its parts in the order of reading.
  NodeId factored(const std::vector<Nodes>& bodies, bool behind) {
    const auto same = [&](NodeId left, NodeId right) { return number(left) == number(right); };
    std::span<const NodeId> shared = bodies[0];
    for (const Nodes& body : bodies)
      shared = {shared.begin(), std::ranges::mismatch(shared, body, same).in1};
    assert(!shared.empty());
    const auto sequence = [&](std::span<const NodeId> parts, Nodes after) {
      Nodes nodes;
      for (const NodeId part : parts) nodes.push_back(copy(part));
      nodes.insert(nodes.end(), after.begin(), after.end());
      if (behind) std::ranges::reverse(nodes);
      return out_.concat(nodes);
    };
    if (bodies.size() == 1) return sequence(shared, {});
    Nodes choices;
    for (const Nodes& body : bodies)
      choices.push_back(sequence(std::span(body).subspan(shared.size()), {}));
    return sequence(shared, {out_.alternate(choices)});
  }

  const syntax::Tree& tree_;
  syntax::TreeBuilder out_;
  std::vector<std::uint32_t> numbers_;
  Nodes copies_;
};

}  // namespace

syntax::Tree with_lookarounds_joined(syntax::Tree tree) {
  const auto is_look = [&](NodeId id) { return tree[id].kind == syntax::Kind::look; };
  const auto may_join = [&](const Node& node) {
    return std::cmp_greater_equal(std::ranges::count_if(tree.children(node), is_look),
                                  tuning::fewest_joined);
  };
  const bool has_any = std::ranges::any_of(tree.nodes, may_join);
  return has_any ? Joiner(tree).run() : std::move(tree);
}

}  // namespace brzo::rewrite
