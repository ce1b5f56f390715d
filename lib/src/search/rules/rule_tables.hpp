// The tables that say which rules of a set match, and the triggers that say when to walk them.
//
// Take `.*key=\w+`, `\d{3}-\d{4}` and `[A-Z]{2}\d{6}`. They are trimmed, which leaves `key=\w` of
// the first. That has a trigger, and its table is walked only near each `key=`. The other two have
// none. They share a table, which is walked through all the text.
//
// A *unit* is some rules with one table of overlaps, and a *team* is the units that are triggered
// together. Most teams are one rule.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "search/compiled.hpp"
#include "search/rules/trigger_index.hpp"

namespace brzo::search::rules {

class Unit {
 public:
  // Builds the table, if it is within its limits.
  Unit(const Compiled& whole, std::span<const syntax::Tree> trees,
       std::vector<std::uint32_t> rules);

  // By the table's numbers for its patterns.
  std::span<const std::uint32_t> rules() const { return rules_; }
  const Analysis& analysis() const { return analysis_; }
  // Null if the table is a lazy DFA.
  const table::Table* table() const { return table_; }
  table::Lease lease() const {
    return table_ != nullptr ? table::Lease(*table_, first_wide_)
                             : analysis_.tables().lazy(table::Kind::overlaps);
  }
  unsigned first_wide() const { return first_wide_; }
  bool has_tests() const { return has_tests_; }
  // Whether it is one rule that a plan of its own searches a complete text better than its table.
  bool needs_plan() const { return rules_.size() == 1 && (table_ == nullptr || has_tests_); }
  const Compiled& planned() const;
  // For rules with no triggers. Null unless it passes most of a text.
  const plan::Prefilter* prefilter() const;
  table::Usage usage() const;

 private:
  const table::Table* table_ = nullptr;
  unsigned first_wide_ = 0;
  bool has_tests_ = false;
  std::vector<std::uint32_t> rules_;
  const Compiled& whole_;
  table::RowLimits most_rows_{};
  Analysis analysis_;
  plan::Lazy<Compiled> planned_;
  plan::Lazy<plan::Prefilter> prefilter_;
};

class RuleTables {
 public:
  struct Team {
    std::vector<std::uint32_t> rules;
    plan::Reach before;  // These two are as plan::Triggers has them.
    std::size_t most_offset = 0;
    bool exact = false;
  };

  // The teams for complete texts, or those for streams, whose triggers lie nearer the start.
  struct Roster {
    TriggerIndex index;
    // First one for each rule, which is empty unless the rule is triggered alone. Then those of
    // several rules.
    std::vector<Team> teams;
    std::vector<plan::Lazy<std::vector<const Unit*>>> units;  // By team.
    // The units of the rules with no triggers: those that are walked side by side, and the others.
    std::vector<const Unit*> abreast, apart;
    // Of a stream: how much text it holds, and the teams that may reach back farther, by reach.
    std::size_t history = 0;
    std::vector<std::vector<std::uint32_t>> far_teams;
  };

  RuleTables(const Compiled& whole, std::span<const syntax::Tree> trees);

  const Compiled& whole() const { return whole_; }
  std::size_t size() const { return trees_.size(); }
  const Roster& roster(bool in_stream) const {
    return rosters_[in_stream].get([&] { return make_roster(in_stream); });
  }
  // They are built when the team is first triggered.
  std::span<const Unit* const> units(const Roster& roster, std::size_t team) const {
    return roster.units[team].get([&] { return make_units(roster.teams[team].rules); });
  }

  void prepare(bool in_stream) const;
  table::Usage usage() const;

 private:
  std::unique_ptr<Roster> make_roster(bool in_stream) const;
  std::unique_ptr<std::vector<const Unit*>> make_units(std::span<const std::uint32_t> rules) const;
  void join(std::span<const std::uint32_t> rules, std::vector<const Unit*>& units) const;
  const Unit& alone(std::uint32_t rule) const;

  const Compiled& whole_;
  std::vector<syntax::Tree> trees_;  // Trimmed.
  std::array<plan::Lazy<Roster>, 2> rosters_;
  std::vector<plan::Lazy<Unit>> alone_;  // By rule.
  mutable std::mutex mutex_;             // For the next.
  // The units of several rules; null where those do not fit in one.
  mutable std::map<std::vector<std::uint32_t>, std::unique_ptr<const Unit>> joined_;
};

}  // namespace brzo::search::rules
