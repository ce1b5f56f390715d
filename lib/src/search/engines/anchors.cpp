// The engines for a pattern that starts with `^`, or ends with `$`. Each is one walk: `^\d+` walks
// its anchored table from the start of the text, and `\d+$` its reverse table from the end.
#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"
#include "search/walker.hpp"

namespace brzo::search {
namespace {

template <bool Backward>
Reached walk_from_edge(Search& search, const Sink& sink, std::size_t limit) {
  const table::Lease lease = search.regex.analysis().tables().lease(
      Backward ? table::Kind::reverse : table::Kind::anchored);
  const std::size_t edge = Backward ? search.text.size() : 0;
  return sink.any_will_do ? walk_one_thread<Backward, true>(lease, search.tests, edge, limit)
                          : walk_one_thread<Backward>(lease, search.tests, edge, limit);
}

}  // namespace

[[gnu::flatten]] Outcome run_from_start(Search& search, Sink& sink) {
  if (search.frontier > 0) return search.finish();
  const Reached reached = walk_from_edge<false>(search, sink, nowhere);
  search.ledger.reach(reached.read_to);
  if (reached.match != nowhere && reached.match != search.last_end)
    sink.add({0, reached.match, reached.pattern});
  return search.finish();
}

// A search forward can skip, and so may be many times as fast as a walk that goes on and on.
[[gnu::flatten]] Outcome run_from_end(Search& search, Sink& sink) {
  const std::size_t size = search.text.size();
  const std::size_t most =
      search.regex.analysis().tuning().shrunk(tuning::reverse_walk) + size / 32;
  const std::size_t floor = size - std::min(size - search.frontier, most);
  const Reached reached = walk_from_edge<true>(search, sink, floor);
  if (reached.is_alive && floor > search.frontier) return give_up();
  if (reached.match != nowhere) search.emit(sink, {reached.match, size, 0});
  return search.finish();
}

constinit const FirstTurns from_start_first_turns = first_turns<run_from_start>;
constinit const FirstTurns from_end_first_turns = first_turns<run_from_end>;

}  // namespace brzo::search
