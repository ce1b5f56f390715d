// A derivative as a pattern of its own.
#pragma once

#include <optional>

#include "derive/terms.hpp"

namespace brzo::derive {

// A tree that matches, as a whole text, just what `term` matches from after a character of side
// `before` to the end of the text. Nothing if it has more than `max_nodes` nodes.
std::optional<syntax::Tree> standalone(const Terms& terms, TermId term, Side before,
                                       std::size_t max_nodes);

}  // namespace brzo::derive
