// Which patterns of a list match anywhere in a text, by one walk of the table of overlaps.
#pragma once

#include <string_view>
#include <vector>

#include "plan/analysis.hpp"

namespace brzo::search {

// Whether that table is finished. It grows with the sets of patterns that can be alive together.
bool overlaps_fit(const plan::Analysis& analysis);

std::vector<std::size_t> overlapping_patterns(const plan::Analysis& analysis,
                                              std::string_view text);

}  // namespace brzo::search
