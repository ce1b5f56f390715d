// The walk of the table of whole matches.
#pragma once

#include <string_view>

#include "plan/analysis.hpp"

namespace brzo::search {

// The state that `text` leads to from `state`.
table::StateId advance(const plan::Analysis& analysis, table::Lease& lease, table::StateId state,
                       std::string_view text);

bool full_match(const plan::Analysis& analysis, std::string_view text);

}  // namespace brzo::search
