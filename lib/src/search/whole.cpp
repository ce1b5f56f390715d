// A whole match has no start state to guess for a lane. So the lane's state is worked out: if the
// bytes just before it lead every live state to one state, then that is it.
#include "search/whole.hpp"

#include <algorithm>

#include "search/walker.hpp"

namespace brzo::search {
namespace {
using plan::Analysis;
using table::Cell;
using table::Lease;
using table::StateId;
using table::Table;
namespace flag = table::flag;

constexpr std::size_t first_piece = 256;
constexpr std::size_t longest_piece = scan::lane_count * scan::long_walk;

struct Progress {
  const std::uint8_t* at;
  StateId state;
};

// The plain walk, to `limit` or a little past it. It gives up at the dead state. Returns its steps.
[[gnu::flatten]] std::size_t walk(const Lease& lease, LookTests& tests, Progress& progress,
                                  const std::uint8_t* limit) {
  const std::uint8_t* const begin = charset::bytes_of(tests.text());
  Walker walker(lease, tests, static_cast<std::size_t>(progress.at - begin), progress.state);
  // Away from the end, the only flags are `loops` and `stop`.
  const Halt halt = walker.walk<flag::all>(walker.offset(limit),
                                           [](Cell cell) { return (cell & flag::stop) == 0; });
  const auto passed = static_cast<std::size_t>(walker.at - progress.at);
  progress = {walker.at, halt == Halt::visitor ? lease.table().dead() : walker.state};
  return passed - walker.skipped;
}

// The one live state that the bytes in [at, end) can lead to, if there is but one.
std::optional<StateId> merged_state(const Table& table, const std::uint8_t* at,
                                    const std::uint8_t* end) {
  boost::container::small_vector<StateId, 64> states;
  for (std::size_t row = 2; row < table.rows(); ++row) states.push_back(table.state(row));
  tuning::count_reads(end - at);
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
bool walk_lanes(const Analysis& analysis, const Table& table, Progress& progress,
                std::size_t size) {
  const std::size_t lane =
      size >= scan::lane_count * scan::long_walk ? scan::long_walk : scan::short_walk;
  if (size < scan::lane_count * lane || lane < 16 * table.rows()) return false;
  if (analysis.tables().first_wide() == 0x80 &&
      !analysis.kernels().is_ascii(progress.at, scan::lane_count * lane))
    return false;
  scan::LaneStates states{progress.state};
  for (std::size_t number = 1; number < scan::lane_count; ++number) {
    const std::uint8_t* const start = progress.at + number * lane;
    std::optional<StateId> state;
    for (std::size_t back = 64; !state && back <= std::max<std::size_t>(lane / 32, 128);
         back *= 2) {
      state = merged_state(table, start - back, start);
    }
    if (!state) return false;
    states[number] = *state;
  }
  states = scan::walk_lanes(table, progress.at, lane, states);
  const bool died = std::ranges::find(states, table.dead()) != states.end();
  progress = {progress.at + scan::lane_count * lane, died ? table.dead() : states.back()};
  return true;
}

// Walks by shifts, unless a character beyond ASCII is in the way.
bool walk_shifts(const Analysis& analysis, const Table& table, Progress& progress,
                 std::size_t size) {
  const scan::ShiftTable* const shifts = analysis.shift_table();
  if (shifts == nullptr) return false;
  for (const std::uint8_t* const stop = progress.at + size; progress.at < stop;) {
    const std::uint8_t* const next =
        progress.at + std::min<std::ptrdiff_t>(stop - progress.at, 1024);
    const std::size_t row =
        shifts->walk(analysis.kernels(), table.row(progress.state), progress.at, next);
    tuning::count_reads(next - progress.at);
    if (row == 0) return false;
    progress = {next, table.state(row)};
  }
  return true;
}

}  // namespace

[[gnu::noinline]] StateId advance(const Analysis& analysis, const Lease& lease, StateId state,
                                  std::string_view text) {
  const Table& table = lease.table();
  LookTests tests(analysis, text);
  Progress progress{charset::bytes_of(text), state};
  const std::uint8_t* const end = progress.at + text.size();
  // Pieces grow, so that an early failure costs little. Each begins with a plain walk, which is
  // kept up if it mostly skips.
  for (std::size_t piece = first_piece; progress.at < end && progress.state != table.dead();
       piece = std::min(3 * piece, longest_piece)) {
    const auto left = [&] { return std::min(piece, static_cast<std::size_t>(end - progress.at)); };
    const std::uint8_t* const from = progress.at;
    const std::size_t steps = walk(lease, tests, progress, from + std::min(left(), first_piece));
    if (progress.at == end || progress.state == table.dead()) break;
    const bool is_slow =
        !lease.is_lazy() && 16 * steps > static_cast<std::size_t>(progress.at - from);
    if (!is_slow || !(walk_shifts(analysis, table, progress, left()) ||
                      (analysis.tuning().lanes && walk_lanes(analysis, table, progress, left()))))
      walk(lease, tests, progress, progress.at + left());
  }
  return progress.state;
}

[[gnu::flatten]] bool full_match(const Analysis& analysis, std::string_view text) {
  const plan::Extent& match = analysis.facts().match;
  if (text.size() < match.least || text.size() > match.most) return false;
  // A table that carries every lookaround may be too large.
  const bool has_tests =
      analysis.facts().looks && analysis.tables().finished(table::Kind::whole) == nullptr;
  const Lease lease =
      analysis.tables().lease(has_tests ? table::Kind::whole_testing : table::Kind::whole);
  LookTests tests(analysis, text);
  Walker walker(lease, tests, 0, lease.table().start(table::Side::edge));
  if (text.size() > first_piece && !has_tests) {
    walker.state = advance(analysis, lease, walker.state, text);
    walker.at = walker.end;
  }
  Cell last = 0;
  walker.walk<flag::all>(nowhere, [&](Cell cell) { return ((last = cell) & flag::stop) == 0; });
  return (last & flag::match) != 0 && walker.at == walker.end;
}

std::pair<std::size_t, std::size_t> longest_by_masks(LookTests& tests, std::size_t start) {
  using namespace scan::masks;
  constexpr std::size_t most_words = 16;
  const Program& program = *tests.analysis().program(Direction::forward);
  const std::size_t words_left = (tests.text().size() - start) / 64 + 1;
  Machine machine(program, tests.analysis().kernels(), tests.text(), tests);
  machine.start(start, tests.text().size(), Seeds::first_place, std::min(most_words, words_left));
  std::size_t end = nowhere;
  for (std::size_t words = 2;; words = std::min(2 * words, most_words)) {
    machine.step(std::min(words, words_left));
    if (const auto place = machine.last_place_of(program.items[program.last].row))
      end = machine.offset(*place);
    if (machine.at_limit() || !machine.is_alive())
      return {end, machine.offset(machine.places() - 1)};
  }
}

[[gnu::flatten]] std::vector<std::size_t> overlapping_patterns(const Analysis& analysis,
                                                               std::string_view text) {
  const Lease lease = analysis.tables().lease(table::Kind::overlaps);
  boost::container::small_vector<bool, 256> seen(analysis.pattern_count());
  std::vector<std::size_t> patterns;
  LookTests tests(analysis, text);
  Walker walker(lease, tests, 0);
  walker.walk<flag::match, IfPaused::fill>(nowhere, [&](Cell cell) {
    for (const std::uint32_t pattern : lease.table().lists[walker.payload()]) {
      if (!std::exchange(seen[pattern], true)) patterns.push_back(pattern);
    }
    return (cell & flag::stop) == 0 && patterns.size() < seen.size();
  });
  std::ranges::sort(patterns);
  return patterns;
}

}  // namespace brzo::search
