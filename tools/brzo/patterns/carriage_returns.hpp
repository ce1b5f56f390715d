// Whether a search sees the `\r` of a line that ends with `\r\n`.
//
// Most patterns must not: `foo$` is to find "foo\r\n", and `\s$` is not. But `\r$` is written to
// find just that `\r`. With -e '\r$' -e 'foo$', each line is first tried, with its `\r`, on the
// patterns that look for one. It keeps the `\r` only if they match, so both kinds find their lines.
#pragma once

#include <brzo/regex.hpp>
#include <functional>

#include "io/input.hpp"

namespace brzo::command {

// Every line keeps its `\r` if no pattern can match without one. Deciding may take an automaton for
// each pattern, and most texts have no `\r`, so it waits for the first call.
std::function<const ReturnUse&()> use_of_returns(const Regex& regex);

// Whether it is plain that a `\r` at the end of a line cannot change whether the line has a match.
bool ignores_carriage_return(const Regex& regex);

}  // namespace brzo::command
