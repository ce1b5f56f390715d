// The calls on a set of rules that need no order among matches: each runs the triggered rules.
#include <algorithm>

#include "search/driver.hpp"
#include "search/groups/groups.hpp"
#include "search/rules/rule_set.hpp"
#include "search/whole.hpp"

namespace brzo::search::rules {

// Whether `test(rule, from)` holds for some rule that the text triggers, or that needs no trigger.
template <class Test>
bool RuleSet::any_triggered(std::string_view text, std::size_t from, Test test) const {
  Triggered triggered(size());
  bool holds = false;
  trigger(text, from, text.size(), true, triggered,
          [&](std::size_t rule, std::size_t at) { return !(holds = test(rule, at)); });
  return holds ||
         std::ranges::any_of(untriggered(), [&](std::size_t rule) { return test(rule, from); }) ||
         (!joined().empty() && test(size(), from));
}

bool RuleSet::matches(std::size_t rule, std::string_view text, std::size_t from) const {
  if (rule < size() && !cores_[rule].empty())
    return text.find(cores_[rule], from) != std::string_view::npos;
  return search::contains(part(rule), text, from);
}

bool RuleSet::contains(std::string_view text, std::size_t from) const {
  return any_triggered(text, from,
                       [&](std::size_t rule, std::size_t at) { return matches(rule, text, at); });
}

bool RuleSet::full_match(std::string_view text) const {
  return any_triggered(text, 0, [&](std::size_t rule, std::size_t at) {
    return at == 0 && part(rule).full_match(text);
  });
}

std::vector<std::size_t> RuleSet::matching_patterns(std::string_view text) const {
  std::vector<std::size_t> found;
  any_triggered(text, 0, [&](std::size_t rule, std::size_t at) {
    if (!matches(rule, text, at)) return false;
    if (rule < size()) {
      found.push_back(rule);
    } else if (const Analysis& all = part(rule).analysis();
               all.tables().finished(table::Kind::overlaps)) {
      for (const std::size_t each : overlapping_patterns(all, text))
        found.push_back(joined()[each]);
    } else {
      std::ranges::copy_if(joined(), std::back_inserter(found),
                           [&](std::size_t each) { return matches(each, text, 0); });
    }
    return false;
  });
  std::ranges::sort(found);
  return found;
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
  Triggered triggered(size());
  trigger(tests.text(), match.start, match.end, true, triggered,
          [&](std::size_t rule, std::size_t) {
            branches.push_back(rule);
            return true;
          });
  std::sort(branches.begin(), branches.end());
  return std::ranges::any_of(branches, by_rule);
}

}  // namespace brzo::search::rules
