// Sorting rules into teams, and packing a team's rules into tables.
#include "search/rules/rule_tables.hpp"

#include <algorithm>

#include "plan/trim.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search::rules {
namespace {
using table::Kind;

// An automaton's work for a row of a table, roughly.
constexpr std::size_t work_per_row = 1500;
// With fewer bytes left than this, smaller tables would not fit either.
constexpr std::size_t least_room = 1 << 20;

plan::Recipe recipe_of(const Compiled& whole, std::span<const syntax::Tree> trees,
                       std::span<const std::uint32_t> rules) {
  plan::Recipe recipe = whole.recipe_of_part();
  recipe.tuning.prefilters = false;
  for (const std::uint32_t rule : rules) recipe.trees.push_back(trees[rule]);
  if (rules.size() == 1) return recipe;
  // A table of overlaps takes an eighth of this at most.
  recipe.options.table_bytes *= 8;
  recipe.more_work = work_per_row * tuning::rows_of_rules;
  return recipe;
}

std::vector<std::string> keys_of(const plan::Triggers& triggers) {
  std::vector<std::string> keys;
  keys.reserve(triggers.list.size());
  for (const plan::Trigger& trigger : triggers.list) keys.push_back(trigger.key);
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

bool has_start_anchor(const syntax::Tree& tree) {
  return std::ranges::any_of(tree.nodes, [](const syntax::Node& node) {
    return node.kind == syntax::Kind::assertion &&
           node.value == static_cast<unsigned>(syntax::Assertion::text_start);
  });
}

// A share of a table's step is cheaper than a trigger that comes often. And if `joins_anchored`, so
// is a table that soon ends, where a search for triggers would go on.
bool does_without(const syntax::Tree& tree, const plan::Triggers& triggers, bool joins_anchored) {
  const bool is_common = triggers.rate > tuning::most_trigger_rate;
  if (!is_common && !(joins_anchored && has_start_anchor(tree))) return false;
  const plan::Facts facts = plan::facts_of({&tree, 1});
  if (!joins_well(facts) || facts.written > tuning::most_masked_branches) return false;
  return is_common || (facts.at_start && !facts.looks && facts.counted < tuning::costly_counts &&
                       plan::find_opening(tree).cost < tuning::most_spare_cost);
}

void plan_history(RuleTables::Roster& roster, const plan::Tuning& tuning) {
  const std::size_t most = tuning.shrunk(tuning::most_history);
  for (std::uint32_t number = 0; number < roster.teams.size(); ++number) {
    const RuleTables::Team& team = roster.teams[number];
    const bool is_far = team.before.most() > most;
    roster.history = std::max(
        roster.history,
        team.most_offset + (is_far ? tuning.shrunk(tuning::least_history) : team.before.most()));
    if (!is_far) continue;
    const auto alike = std::ranges::find_if(roster.far_teams, [&](const auto& teams) {
      return roster.teams[teams[0]].before == team.before;
    });
    (alike != roster.far_teams.end() ? *alike : roster.far_teams.emplace_back()).push_back(number);
  }
  roster.history += plan::longest_trigger + scan::max_sequence;
}

}  // namespace

Unit::Unit(const Compiled& whole, std::span<const syntax::Tree> trees,
           std::vector<std::uint32_t> rules)
    : rules_(std::move(rules)),
      whole_(whole),
      analysis_(recipe_of(whole, trees, rules_), most_rows_) {
  const plan::Facts& facts = analysis_.facts();
  const bool is_alone = rules_.size() == 1;
  has_tests_ = analysis_.has_tests();
  const bool is_hopeless = analysis_.tuning().no_table_fits || (has_tests_ && !is_alone) ||
                           (is_alone && facts.search_growth > tuning::rows_of_rule);
  most_rows_[static_cast<std::size_t>(Kind::overlaps)] =
      is_hopeless
          ? 0
          : 2 * static_cast<std::size_t>(facts.written) +
                analysis_.tuning().shrunk(is_alone ? tuning::rows_of_rule : tuning::rows_of_rules);
  table_ = analysis_.tables().finished(Kind::overlaps);
  first_wide_ = analysis_.tables().first_wide();
}

const Compiled& Unit::planned() const {
  return planned_.get([&] {
    plan::Recipe recipe = whole_.recipe_of_part();
    recipe.tuning.rules = false;
    recipe.trees = analysis_.recipe().trees;
    return std::make_unique<Compiled>(std::move(recipe));
  });
}

const plan::Prefilter* Unit::prefilter() const {
  const plan::Prefilter& own = prefilter_.get([&] {
    if (whole_.analysis().tuning().prefilters && !analysis_.facts().at_start) {
      const plan::RequiredLiterals required = plan::find_required_literals(analysis_.trees());
      if (required.cost < tuning::most_spare_cost)
        return std::make_unique<plan::Prefilter>(required, false, analysis_.kernels(),
                                                 plan::Prefilter::Rival::shared_table);
    }
    return std::make_unique<plan::Prefilter>("none");
  });
  return own.on() ? &own : nullptr;
}

table::Usage Unit::usage() const {
  table::Usage usage = analysis_.tables().usage();
  if (const Compiled* const planned = planned_.peek()) usage += planned->usage();
  return usage;
}

RuleTables::RuleTables(const Compiled& whole, std::span<const syntax::Tree> trees)
    : whole_(whole), trees_(trees.size()), alone_(trees.size()) {
  std::ranges::transform(trees, trees_.begin(), plan::trimmed);
}

std::unique_ptr<RuleTables::Roster> RuleTables::make_roster(bool in_stream) const {
  const plan::Sharing sharing(trees_);
  std::vector<plan::Triggers> triggers(size());
  std::map<std::vector<std::string>, std::vector<std::uint32_t>> sharers;
  auto roster = std::make_unique<Roster>();
  roster->teams.resize(size());
  // In a line, one more walk pays only if it takes the place of most triggers.
  const bool joins_anchored =
      in_stream ||
      2 * static_cast<std::size_t>(std::ranges::count_if(trees_, has_start_anchor)) > size();
  const auto add_alone = [&](std::uint32_t rule, const plan::Triggers& own) {
    roster->index.add(rule, own);
    roster->teams[rule] = {{rule}, own.before, own.most_offset, own.exact};
  };
  for (std::uint32_t rule = 0; rule < size(); ++rule) {
    plan::Triggers own =
        plan::triggers_of(trees_[rule], {.sharing = sharing, .in_stream = in_stream});
    if (!own.exact && does_without(trees_[rule], own, joins_anchored)) own = {};
    if (own.exact && !own.list.empty()) {
      add_alone(rule, own);
    } else {
      sharers[keys_of(own)].push_back(rule);
      triggers[rule] = std::move(own);
    }
  }
  for (const auto& [keys, rules] : sharers) {
    if (keys.empty()) continue;
    if (rules.size() < tuning::fewest_sharers) {
      for (const std::uint32_t rule : rules) add_alone(rule, triggers[rule]);
      continue;
    }
    roster->index.add_keys(static_cast<std::uint32_t>(roster->teams.size()), keys);
    Team& team = roster->teams.emplace_back(Team{rules, {}});
    for (const std::uint32_t rule : rules) {
      if (triggers[rule].before != team.before) team.before.unite(triggers[rule].before);
      team.most_offset = std::max(team.most_offset, triggers[rule].most_offset);
    }
  }
  const std::unique_ptr<std::vector<const Unit*>> untriggered = make_units(sharers[{}]);
  for (const Unit* unit : *untriggered) {
    const bool is_plain = unit->table() != nullptr && !unit->has_tests() &&
                          !unit->analysis().facts().at_start && unit->prefilter() == nullptr;
    (is_plain && whole_.analysis().tuning().lanes ? roster->abreast : roster->apart)
        .push_back(unit);
  }
  // One by itself can pass runs by vector.
  if (roster->abreast.size() == 1) roster->apart.push_back(std::exchange(roster->abreast, {})[0]);
  roster->units = decltype(roster->units)(roster->teams.size());
  roster->index.finish(whole_.analysis());
  if (in_stream) plan_history(*roster, whole_.analysis().tuning());
  return roster;
}

const Unit& RuleTables::alone(std::uint32_t rule) const {
  return alone_[rule].get(
      [&] { return std::make_unique<Unit>(whole_, trees_, std::vector{rule}); });
}

// Rules that are anchored at the start are kept apart from the others, since their walk soon ends.
// One that tests lookarounds is alone, so that no other waits for its test in a stream.
std::unique_ptr<std::vector<const Unit*>> RuleTables::make_units(
    std::span<const std::uint32_t> rules) const {
  auto units = std::make_unique<std::vector<const Unit*>>();
  std::array<std::vector<std::uint32_t>, 2> by_anchor;
  for (const std::uint32_t rule : rules) {
    const plan::Facts facts =
        rules.size() > 1 ? plan::facts_of(std::span(trees_).subspan(rule, 1)) : plan::Facts{};
    if (!joins_well(facts) || (facts.looks && alone(rule).has_tests())) {
      units->push_back(&alone(rule));
    } else {
      by_anchor[facts.at_start].push_back(rule);
    }
  }
  const std::scoped_lock lock(mutex_);
  for (const std::vector<std::uint32_t>& alike : by_anchor) join(alike, *units);
  return units;
}

// Halves the rules until each part has a finished table.
void RuleTables::join(std::span<const std::uint32_t> rules, std::vector<const Unit*>& units) const {
  if (rules.size() == 1) units.push_back(&alone(rules[0]));
  if (rules.size() <= 1) return;
  std::vector<std::uint32_t> key(rules.begin(), rules.end());
  auto known = joined_.find(key);
  if (known == joined_.end()) {
    auto unit = std::make_unique<const Unit>(whole_, trees_, key);
    const Analysis& analysis = whole_.analysis();
    const bool stays_lazy = rules.size() >= tuning::most_halved ||
                            analysis.budget().room_to_finish() < least_room ||
                            analysis.tuning().no_table_fits;
    if (unit->has_tests() || (unit->table() == nullptr && !stays_lazy)) unit.reset();
    known = joined_.emplace(std::move(key), std::move(unit)).first;
  }
  if (known->second) return units.push_back(known->second.get());
  join(rules.first(rules.size() / 2), units);
  join(rules.subspan(rules.size() / 2), units);
}

void RuleTables::prepare(bool in_stream) const {
  const Roster& own = roster(in_stream);
  const auto prepare_all = [&](std::span<const Unit* const> units) {
    for (const Unit* unit : units) {
      if (!in_stream && unit->needs_plan()) unit->planned().prepare_search();
      if (in_stream && unit->has_tests()) prepare_tests(unit->analysis());
    }
  };
  prepare_all(own.apart);
  for (std::size_t team = own.teams.size(); team-- > 0 && whole_.has_room();) {
    if (!own.teams[team].exact && !own.teams[team].rules.empty()) prepare_all(units(own, team));
  }
}

table::Usage RuleTables::usage() const {
  table::Usage usage;
  for (const plan::Lazy<Roster>& each : rosters_) {
    if (const Roster* const roster = each.peek()) usage.bytes += roster->index.bytes();
  }
  for (const plan::Lazy<Unit>& each : alone_) {
    if (const Unit* const unit = each.peek()) usage += unit->usage();
  }
  const std::scoped_lock lock(mutex_);
  for (const auto& [rules, unit] : joined_) {
    if (unit) usage += unit->usage();
  }
  return usage;
}

}  // namespace brzo::search::rules
