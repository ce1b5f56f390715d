// Triggering teams, and walking their tables.
#include "search/rules/set_scan.hpp"

#include <algorithm>
#include <bit>

#include "search/driver.hpp"
#include "search/rules/abreast.hpp"
#include "search/walker.hpp"

namespace brzo::search::rules {
using table::Cell;
namespace flag = table::flag;

SetScan::SetScan(const RuleTables& tables, bool in_stream, std::vector<std::size_t>& found,
                 std::size_t enough, std::size_t from)
    : tables_(tables),
      roster_(tables.roster(in_stream)),
      found_(found),
      wanted_(enough),
      floor_(from),
      in_stream_(in_stream),
      closed_(roster_.teams.size()) {}

[[gnu::flatten]] void SetScan::read(LookTests& tests) {
  const std::string_view text = tests.text();
  const std::size_t old = std::exchange(size_, text.size());
  for (Walk& walk : walks_) {
    if (walk.status == Walk::running) run(tests, walk);
  }
  // A trigger that the end has cut may yet turn out to lie before one that it has not.
  const std::size_t sure = size_ - (tests.is_open() ? std::min(size_, plan::longest_trigger) : 0);
  roster_.index.for_each_hit(
      text, std::max(floor_, old - std::min(old, scan::max_sequence)), size_, tests.is_open(),
      [&](std::uint32_t team) { return !closed_.has(team); },
      [&](const TriggerIndex::Hit& hit) {
        if (hit.is_match) {
          add(hit.owner);
        } else if (hit.end > old) {
          const std::size_t place = std::min(hit.place, sure);
          trigger(tests, hit.owner, place - std::min(place, roster_.teams[hit.owner].most_offset),
                  hit.place);
        }
        return !has_enough();
      });
  if (!roster_.apart.empty() || !roster_.abreast.empty()) read_untriggered(tests, old);
}

[[gnu::noinline]] void SetScan::read_untriggered(LookTests& tests, std::size_t from) {
  const bool is_first = !std::exchange(has_begun_, true);
  const auto go_on = [&](Walk& walk) {
    const bool has_plan = !in_stream_ && walk.unit->needs_plan();
    const plan::Prefilter* const prefilter = has_plan ? nullptr : walk.unit->prefilter();
    prefilter != nullptr ? run_at_candidates(tests, walk, *prefilter) : run(tests, walk);
  };
  if (is_first && in_stream_) apart_.reserve(roster_.apart.size());
  for (const Unit* unit : is_first ? std::span(roster_.apart) : std::span<const Unit* const>()) {
    Walk walk{unit, no_team, 0, floor_, nowhere};
    in_stream_ ? apart_.push_back(std::move(walk)) : go_on(walk);
  }
  for (Walk& walk : apart_) go_on(walk);
  std::erase_if(apart_, [](const Walk& walk) { return walk.status == Walk::over; });

  const std::span<const Unit* const> units = roster_.abreast;
  if (has_enough() || units.empty()) return;
  const std::uint8_t* const begin = charset::bytes_of(tests.text());
  for (std::size_t each = abreast_.size(); each < units.size(); ++each) {
    const scan::Reader in(*units[each]->table(), units[each]->first_wide());
    abreast_.push_back(in.start(begin, begin + floor_));
  }
  const auto on_match = [this](const Unit& unit, table::StateId state, table::Column column) {
    return add_matches(unit, *unit.table(), state, column);
  };
  walk_abreast(units, {abreast_.data(), abreast_.size()},
               tests.text().substr(is_first ? floor_ : from), on_match);
  for (std::size_t each = 0; each < units.size(); ++each) {
    const table::Table& table = *units[each]->table();
    if ((table::cell_at(table.end_column(), abreast_[each]) & flag::match) == 0) continue;
    tests.is_open() ? add_certain(tests, units[each]->lease(), *units[each], abreast_[each])
                    : on_match(*units[each], abreast_[each], table.end_column());
  }
}

// The prefilter's literals act as triggers. The end of an open text counts as one, so the walk is
// running there.
void SetScan::run_at_candidates(LookTests& tests, Walk& walk, const plan::Prefilter& prefilter) {
  const std::string_view text = tests.text();
  const Analysis& analysis = tables_.whole().analysis();
  walk.last_start = walk.at;
  if (walk.status == Walk::running) run(tests, walk);
  for (tuning::Backoff backoff; walk.status == Walk::idle && !has_enough();) {
    const auto [literal, buckets] = prefilter.next_literal(text, walk.at, nowhere, tests.is_open());
    if (literal == nowhere) return;
    const std::size_t from = walk.at;
    const std::size_t start = prefilter.reach_back(text, from, literal);
    walk.at = analysis.options().unicode && start < size_ ? charset::unit_start(text, from, start)
                                                          : start;
    const std::size_t pause =
        backoff.charge(tuning::prefilter_terms, buckets == 0 ? size_ + 8000 : 2 * tuning::jump_cost,
                       walk.at - from, analysis.tuning().shrink);
    walk.last_start = literal + scan::max_sequence >= size_ ? nowhere : literal + pause;
    run(tests, walk);
  }
}

// Says whether the unit has other rules, that may yet match.
bool SetScan::add_matches(const Unit& unit, const table::Table& table, table::StateId state,
                          table::Column column) {
  if (unit.rules().size() == 1) {
    add(unit.rules()[0]);
    return false;
  }
  for (const std::uint32_t pattern : table.lists[table.payload(column, state)])
    add(unit.rules()[pattern]);
  return !has_enough();
}

void SetScan::link(std::size_t first) {
  Walk& walk = walks_[first];
  walk.next_alike = std::exchange(by_team_[walk.team & (by_team_.size() - 1)],
                                  static_cast<std::uint32_t>(first + 1));
}

void SetScan::link_all() {
  by_team_.assign(std::bit_ceil(2 * walks_.size() + 8), 0);
  for (std::size_t each = 0; each < walks_.size(); ++each) {
    if (each == 0 || walks_[each].team != walks_[each - 1].team) link(each);
  }
}

std::span<SetScan::Walk> SetScan::walks_of(std::uint32_t team) {
  if (walks_.size() >= by_team_.size()) link_all();
  const std::span<const Unit* const> units = tables_.units(roster_, team);
  for (std::uint32_t at = by_team_[team & (by_team_.size() - 1)]; at != 0;
       at = walks_[at - 1].next_alike) {
    if (walks_[at - 1].team == team) return {&walks_[at - 1], units.size()};
  }
  const std::size_t first = walks_.size();
  for (const Unit* unit : units) walks_.push_back({unit, team, 0, floor_});
  link(first);
  return {&walks_[first], units.size()};
}

// The team may have a match that starts up to `last_start`, and whose literal is at `literal` or
// later.
[[gnu::noinline]] void SetScan::trigger(LookTests& tests, std::uint32_t team, std::size_t literal,
                                        std::size_t last_start) {
  const std::string_view text = tests.text();
  for (Walk& walk : walks_of(team)) {
    walk.last_start = std::max(walk.last_start, last_start);
    if (walk.status != Walk::idle || walk.at > last_start) continue;
    walk.at = std::max(walk.at, floor_);
    if (literal > walk.at) {
      const std::size_t start = roster_.teams[team].before.back(text, walk.at, literal);
      walk.at =
          tables_.whole().options().unicode ? charset::unit_start(text, walk.at, start) : start;
    }
    run(tests, walk);
  }
}

void SetScan::run(LookTests& tests, Walk& walk) {
  if (has_enough()) return;
  const Unit& unit = *walk.unit;
  const std::uint32_t rule = unit.rules()[0];
  if (!in_stream_ && unit.needs_plan()) {
    if (contains(unit.planned(), tests.text(), walk.at)) add(rule);
    walk.status = Walk::over;
  } else {
    LookTests own(unit.analysis(), "");
    own.set_text(tests.text(), 0, tests.is_open());
    LookTests& chosen = unit.has_tests() ? tests.of_part(rule, unit.analysis()) : own;
    unit.rules().size() > 1 ? run_table<true>(chosen, walk) : run_table<false>(chosen, walk);
  }
  if (walk.status == Walk::over && walk.team == rule) closed_.add(rule);
}

template <bool IsJoined>
[[gnu::flatten]] void SetScan::run_table(LookTests& tests, Walk& walk) {
  const Unit& unit = *walk.unit;
  const table::Lease lease = unit.lease();
  Walker walker(lease, tests, walk.at, walk.state);
  if (walk.status == Walk::idle) {
    walker.state = walker.in.start(walker.begin, walker.at);
  } else {
    walker.start = walker.begin;
    if (lease.is_lazy()) walker.state = lease.restore({{}, *walk.snapshot});
  }
  walker.stop = walker.end;
  walker.ends_skips = IsJoined ? 0 : flag::match;
  const std::uint8_t* const last_start = walker.begin + std::min(walk.last_start, size_);
  // The NFA does not say which patterns have matched.
  constexpr IfPaused if_paused = IsJoined ? IfPaused::fill : IfPaused::step_nfa;
  const Halt halt = walker.template walk_to_stop<flag::match, if_paused>(
      true,
      [&](Cell cell) {
        if ((cell & flag::match) == 0) return (cell & flag::stop) == 0;
        return add_matches(unit, lease.table(), walker.state, walker.symbol.column) &&
               (cell & flag::stop) == 0;
      },
      [&] { return walker.start <= last_start; });

  const bool is_idle = walker.start > last_start;
  walk.status = halt == Halt::visitor || halt == Halt::edge ? Walk::over
                : is_idle                                   ? Walk::idle
                                                            : Walk::running;
  walk.at = walker.offset(is_idle ? walker.start : walker.at);
  walk.state = walker.state;
  if (walk.status != Walk::running) return;
  if (lease.is_lazy())
    walk.snapshot = std::make_unique<table::Snapshot>(lease.save(walk.state).snapshot);
  if (halt == Halt::limit && add_certain(tests, lease, unit, walk.state)) walk.status = Walk::over;
}

// A match is flagged on the step after it. So those are certain that every step would flag.
// Says whether the unit is done with.
[[gnu::noinline]] bool SetScan::add_certain(LookTests& tests, const table::Lease& lease,
                                            const Unit& unit, table::StateId state) {
  const table::Table& table = lease.table();
  const std::span<const std::uint32_t> rules = unit.rules();
  boost::container::small_vector<std::uint32_t, 8> patterns;
  for (std::size_t id = table.steps(); id-- > 0;) {
    const auto symbol = static_cast<table::ClassId>(id);
    table::StateId taker = state;
    const Cell cell = tests.step(lease, taker, symbol, size_);
    // In a lazy DFA, the state for a test's result takes every step, and the old one may be gone.
    if (lease.is_lazy()) state = taker;
    if ((cell & flag::match) == 0) return false;
    if (rules.size() == 1) continue;
    const std::span<const std::uint32_t> own = table.lists[table.payload(taker, symbol)];
    if (id + 1 == table.steps()) patterns.assign(own.begin(), own.end());
    const auto is_out = [&](std::uint32_t pattern) {
      return closed_.has(rules[pattern]) || std::ranges::find(own, pattern) == own.end();
    };
    patterns.erase(std::remove_if(patterns.begin(), patterns.end(), is_out), patterns.end());
    if (patterns.empty()) return false;
  }
  for (const std::uint32_t pattern : patterns) add(rules[pattern]);
  if (rules.size() == 1) add(rules[0]);
  return rules.size() == 1;
}

std::size_t SetScan::let_go(LookTests& tests) {
  const std::string_view text = tests.text();
  std::size_t floor = std::max(floor_, size_ - std::min(size_, roster_.history));
  if (floor > floor_ && tables_.whole().options().unicode)
    floor = charset::unit_start(text, floor_, floor);
  if (floor > floor_) {
    const std::size_t literal = std::max(floor, size_ - plan::longest_trigger - scan::max_sequence);
    for (const std::vector<std::uint32_t>& teams : roster_.far_teams) {
      if (roster_.teams[teams[0]].before.back(text, floor - 1, literal) >= floor) continue;
      for (const std::uint32_t team : teams) {
        if (!closed_.has(team)) trigger(tests, team, literal, size_ - 1);
      }
    }
  }
  floor_ = floor;
  return std::min(floor, first_waiting());
}

std::size_t SetScan::first_waiting() const {
  std::size_t first = size_;
  for (const Walk& walk : walks_) {
    if (walk.status == Walk::running) first = std::min(first, walk.at);
  }
  for (const Walk& walk : apart_) first = std::min(first, walk.at);
  return first;
}

void SetScan::drop(std::size_t bytes) {
  const auto is_needed = [&](const Walk& walk) {
    return walk.status == Walk::running || (walk.status == Walk::idle && walk.at > floor_);
  };
  by_team_.clear();
  std::size_t kept = 0;
  for (std::size_t first = 0, end = 0; first < walks_.size(); first = end) {
    while (end < walks_.size() && walks_[end].team == walks_[first].team) ++end;
    const std::span<Walk> team(&walks_[first], end - first);
    if (std::ranges::none_of(team, is_needed)) continue;
    for (Walk& walk : team) {
      walk.at -= std::min(walk.at, bytes);
      walk.last_start -= std::min(walk.last_start, bytes);
      if (&walk != &walks_[kept++]) walks_[kept - 1] = std::move(walk);
    }
  }
  walks_.erase(walks_.begin() + static_cast<std::ptrdiff_t>(kept), walks_.end());
  if (walks_.capacity() > 4 * kept + 32) {
    walks_.shrink_to_fit();
    by_team_.shrink_to_fit();
  }
  for (Walk& walk : apart_) walk.at -= bytes;
  floor_ -= bytes;
  size_ -= bytes;
}

std::vector<std::size_t> matching_rules(const RuleTables& tables, std::string_view text) {
  std::vector<std::size_t> found;
  LookTests tests(tables.whole().analysis(), text);
  SetScan(tables, false, found, tables.size()).read(tests);
  std::ranges::sort(found);
  return found;
}

bool any_matches(const RuleTables& tables, std::string_view text, std::size_t from) {
  std::vector<std::size_t> found;
  LookTests tests(tables.whole().analysis(), text);
  SetScan(tables, false, found, 1, from).read(tests);
  return !found.empty();
}

}  // namespace brzo::search::rules
