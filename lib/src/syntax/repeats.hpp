// Repeats: their counts and marks, and how each dialect's loops treat a round that is empty.
#pragma once

#include "syntax/assembler.hpp"
#include "syntax/parse_state.hpp"

namespace brzo::syntax {

struct Repeat {
  Count count;
  std::size_t offset;
  bool lazy = false, possessive = false;
  bool takes_lazy_mark = true, takes_possessive_mark = true;
};

// Reads `*`, `+`, `?` or a count, if one starts here.
std::optional<Repeat> read_repeat(ParseState& state);

// Applies it to the last operand, so that it goes round as the dialect's engine does.
void add_repeat(const Dialect& dialect, const Repeat& repeat, Assembler& out);

}  // namespace brzo::syntax
