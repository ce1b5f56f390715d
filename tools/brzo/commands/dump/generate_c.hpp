// A DFA as a C header, for C99 and C++. `name` is a C identifier.
#pragma once

#include <brzo/dfa.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "commands/dump/diagram.hpp"

namespace brzo::command {

// It defines `NAME_full_match`. The pattern and its alphabet go into a comment.
std::string generate_c(const Dfa& dfa, const std::string& name, std::string_view pattern,
                       const std::optional<std::string>& alphabet);
// It defines a function for each mode of a lexer, whose diagram is over bytes.
std::string generate_scanner(const Diagram& diagram, const std::string& name);

}  // namespace brzo::command
