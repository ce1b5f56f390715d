// A whole match has no start state to guess for a lane. So the lane's state is worked out: if the
// bytes just before it lead every live state to one state, then that is it.
#include "search/whole.hpp"

#include <algorithm>
#include <optional>

#include "scan/lanes.hpp"
#include "scan/reader.hpp"

namespace brzo::search {
namespace {
using table::Cell;
using table::StateId;
using table::Table;
namespace flag = table::flag;

constexpr std::size_t skip_cost = 8;  // In steps.
constexpr std::size_t first_piece = 256;
constexpr std::size_t longest_piece = scan::lane_count * scan::long_walk;

struct Place {
  const std::uint8_t* at;
  StateId state;
};

// The plain walk, to `limit` or a little past it. It gives up at the dead state.
// Returns what it cost in steps.
[[gnu::always_inline]] inline std::size_t walk(const Plan& plan, Walker& walker, Place& place,
                                               const std::uint8_t* limit, const std::uint8_t* end) {
  const Table& table = walker.table();
  const scan::Reader in(table, plan.first_wide);
  auto [at, state] = place;
  std::size_t skipped = 0;
  std::size_t skips = 0;
  while (at < limit) {
    const scan::Symbol symbol = in.at(at, end);
    Cell cell = table::cell_at(symbol.column, state);
    at += symbol.length;
    // Away from the end no other flag is set, so the cell is the state as it stands.
    if ((cell & flag::all) == 0) [[likely]] {
      state = static_cast<StateId>(cell);
    } else if ((cell & flag::loops) != 0) {
      const std::uint8_t* const exit =
          plan.kernels->find_exit(table.exits(state), place.at, at, end);
      skipped += static_cast<std::size_t>(exit - std::exchange(at, exit));
      ++skips;
    } else {
      if (cell == table::unknown) {
        StateId kept = state;
        cell = walker.fill({&kept, 1}, in.class_of(symbol.column));
      }
      if ((cell & flag::stop) != 0) at = end;
      state = table::target(cell);
    }
  }
  const auto passed = static_cast<std::size_t>(at - place.at);
  place = {at, state};
  return passed - skipped + skip_cost * skips;
}

// The one live state that the bytes in [at, end) can lead to, if there is but one.
std::optional<StateId> merged_state(const Table& table, const std::uint8_t* at,
                                    const std::uint8_t* end) {
  boost::container::small_vector<StateId, 64> states;
  for (std::size_t row = 2; row < table.rows(); ++row) states.push_back(table.state(row));
  while (at < end) {
    const std::uint8_t* const stop =
        at + std::min<std::ptrdiff_t>(end - at, states.size() > 1 ? 16 : 1024);
    for (; at < stop; ++at) {
      for (StateId& state : states)
        state = table::target(table::cell_at(table.columns()[*at], state));
    }
    std::sort(states.begin(), states.end());
    states.erase(std::unique(states.begin(), states.end()), states.end());
    if (states.size() > 1 && states[0] == table.dead()) states.erase(states.begin());
  }
  return states.size() == 1 ? std::optional(states[0]) : std::nullopt;
}

// Walks `size` bytes by lanes, if their states can be worked out.
bool walk_lanes(const Plan& plan, const Table& table, Place& place, std::size_t size) {
  const std::size_t lane =
      size >= scan::lane_count * scan::long_walk ? scan::long_walk : scan::short_walk;
  if (size < scan::lane_count * lane || lane < 16 * table.rows()) return false;
  if (plan.first_wide == 0x80 && !plan.kernels->is_ascii(place.at, scan::lane_count * lane))
    return false;
  scan::LaneStates states{place.state};
  for (std::size_t number = 1; number < scan::lane_count; ++number) {
    const std::uint8_t* const start = place.at + number * lane;
    std::optional<StateId> state;
    for (std::size_t back = 64; !state && back <= std::max<std::size_t>(lane / 32, 128);
         back *= 2) {
      state = merged_state(table, start - back, start);
    }
    if (!state) return false;
    states[number] = *state;
  }
  states = scan::walk_lanes(table, place.at, lane, states);
  const bool died = std::ranges::find(states, table.dead()) != states.end();
  place = {place.at + scan::lane_count * lane, died ? table.dead() : states.back()};
  return true;
}

// Walks by shifts, unless a character beyond ASCII is in the way.
bool walk_shifts(const Engine& engine, const Table& table, Place& place, std::size_t size) {
  const scan::ShiftTable* const shifts = engine.tables.shift_table();
  if (shifts == nullptr) return false;
  for (const std::uint8_t* const stop = place.at + size; place.at < stop;) {
    const std::uint8_t* const next = place.at + std::min<std::ptrdiff_t>(stop - place.at, 1024);
    const std::size_t row =
        shifts->walk(*engine.plan.kernels, table.row(place.state), place.at, next);
    if (row == 0) return false;
    place = {next, table.state(row)};
  }
  return true;
}

}  // namespace

StateId advance(const Engine& engine, Walker& walker, StateId state, std::string_view text) {
  const Table& table = walker.table();
  Place place{charset::bytes_of(text), state};
  const std::uint8_t* const end = place.at + text.size();
  // Pieces grow, so that an early failure costs little. Each begins with a plain walk, which is
  // kept up if it mostly skips.
  for (std::size_t piece = first_piece; place.at < end && place.state != table.dead();
       piece = std::min(3 * piece, longest_piece)) {
    const auto left = [&] { return std::min(piece, static_cast<std::size_t>(end - place.at)); };
    const std::uint8_t* const from = place.at;
    const std::size_t steps =
        walk(engine.plan, walker, place, from + std::min(left(), first_piece), end);
    if (place.at == end) break;
    const bool is_slow = !walker.grows() && 8 * steps > static_cast<std::size_t>(place.at - from);
    if (is_slow &&
        (walk_shifts(engine, table, place, left()) ||
         (engine.recipe.tuning.lanes && walk_lanes(engine.plan, table, place, left())))) {
      continue;
    }
    walk(engine.plan, walker, place, place.at + left(), end);
  }
  return place.state;
}

bool full_match(const Engine& engine, std::string_view text) {
  if (text.size() < engine.plan.least || text.size() > engine.plan.most) return false;
  Walker walker = engine.tables.walker(Job::whole);
  const table::ClassId end = engine.symbols.end();
  Place place{charset::bytes_of(text), walker.table().start(engine.symbols.side(end))};
  if (text.size() > first_piece) {
    place.state = advance(engine, walker, place.state, text);
  } else {
    walk(engine.plan, walker, place, place.at + text.size(), place.at + text.size());
  }
  return (walker.step(place.state, end) & flag::match) != 0;
}

std::vector<std::size_t> matching_patterns(const Engine& engine, std::string_view text) {
  Walker walker = engine.tables.walker(Job::overlaps);
  const Table& table = walker.table();
  const scan::Reader in(table, engine.plan.first_wide);
  const std::uint8_t* const end = charset::bytes_of(text) + text.size();
  std::vector<bool> seen(engine.trees.size());
  std::vector<std::size_t> patterns;
  StateId state = table.start(engine.symbols.side(engine.symbols.end()));
  for (const std::uint8_t* at = charset::bytes_of(text); patterns.size() < seen.size();) {
    const scan::Symbol symbol =
        at < end ? in.at(at, end) : scan::Symbol{table.column(engine.symbols.end()), 0};
    Cell cell = table::cell_at(symbol.column, state);
    if ((cell & (flag::match | flag::stop)) != 0) {
      const table::ClassId id = in.class_of(symbol.column);
      cell = walker.step(state, id);
      for (const std::uint32_t pattern : table.notes[table.payload(state, id)]) {
        if (!seen[pattern]) patterns.push_back(pattern);
        seen[pattern] = true;
      }
      if ((cell & flag::stop) != 0) break;
    }
    state = table::target(cell);
    at += symbol.length;
  }
  std::ranges::sort(patterns);
  return patterns;
}

}  // namespace brzo::search
