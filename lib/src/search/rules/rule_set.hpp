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
#include "search/rules/bits.hpp"
#include "search/rules/trigger_index.hpp"

namespace brzo::search::rules {

class RuleSet {
 public:
  // The rules are the patterns or, if there is one, its branches.
  explicit RuleSet(const Compiled& regex);

  std::span<const syntax::Tree> trees() const { return trees_; }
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
  // yet `triggered`. The rule has no match that starts in [first, from).
  template <class OnRule>
  void trigger(std::string_view text, std::size_t first, std::size_t end, Bits& triggered,
               OnRule on_rule) const {
    index_.for_each_hit(
        text, first, end, false, [&](std::uint32_t rule) { return !triggered.has(rule); },
        [&](const TriggerIndex::Hit& hit) {
          triggered.add(hit.owner);
          const std::size_t back = std::min(hit.place - first, most_before_[hit.owner]);
          on_rule(hit.owner, boundary(text, first, hit.place - back));
          return true;
        });
  }
  // No match that starts in [first, the result) has all its triggers at `end` or later.
  std::size_t complete_before(std::string_view text, std::size_t first, std::size_t end) const;

  // These mean what they do for a whole regex.
  bool full_match(std::string_view text) const;
  bool find_groups(LookTests& tests, const Match& match, std::span<std::size_t> slots) const;

  void prepare() const;
  table::Usage usage() const;
  std::string describe() const;

 private:
  // The start of the character that holds `at`, which is not before the boundary `floor`.
  std::size_t boundary(std::string_view text, std::size_t floor, std::size_t at) const {
    return whole_.options().unicode ? charset::unit_start(text, floor, at) : at;
  }

  void add_reach(const plan::Reach& reach);
  std::unique_ptr<Compiled> compile(std::size_t rule) const;

  const Compiled& whole_;
  std::vector<syntax::Tree> branches_;
  std::span<const syntax::Tree> trees_;
  TriggerIndex index_;
  std::vector<std::size_t> most_before_;  // By rule, as plan::Triggers has it.
  // How far before their triggers matches can start: most rules not far, and the others by these.
  std::size_t near_ = 0;
  std::vector<plan::Reach> far_;
  std::vector<std::uint32_t> untriggered_, joined_;
  std::vector<plan::Lazy<Compiled>> parts_;
};

}  // namespace brzo::search::rules
