// The smallest table that gives the same flags and payloads on every text.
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
