// Each node extends the spellings that lead up to it.
#include "rewrite/strings.hpp"

#include <set>

namespace brzo::rewrite {
namespace {
using charset::CharSet;
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using Spellings = std::vector<Spelling>;

constexpr std::size_t most_strings = 256;
constexpr syntax::Limit deepest{40, "nested operators in a group that is referred to",
                                "make the group flatter"};

class Speller {
 public:
  Speller(Draft& draft, Unfolder& unfolder, std::uint32_t group)
      : draft_(draft), unfolder_(unfolder), group_(Variables{1} << draft.variable(group)) {}

  Spellings of(NodeId id, const Memory& memory, std::size_t depth) {
    deepest.check(++depth);
    const Node node = draft_[id];
    switch (node.kind) {
      case Kind::set:
        return of_set(draft_.set(id), memory);
      case Kind::concat:
      case Kind::alternate:
        return of_list(id, memory, depth);
      case Kind::repeat:
        return of_repeat(id, memory, depth);
      case Kind::group:
        return of_group(id, memory, depth);
      case Kind::look:
        return of_look(id, memory);
      case Kind::atomic:
        return of(draft_.committed(unfolder_.unfolded(draft_.child(id), memory)), memory, depth);
      case Kind::reference:
      case Kind::took_part:
        return of(unfolder_.unfolded(id, memory), memory, depth);
      case Kind::intersect:
      case Kind::complement:
        draft_.refuse(group_, "a reference to a group with & or ~", "list the group's strings");
      default: {
        Spelling own{{id}, {}, memory, node.kind != Kind::assertion};
        if (node.kind == Kind::tag && node.value % 2 == 1) note(node.value / 2, own);
        return {own};
      }
    }
  }

 private:
  [[noreturn]] void refuse() const {
    draft_.refuse(group_, "a backreference to a group that can match over 256 strings",
                  "make the group smaller, as [0-9] is than Unicode's \\d; or capture both parts, "
                  "and compare them afterward");
  }

  // Drops each path that an earlier one makes needless.
  Spellings distinct(Spellings all) {
    std::map<Nodes, std::set<Memory>> sure;
    std::erase_if(all, [&](const Spelling& each) {
      draft_.spend(1 + each.text.size() / 32);
      std::set<Memory>& memories = sure[each.text];
      return each.is_sure ? !memories.insert(each.memory).second : memories.contains(each.memory);
    });
    if (sure.size() > most_strings) refuse();
    return all;
  }

  Spellings of_set(CharSet left, const Memory& memory) {
    Spellings all;
    while (!left.empty()) {
      if (all.size() == most_strings) refuse();
      const CharSet same =
          fold_case(CharSet(left.ranges()[0].first), draft_.shared_folding()) & left;
      const NodeId letter = draft_.builder().set(same);
      all.push_back({{letter}, {letter}, memory});
      left = left - same;
    }
    return all;
  }

  Spellings followed(const Spellings& heads, NodeId id, std::size_t depth) {
    Spellings all;
    for (const Spelling& head : heads) {
      for (const Spelling& tail : of(id, head.memory, depth)) {
        Spelling& both =
            all.emplace_back(head.path, head.text, tail.memory, head.is_sure && tail.is_sure);
        both.path.insert(both.path.end(), tail.path.begin(), tail.path.end());
        both.text.insert(both.text.end(), tail.text.begin(), tail.text.end());
        draft_.spend(1 + both.path.size() / 32);
      }
      if (all.size() > 16 * most_strings) all = distinct(std::move(all));
    }
    return distinct(std::move(all));
  }

  Spellings of_list(NodeId id, const Memory& memory, std::size_t depth) {
    const bool is_row = draft_[id].kind == Kind::concat;
    Spellings all(is_row ? 1 : 0, {{}, {}, memory});
    for (const NodeId child : draft_.children(id)) {
      if (is_row) all = followed(all, child, depth);
      if (is_row) continue;
      const Spellings own = of(child, memory, depth);
      all.insert(all.end(), own.begin(), own.end());
      if (all.size() > 16 * most_strings) all = distinct(std::move(all));
    }
    return distinct(std::move(all));
  }

  // r{0,n} = r·r{0,n-1} | ε. All that leads up to one round is put in the place of its path.
  Spellings of_repeat(NodeId id, const Memory& memory, std::size_t depth) {
    Node node = draft_[id];
    const NodeId body = draft_.child(id);
    if (node.max > 1 && (draft_.effects(body).reads & draft_.effects(body).writes) != 0)
      draft_.refuse(group_, "a reference into an earlier round of a loop", "write the rounds out");
    if (node.max == syntax::unbounded) {
      if (draft_.lengths(unfolder_.unfolded(body, memory)).most > 0) refuse();
      node.max = std::max(node.min, 1U);
    }
    Spellings first{{{}, {}, memory}};
    for (std::uint32_t round = 0; round < node.min; ++round) first = followed(first, body, depth);
    std::vector<std::pair<Spelling, bool>> all;  // Each, and whether it may go on.
    for (Spelling& each : first) all.emplace_back(std::move(each), true);
    for (std::uint32_t round = node.min; round < node.max; ++round) {
      all = one_more_round(all, body, node.lazy, depth);
    }
    Spellings result;
    for (auto& each : all) result.push_back(std::move(each.first));
    return distinct(std::move(result));
  }

  std::vector<std::pair<Spelling, bool>> one_more_round(
      const std::vector<std::pair<Spelling, bool>>& before, NodeId body, bool lazy,
      std::size_t depth) {
    std::vector<std::pair<Spelling, bool>> all;
    std::set<std::tuple<Nodes, Memory, bool>> sure;
    std::set<Nodes> texts;
    const auto add = [&](Spelling each, bool goes_on) {
      draft_.spend(1 + each.path.size() / 32);
      if (sure.contains({each.text, each.memory, goes_on})) return;
      if (each.is_sure) sure.emplace(each.text, each.memory, goes_on);
      if (texts.insert(each.text).second && texts.size() > most_strings) refuse();
      all.emplace_back(std::move(each), goes_on);
    };
    for (const auto& [each, goes_on] : before) {
      if (lazy) add(each, false);
      for (Spelling& longer : goes_on ? followed({each}, body, depth) : Spellings())
        add(std::move(longer), true);
      if (!lazy) add(each, false);
    }
    return all;
  }

  void note(std::uint32_t group, Spelling& spelling) {
    const std::size_t variable = draft_.variable(group);
    if (variable == 0) return;
    const bool has_text = (draft_.texts() >> variable & 1) != 0;
    spelling.memory.groups[variable] = 1 + (has_text ? draft_.number_of(spelling.text) : 0);
  }

  Spellings of_group(NodeId id, const Memory& memory, std::size_t depth) {
    Spellings all = of(draft_.child(id), memory, depth);
    for (Spelling& each : all) {
      each.path = {draft_.rebuilt(draft_[id], {draft_.sequence(each.path)})};
      note(draft_[id].value, each);
    }
    return all;
  }

  Spellings of_look(NodeId id, const Memory& memory) {
    Spellings all;
    for (auto& [look, left] : unfolder_.outcomes(id, memory, ~distance_variable)) {
      if (look != draft_.nothing()) all.push_back({{look}, {}, std::move(left), false});
    }
    return all;
  }

  Draft& draft_;
  Unfolder& unfolder_;
  Variables group_;
};

}  // namespace

Spellings spellings_of(Draft& draft, Unfolder& unfolder, NodeId group, const Memory& memory) {
  return Speller(draft, unfolder, draft[group].value).of(group, memory, 0);
}

}  // namespace brzo::rewrite
