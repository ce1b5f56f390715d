// The scans that need no match bounds: whole matches, and which patterns match anywhere.
#pragma once

#include <string_view>
#include <vector>

#include "search/engine.hpp"

namespace brzo::search {

// The state that `text` leads to from `state`, in a table for whole matches.
table::StateId advance(const Engine& engine, Walker& walker, table::StateId state,
                       std::string_view text);

bool full_match(const Engine& engine, std::string_view text);

std::vector<std::size_t> matching_patterns(const Engine& engine, std::string_view text);

}  // namespace brzo::search
