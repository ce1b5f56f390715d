// Trees to terms. Counts are merged here, once, and not in derivatives, which take them apart.
#include "derive/lower.hpp"

#include <algorithm>

#include "charset/checked.hpp"
#include "rewrite/atomic.hpp"
#include "rewrite/joining.hpp"
#include "rewrite/origin.hpp"
#include "rewrite/references.hpp"
#include "syntax/fold.hpp"
#include "syntax/limits.hpp"
#include "syntax/parse.hpp"

namespace brzo::derive {
namespace {
using syntax::Node;
using syntax::unbounded;

// A state may hold a partial derivative for each leaf of the pattern with its counts written out.
constexpr syntax::Limit expansion{2'000'000, "characters that counted repeats add to a pattern",
                                  "lower the nested counts"};
// If the repeated part can be empty, one step may pass all of those leaves.
constexpr syntax::Limit empty_expansion{
    200'000, "characters that a counted repeat of what may be empty adds to a pattern",
    "lower the count, or repeat a part that cannot be empty"};
// Each level is one level of recursion in a derivative.
constexpr syntax::Limit boolean_depth{100, "nested & and ~", "make the pattern flatter"};

constexpr syntax::Limit most_looks{
    10'000, "lookarounds in a pattern, with those that its atomic groups stand for",
    "split the pattern, or write plain groups"};

// Any term, seen as body{min,max}.
struct Count {
  TermId body;
  std::uint64_t min, max;
  bool lazy;
};

class Lowerer {
 public:
  using Bodies = std::unordered_map<LookId, TermId>;

  Lowerer(Terms& terms, const syntax::Tree& tree, std::size_t number, Lowering lowering,
          Bodies& bodies)
      : terms_(terms), tree_(tree), number_(number), lowering_(lowering), bodies_(bodies) {}

  // It leaves out the insides of lookarounds, each of which is lowered in its own direction.
  TermId part(syntax::NodeId root) const {
    const std::vector<syntax::NodeId> nodes = nodes_under(tree_, root);
    std::vector<TermId> lowered;
    std::vector<TermId> below;
    for (const syntax::NodeId id : nodes) {
      below.clear();
      for (const syntax::NodeId child : tree_.children(tree_[id])) {
        if (tree_[id].kind == syntax::Kind::look) break;
        below.push_back(lowered[static_cast<std::size_t>(std::ranges::lower_bound(nodes, child) -
                                                         nodes.begin())]);
      }
      lowered.push_back((*this)(tree_[id], below));
    }
    return lowered.back();
  }

  TermId operator()(const Node& node, std::span<TermId> children) const {
    switch (node.kind) {
      case syntax::Kind::tag:
        return lowering_.tags ? terms_.leaf(Kind::tag, node.value) : TermId::epsilon;
      case syntax::Kind::set:
        if (tree_.set(node).empty()) return TermId::nothing;
        return terms_.leaf(Kind::set,
                           static_cast<std::uint32_t>(terms_.symbols().set(number_, node.value)));
      case syntax::Kind::assertion:
        return terms_.leaf(Kind::assertion, node.value);
      case syntax::Kind::concat:
        if (lowering_.backward) std::ranges::reverse(children);
        return sequence(children);
      case syntax::Kind::alternate:
        return terms_.priority() ? terms_.alternate(children) : terms_.unite(children);
      case syntax::Kind::repeat:
        return repeat({children[0], node.min, node.max, node.lazy && terms_.priority()});
      case syntax::Kind::group:
        if (!lowering_.tags) return children[0];
        return sequence(std::array{terms_.leaf(Kind::tag, 2 * node.value), children[0],
                                   terms_.leaf(Kind::tag, 2 * node.value + 1)});
      case syntax::Kind::look:
        return look(node);
      case syntax::Kind::intersect:
        return terms_.longest_first(terms_.intersect(children));
      case syntax::Kind::complement:
        return terms_.longest_first(terms_.complement(children[0]));
      default:
        assert(node.kind == syntax::Kind::epsilon && "the tree is not from lowerable()");
        return TermId::epsilon;
    }
  }

 private:
  TermId look(const Node& node) const {
    const Looks& looks = terms_.symbols().lookarounds();
    const LookId id = looks.id(number_, static_cast<syntax::NodeId>(&node - tree_.nodes.data()));
    if (!bodies_.contains(id)) {
      const Lowerer inner(terms_, tree_, number_, {.backward = looks[id].behind}, bodies_);
      bodies_.emplace(id, inner.part(tree_.child(node)));
    }
    const auto value = static_cast<std::uint32_t>(id);
    const TermId test = terms_.intern({.kind = Kind::look,
                                       .negative = (node.value & syntax::look_negative) != 0,
                                       .head = bodies_[id],
                                       .value = value});
    if (!lowering_.tags || !looks[id].captures()) return test;
    return terms_.concat(test, terms_.leaf(Kind::tag, first_look_slot + value));
  }

  Count as_count(TermId id) const {
    const Term& term = terms_[id];
    return term.kind == Kind::repeat ? Count{term.head, term.value, term.max, term.lazy}
                                     : Count{id, 1, 1, false};
  }

