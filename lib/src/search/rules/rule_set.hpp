// A list of rules that are not joined in one table.
//
// Of the rules `GET /\w+` and `\d+ ms`, the first has the trigger `get /`, and the second ` ms`. In
// `took 12 ms`, one pass for all the triggers finds only ` ms`, so only the second rule is run.
//
// Each rule has a plan of its own, made when it is first triggered. One with no trigger always
// runs.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "search/compiled.hpp"
#include "search/rules/trigger_index.hpp"

namespace brzo::search::rules {

class RuleSet {
 public:
  // The rules are the patterns or, if there is one, its branches.
  explicit RuleSet(const Compiled& regex);

  std::size_t size() const { return trees_.size(); }
  std::size_t pattern_of(std::size_t rule) const { return branches_.empty() ? rule : 0; }
  // Rule number `size()` is all the `joined` ones together.
  const Compiled& part(std::size_t rule) const {
    return parts_[rule].get([&] { return compile(rule); });
  }
  // The rules that have no triggers: those that run alone, and those that share a table.
  std::span<const std::uint32_t> untriggered() const { return untriggered_; }
  std::span<const std::uint32_t> joined() const { return joined_; }

  // Calls `on_rule(rule, from)` for each rule that has a trigger in [first, end), and that is not
  // yet `triggered`, until it returns false. The rule has no match that starts in [first,
  // from). The caller says if it cares only for matches that lie `within` those bounds.
  template <class OnRule>
  void trigger(std::string_view text, std::size_t first, std::size_t end, bool within,
               Triggered& triggered, OnRule on_rule) const {
    // In a short text, running a rule costs more than looking for all its lists of triggers.
    const TriggerIndex& index = within && text.size() <= short_text
                                    ? full_index_.get([&] { return make_full_index(); })
                                    : *index_;
    index.trigger(text, first, end, triggered, [&](std::uint32_t rule, std::size_t place) {
      return on_rule(rule,
                     boundary(text, first, place - std::min(place - first, most_before_[rule])));
    });
  }
  // No match that starts in [first, the result) has all its triggers at `end` or later.
  std::size_t complete_before(std::string_view text, std::size_t first, std::size_t end) const;

  // These mean what they do for a whole regex.
  bool contains(std::string_view text, std::size_t from) const;
  bool full_match(std::string_view text) const;
  std::vector<std::size_t> matching_patterns(std::string_view text) const;
  bool find_groups(LookTests& tests, const Match& match, std::span<std::size_t> slots) const;

  table::Usage usage() const;
  std::string describe() const;

 private:
  static constexpr std::size_t short_text = 1024;

  // The start of the character that holds `at`, which is not before the boundary `floor`.
  std::size_t boundary(std::string_view text, std::size_t floor, std::size_t at) const {
    return whole_.options().unicode ? charset::unit_start(text, floor, at) : at;
  }

  template <class Test>
  bool any_triggered(std::string_view text, std::size_t from, Test test) const;
  bool matches(std::size_t rule, std::string_view text, std::size_t from) const;
  std::unique_ptr<TriggerIndex> make_full_index() const;
  void add_reach(const plan::Reach& reach);
  std::unique_ptr<Compiled> compile(std::size_t rule) const;

  const Compiled& whole_;
  std::vector<syntax::Tree> branches_;
  std::span<const syntax::Tree> trees_;
  std::optional<TriggerIndex> index_;  // Of one list for each rule.
  plan::Lazy<TriggerIndex> full_index_;
  std::vector<std::size_t> most_before_;  // By rule, as plan::Triggers has it.
  std::vector<std::string> cores_;        // By rule: its plan::literal_core, if it has one.
  // How far before their triggers matches can start: most rules not far, and the others by these.
  std::size_t near_ = 0;
  std::vector<plan::Reach> far_;
  std::vector<std::uint32_t> untriggered_, joined_;
  std::vector<plan::Lazy<Compiled>> parts_;
};

}  // namespace brzo::search::rules
