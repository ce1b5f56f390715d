// A DFA as a C header.
#pragma once

#include <brzo/dfa.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace brzo::command {

// A header that defines `NAME_full_match`, for C99 and C++. `name` is a C identifier, and
// the pattern and its alphabet go into a comment.
std::string generate_c(const Dfa& dfa, const std::string& name, std::string_view pattern,
                       const std::optional<std::string>& alphabet);

}  // namespace brzo::command
