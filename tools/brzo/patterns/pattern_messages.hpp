// The errors and warnings of patterns as people see them: with a caret under the fault.
#pragma once

#include <brzo/error.hpp>
#include <brzo/regex.hpp>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace brzo::command {

// A location is "file:line", or empty for an argument. It is worked out only for a message.
using LocationOf = std::function<std::string(std::size_t pattern)>;
inline std::string no_location(std::size_t) { return ""; }

std::runtime_error pattern_error(const Error& error, std::string_view pattern,
                                 const std::string& location = "");

void warn_at(const std::string& location, std::string_view message, std::string_view pattern,
             std::size_t offset);

// Prints the regex's warnings on standard error.
void print_warnings(const Regex& regex, const LocationOf& location_of = no_location);
// The same for patterns that are not going to be a Regex.
void print_warnings(std::span<const std::string> patterns, Options options,
                    const LocationOf& location_of = no_location);

}  // namespace brzo::command
