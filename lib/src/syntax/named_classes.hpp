// The sets that `\w`, `[:alpha:]` and `\p{Greek}` stand for, in each dialect and under its flags.
#pragma once

#include <optional>
#include <string_view>

#include "syntax/parse_state.hpp"

namespace brzo::syntax {

// PCRE2 ignores these anywhere between the braces of \p{…}.
inline constexpr std::string_view pcre2_name_fillers = " \t\n\v\f\r_-";

// The letter is one of d, w, s, h and v.
charset::CharSet escaped_class(const ParseState& state, char32_t letter, bool in_brackets);

// Nothing if there is no class of that name.
std::optional<charset::CharSet> posix_class(const ParseState& state, std::string_view name);

// Of the \p at `start`. It throws if there is no property of that name.
charset::CharSet property(const ParseState& state, std::string_view name, bool in_brackets,
                          std::size_t start);

}  // namespace brzo::syntax
