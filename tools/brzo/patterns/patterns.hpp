// The patterns of a request, wherever they came from.
#pragma once

#include <brzo/error.hpp>
#include <brzo/expression.hpp>
#include <brzo/regex.hpp>
#include <functional>
#include <initializer_list>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "request.hpp"

namespace brzo::command {

// The table budget of a check that only decides on a message or a default. A check that would pass
// it is given up, and the cautious answer is assumed.
inline constexpr std::size_t check_table_bytes = 1 << 20;

bool holds_any(std::string_view pattern, std::initializer_list<std::string_view> parts);
// Whether a pattern is plainly a string without line ends, or several joined by `|`. A long list is
// mostly such keys, and this spares each of them the checks that build automata.
bool is_plain_strings(std::string_view pattern, Syntax syntax);
// The texts in which a search finds the pattern. Its assertions see what lies around the match.
Expression texts_that_hold(const std::string& pattern, const Options& options);

// Reads each pattern, or throws `pattern_error`.
std::vector<Expression> parse_each(std::span<const std::string> patterns, const Options& options);
// The same for the request's arguments, and prints their warnings.
std::vector<Expression> expressions_for(const Request& request);

// False for an expression with a lookbehind of several characters. What may follow a text then
// depends on that text, which no derivative holds.
bool has_derivatives(const Expression& expression);

// Throws an error of the library again. If it is about the table budget, it names --table-bytes.
[[noreturn]] void rethrow_with_flag(const Error& error, const Options& options);

// Runs a job that builds a whole table.
template <class Job>
auto within_table_limit(const Options& options, Job job) {
  try {
    return job();
  } catch (const Error& error) {
    rethrow_with_flag(error, options);
  }
}

// Compiles the request's arguments and pattern files and prints their warnings, or loads its saved
// regex.
Regex regex_for(const Request& request);

// A function that says whether reading a text in the wrong encoding could change what these
// patterns match. That may be slow to decide, so it waits for its first call.
std::function<bool()> needs_utf8(std::span<const std::string> patterns, const Options& options);

}  // namespace brzo::command
