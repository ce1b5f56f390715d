// The choice of a way to find groups, and the direct walk. While all the live paths pass the same
// marks, each step writes them straight to their slots, and to a spare one if there are none, so
// that no branch depends on them.
#include "search/groups/groups.hpp"

#include <algorithm>

#include "plan/plan.hpp"
#include "scan/masks/window.hpp"
#include "search/groups/path.hpp"
#include "search/looks/answers.hpp"

namespace brzo::search {
namespace {
using namespace path;

Place place_at(const scan::Reader& in, std::string_view text, std::size_t start, std::size_t limit,
               Answers* answers) {
  const std::uint8_t* const begin = charset::bytes_of(text);
  return {begin,  begin + text.size(), begin + limit, begin + start, in.start(begin, begin + start),
          answers};
}

// Returns what `match_with_groups` does. If the table is `growing`, the walk may take that lease.
[[gnu::always_inline]] inline Attempt walk(const plan::Analysis& analysis,
                                           const table::Table& table, table::Lease* growing,
                                           std::string_view text, std::size_t start,
                                           std::size_t limit, std::span<std::size_t> slots,
                                           Answers* answers) {
  const scan::Reader in(table, analysis.tables().first_wide());
  Place place = place_at(in, text, start, limit, answers);
  const auto go_on_logged = [&] {
    return walk_logged(analysis, growing != nullptr ? std::move(*growing) : table::Lease(table),
                       Place(place), slots);
  };
  if (!analysis.tuning().direct_groups) return go_on_logged();
  const std::size_t shared_marks = 2 * table.payload_offset();
  while (place.at < place.limit) {
    scan::Symbol symbol = in.at(place.at, place.end);
    const Cell cell = table::cell_at(symbol.column, place.state);
    if ((cell & flag::all) == 0) {
      place.state = static_cast<StateId>(cell);
      place.at += symbol.length;
      continue;
    }
    if ((cell & (flag::stop | flag::diverges | flag::loops)) != 0) {
      if ((cell & flag::stop) != 0) break;
      if ((cell & flag::diverges) != 0) return go_on_logged();
      in.skip(analysis.kernels(), place.state, place.begin, place.at, place.limit, symbol);
    }
    write_packed(table::cell_at(symbol.column + shared_marks, place.state), place.offset(),
                 slots.data());
    place.passed |= cell;
    place.state = table::target(cell);
    place.at += symbol.length;
  }
  const table::Column column = place.next_column(in, table);
  if (const Cell cell = table::cell_at(column, place.state); (cell & flag::match) == 0) {
    return table::is_undecided(cell) ? go_on_logged() : place.failure();
  }
  write_marks(table, table.lists[table.payload(column, place.state)][groups::done_marks],
              place.offset(), slots.data());
  return place.success();
}

[[gnu::noinline]] Attempt walk_growing(const plan::Analysis& analysis, std::string_view text,
                                       std::size_t start, std::size_t limit,
                                       std::span<std::size_t> slots, Answers* answers) {
  table::Lease lease = analysis.tables().growing(table::Kind::groups);
  return walk(analysis, lease.table(), &lease, text, start, limit, slots, answers);
}

// If all the groups are in a lookahead at the match's start, only its body need be walked.
bool find_groups_ahead(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                       std::span<std::size_t> slots) {
  const table::Table* const table =
      analysis.tables(derive::LookId{0}).finished(table::Kind::groups);
  if (table == nullptr || !analysis.tuning().direct_groups) return false;
  if (walk(analysis, *table, nullptr, text, start, text.size(), slots, nullptr).outcome ==
      Attempt::Outcome::matched)
    return true;
  std::ranges::fill(slots, nowhere);
  return false;
}

}  // namespace

bool masks_tell_groups(const plan::Analysis& analysis) {
  return !analysis.tables().symbols().has_boolean() && !analysis.facts().look_groups &&
         analysis.program(scan::masks::Direction::backward) != nullptr;
}

const table::Table* build_groups_table(const plan::Analysis& analysis) {
  const table::Tables& tables = analysis.tables();
  const plan::Facts& facts = analysis.facts();
  const bool is_hopeless = plan::explodes(facts.anchored_growth) || analysis.tuning().no_table_fits;
  const std::size_t foreseen =
      is_hopeless ? 0
                  : 8 * static_cast<std::size_t>(facts.positions() + facts.anchored_growth) + 1000;
  const bool has_other_way = (is_hopeless || facts.counted > 0) && masks_tell_groups(analysis);
  return tables.finished(table::Kind::groups, has_other_way ? foreseen : table::Tables::any_rows);
}

Attempt match_with_groups(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                          std::span<std::size_t> slots, Answers* answers) {
  if (const table::Table* const table = groups_table(analysis))
    return walk(analysis, *table, nullptr, text, start, text.size(), slots, answers);
  if (!analysis.grows_before_masks()) return {start, Attempt::Outcome::undecided};
  return walk_growing(analysis, text, start, text.size(), slots, answers);
}

bool find_groups(const plan::Analysis& analysis, std::string_view text, const Match& match,
                 std::span<std::size_t> slots, Answers* answers) {
  if (analysis.facts().looks) {
    if (analysis.facts().groups_lie_ahead && find_groups_ahead(analysis, text, match.start, slots))
      return true;
    Answers own(analysis, text);
    if (answers == nullptr) return find_groups(analysis, text, match, slots, &own);
    if (analysis.facts().look_groups)
      return find_look_groups(analysis, text, match, slots, *answers);
  }
  const auto finds = [&](Attempt attempt) {
    return attempt.outcome == Attempt::Outcome::matched && attempt.end == match.end;
  };
  if (const table::Table* const table = groups_table(analysis)) {
    return finds(walk(analysis, *table, nullptr, text, match.start, match.end, slots, answers));
  }
  if (masks_tell_groups(analysis) && !analysis.grows_before_masks())
    return find_groups_by_masks(analysis, text, match, slots, answers);
  return finds(walk_growing(analysis, text, match.start, match.end, slots, answers));
}

bool find_groups_by_masks(const plan::Analysis& analysis, std::string_view text, const Match& match,
                          std::span<std::size_t> slots, Answers* answers) {
  using namespace scan::masks;
  Answers own(analysis, text);
  Window window(*analysis.program(Direction::backward), analysis.kernels(), text,
                answers != nullptr ? *answers : own);
  const Window::Place start = window.cover(match.start, match.end, Seeds::first_place);
  return window.next_start(start) == start && window.follow(start, slots.data()).has_value();
}

}  // namespace brzo::search
