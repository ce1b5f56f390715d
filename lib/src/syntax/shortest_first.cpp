// Each choice of varying length is multiplied out, in the order of the paths.
#include "syntax/shortest_first.hpp"

#include <array>
#include <unordered_set>

#include "syntax/reader.hpp"

namespace brzo::syntax {
namespace {
using Nodes = std::vector<NodeId>;

constexpr std::size_t most_branches = 64, deepest = 32;

// Whether a node under one of these, or that itself, passes the test.
template <class Test>
bool holds(const Tree& tree, Nodes todo, Test test) {
  std::unordered_set<NodeId> met;
  while (!todo.empty()) {
    const Node& node = tree[todo.back()];
    todo.pop_back();
    if (test(node)) return true;
    for (const NodeId child : tree.children(node)) {
      if (met.insert(child).second) todo.push_back(child);
    }
  }
  return false;
}

[[noreturn]] void refuse(std::size_t offset, const std::string& part) {
  unsupported(offset, "in this syntax, " + part + " in a lookbehind whose length varies so",
              "write a lookbehind for each length");
}

class Expander {
 public:
  Expander(TreeBuilder& out, LengthsOf& lengths, std::size_t offset)
      : out_(out), lengths_(lengths), offset_(offset) {}

  // Nodes of one length each.
  Nodes of(NodeId id, std::size_t depth) {
    if (lengths_[id].is_fixed()) return {id};
    const Node node = out_[id];
    if (++depth > deepest || node.max > most_branches) refuse(offset_, "a group");
    const Nodes children(out_.children(id).begin(), out_.children(id).end());
    if (node.kind == Kind::alternate) return of_all(children, depth);
    Nodes all{out_.epsilon()};
    for (std::uint32_t round = node.min; round < node.max; ++round) {
      all = product(of(children[0], depth), all);
      all.insert(node.lazy ? all.begin() : all.end(), out_.epsilon());
    }
    const Nodes parts = node.kind == Kind::repeat ? Nodes(node.min, children[0]) : children;
    for (std::size_t at = parts.size(); at-- > 0;) all = product(of(parts[at], depth), all);
    for (NodeId& each : all) each = node.kind == Kind::group ? out_.group(each, node.value) : each;
    return all;
  }

  Nodes of_all(const Nodes& choices, std::size_t depth) {
    Nodes all;
    for (const NodeId choice : choices) {
      const Nodes own = of(choice, depth);
      all.insert(all.end(), own.begin(), own.end());
      if (all.size() > most_branches) refuse(offset_, "a group");
    }
    return all;
  }

 private:
  Nodes product(const Nodes& heads, const Nodes& tails) {
    if (heads.size() * tails.size() > most_branches) refuse(offset_, "a group");
    Nodes all;
    for (const NodeId head : heads) {
      for (const NodeId tail : tails) all.push_back(out_.concat(std::array{head, tail}));
    }
    return all;
  }

  TreeBuilder& out_;
  LengthsOf& lengths_;
  std::size_t offset_;
};

}  // namespace

Nodes shortest_first(std::span<const NodeId> branches, TreeBuilder& out, LengthsOf& lengths,
                     std::size_t offset) {
  Nodes all(branches.begin(), branches.end());
  const bool has_group =
      std::ranges::any_of(all, [&](NodeId each) { return out.holds_group(each); });
  // One that always holds is left out, and so are its groups.
  const auto always_holds = [&](NodeId each) { return lengths[each].always_empty; };
  if (holds(out.tree(), all, [&](const Node& node) {
        return node.kind == Kind::look && always_holds(out.tree().child(node));
      }))
    unsupported(offset, "in this syntax, a lookbehind around one that any text matches",
                "leave the inner one out");
  const bool refers = std::ranges::any_of(all, [&](NodeId each) { return lengths[each].refers; });
  if ((has_group || refers) && std::ranges::any_of(all, always_holds))
    unsupported(offset, "in this syntax, a group in a lookbehind that always holds",
                "leave the lookbehind out");
  if (std::ranges::all_of(all, [&](NodeId each) { return lengths[each].is_fixed(); }) &&
      !holds(out.tree(), all,
             [](const Node& node) { return node.kind == Kind::repeat && node.min != node.max; }))
    return all;
  // It hides the text past its end: from a possessive part and, at the start of the text, from \b.
  const auto looks_on = [](const Node& node) {
    return node.refers() || node.kind == Kind::atomic ||
           (node.kind == Kind::look && (node.value & look_behind) == 0);
  };
  const auto tests_words = [](const Node& node) {
    const auto assertion = static_cast<Assertion>(node.value);
    return node.kind == Kind::assertion && assertion >= Assertion::word_boundary &&
           assertion <= Assertion::ascii_no_word_after;
  };
  if (holds(out.tree(), all, looks_on))
    refuse(offset, "a possessive part, \\R, \\X or a reference");
  for (const NodeId branch : branches) {
    if (lengths[branch].least == 0 && holds(out.tree(), {branch}, tests_words))
      refuse(offset, "a lone \\b");
  }
  if (!has_group) return all;
  // A call would find only one of a group's copies.
  if (out.keeps_all_groups()) refuse(offset, "beside a reference or a call, a group");
  all = Expander(out, lengths, offset).of_all(all, 0);
  std::ranges::stable_sort(all, {}, [&](NodeId each) { return lengths[each].least; });
  return all;
}

}  // namespace brzo::syntax
