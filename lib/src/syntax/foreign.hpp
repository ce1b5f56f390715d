// The constructs of other dialects that brzo refuses, each with what to write instead.
#pragma once

#include <cstddef>

#include "syntax/reader.hpp"

namespace brzo::syntax {

// Throws if what follows the `(?` at `start` opens such a group.
void refuse_foreign_group(const Reader& in, std::size_t start);

// Throws if the backslash at `start` and `letter` are such an escape.
void refuse_foreign_escape(char32_t letter, std::size_t start, bool in_brackets);

}  // namespace brzo::syntax
