// The strategy of rules, for many patterns whose joint table would not fit.
#include "search/strategy.hpp"

#include "search/anchored.hpp"
#include "search/overlaps.hpp"
#include "search/rules/rules_run.hpp"

namespace brzo::search {
namespace rules {
namespace {

class Rules final : public StrategyWith<Rules, RulesRun>, public RuleSet {
 public:
  explicit Rules(const Analysis& own) : StrategyWith(own), RuleSet(own) {}

  bool contains(std::string_view text, std::size_t from) const override {
    // On a long text, one rule might read it all in vain before another matches early.
    if (text.size() - from > 4096) return find(text, from).start != nowhere;
    return any_woken(text, from,
                     [&](std::size_t rule, std::size_t at) { return matches(rule, text, at); });
  }

  bool full_match(std::string_view text) const override {
    return any_woken(text, 0, [&](std::size_t rule, std::size_t at) {
      return at == 0 && engine(rule).strategy().full_match(text);
    });
  }

  std::vector<std::size_t> matching_patterns(std::string_view text) const override {
    std::vector<std::size_t> found;
    any_woken(text, 0, [&](std::size_t rule, std::size_t at) {
      if (!matches(rule, text, at)) return false;
      if (rule < size()) found.push_back(rule);
      if (rule == size()) add_joined(text, found);
      return false;
    });
    std::ranges::sort(found);
    return found;
  }

  const Engine& engine_of(std::size_t pattern) const override { return engine(pattern); }

  bool find_groups(std::string_view text, const Match& match, std::span<std::size_t> slots,
                   Answers* answers) const override {
    const auto by_rule = [&](std::size_t rule) {
      const Engine& own = engine(rule);
      // Groups that lie in a lookahead are found without checking that the branch has the match.
      if (analysis().pattern_count() == 1 && own.looks() &&
          own.analysis().facts().groups_lie_ahead &&
          match_at(own.analysis(), text, match.start).end != match.end)
        return false;
      const std::span<std::size_t> own_slots = slots.first(2 * own.most_groups());
      Answers* const kept =
          answers != nullptr && own.looks() ? &answers->of_part(rule, own.analysis()) : nullptr;
      if (own.strategy().find_groups(text, {match.start, match.end, 0}, own_slots, kept))
        return true;
      std::ranges::fill(own_slots, nowhere);
      return false;
    };
    return analysis().pattern_count() > 1 ? by_rule(match.pattern)
                                          : std::ranges::any_of(branches_in(text, match), by_rule);
  }

  table::Usage usage() const override { return RuleSet::usage(); }
  std::string describe() const override { return RuleSet::describe(); }

 private:
  // Whether `test(rule, from)` holds for some rule that the text wakes.
  template <class Test>
  bool any_woken(std::string_view text, std::size_t from, Test test) const {
    Awake awake(size());
    bool holds = false;
    wake_rules(text, from, text.size(), true, awake,
               [&](std::size_t rule, std::size_t at) { return !(holds = test(rule, at)); });
    return holds ||
           std::ranges::any_of(keyless(), [&](std::size_t rule) { return test(rule, from); }) ||
           (!joined().empty() && test(size(), from));
  }

  void add_joined(std::string_view text, std::vector<std::size_t>& found) const {
    const Analysis& all = engine(size()).analysis();
    if (overlaps_fit(all)) {
      for (const std::size_t each : overlapping_patterns(all, text))
        found.push_back(joined()[each]);
    } else {
      std::ranges::copy_if(joined(), std::back_inserter(found),
                           [&](std::size_t rule) { return matches(rule, text, 0); });
    }
  }

  // The branches that might have made a match, in order.
  boost::container::small_vector<std::size_t, 16> branches_in(std::string_view text,
                                                              const Match& match) const {
    boost::container::small_vector<std::size_t, 16> woken(keyless().begin(), keyless().end());
    woken.insert(woken.end(), joined().begin(), joined().end());
    Awake awake(size());
    wake_rules(text, match.start, match.end, true, awake, [&](std::size_t rule, std::size_t) {
      woken.push_back(rule);
      return true;
    });
    std::sort(woken.begin(), woken.end());
    return woken;
  }
};

}  // namespace
}  // namespace rules

std::unique_ptr<Strategy> make_rules(const Analysis& analysis) {
  return std::make_unique<rules::Rules>(analysis);
}

}  // namespace brzo::search