  TermId make(const Count& count) const {
    return terms_.repeat(count.body, static_cast<std::uint32_t>(count.min),
                         static_cast<std::uint32_t>(std::min<std::uint64_t>(count.max, unbounded)),
                         count.lazy);
  }

  // Greedy counts of one character try the lengths in falling order, merged or not.
  bool may_merge(const Count& one, const Count& other) const {
    return !terms_.priority() || (terms_[one.body].kind == Kind::set && !one.lazy && !other.lazy);
  }

  TermId repeat(Count outer) const {
    if (outer.max == 0) return TermId::epsilon;
    if (!terms_.priority() && terms_[outer.body].nullable) outer.min = 0;
    // (x{a,b}){c,d} = x{ac,bd}, if that leaves out no length between.
    const Count inner = as_count(outer.body);
    const bool gapless =
        outer.min == outer.max || inner.min <= 1 ||
        (!terms_.priority() && (inner.max - inner.min) * outer.min + 1 >= inner.min);
    if (!gapless || !may_merge(inner, outer)) return make(outer);
    return make({inner.body, inner.min * outer.min, inner.max * outer.max, outer.lazy});
  }

  TermId sequence(std::span<const TermId> parts) const {
    TermId tail = TermId::epsilon;
    for (std::size_t at = parts.size(); at-- > 0;) {
      const auto [next, after_next] = terms_.split(tail);
      const Count left = as_count(parts[at]);
      const Count right = as_count(next);
      // x{a,b}·x{c,d} = x{a+c,b+d}
      if (left.body == right.body && left.body != parts[at] && may_merge(left, right)) {
        const TermId merged = make({left.body, left.min + right.min, left.max + right.max, false});
        tail = terms_.concat(merged, after_next);
      } else {
        tail = terms_.concat(parts[at], tail);
      }
    }
    return tail;
  }

  Terms& terms_;
  const syntax::Tree& tree_;
  std::size_t number_;
  Lowering lowering_;
  Bodies& bodies_;
};

syntax::Tree rewritten(syntax::Tree tree) {
  tree = rewrite::without_references(rewrite::from_text_start(std::move(tree)));
  return rewrite::with_lookarounds_joined(rewrite::without_atomic_groups(std::move(tree)));
}

void check_limits(std::span<const syntax::Tree> trees) {
  struct Extent {
    std::size_t leaves, depth;
    bool may_be_empty;
    std::size_t passed;  // The most leaves that one step passes.
  };
  std::size_t added = 0;
  for (const syntax::Tree& tree : trees) {
    const std::size_t written = tree.edges.size() + 1;
    std::size_t looks = 0;
    const auto step = [&](const Node& node, std::span<const Extent> children) {
      if (node.kind == syntax::Kind::look) {
        most_looks.check(++looks);
        return Extent{1, children[0].depth, true, 1};
      }
      Extent sum{children.empty() ? 1U : 0U, 0, node.kind != syntax::Kind::set,
                 children.empty() ? 1U : 0U};
      for (const Extent& child : children) {
        sum.leaves += child.leaves;
        sum.passed += child.passed;
        sum.depth = std::max(sum.depth, child.depth);
      }
      if (node.kind == syntax::Kind::alternate) {
        sum.may_be_empty = std::ranges::any_of(children, &Extent::may_be_empty);
      } else if (node.kind != syntax::Kind::complement) {
        sum.may_be_empty = sum.may_be_empty && std::ranges::all_of(children, &Extent::may_be_empty);
      }
      if (node.kind == syntax::Kind::repeat) {
        const std::size_t count = std::max(node.max == unbounded ? node.min : node.max, 1U);
        sum.leaves *= count;
        if (sum.may_be_empty) sum.passed *= count;
        empty_expansion.check(sum.passed - std::min(sum.passed, written));
        sum.may_be_empty = sum.may_be_empty || node.min == 0;
      }
      if (node.is_boolean()) boolean_depth.check(++sum.depth);
      expansion.check(added + sum.leaves - std::min(sum.leaves, written));
      return sum;
    };
    const std::size_t leaves = syntax::fold<Extent>(tree, step).leaves;
    added += leaves - std::min(leaves, written);
  }
}

}  // namespace

std::vector<syntax::Tree> lowerable(std::vector<syntax::Tree> trees, bool is_list) {
  syntax::for_each_pattern(trees.size(), is_list,
                           [&](std::size_t at) { trees[at] = rewritten(std::move(trees[at])); });
  check_limits(trees);
  return trees;
}

syntax::Tree lowerable(syntax::Tree tree) {
  tree = rewritten(std::move(tree));
  check_limits({&tree, 1});
  return tree;
}

TermId lower(Terms& terms, const syntax::Tree& tree, std::size_t number, Lowering lowering) {
  Lowerer::Bodies bodies;
  const Lowerer lowerer(terms, tree, number, lowering, bodies);
  if (terms.symbols().lookarounds().all().empty()) return syntax::fold<TermId>(tree, lowerer);
  return lowerer.part(lowering.root.value_or(tree.root));
}

}  // namespace brzo::derive
