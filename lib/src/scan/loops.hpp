// States that loop on all but a few bytes, which a scan passes by vector.
#pragma once

#include <cstring>

#include "scan/kernels.hpp"
#include "table/automaton.hpp"
#include "table/table.hpp"

namespace brzo::scan {

// Sets the flag `loops`, and the exits, wherever a finished table has such a state.
void mark_loops(table::Table& table, table::Job job, unsigned first_wide);

// The first byte from `at` on which a looping state takes another cell, or `end`.
inline const std::uint8_t* leave_loop(const Kernels& kernels, const table::Table& table,
                                      table::StateId state, const std::uint8_t* at,
                                      const std::uint8_t* end) {
  ByteRanges exits;
  std::memcpy(&exits, table.exits(state), sizeof exits);
  return kernels.find_ranges(exits, at, end);
}

}  // namespace brzo::scan
