// The constructs of other engines that brzo refuses, each with what to write instead.
#pragma once

#include <cstddef>

#include "syntax/parse_state.hpp"

namespace brzo::syntax {

// Throws for the verb or the named group at `start`, as in (*SKIP), which is none that brzo has.
[[noreturn]] void refuse_verb(const ParseState& state, std::string_view name, std::size_t start);

// Throws if what follows the `(?` at `start` opens such a group.
void refuse_foreign_group(const ParseState& state, std::size_t start);

// Throws if such an escape starts here, outside brackets.
void refuse_foreign_escape(const ParseState& state);

}  // namespace brzo::syntax
