// The patterns of a request, wherever they came from.
#pragma once

#include <brzo/error.hpp>
#include <brzo/expression.hpp>
#include <brzo/regex.hpp>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "request.hpp"

namespace brzo::command {

// A question that only shapes a message or a default may take this much memory. Past it, the
// question is left open and gets the cautious answer.
inline constexpr std::size_t question_bytes = 1 << 20;

// Reads each pattern, or throws `pattern_error`.
std::vector<Expression> parse_each(std::span<const std::string> patterns, const Options& options);
// The same for the request's arguments, and prints their warnings.
std::vector<Expression> expressions_for(const Request& request);

// Runs a job that builds a whole table. If that is too large, the error names the flag.
template <class Job>
auto within_table_limit(const Options& options, Job job) {
  try {
    return job();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::too_large) throw;
    throw std::runtime_error(std::string(error.what()) + "\nTo allow more than " +
                             std::to_string(options.table_bytes) +
                             " bytes, raise --table-bytes, as in --table-bytes 1G.");
  }
}

// Compiles the request's arguments and pattern files and prints their warnings, or loads its stored
// regex.
Regex regex_for(const Request& request);

// Says whether the answer of these patterns can depend on what the non-ASCII bytes of a text mean.
// It works that out on the first call.
std::function<bool()> needs_utf8(std::span<const std::string> patterns, const Options& options);

// Whether the patterns spell out a carriage return, and match nothing without one.
bool seeks_returns(const Regex& regex);

// Prints an expression in `syntax` or, if that cannot say it in visible characters, in boolean.
std::string spelled(const Expression& expression, Syntax syntax);

}  // namespace brzo::command
