// The calls that read a whole text with one walk.
#pragma once

#include <vector>

#include "search/looks/tests.hpp"

namespace brzo::search {

// The state of the table of whole matches that `text` leads to from `state`.
table::StateId advance(const plan::Analysis& analysis, const table::Lease& lease,
                       table::StateId state, std::string_view text);
bool full_match(const plan::Analysis& analysis, std::string_view text);

// By forward masks: the end of the longest match from `start`, or `nowhere`; and how far it read.
std::pair<std::size_t, std::size_t> longest_by_masks(LookTests& tests, std::size_t start);

// Which patterns of a list match anywhere, by the table of overlaps.
std::vector<std::size_t> overlapping_patterns(const plan::Analysis& analysis,
                                              std::string_view text);

}  // namespace brzo::search
