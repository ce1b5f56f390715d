// Anchors and sizes come from the leaves up. Growth needs to know what stands before each count.
#include "plan/facts.hpp"

#include <algorithm>
#include <cmath>

#include "derive/looks.hpp"
#include "syntax/fold.hpp"

namespace brzo::plan {
namespace {
using syntax::Assertion;
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::Tree;

struct Shape {
  bool at_start, at_end, near_end;
  double written, positions;
};

std::uint32_t rounds_of(const Node& repeat) {
  return std::max(repeat.max == syntax::unbounded ? repeat.min : repeat.max, 1U);
}

// `first` is the extent of the node's first child.
Shape shape_of(const Node& node, std::span<const Shape> children, const Extent& first) {
  if (node.kind == Kind::look)
    return {false, false, node.value == 0 && children[0].at_end && first.most <= end_slack, 0, 0};
  const auto holds = [&](bool Shape::*part, Assertion anchor) {
    if (node.kind == Kind::assertion) return node.value == static_cast<unsigned>(anchor);
    if (node.kind == Kind::alternate) return std::ranges::all_of(children, part);
    if (node.kind == Kind::complement || (node.kind == Kind::repeat && node.min == 0)) return false;
    return std::ranges::any_of(children, part);
  };
  const double own = node.kind == Kind::set ? 1 : 0;
  Shape shape{holds(&Shape::at_start, Assertion::text_start),
              holds(&Shape::at_end, Assertion::text_end),
              holds(&Shape::near_end, Assertion::text_end), own, own};
  for (const Shape& child : children) {
    shape.written += child.written;
    shape.positions += child.positions;
  }
  if (node.kind == Kind::repeat) shape.positions *= rounds_of(node);
  return shape;
}

// A count multiplies states if a thread can enter it while an earlier one is still inside. That
// takes an *entry*, what must stand just before the count, that the count's own characters can
// spell.
class Growth {
 public:
  Growth(const Tree& tree, const Extents& extents, bool anchored)
      : tree_(tree), extents_(extents), anchored_(anchored) {}

  // The factor by which the node's counts multiply states. It `is_last` if nothing need follow it.
  double of(NodeId id, bool is_last, std::size_t depth = 0) {
    const Node& node = tree_[id];
    if (node.child_count == 0 || node.kind == Kind::look || depth > 24 || ++visits_ > 200'000)
      return 1;
    const std::span<const NodeId> children = tree_.children(node);
    if (node.kind == Kind::repeat)
      return of_count(node, is_last) * of(children[0], false, depth + 1);
    double result = 1;
    const std::size_t outer = before_.size();
    for (std::size_t at = 0; at < children.size(); ++at) {
      const bool is_concat = node.kind == Kind::concat;
      const double own =
          of(children[at], is_last && (!is_concat || at + 1 == children.size()), depth + 1);
      result = node.kind == Kind::alternate ? result + own - 1 : result * own;
      if (is_concat) before_.push_back(&extents_[children[at]]);
    }
    before_.resize(outer);
    return std::min(result, 1e30);
  }

 private:
  double of_count(const Node& node, bool is_last) const {
    const Extent& body = extents_[tree_.child(node)];
    if (rounds_of(node) < 6) return 1;
    std::size_t entry = 0;
    bool is_selective = false;
    bool follows_loop = false;
    for (std::size_t at = before_.size(); at-- > 0 && !follows_loop;) {
      const Extent& part = *before_[at];
      const bool overlaps = part.bytes.meets(body.bytes);
      if ((part.least > 0 && !overlaps) || before_.size() - at > 32) return 1;
      entry += part.least;
      is_selective = is_selective || (part.least > 0 && !part.bytes.includes(body.bytes));
      // A loop that stays alive through the count starts the entry again, as a search does.
      follows_loop = part.most > 4 * part.least + 4 && part.bytes.includes(body.bytes);
    }
    // Of the threads in a count that ends the pattern, only the earliest can win.
    if (!is_selective || (!follows_loop && (anchored_ || is_last))) return 1;
    // The ways to put marks at least `period` apart in a row of rounds, roughly.
    const double period =
        std::max(1.0, static_cast<double>(entry) /
                          static_cast<double>(std::max<std::size_t>(body.least, 1)));
    const double bits = std::log2(1 + period) / period * (period > 1 ? 0.86 : 1);
    return 2 * period * std::exp2(std::min(bits * rounds_of(node), 60.0));
  }

  const Tree& tree_;
  const Extents& extents_;
  bool anchored_;
  std::vector<const Extent*> before_;
  std::size_t visits_ = 0;
};

void add_looks(const Tree& tree, const Extents& extents, Facts& facts) {
  struct Around {
    std::size_t behind, ahead;
    bool has_group;
  };
  syntax::fold<Around>(tree, [&](const Node& node, std::span<const Around> children) {
    Around own{0, 0, node.captures()};
    for (const Around& child : children)
      own = {std::max(own.behind, child.behind), std::max(own.ahead, child.ahead),
             own.has_group || child.has_group};
    if (node.kind != Kind::look) return own;
    const bool is_behind = (node.value & syntax::look_behind) != 0;
    const Extent& body = extents[tree.child(node)];
    std::size_t& most = is_behind ? own.behind : own.ahead;
    most = std::min(most + body.most, any_length);
    (is_behind ? facts.behind : facts.ahead).unite({0, most, body.bytes});
    facts.looks = true;
    facts.look_groups = facts.look_groups || own.has_group;
    return own;
  });
}

}  // namespace

Facts facts_of(std::span<const Tree> trees) {
  Facts facts;
  scan::Sequences sequences;
  Extents extents(sequences);
  for (const Tree& tree : trees) {
    extents.measure(tree);
    facts.match.unite(extents[tree.root]);
    if (derive::has_looks(tree)) add_looks(tree, extents, facts);
    facts.boolean = facts.boolean || tree.has(&Node::is_boolean);
    const auto shape =
        syntax::fold<Shape>(tree, [&](const Node& node, std::span<const Shape> children) {
          return shape_of(node, children, extents[children.empty() ? tree.root : tree.child(node)]);
        });
    facts.at_start = facts.at_start && shape.at_start;
    facts.at_end = facts.at_end && shape.at_end;
    facts.near_end = facts.near_end && shape.near_end;
    facts.written += shape.written;
    facts.counted += shape.positions - shape.written;
    if (shape.positions == shape.written) continue;
    facts.search_growth += Growth(tree, extents, shape.at_start).of(tree.root, true) - 1;
    facts.anchored_growth += Growth(tree, extents, true).of(tree.root, true) - 1;
  }
  return facts;
}

}  // namespace brzo::plan
