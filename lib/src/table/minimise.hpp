// The smallest table that gives the same flags and payloads on every text, by Hopcroft's algorithm.
//
// `xa*|ya*a*` has different derivatives after `x` and after `y`. No text tells those two states
// apart, so they become one.
#pragma once

#include <vector>

#include "table/kind.hpp"
#include "table/table.hpp"

namespace brzo::table {

struct Minimal {
  Table table;
  std::vector<StateId> first_states;  // For each row, the first of the states that it stands for.
};

// Every cell of `table` is filled in.
Minimal minimise(const Table& table, Kind kind);

}  // namespace brzo::table
