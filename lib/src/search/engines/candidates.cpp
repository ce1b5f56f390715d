// The engine that goes from one candidate of the prefilter to the next, with a short walk of the
// search table at each.
//
// For `([0-9]+)px` in `3em 12px;`, the prefilter finds `2px` at 5 and reaches back over the digits
// to 4, which is the candidate. A walk from there finds the match. It sets nothing up, and
// gives up where candidates are dense or walks are long.
#include "search/engines/engines.hpp"
#include "search/engines/table_scan.hpp"
#include "search/first_turn.hpp"

namespace brzo::search {
namespace {
using table::Cell;
namespace flag = table::flag;

// What a walk from a candidate cost, and whether the engine can go on after it.
struct Tried {
  std::size_t cost;
  bool is_stuck = false;
};

bool follows_wide_character(const Search& search, const table::Lease& lease, std::size_t at) {
  return at > 0 && search.bytes()[at - 1] >= lease.first_wide();
}

// Walks the search table from the frontier, until it has a match or has passed the literal.
Tried search_from_candidate(Search& search, Sink& sink, const table::Lease& lease,
                            std::size_t literal) {
  const std::size_t from = search.frontier;
  Walker walker(lease, search.tests, from);
  const auto allow = [&](std::size_t steps) {
    walker.stop = walker.begin + std::min(search.text.size(), from + steps + walker.skipped);
  };
  allow(tuning::short_walk);
  walker.ends_skips = sink.any_will_do ? flag::match : 0;
  const Cell last_flags = flag::stop | walker.ends_skips;
  const std::uint8_t* const last_start = walker.begin + literal;
  Pending best;
  // Once every thread from before the literal has failed, the prefilter knows better.
  const Halt halt = walker.walk_to_stop<flag::match, IfPaused::halt>(
      true,
      [&](Cell cell) {
        if ((cell & flag::loops) != 0) allow(tuning::short_walk);
        if ((cell & flag::match) != 0) best = {cell, walker.payload(), walker.offset()};
        return (cell & last_flags) == 0;
      },
      [&] { return walker.start <= last_start; });
  search.ledger.note(from, walker.offset());
  search.frontier = walker.offset(walker.start);
  // Lanes take about half as long again over text that is not ASCII.
  const std::size_t cost =
      (tuning::jump_cost + tuning::step_cost * (walker.offset() - from - walker.skipped)) *
      (follows_wide_character(search, lease, walker.offset()) ? 2 : 3) / 3;
  if (halt != Halt::visitor) return {cost, walker.start <= last_start};
  if (best.cell == 0 || sink.any_will_do) {
    sink.count += best.cell != 0 ? 1 : 0;
    search.finish();
    return {cost};
  }
  // Only a forged table can put the leading thread after the match.
  std::size_t start =
      table::is_empty_match(best.cell) ? best.end : std::min(search.frontier, best.end);
  if ((best.cell & flag::start_unknown) != 0 &&
      (!sink.counts() || search.regex.plan().gate.least == 0))
    start = find_start(search, start, best.end);
  search.emit(sink, {start, best.end, best.pattern});
  return {cost};
}

}  // namespace

[[gnu::flatten]] Outcome run_search_at_candidates(Search& search, Sink& sink) {
  const Analysis& analysis = search.regex.analysis();
  const table::Lease lease = analysis.tables().lease(table::Kind::search);
  const plan::Prefilter* const prefilter =
      !analysis.facts().at_start && analysis.prefilter().on() ? &analysis.prefilter() : nullptr;
  const tuning::BackoffTerms& terms = tuning::prefilter_terms;
  scan::HitList hits(analysis.tuning().shrink);
  do {
    const std::size_t before = search.frontier;
    // With no prefilter, the frontier is the candidate.
    const std::size_t literal =
        prefilter != nullptr ? search.next_candidate(analysis, sink.last_start, &hits) : nowhere;
    if (search.finished()) return {};
    const bool is_blind = prefilter != nullptr && search.cursor.literal.buckets == 0;
    const Tried tried =
        is_blind
            ? Tried{static_cast<std::size_t>(terms.most_loss + terms.most_gain), true}
            : search_from_candidate(search, sink, lease, std::min(literal, search.text.size()));
    if (search.finished() || sink.is_full()) return {};
    if (prefilter == nullptr) {
      if (tried.is_stuck || search.text.size() - search.frontier > tuning::short_text)
        return give_up();
      continue;
    }
    const std::size_t pause = search.candidates_backoff.charge(
        terms, tried.cost, search.frontier - before, analysis.tuning().shrink);
    if (pause > 0 || tried.is_stuck) return give_up(pause);
  } while (search.goes_on(sink));
  return {};
}

constinit const FirstTurns search_first_turns = first_turns<run_search_at_candidates>;

}  // namespace brzo::search
