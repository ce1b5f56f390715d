// The errors and warnings of patterns as people see them: with a caret under the place.
#pragma once

#include <brzo/error.hpp>
#include <brzo/regex.hpp>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace brzo::command {

// A place is "file:line", or empty for an argument.
std::runtime_error pattern_error(const Error& error, std::string_view pattern,
                                 const std::string& place = "");

// Prints the regex's warnings on standard error. `places` has one for each pattern, or none.
void print_warnings(const Regex& regex, std::span<const std::string> places = {});
// The same for patterns that are not going to be a Regex.
void print_warnings(std::span<const std::string> patterns, Options options,
                    std::span<const std::string> places = {});

}  // namespace brzo::command
