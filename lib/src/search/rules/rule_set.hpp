// A list of rules that are never joined. Each has keys, strings of which its matches hold one. One
// pass finds the keys of all rules, and only the rules that it wakes are run, each by a plan of its
// own that is made when it is first woken. The few rules with no keys are always awake.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "search/engine.hpp"
#include "search/rules/key_index.hpp"

namespace brzo::search::rules {

class RuleSet {
 public:
  // The rules are the patterns or, if there is one, its branches.
  explicit RuleSet(const Analysis& analysis);

  const Analysis& analysis() const { return whole_; }
  std::size_t size() const { return trees_.size(); }
  std::size_t pattern_of(std::size_t rule) const { return branches_.empty() ? rule : 0; }
  // Rule number `size()` is all the `joined` ones together.
  const Engine& engine(std::size_t rule) const {
    return engines_[rule].get([&] { return compile(rule); });
  }
  // The rules that have no keys: those that run alone, and those that share a table.
  std::span<const std::uint32_t> keyless() const { return keyless_; }
  std::span<const std::uint32_t> joined() const { return joined_; }

  // Calls `wake(rule, from)` for each rule that the keys in [first, end) wake, and that is not yet
  // `awake`, until it returns false. The rule has no match that starts in [first, from).
  // The caller says if it cares only for matches that lie `within` those bounds.
  template <class Wake>
  void wake_rules(std::string_view text, std::size_t first, std::size_t end, bool within,
                  Awake& awake, Wake wake) const {
    // In a short text, running a rule costs more than looking for all its lists of keys.
    const KeyIndex& index = within && text.size() <= short_text
                                ? full_index_.get([&] { return make_full_index(); })
                                : *index_;
    index.wake_rules(text, first, end, awake, [&](std::uint32_t rule, std::size_t place) {
      return wake(rule, boundary(text, first, place - std::min(place - first, most_before_[rule])));
    });
  }
  // No match that starts in [first, the result) has all its keys at `end` or later.
  std::size_t settled_by(std::string_view text, std::size_t first, std::size_t end) const;
  // Whether a rule has a match from a boundary on.
  bool matches(std::size_t rule, std::string_view text, std::size_t from) const;
  // The start of the character that holds `at`, which is not before the boundary `floor`.
  std::size_t boundary(std::string_view text, std::size_t floor, std::size_t at) const {
    return whole_.options().unicode ? charset::unit_start(text, floor, at) : at;
  }

  table::Usage usage() const;
  std::string describe() const;

 private:
  static constexpr std::size_t short_text = 1024;

  std::unique_ptr<KeyIndex> make_full_index() const;
  void add_reach(const plan::Reach& reach);
  std::unique_ptr<Engine> compile(std::size_t rule) const;

  const Analysis& whole_;
  std::vector<syntax::Tree> branches_;
  std::span<const syntax::Tree> trees_;
  std::optional<KeyIndex> index_;  // Of one list for each rule.
  plan::Lazy<KeyIndex> full_index_;
  std::vector<std::size_t> most_before_;  // By rule, as plan::Keys has it.
  std::vector<std::string> cores_;        // By rule: its plan::literal_core, if it has one.
  // How far before their keys matches can start: most rules not far, and the others by these.
  std::size_t near_ = 0;
  std::vector<plan::Reach> far_;
  std::vector<std::uint32_t> keyless_, joined_;
  std::vector<plan::Lazy<Engine>> engines_;
  mutable std::atomic<std::size_t> table_bytes_ = 0;  // What the engines took when they were made.
};

}  // namespace brzo::search::rules
