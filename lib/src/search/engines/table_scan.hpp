// The plain walk of a search table, which defines what lanes must find.
//
// For `a(bc)?` in `xabx`, the cells over `x` and `a` have `start`, so the leading thread starts at
// 1. The cell over `b` has `match`: [1, 2) is pending, since `abc` would be better. The cell over
// the last `x` has `stop`, which makes it final. The walk had overshot, and so goes back to 2.
#pragma once

#include "search/compiled.hpp"
#include "search/walker.hpp"

namespace brzo::search {

// The best match so far, while a better one may come.
struct Pending {
  table::Cell cell = 0;  // Zero if there is none.
  std::uint32_t pattern = 0;
  std::size_t end = 0;
};

// The start of a match that ends at `end`, where the search table could tell only that it is not
// before `floor`.
std::size_t start_by_reverse_walk(LookTests& tests, std::size_t floor, std::size_t end);

inline std::size_t find_start(Search& search, std::size_t floor, std::size_t end) {
  const plan::Extent& match = search.regex.analysis().facts().match;
  if (match.least == match.most) return end - std::min(end - floor, match.least);
  const std::size_t start = start_by_reverse_walk(search.tests, floor, end);
  // The walk may go on past the start, but not past the floor, which is beyond the last match.
  search.ledger.charge(end - start);
  return start;
}

class TableScan {
 public:
  // The leading thread starts at the search's frontier. Lanes may move this too, as long as they
  // leave it as the walk would.
  struct Position {
    std::size_t at;
    table::StateId state{};
    Pending pending{};
  };

  TableScan(Search& own, const table::Lease& table, Position& position)
      : search(own),
        lease(table),
        here(position),
        skipped(own.regex.analysis().tokens() ? own.regex.analysis().recipe().skipped->data()
                                              : nullptr),
        nullable(own.regex.plan().gate.least == 0) {}

  scan::Reader reader() const { return {lease.table(), lease.first_wide()}; }

  // Begins a new search at a boundary.
  void restart(std::size_t at);
  // Walks to `limit` or a little past it, unless the search may not go on. False if it has come to
  // a cell that it cannot take, and `halt` then says why.
  bool advance(Sink& sink, std::size_t limit);
  // As `find_start`, for a match that comes after one that ended at `last_end`.
  std::size_t start_of(std::size_t floor, std::size_t end, std::size_t last_end) const;

  Search& search;
  const table::Lease& lease;
  Position& here;
  const std::uint8_t* skipped;  // As plan::Recipe has it; null unless the matches are tokens.
  bool nullable;                // A match may be empty.
  Halt halt = Halt::limit;

 private:
  void report_pending(Sink& sink, table::Cell cell, std::size_t length);
};

// Takes the scan to the end of a block of eight lanes of this length, or until the sink is full.
// Returns how much of it had to be walked after all; `nowhere` if lanes cannot read the block.
std::size_t scan_by_lanes(TableScan& scan, Sink& sink, std::size_t lane);

}  // namespace brzo::search
