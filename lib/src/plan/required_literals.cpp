// A required literal is the set of ways that some part of a pattern can begin. In a concatenation
// the cheapest part is chosen, and in an alternation one from each branch.
#include "plan/required_literals.hpp"

#include <algorithm>

#include "derive/looks.hpp"
#include "plan/beginnings.hpp"

namespace brzo::plan {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

struct Requirement {
  Beginnings beginnings;
  Reach before;
  double cost = 1e9;
  std::size_t least_before = any_length;

  void keep_cheaper(Requirement other) {
    if (other.cost < cost) *this = std::move(other);
  }
  void join(const Requirement& more) {
    beginnings.insert(beginnings.end(), more.beginnings.begin(), more.beginnings.end());
    before.unite(more.before);
    cost += more.cost;
    least_before = std::min(least_before, more.least_before);
  }
};

class Finder {
 public:
  Finder() = default;
  explicit Finder(std::span<const scan::Sequence> taken) : taken_(taken) {}
  explicit Finder(const TriggerTerms& terms) : finding_(Finding::triggers), terms_(&terms) {
    if (terms.in_match) extender_.keep_to_match();
  }

  Finder&& without_overhang() && {
    extender_.forbid_overhang();
    return std::move(*this);
  }

  RequiredLiterals run(std::span<const syntax::Tree> trees) && {
    Requirement all{{}, {}, 0};
    bool exact = !taken_;
    for (std::uint32_t number = 0; number < trees.size(); ++number) {
      take(trees[number]);
      result_.match.unite(extents_[tree_->root]);
      extender_.set_exact(exact);
      Requirement requirement = beginning_of({&tree_->root, 1}, {}, 0);
      exact = extender_.is_exact() && all.beginnings.size() + requirement.beginnings.size() <= 8 &&
              std::ranges::all_of(requirement.beginnings, &Beginning::open);
      extender_.set_exact(false);
      if (!exact) requirement.keep_cheaper(inside(tree_->root, {}, 0));
      if (trees.size() == 1 && finding_ == Finding::sequences) consider_lookbehind(requirement);
      for (Beginning& each : requirement.beginnings) each.sequence.pattern = number;
      all.join(requirement);
    }
    return described(std::move(result_), all, exact);
  }

  RequiredLiterals run_on_opening(const syntax::Tree& tree) && {
    take(tree);
    extender_.keep_to_match();
    const Requirement opening = beginning_of({&tree.root, 1}, {}, 0);
    return described(std::move(result_), opening, false);
  }

 private:
  void take(const syntax::Tree& tree) {
    tree_ = &tree;
    extents_.measure(tree);
    extender_.set_tree(tree);
  }

  // The operands of the concatenations and groups at the top of the tree.
  std::vector<NodeId> in_a_row() const {
    std::vector<NodeId> nodes;
    for (std::vector<NodeId> todo{tree_->root}; !todo.empty() && nodes.size() < 200;) {
      const NodeId id = todo.back();
      todo.pop_back();
      const std::span<const NodeId> children = tree_->children((*tree_)[id]);
      if ((*tree_)[id].kind == Kind::concat || (*tree_)[id].kind == Kind::group) {
        todo.insert(todo.end(), children.rbegin(), children.rend());
      } else {
        nodes.push_back(id);
      }
    }
    return nodes;
  }

  // `(?<=son of )\w+` is a search for `son of `.
  void consider_lookbehind(Requirement& best) {
    if (!derive::has_looks(*tree_)) return;
    std::vector<NodeId> nodes = in_a_row();
    for (std::size_t at = 0; at < nodes.size() && extents_[nodes[at]].most == 0; ++at) {
      const Node& node = (*tree_)[nodes[at]];
      if (node.kind != Kind::look || node.value != syntax::look_behind) continue;
      const Extent& body = extents_[tree_->child(node)];
      if (body.most > 256) continue;
      std::vector<NodeId> row(nodes.begin() + static_cast<std::ptrdiff_t>(at), nodes.end());
      row[0] = tree_->child(node);
      Reach before;
      before.append({0, body.most - body.least, scan::ByteSet::all()});
      Requirement requirement = beginning_of(row, before, 0);
      if (requirement.cost < best.cost) result_.lead = body.most;
      best.keep_cheaper(std::move(requirement));
    }
  }

  // `result` comes with the sets of its sequences.
  static RequiredLiterals described(RequiredLiterals result, const Requirement& all, bool exact) {
    result.before = all.before;
    result.least_before = all.least_before;
    result.cost = all.cost;
    const auto is_empty = [](const Beginning& each) { return each.sequence.length == 0; };
    if (std::ranges::any_of(all.beginnings, is_empty)) return result;
    result.exact = exact;
    double chance = 1e-12;
    double among_ascii = 0;
    for (const Beginning& each : all.beginnings) {
      result.sequences.list.push_back(each.sequence);
      if (const std::size_t length = each.sequence.length; each.overhangs) {
        result.overhang = std::max(result.overhang, length);
        result.last_bytes |= length > 1 ? result.sequences.sets[each.sequence.sets[length - 2]]
                                        : scan::ByteSet::all();
      }
      chance += each.chance;
      among_ascii +=
          std::min(each.chance, result.sequences.sets[each.sequence.sets[0]].chance_among_ascii());
    }
    result.cost_among_ascii = all.cost * among_ascii / chance;
    return result;
  }

