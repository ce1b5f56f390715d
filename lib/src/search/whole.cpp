// A whole match has no start state to guess for a lane. So the lane's state is worked out: if the
// bytes just before it lead every live state to one state, then that is it.
#include "search/whole.hpp"

#include <algorithm>
#include <optional>

#include "scan/lanes.hpp"
#include "scan/reader.hpp"
#include "search/looks/answers.hpp"
#include "table/rest_set.hpp"

namespace brzo::search {
namespace {
using plan::Analysis;
using table::Cell;
using table::Lease;
using table::StateId;
using table::Table;
namespace flag = table::flag;

constexpr std::size_t skip_cost = 8;  // In steps.
constexpr std::size_t first_piece = 256;
constexpr std::size_t longest_piece = scan::lane_count * scan::long_walk;

struct Place {
  const std::uint8_t* at;
  StateId state;
  std::size_t fills = 0;  // Of cells, so far.
};

// The plain walk, to `limit` or a little past it. It gives up at the dead state.
// Returns what it cost in steps.
[[gnu::always_inline]] inline std::size_t walk(const Analysis& analysis, Lease& lease, Place& place,
                                               const std::uint8_t* limit, const std::uint8_t* end) {
  const Table& table = lease.table();
  const scan::Reader in(table, analysis.tables().first_wide());
  auto [at, state, fills] = place;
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
          in.run_end(analysis.kernels(), state, symbol.column, place.at, at, end);
      skipped += static_cast<std::size_t>(exit - std::exchange(at, exit));
      ++skips;
    } else {
      if (cell == table::unknown) {
        StateId kept = state;
        ++fills;
        cell = lease.fill({&kept, 1}, in.class_of(symbol.column));
      }
      if ((cell & flag::stop) != 0) at = end;
      state = table::target(cell);
    }
  }
  const auto passed = static_cast<std::size_t>(at - place.at);
  place = {at, state, fills};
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
bool walk_lanes(const Analysis& analysis, const Table& table, Place& place, std::size_t size) {
  const std::size_t lane =
      size >= scan::lane_count * scan::long_walk ? scan::long_walk : scan::short_walk;
  if (size < scan::lane_count * lane || lane < 16 * table.rows()) return false;
  if (analysis.tables().first_wide() == 0x80 &&
      !analysis.kernels().is_ascii(place.at, scan::lane_count * lane))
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
bool walk_shifts(const Analysis& analysis, const Table& table, Place& place, std::size_t size) {
  const scan::ShiftTable* const shifts = analysis.shift_table();
  if (shifts == nullptr) return false;
  for (const std::uint8_t* const stop = place.at + size; place.at < stop;) {
    const std::uint8_t* const next = place.at + std::min<std::ptrdiff_t>(stop - place.at, 1024);
    const std::size_t row =
        shifts->walk(analysis.kernels(), table.row(place.state), place.at, next);
    if (row == 0) return false;
    place = {next, table.state(row)};
  }
  return true;
}

// Steps each rest by itself, and stores no more states.
StateId step_rests(const Analysis& analysis, Lease& lease, Place place, const std::uint8_t* end) {
  const scan::Reader in(lease.table(), analysis.tables().first_wide());
  table::RestSet set(lease);
  set.add(place.state, 0);
  while (place.at < end && !set.members().empty()) {
    const scan::Symbol symbol = in.at(place.at, end);
    const table::ClassId id = in.class_of(symbol.column);
    for (auto left = set.add_plain_steps(set.begin_step(), id); !left.empty();
         left = set.add_plain_steps(left.subspan(1), id)) {
      set.add(table::target(set.cell(left.front().rest, id)), 0);
    }
    place.at += symbol.length;
  }
  return set.join();
}

// For when a table that carries every lookaround is too large.
bool walk_asking(const Analysis& analysis, std::string_view text) {
  Lease lease = analysis.tables().lease(table::Kind::whole_asking);
  const scan::Reader in(lease.table(), analysis.tables().first_wide());
  Answers answers(analysis, text);
  StateId state = lease.table().start(table::Side::edge);
  for (std::size_t at = 0;;) {
    const auto [symbol, length] = in.class_at(text, at);
    const Cell cell = answers.step(lease, state, symbol, at);
    if ((cell & flag::stop) != 0) return (cell & flag::match) != 0;
    state = table::target(cell);
    at += length;
  }
}

}  // namespace

StateId advance(const Analysis& analysis, Lease& lease, StateId state, std::string_view text) {
  const Table& table = lease.table();
  Place place{charset::bytes_of(text), state};
  const std::uint8_t* const end = place.at + text.size();
  // Pieces grow, so that an early failure costs little. Each begins with a plain walk, which is
  // kept up if it mostly skips.
  for (std::size_t piece = first_piece; place.at < end && place.state != table.dead();
       piece = std::min(3 * piece, longest_piece)) {
    const auto left = [&] { return std::min(piece, static_cast<std::size_t>(end - place.at)); };
    const std::uint8_t* const from = place.at;
    // A rest by itself knows nothing of lookbehinds.
    if (table.symbols().lookarounds().all_near() &&
        analysis.tuning().gives_up_table(place.fills,
                                         text.size() - static_cast<std::size_t>(end - from))) {
      return step_rests(analysis, lease, place, end);
    }
    const std::size_t steps =
        walk(analysis, lease, place, from + std::min(left(), first_piece), end);
    if (place.at == end) break;
    const bool is_slow = !lease.grows() && 8 * steps > static_cast<std::size_t>(place.at - from);
    if (is_slow && (walk_shifts(analysis, table, place, left()) ||
                    (analysis.tuning().lanes && walk_lanes(analysis, table, place, left())))) {
      continue;
    }
    walk(analysis, lease, place, place.at + left(), end);
  }
  return place.state;
}

bool full_match(const Analysis& analysis, std::string_view text) {
  const plan::Extent& match = analysis.facts().match;
  if (text.size() < match.least || text.size() > match.most) return false;
  const bool looks = analysis.facts().looks;
  if (looks && analysis.tables().finished(table::Kind::whole) == nullptr)
    return walk_asking(analysis, text);
  Lease lease = analysis.tables().lease(table::Kind::whole);
  const table::ClassId end = lease.table().symbols().end();
  Place place{charset::bytes_of(text), lease.table().start(table::Side::edge)};
  if (text.size() > first_piece) {
    place.state = advance(analysis, lease, place.state, text);
  } else {
    walk(analysis, lease, place, place.at + text.size(), place.at + text.size());
  }
  return (lease.step(place.state, end) & flag::match) != 0;
}

}  // namespace brzo::search
