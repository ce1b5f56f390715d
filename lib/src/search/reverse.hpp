// The walk of the reverse table, from the end of a match back to its start.
#pragma once

#include "scan/reader.hpp"
#include "search/looks/answers.hpp"
#include "search/run.hpp"
#include "table/lease.hpp"

namespace brzo::search {

struct Start {
  std::size_t offset;   // `nowhere` if there is none.
  bool may_be_earlier;  // The walk was still alive at the floor.
};

// The leftmost start, not before `floor`, of a match that ends at `end`; or any, if `AnyWillDo`.
// `answers` may be null if there is no lookaround.
template <bool AnyWillDo>
Start walk_back(table::Lease& lease, unsigned first_wide, std::string_view text, std::size_t floor,
                std::size_t end, Answers* answers) {
  namespace flag = table::flag;
  const table::Table& table = lease.table();
  const scan::Reader in(table, first_wide);
  const std::uint8_t* const begin = charset::bytes_of(text);
  table::StateId state = in.start_backward(text, end);
  std::size_t start = nowhere;
  const std::uint8_t* passed = begin + end;
  in.pass_chain<-1>(state, passed, begin + floor);
  for (auto at = static_cast<std::size_t>(passed - begin);;) {
    const scan::Symbol symbol =
        at == 0 ? scan::Symbol{table.end_column(), 1} : in.before(begin, begin + at);
    table::Cell cell = table::cell_at(symbol.column, state);
    if (table::is_undecided(cell)) {
      table::StateId own = state;
      const table::ClassId id = in.class_of(symbol.column);
      cell =
          answers != nullptr ? answers->step_as_if_closed(lease, own, id, at) : lease.step(own, id);
    }
    start = (cell & flag::match) != 0 ? at : start;
    if ((cell & (AnyWillDo ? flag::stop | flag::match : flag::stop)) != 0) return {start, false};
    if (at < floor + symbol.length) return {start, true};
    state = table::target(cell);
    at -= symbol.length;
  }
}

}  // namespace brzo::search
