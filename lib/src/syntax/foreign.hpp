// The constructs of other dialects that brzo refuses, each with what to write instead.
#pragma once

#include <cstddef>

#include "syntax/reader.hpp"

namespace brzo::syntax {

inline constexpr std::string_view instead_of_backreference =
    "capture both parts, and compare them afterward";

// Throws if what follows the `(` at `start` is a verb, as in (*SKIP).
void refuse_verb(const Reader& in, std::size_t start);

// Throws if what follows the `(?` at `start` opens such a group.
void refuse_foreign_group(const Reader& in, std::size_t start);

// Throws if the backslash at `start` and `letter` are such an escape, outside brackets.
void refuse_foreign_escape(char32_t letter, std::size_t start);

}  // namespace brzo::syntax