  // The cost of a required literal is that of walking from where a match could start to each
  // occurrence.
  Requirement priced(Beginnings beginnings, const Reach& before) const {
    Requirement requirement{std::move(beginnings), before, 0, before.least()};
    // A trigger or a spare literal is seldom met at all, so the way back counts for less.
    const double back = taken_ ? 0 : terms_ != nullptr ? 0.2 : 2;
    const double walk = 15 + (before.empty() ? 0 : 4 + back * before.likely());
    for (const Beginning& each : requirement.beginnings) {
      // Real text repeats itself, so no sequence is as rare as its bytes make it seem.
      const unsigned plain = std::min(each.plain_bytes, 8U);
      const double rules = terms_ == nullptr
                               ? 1
                               : terms_->sharing.counts(result_.sequences, each.sequence)
                                     .within(0, each.sequence.length);
      requirement.cost +=
          (each.chance + 1e-4 * rules * (0.75 + std::min(rules, 20.0) / 4) / (1 + plain * plain)) *
          walk;
      if (taken_ && requirement.cost < 1 && is_taken(each.sequence)) requirement.cost += 1e3;
    }
    if (terms_ != nullptr && terms_->in_stream && before.is_wide()) requirement.cost += 1e3;
    return requirement;
  }

  bool is_taken(const scan::Sequence& own) const {
    const std::span start(own.sets.data(), std::min<std::size_t>(own.length, 3));
    return std::ranges::any_of(
        taken_->first(std::min<std::size_t>(taken_->size(), 256)),
        [&](const scan::Sequence& other) {
          return !std::ranges::search(std::span(other.sets.data(), other.length), start).empty();
        });
  }

  Requirement beginning_of(std::span<const NodeId> nodes, const Reach& before, std::size_t depth) {
    Beginnings beginnings(1);
    extender_.extend_by_all(beginnings, nodes, depth);
    return priced(std::move(beginnings), before);
  }

  // The last rounds of a repeat, which is the first of the nodes, and what follows it.
  Requirement ending_of_repeat(std::span<const NodeId> nodes, Reach before, std::size_t depth) {
    Beginnings beginnings(1);
    extender_.extend_by_least(beginnings, (*tree_)[nodes[0]], depth);
    extender_.extend_by_all(beginnings, nodes.subspan(1), depth);
    before.append({0, extents_[nodes[0]].most, extents_[nodes[0]].bytes});
    return priced(std::move(beginnings), before);
  }

  // The cheapest required literal of a node other than its beginning; of cost 1e9 if there is none.
  Requirement inside(NodeId id, Reach before, std::size_t depth) {
    const Node& node = (*tree_)[id];
    const std::span<const NodeId> children = tree_->children(node);
    const bool is_optional = node.kind == Kind::repeat && node.min == 0;
    if (!extender_.may_go_on(depth, 1) || children.empty() || node.kind == Kind::complement ||
        (node.kind == Kind::look && !extender_.looks_into(node)) || is_optional) {
      return {};
    }
    Requirement best;
    if (node.kind == Kind::alternate) {
      best.cost = 0;
      for (const NodeId& child : children) {
        Requirement requirement = beginning_of({&child, 1}, before, depth);
        requirement.keep_cheaper(inside(child, before, depth + 1));
        best.join(requirement);
      }
      return best;
    }
    for (std::size_t at = 0; at < children.size() && at < 200; ++at) {
      const Node& child = (*tree_)[children[at]];
      if (node.kind == Kind::concat && at > 0) {
        const Extent& previous = extents_[children[at - 1]];
        before.append(previous);
        // Within a run of single characters, the run's start sees all that this would.
        const bool in_run = (*tree_)[children[at - 1]].kind == Kind::set &&
                            previous.least == previous.most && at % 24 != 0;
        if (!in_run) best.keep_cheaper(beginning_of(children.subspan(at), before, depth));
      }
      if (node.kind == Kind::concat && child.kind == Kind::repeat && child.min > 0 &&
          child.min < child.max && at + 1 < children.size()) {
        best.keep_cheaper(ending_of_repeat(children.subspan(at), before, depth));
      }
      if (child.child_count > 0) best.keep_cheaper(inside(children[at], before, depth + 1));
    }
    return best;
  }

  Finding finding_ = Finding::sequences;
  const TriggerTerms* terms_ = nullptr;
  std::optional<std::span<const scan::Sequence>> taken_;  // Only in a search for a spare one.
  RequiredLiterals result_;
  Extents extents_{result_.sequences};
  const syntax::Tree* tree_ = nullptr;
  Extender extender_{finding_, result_.sequences, extents_};
};

}  // namespace

RequiredLiterals find_required_literals(std::span<const syntax::Tree> trees) {
  return Finder().run(trees);
}

RequiredLiterals find_literals_without_overhang(std::span<const syntax::Tree> trees) {
  return Finder().without_overhang().run(trees);
}

RequiredLiterals find_opening(const syntax::Tree& tree) { return Finder().run_on_opening(tree); }

RequiredLiterals find_other_literals(std::span<const syntax::Tree> trees,
                                     std::span<const scan::Sequence> taken) {
  return Finder(taken).run(trees);
}

RequiredLiterals find_trigger_literals(const syntax::Tree& tree, const TriggerTerms& terms) {
  return Finder(terms).run({&tree, 1});
}

}  // namespace brzo::plan
