// One end is cut and then the other. The equations are for the left end.
#include "plan/trim.hpp"

#include <algorithm>

#include "syntax/fold.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::plan {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

class Trimmer {
 public:
  explicit Trimmer(const syntax::Tree& tree) : builder_(tree.unicode, tree.nodes.size()) {
    root_ = syntax::fold<NodeId>(tree, [&](const Node& node, std::span<const NodeId> children) {
      return builder_.like(tree, node, children);
    });
  }

  syntax::Tree run() && {
    const NodeId root = cut(cut(root_, End::left, 0), End::right, 0);
    return std::move(builder_).finish(root);
  }

 private:
  enum class End : std::uint8_t { left, right };
  static constexpr std::size_t deepest = 24, most_visits = 100'000;

  bool is_empty(NodeId id) const { return builder_[id].kind == Kind::epsilon; }

  NodeId cut(NodeId id, End end, std::size_t depth) {
    if (depth > deepest || ++visits_ > most_visits) return id;
    const Node node = builder_[id];
    std::vector<NodeId> children(builder_.children(id).begin(), builder_.children(id).end());
    if (node.kind == Kind::repeat) {
      // r{m,n} becomes r{m}, so r* is gone.
      if (node.min == 0) return builder_.epsilon();
      if (node.min == 1) return cut(children[0], end, depth + 1);
      return node.min == node.max ? id : builder_.repeat(children[0], node.min, node.min);
    }
    if (node.kind == Kind::alternate) {
      // Each branch is cut, and r|ε becomes ε.
      for (NodeId& child : children) {
        child = cut(child, end, depth + 1);
        if (is_empty(child)) return child;
      }
      return builder_.alternate(children);
    }
    if (node.kind != Kind::concat) return id;
    // In r·s, r is cut; and if nothing is left of it, so is s.
    if (end == End::left) std::ranges::reverse(children);
    for (; !children.empty(); children.pop_back()) {
      children.back() = cut(children.back(), end, depth + 1);
      if (!is_empty(children.back())) break;
    }
    if (end == End::left) std::ranges::reverse(children);
    return builder_.concat(children);
  }

  syntax::TreeBuilder builder_;
  NodeId root_;
  std::size_t visits_ = 0;
};

}  // namespace

syntax::Tree trimmed(const syntax::Tree& tree) { return Trimmer(tree).run(); }

}  // namespace brzo::plan
