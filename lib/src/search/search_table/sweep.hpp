// Searching a block of text by lanes.
#pragma once

#include "search/search_table/walk.hpp"

namespace brzo::search::search_table {

// Takes the walk to the end of a block of eight lanes of this length, or until the sink is full.
// Returns how much of it had to be walked after all; `nowhere` if lanes cannot read the block.
std::size_t sweep(Walk& walk, Sink& sink, std::size_t lane);

}  // namespace brzo::search::search_table
