// The engines for a pattern that starts with `^`, or ends with `$`. Each is one walk: `^\d+` walks
// its anchored table from the start of the text, and `\d+$` its reverse table from the end.
#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"
#include "search/walker.hpp"

namespace brzo::search {
namespace {

template <bool Backward>
Reached walk_from(Search& search, const Sink& sink, std::size_t from, std::size_t limit) {
  const table::Lease lease = search.regex.analysis().tables().lease(
      Backward ? table::Kind::reverse : table::Kind::anchored);
  return sink.any_will_do ? walk_one_thread<Backward, true>(lease, search.tests, from, limit)
                          : walk_one_thread<Backward>(lease, search.tests, from, limit);
}

// A search forward can skip, and so may be many times as fast as a walk that goes on and on.
std::size_t floor_of(const Search& search) {
  const std::size_t size = search.text.size();
  const std::size_t most =
      search.regex.analysis().tuning().shrunk(tuning::reverse_walk) + size / 32;
  return size - std::min(size - search.frontier, most);
}

Outcome run_from_very_end(Search& search, Sink& sink) {
  const std::size_t floor = floor_of(search);
  const Reached reached = walk_from<true>(search, sink, search.text.size(), floor);
  if (reached.is_alive && floor > search.frontier) return give_up();
  if (reached.match != nowhere) search.emit(sink, {reached.match, search.text.size(), 0});
  return search.finish();
}

// Whether a lookahead might pass the byte before this place, on its way to the end.
bool may_end_sooner(const Search& search, std::size_t place) {
  const plan::Facts& facts = search.regex.analysis().facts();
  return !facts.at_end && place > search.frontier && search.text.size() - place < plan::end_slack &&
         facts.ahead.bytes.contains(search.bytes()[place - 1]);
}

// `\s*\Z` may end before a last newline or after it. The earliest start from any end is that of
// the match, and a walk forward from there says which end wins.
Outcome run_from_several_ends(Search& search, Sink& sink) {
  do {
    const std::size_t floor = floor_of(search);
    std::size_t start = nowhere;
    for (std::size_t end = search.text.size();; --end) {
      if (end < floor) return give_up();
      if (search.boundary(search.frontier, end) == end) {
        const Reached reached = walk_from<true>(search, {}, end, floor);
        if (reached.is_alive && floor > search.frontier) return give_up();
        start = std::min(start, reached.match);
      }
      if (!may_end_sooner(search, end)) break;
    }
    const std::size_t end =
        start == nowhere ? start : walk_from<false>(search, {}, start, nowhere).match;
    if (end == nowhere) return search.finish();
    search.emit(sink, {start, end, 0});
  } while (search.goes_on(sink));
  return {};
}

}  // namespace

[[gnu::flatten]] Outcome run_from_start(Search& search, Sink& sink) {
  if (search.frontier > 0) return search.finish();
  const Reached reached = walk_from<false>(search, sink, 0, nowhere);
  search.ledger.reach(reached.read_to);
  if (reached.match != nowhere && reached.match != search.last_end)
    sink.add({0, reached.match, reached.pattern});
  return search.finish();
}

[[gnu::flatten]] Outcome run_from_end(Search& search, Sink& sink) {
  return may_end_sooner(search, search.text.size()) ? run_from_several_ends(search, sink)
                                                    : run_from_very_end(search, sink);
}

constinit const FirstTurns from_start_first_turns = first_turns<run_from_start>;
constinit const FirstTurns from_end_first_turns = first_turns<run_from_very_end>;
constinit const FirstTurns near_end_first_turns = first_turns<run_from_end>;

}  // namespace brzo::search
