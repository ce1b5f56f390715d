// The engine of the search table, a DFA for "the pattern, starting anywhere". It begins with the
// plain walk, and changes to lanes once the text has proved long.
#include "search/engines/engines.hpp"
#include "search/engines/table_scan.hpp"

namespace brzo::search {
namespace {
using scan::lane_count;
using table::Kind;

template <bool WhileTestsAreFew>
class TableSearch final : public EngineMemory {
 public:
  explicit TableSearch(Search& search)
      : search_(search),
        analysis_(search.regex.analysis()),
        here_{search.frontier},
        origin_(search.frontier),
        lanes_from_(origin_ + analysis_.tuning().shrunk(tuning::table_stretch)) {}

  Outcome run(Sink& sink) {
    const Outcome outcome = scan(sink);
    if (outcome.status == Outcome::needs_text) narrow();
    return outcome;
  }

  void drop(std::size_t bytes) override {
    for (std::size_t* place : {&here_.at, &here_.pending.end, &lanes_from_})
      *place -= std::min(*place, bytes);
    // Only distances from the origin are taken, so it may wrap round.
    origin_ -= bytes;
  }

 private:
  Outcome scan(Sink& sink) {
    const table::Lease lease = analysis_.tables().lease(Kind::search);
    TableScan scan(search_, lease, here_);
    if (saved_) here_.state = lease.restore(*saved_);
    if (!saved_) scan.restart(here_.at);
    Outcome outcome;
    while (outcome.status == Outcome::yielded && search_.goes_on(sink)) {
      const std::size_t from = here_.at;
      const std::size_t tests = search_.tests.count();
      if (!try_lanes(scan, sink)) scan.advance(sink, here_.at + tuning::table_stretch);
      if (scan.halt == Halt::thrashing)
        return give_up(analysis_.tuning().shrunk(tuning::lazy_dfa_retry));
      if (WhileTestsAreFew && !search_.open) {
        const std::size_t pause = tests_backoff_.charge(
            tuning::test_terms, (search_.tests.count() - tests) * search_.regex.plan().test_cost,
            here_.at - std::min(here_.at, from), analysis_.tuning().shrink);
        if (pause > 0) return give_up();
      }
      if (search_.open && !search_.finished() &&
          (scan.halt == Halt::undecided || here_.at == search_.text.size()))
        outcome.status = Outcome::needs_text;
    }
    if (search_.memory != nullptr) saved_ = lease.save(here_.state);
    return outcome;
  }

  bool try_lanes(TableScan& scan, Sink& sink) {
    // Widening looks at a few bytes past the block.
    const std::size_t left = search_.text.size() - here_.at;
    const std::size_t room = left - std::min<std::size_t>(left, 4);
    if (here_.at < lanes_from_ || room < lane_count * scan::short_lane ||
        !analysis_.tuning().lanes || (analysis_.facts().at_start && !analysis_.tokens()))
      return false;
    // Blocks are short at first, so that an early match costs little.
    constexpr std::size_t long_block = lane_count * scan::long_lane;
    const bool is_long = room >= long_block && here_.at - origin_ >= long_block / 2;
    const std::size_t lane = is_long ? scan::long_lane : scan::short_lane;
    const std::size_t walked = scan_by_lanes(scan, sink, lane);
    const std::size_t pause = lanes_backoff_.charge(
        tuning::lane_terms, std::min(walked, long_block), 6 * lane, analysis_.tuning().shrink);
    if (pause > 0) lanes_from_ = here_.at + pause / (is_long ? 1 : 7);
    return walked != nowhere;
  }

  // A stream keeps its text from the frontier on, and the table knows only roughly where its live
  // threads began. In `\w+ \w+;` on a line of words they overlap for ever, though none is long.
  void narrow() {
    std::size_t& start = search_.frontier;
    const std::size_t end = std::max(here_.pending.cell != 0 ? here_.pending.end : here_.at, start);
    if (const std::size_t most = analysis_.facts().match.most; end - start > most)
      start = search_.boundary(start, end - most);

    const auto pending = [&] { return search_.text.size() - start; };
    const std::size_t least = analysis_.tuning().shrunk(tuning::first_probe);
    if (pending() > std::min(search_.most_pending, std::max(least, probe_at_))) {
      for (std::size_t middle = 0;
           (middle = search_.boundary(start, start + (end - start + 1) / 2)) > start &&
           all_fail(start, middle);)
        start = middle;
      probe_at_ = 2 * pending();
    }
    probe_at_ = std::min(probe_at_, 4 * pending());
  }

  // Whether the threads that start in [first, last) have all died without a match.
  bool all_fail(std::size_t first, std::size_t last) {
    const table::Lease lease = analysis_.tables().lazy(Kind::search);
    Walker walker(lease, search_.tests, first);
    table::Cell seen = 0;
    const auto visit = [&](table::Cell cell) {
      seen = cell & (table::flag::match | table::flag::stop);
      return seen == 0;
    };
    if (walker.template walk<table::flag::match, IfPaused::fill>(last, visit) == Halt::limit) {
      table::Explorer& explorer = lease.explorer();
      walker.state =
          explorer.add(table::Automaton::without_new_threads(explorer.state(walker.state)));
      walker.template walk<table::flag::match, IfPaused::fill>(here_.at, visit);
    }
    search_.ledger.charge(walker.offset() - first);
    return seen == table::flag::stop;
  }

  Search& search_;
  const Analysis& analysis_;
  TableScan::Position here_;
  std::optional<table::SavedState> saved_;  // Of `here_`, between runs.
  std::size_t origin_;
  std::size_t lanes_from_;  // Lanes are paused until here.
  std::size_t probe_at_ = 0;
  tuning::Backoff lanes_backoff_, tests_backoff_;
};

}  // namespace

Outcome run_search_table(Search& search, Sink& sink) {
  return search.run_with<TableSearch<false>>(sink);
}

Outcome run_search_table_while_tests_are_few(Search& search, Sink& sink) {
  return search.run_with<TableSearch<true>>(sink);
}

}  // namespace brzo::search
