// The escapes that stand for one character, such as `\n`, `\x41` and `\101`.
#pragma once

#include "syntax/parse_state.hpp"

namespace brzo::syntax {

// Reads the one that starts here. It is no reference. Where the dialect allows it, the result may
// be a surrogate or past the last code point, which no set holds.
char32_t read_character_escape(ParseState& state, bool in_brackets);

}  // namespace brzo::syntax
