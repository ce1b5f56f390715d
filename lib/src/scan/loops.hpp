// States that loop on all but a few bytes, which a scan passes by vector.
#pragma once

#include "scan/kernels.hpp"
#include "table/automaton.hpp"
#include "table/table.hpp"

namespace brzo::scan {

// Sets the flag `loops`, and the exits, wherever a finished table has such a state.
void mark_loops(table::Table& table, table::Job job, unsigned first_wide);

}  // namespace brzo::scan
