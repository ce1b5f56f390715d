// Searching a text that comes in pieces, with any strategy.
#pragma once

#include <memory>

#include "search/strategy.hpp"

namespace brzo::search {

// Only a search table can stop at the end of a piece and go on later. But most of a long piece is
// settled whatever follows, and that part goes to the strategy, if there is one.
std::unique_ptr<OpenRun> start_stream_run(const Analysis& analysis, const Strategy* strategy);

}  // namespace brzo::search
