// The calls on a set of rules that need no order among matches: each runs the triggered rules.
#include <algorithm>

#include "search/groups/groups.hpp"
#include "search/rules/rule_set.hpp"

namespace brzo::search::rules {

bool RuleSet::full_match(std::string_view text) const {
  const auto matches = [&](std::size_t rule) { return part(rule).full_match(text); };
  Bits triggered(size());
  bool holds = false;
  trigger(text, 0, text.size(), triggered, [&](std::size_t rule, std::size_t from) {
    holds = holds || (from == 0 && matches(rule));
  });
  return holds || std::ranges::any_of(untriggered(), matches) ||
         (!joined().empty() && matches(size()));
}

bool RuleSet::find_groups(LookTests& tests, const Match& match,
                          std::span<std::size_t> slots) const {
  const auto by_rule = [&](std::size_t rule) {
    const Compiled& own = part(rule);
    const std::span<std::size_t> own_slots = slots.first(2 * own.most_groups());
    LookTests none(own.analysis(), tests.text());
    if (search::find_groups(own, own.plan().looks ? tests.of_part(rule, own.analysis()) : none,
                            {match.start, match.end, 0}, own_slots))
      return true;
    std::ranges::fill(own_slots, nowhere);
    return false;
  };
  if (branches_.empty()) return by_rule(match.pattern);

  // The match is the first branch's that has it, of those whose literals it holds.
  boost::container::small_vector<std::size_t, 16> branches(untriggered().begin(),
                                                           untriggered().end());
  branches.insert(branches.end(), joined().begin(), joined().end());
  Bits triggered(size());
  trigger(tests.text(), match.start, match.end, triggered,
          [&](std::size_t rule, std::size_t) { branches.push_back(rule); });
  std::sort(branches.begin(), branches.end());
  return std::ranges::any_of(branches, by_rule);
}

}  // namespace brzo::search::rules
