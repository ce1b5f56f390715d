// Numbering the variables, their effects from the leaves up, and making nodes.
#include "rewrite/draft.hpp"

#include <algorithm>
#include <bit>

#include "rewrite/atomic.hpp"
#include "rewrite/outline.hpp"
#include "syntax/fold.hpp"
#include "syntax/reader.hpp"

namespace brzo::rewrite {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr syntax::Limit most_variables{63, "groups that a pattern refers to", "split the pattern"};
constexpr syntax::Limit most_work{1'000'000, "steps in writing out references, conditions and \\G",
                                  "refer to fewer or smaller groups, with less between"};

// Whether the first characters tell a node's paths apart, where `next` follows it.
class Determinism {
 public:
  explicit Determinism(const syntax::Tree& tree) : tree_(tree) {
    syntax::fold<Outline>(tree, [&](const Node& node, std::span<const Outline> children) {
      return outlines_.emplace_back(Outline::of(tree, node, children));
    });
  }

  bool holds(NodeId id, Outline next) const {
    const Node& node = tree_[id];
    const std::span<const NodeId> children = tree_.children(node);
    if (node.kind == Kind::look || node.kind == Kind::atomic) return true;
    if (node.is_boolean()) return false;
    if (node.kind == Kind::repeat) {
      const Outline again = outline(children[0]).repeated(0, node.max) + next;
      return (node.min == node.max || !(outline(children[0]) + again).overlaps(next)) &&
             holds(children[0], again);
    }
    std::vector<Outline> later;
    for (std::size_t at = children.size(); at-- > 0;) {
      if (!holds(children[at], next)) return false;
      const Outline own = outline(children[at]) + next;
      if (node.kind != Kind::alternate) next = own;
      if (node.kind != Kind::alternate) continue;
      if (std::ranges::any_of(later, [&](const Outline& each) { return each.overlaps(own); }))
        return false;
      later.push_back(own);
    }
    return true;
  }

 private:
  const Outline& outline(NodeId id) const { return outlines_[static_cast<std::size_t>(id)]; }

  const syntax::Tree& tree_;
  std::vector<Outline> outlines_;
};

}  // namespace

Memory Memory::only(Variables live) const {
  Memory own{(live & distance_variable) != 0 ? distance : far, groups};
  for (std::size_t at = 0; at < groups.size(); ++at) own.groups[at] *= live >> at & 1;
  return own;
}

Draft::Draft(const syntax::Tree& tree, Unfolds unfolds)
    : out_(tree.unicode, tree.edges.size()),
      unfolds_(unfolds),
      nothing_(out_.set({})),
      epsilon_(out_.epsilon()) {
  out_.keep_all_groups();
  for (const Node& node : tree.nodes) {
    if (node.kind != Kind::reference && node.kind != Kind::took_part) continue;
    if (variables_.try_emplace(node.value, offsets_.size()).second)
      offsets_.push_back(node.offset());
    most_variables.check(variables_.size(), node.offset());
    if (node.kind == Kind::took_part) continue;
    folding_ = texts_ == 0 || folding_ == node.folding() ? node.folding() : charset::Folding::none;
    texts_ |= Variables{1} << variable(node.value);
  }
  root_ = out_.graft(tree, tree.root);
}

Nodes Draft::children(NodeId id) const {
  return {out_.children(id).begin(), out_.children(id).end()};
}

Memory Draft::blank() const {
  Memory memory;
  memory.groups.resize(offsets_.size());
  return memory;
}

std::size_t Draft::variable(std::uint32_t group) const {
  const auto known = variables_.find(group);
  return known == variables_.end() ? 0 : known->second;
}

std::uint32_t Draft::number_of(const Nodes& text) {
  const auto [known, is_new] = text_numbers_.try_emplace(text, all_texts_.size());
  if (is_new) all_texts_.push_back(&known->first);
  return known->second;
}

Effects Draft::effects(NodeId id) {
  while (effects_.size() <= static_cast<std::size_t>(id)) {
    effects_.push_back(effects_of(out_.tree().nodes[effects_.size()]));
  }
  return effects_[static_cast<std::size_t>(id)];
}

