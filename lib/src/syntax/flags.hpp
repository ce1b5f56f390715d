// Flags, as in `(?i-s)`, and the settings that may start a pattern, as in `(*UCP)`.
#pragma once

#include "syntax/parse_state.hpp"

namespace brzo::syntax {

// After the `(?` at `start`: applies the flags, and returns the `:` or `)` that ends them.
char32_t read_flags(ParseState& state, std::size_t start);

void read_settings(ParseState& state);

}  // namespace brzo::syntax
