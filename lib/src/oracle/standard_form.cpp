// δ(r) and r⁻, by cases on r.
#include "oracle/standard_form.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>
#include <vector>

#include "syntax/fold.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::oracle {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::unbounded;

// `whole` is δ(r) | r⁻ in r's own shape. Using it where the split is not needed keeps results
// small.
struct Split {
  NodeId delta, minus, whole;
};

class Splitter {
 public:
  explicit Splitter(const syntax::Tree& tree)
      : tree_(tree), out_(tree.unicode), nothing_(out_.set({})), epsilon_(out_.epsilon()) {}

  syntax::Tree result() && {
    if (std::ranges::count(tree_.nodes, Kind::atomic, &Node::kind) > 0) {
      syntax::fold<NodeId>(tree_, [&](const Node& node, std::span<NodeId> children) {
        return copies_.emplace_back(out_.like(tree_, node, children));
      });
    }
    const auto root = syntax::fold<Split>(
        tree_, [&](const Node& node, std::span<Split> parts) { return split(node, parts); });
    const NodeId joined = either({root.delta, root.minus});
    return std::move(out_).finish(joined);
  }

 private:
  Split split(const Node& node, std::span<const Split> parts) {
    switch (node.kind) {
      case Kind::epsilon:
      case Kind::tag:
        return {epsilon_, nothing_, epsilon_};
      case Kind::set:
        return never_empty(out_.set(tree_.set(node)));
      case Kind::assertion:
      case Kind::look: {
        const NodeId test = out_.like(tree_, node, each(parts, &Split::whole));
        return {test, nothing_, test};
      }
      case Kind::concat:
        return split_concat(parts);
      case Kind::alternate: {
        const std::vector<NodeId> deltas = each(parts, &Split::delta);
        return {has(deltas, epsilon_) ? epsilon_ : either(deltas),
                either(each(parts, &Split::minus)), either(each(parts, &Split::whole))};
      }
      case Kind::repeat:
        return split_repeat(parts[0], node.min, node.max);
      case Kind::group:
        return parts[0];
      case Kind::atomic: {
        // The order of its paths matters, so its body stays as it is.
        const NodeId r = copies_[static_cast<std::size_t>(&node - tree_.nodes.data())];
        if (parts[0].delta == nothing_) return never_empty(r);
        return {out_.intersect(std::array{r, epsilon_}),
                out_.intersect(std::array{r, out_.complement(epsilon_)}), r};
      }
      case Kind::intersect:
        // Tests of one position all hold just when their concatenation does.
        return {sequence(each(parts, &Split::delta)), out_.intersect(each(parts, &Split::minus)),
                out_.intersect(each(parts, &Split::whole))};
      case Kind::complement:
        // (~r)⁻ = ~(ε | r⁻)
        return {negated(parts[0].delta), out_.complement(either({epsilon_, parts[0].minus})),
                out_.complement(parts[0].whole)};
      default:
        assert(false && "an Expression has no references");
    }
    return {};
  }

  // (r·s)⁻ = r⁻·s | δ(r)·s⁻, with a long sequence cut in halves so that the result stays low.
  Split split_concat(std::span<const Split> parts) {
    if (parts.size() == 1) return parts[0];
    if (has(each(parts, &Split::delta), nothing_)) {
      return never_empty(sequence(each(parts, &Split::whole)));
    }
    const Split r = split_concat(parts.first(parts.size() / 2));
    const Split s = split_concat(parts.subspan(parts.size() / 2));
    return {sequence({r.delta, s.delta}),
            either({sequence({r.minus, s.whole}), sequence({r.delta, s.minus})}),
            sequence({r.whole, s.whole})};
  }

  Split split_repeat(const Split& r, std::uint32_t min, std::uint32_t max) {
    if (max == 0) return {epsilon_, nothing_, epsilon_};
    // Where r always matches the empty string, r{m,n} = (r⁻){0,n}.
    if (r.delta == epsilon_) min = 0;
    if (min == 0) return {epsilon_, repeat(r.minus, 1, max), repeat(r.minus, 0, max)};
    if (r.delta == nothing_) return never_empty(repeat(r.minus, min, max));
    // r{m,n}⁻ = r⁻·r{m-1,n-1} | δ(r)·(r⁻){1,n}: an empty first iteration can be repeated at will.
    const auto at_least = [&](std::uint32_t times) {
      const std::uint32_t more = max == unbounded ? max : max - min;
      return sequence({repeat(r.whole, times, times), repeat(r.minus, 0, more)});
    };
    const NodeId minus = either(
        {sequence({r.minus, at_least(min - 1)}), sequence({r.delta, repeat(r.minus, 1, max)})});
    return {r.delta, minus, at_least(min)};
  }

  Split never_empty(NodeId r) const { return {nothing_, r, r}; }

  NodeId negated(NodeId delta) {
    if (delta == epsilon_) return nothing_;
    if (delta == nothing_) return epsilon_;
    return out_.intersect(std::array{epsilon_, out_.complement(delta)});
  }

  // The constructors, with the laws of ∅ and ε.
  NodeId either(std::vector<NodeId> parts) {
    std::erase(parts, nothing_);
    return out_.alternate(parts);
  }
  NodeId sequence(std::vector<NodeId> parts) {
    if (has(parts, nothing_)) return nothing_;
    std::erase(parts, epsilon_);
    return parts.empty() ? epsilon_ : out_.concat(parts);
  }
  NodeId repeat(NodeId body, std::uint32_t min, std::uint32_t max) {
    if (max == 0 || body == nothing_) return min == 0 ? epsilon_ : nothing_;
    return min == 1 && max == 1 ? body : out_.repeat(body, min, max);
  }

  static bool has(const std::vector<NodeId>& parts, NodeId part) {
    return std::ranges::find(parts, part) != parts.end();
  }
  static std::vector<NodeId> each(std::span<const Split> parts, NodeId Split::*member) {
    std::vector<NodeId> members(parts.size());
    std::ranges::transform(parts, members.begin(), member);
    return members;
  }

  const syntax::Tree& tree_;
  syntax::TreeBuilder out_;
  NodeId nothing_, epsilon_;
  std::vector<NodeId> copies_;  // Of each node, if there is an atomic group.
};

}  // namespace

syntax::Tree standard_form(const syntax::Tree& tree) { return Splitter(tree).result(); }

}  // namespace brzo::oracle