Effects Draft::effects_of(const Node& node) const {
  const auto bit = [&](std::uint32_t group) {
    return Variables{1} << variable(group) & ~distance_variable;
  };
  if (node.kind == Kind::set) return {.writes = distance_variable};
  if (node.is(syntax::Assertion::origin) && unfolds_ == Unfolds::distance)
    return {.reads = distance_variable, .asks = true};
  if (node.kind == Kind::reference || node.kind == Kind::took_part)
    return {.reads = bit(node.value), .asks = true};

  const bool is_either = node.kind == Kind::alternate;
  Effects own{.overwrites = is_either ? ~Variables{0} : 0};
  for (const NodeId id : out_.tree().children(node)) {
    const Effects& child = effects_[static_cast<std::size_t>(id)];
    own.reads |= child.reads & (node.kind == Kind::concat ? ~own.overwrites : ~Variables{0});
    own.writes |= child.writes;
    own.overwrites =
        is_either ? own.overwrites & child.overwrites : own.overwrites | child.overwrites;
    own.asks = own.asks || child.asks;
    own.has_boolean = own.has_boolean || child.has_boolean;
    own.size = std::min(own.size + child.size, 2 * most_work.most);
  }
  const bool ends_group =
      node.kind == Kind::group || (node.kind == Kind::tag && node.value % 2 == 1);
  const Variables group =
      !ends_group ? 0 : bit(node.kind == Kind::tag ? node.value / 2 : node.value);
  own.writes |= group;
  own.overwrites |= group;
  if (node.kind == Kind::repeat && node.min == 0) own.overwrites = 0;
  if (node.kind == Kind::repeat && node.max == 0) own.reads = own.writes = 0;
  const bool is_look = node.kind == Kind::look;
  if (node.is_boolean() || (is_look && (node.value & syntax::look_negative) != 0))
    own.overwrites = own.writes = 0;
  if (is_look) own.writes &= ~distance_variable;
  if (node.is_boolean()) own.writes = distance_variable;
  own.has_boolean = node.is_boolean() || (own.has_boolean && !is_look);
  return own;
}

NodeId Draft::sequence(Nodes parts) {
  spend(parts.size());
  if (std::ranges::count(parts, nothing_) > 0) return nothing_;
  std::erase(parts, epsilon_);
  return parts.empty() ? epsilon_ : out_.concat(parts);
}

NodeId Draft::either(Nodes choices) {
  spend(choices.size());
  std::erase(choices, nothing_);
  return out_.alternate(choices);
}

NodeId Draft::rebuilt(const Node& model, const Nodes& children) {
  if (model.kind == Kind::concat) return sequence(children);
  if (model.kind == Kind::alternate) return either(children);
  const NodeId body = children[0];
  const bool is_constant = body == nothing_ || body == epsilon_;
  if (model.kind == Kind::repeat) {
    if (model.max == 0 || (is_constant && model.min == 0)) return epsilon_;
    if (is_constant || (model.min == 1 && model.max == 1)) return body;
  }
  if (model.kind == Kind::look && is_constant)
    return (body == epsilon_) == ((model.value & syntax::look_negative) == 0) ? epsilon_ : nothing_;
  if (body == nothing_ && model.kind != Kind::complement) return nothing_;
  return out_.copy(out_.tree(), model, children);
}

NodeId Draft::committed(NodeId body) {
  spend(effects(body).size);
  if (effects(body).has_boolean) {
    refuse(effects(body).writes, "a reference to a group beside & or ~ in a lookaround",
           "move the group out of the lookaround");
  }
  syntax::TreeBuilder part(out_.tree().unicode);
  const NodeId root = part.atomic(part.graft(out_.tree(), body));
  const syntax::Tree plain = without_atomic_groups(std::move(part).finish(root));
  return out_.graft(plain, plain.root);
}

bool Draft::has_one_path(NodeId id) {
  spend(effects(id).size);
  if (out_[id].height > 50) return false;
  syntax::TreeBuilder part(out_.tree().unicode);
  const NodeId root = part.graft(out_.tree(), id);
  const syntax::Tree tree = std::move(part).finish(root);
  return Determinism(tree).holds(tree.root, Outline::empty(true));
}

syntax::Tree Draft::tree_of(NodeId root, const std::vector<std::string>& names) {
  most_work.check(effects(root).size - std::min(effects(root).size, effects(root_).size));
  syntax::TreeBuilder reached(out_.tree().unicode);
  root = reached.graft(out_.tree(), root);
  syntax::Tree tree = std::move(reached).finish(root);
  if (tree.group_names.size() > names.size()) {
    syntax::TreeBuilder seen(tree.unicode);
    root = syntax::fold<NodeId>(tree, [&](const Node& node, std::span<const NodeId> children) {
      const bool is_hidden = node.value / (node.kind == Kind::tag ? 2 : 1) >= names.size();
      return is_hidden ? seen.like(tree, node, children) : seen.copy(tree, node, children);
    });
    tree = std::move(seen).finish(root);
  }
  tree.group_names = names;
  return tree;
}

void Draft::spend(std::size_t steps) { most_work.check(work_ += steps); }

void Draft::refuse(Variables groups, std::string_view construct, std::string_view instead) const {
  groups &= ~distance_variable;
  syntax::unsupported(groups == 0 ? 0 : offsets_[std::countr_zero(groups)], construct, instead);
}

}  // namespace brzo::rewrite
