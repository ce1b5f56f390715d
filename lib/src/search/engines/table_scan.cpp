// The loop, and what is done at a match.
#include "search/engines/table_scan.hpp"

namespace brzo::search {
using table::Cell;
namespace flag = table::flag;

[[gnu::flatten]] std::size_t start_by_reverse_walk(LookTests& tests, std::size_t floor,
                                                   std::size_t end) {
  const Analysis& analysis = tests.analysis();
  if (analysis.facts().at_start || analysis.tokens() || floor == end) return floor;
  const table::Lease lease = analysis.tables().lease(table::Kind::reverse);
  // Only a forged table has a match with no start.
  return std::min(end, walk_one_thread<true>(lease, tests, end, floor).match);
}

// An empty match that was passed over has outranked the other paths from its place, which the
// reverse table cannot know. If one of them had won, the search table would have told its start.
std::size_t TableScan::start_of(std::size_t floor, std::size_t end, std::size_t last_end) const {
  return find_start(search, nullable && floor == last_end && floor < end ? floor + 1 : floor, end);
}

void TableScan::restart(std::size_t at) {
  here = {at, reader().start(search.bytes(), search.bytes() + at)};
  search.frontier = at;
}

[[gnu::flatten]] bool TableScan::advance(Sink& sink, std::size_t limit) {
  // The usual end of a match, which the loop deals with as `report_pending` would.
  constexpr Cell usual_end = flag::match | flag::stop | flag::start;
  const Cell telling = skipped != nullptr || sink.any_will_do
                           ? 0
                           : usual_end | (sink.counts() ? 0 : flag::start_unknown);
  do {
    Walker walker(lease, search.tests, here.at, here.state);
    walker.start = walker.begin + search.frontier;
    walker.ends_skips = sink.any_will_do ? flag::match : 0;
    Cell last = 0;
    halt = walker.walk<flag::match, IfPaused::halt>(limit, [&](Cell cell) {
      last = cell;
      if ((cell & flag::match) == 0) return (cell & flag::stop) == 0;
      if ((cell & telling) != usual_end) {
        here.pending = {cell, walker.payload(), walker.offset()};
        return (cell & flag::stop) == 0 && !sink.any_will_do;
      }
      sink.add({walker.offset(walker.start), walker.offset(), walker.payload()});
      search.last_end = walker.offset();
      here.pending.cell = 0;
      if (sink.satisfied(walker.offset())) walker.stop = walker.begin;
      return true;
    });
    search.ledger.note(here.at, walker.offset());
    here.at = walker.offset();
    here.state = walker.state;
    search.frontier = walker.offset(walker.start);
    if (halt == Halt::edge) search.finish();
    if (halt != Halt::visitor) return halt == Halt::limit || halt == Halt::edge;
    report_pending(sink, last, walker.symbol.length);
  } while (here.at < limit && search.goes_on(sink));
  return true;
}

// No thread outlives the character here, which has this cell and length, so the pending match is
// final. Reports it, and sets up the next search.
[[gnu::noinline]] void TableScan::report_pending(Sink& sink, Cell cell, std::size_t length) {
  const auto [match_cell, pattern, end] = std::exchange(here.pending, {});
  if (match_cell == 0 || sink.any_will_do) {
    sink.count += match_cell != 0 ? 1 : 0;
    search.finish();
    return;
  }
  // Only a forged table can put the leading thread after the match.
  std::size_t start = table::is_empty_match(match_cell) ? end : std::min(search.frontier, end);
  if ((match_cell & flag::start_unknown) != 0 && (nullable || !sink.counts()))
    start = start_of(start, end, search.last_end);
  const bool is_new = start != end || end != search.last_end;
  if (is_new && (skipped == nullptr || skipped[pattern] == 0)) sink.add({start, end, pattern});
  search.last_end = end;
  if (end == search.text.size()) {
    search.finish();
  } else if (end == here.at) {
    // The cell has begun the next search already.
    search.frontier = end;
    here = {end + length, table::target(cell)};
  } else {
    search.ledger.charge(tuning::overshoot_fine * (here.at - std::min(here.at, end + 1)));
    restart(start == end ? end + reader().class_at(search.text, end).second : end);
  }
}

}  // namespace brzo::search
