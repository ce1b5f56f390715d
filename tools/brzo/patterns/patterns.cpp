// Gathering, compiling and loading patterns.
#include "patterns/patterns.hpp"

#include <algorithm>
#include <brzo/language.hpp>
#include <memory>

#include "io/file.hpp"
#include "patterns/pattern_list.hpp"
#include "patterns/pattern_messages.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

Regex load(const std::string& path) {
  const File file(path);
  std::string bytes;
  constexpr std::size_t largest = std::size_t{1} << 30;
  while (file.read_more(bytes)) {
    if (bytes.size() > largest) {
      throw FileError(path, "is past the limit of 1 GiB for a saved regex");
    }
  }
  try {
    return Regex::load(bytes);
  } catch (const Error& error) {
    throw FileError(file.name(),
                    std::string(error.what()) + "; --load takes a file that `brzo compile` wrote");
  }
}

// If a pattern matches only where there is a newline, a search by lines can never find it. This
// gives the offset of that newline in the pattern.
std::optional<std::size_t> needed_line_end(const std::string& pattern, Options options) {
  const std::size_t newline = std::min(pattern.find('\n'), pattern.find("\\n"));
  if (newline == std::string::npos || is_plain_strings(pattern, options.syntax))
    return std::nullopt;
  try {
    options.boundary = Boundary::none;
    const auto is_found = [&] {
      return !is_empty(texts_that_hold(pattern, options), check_table_bytes);
    };
    if (is_found()) return std::nullopt;
    options.within_line = false;
    return is_found() ? std::optional(newline) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;  // If the pattern is malformed, compiling it will say so.
  }
}

Regex compile_patterns(std::span<const std::string> patterns, const Options& options,
                       const LocationOf& location_of) {
  for (std::size_t index = 0; options.within_line && index < patterns.size(); ++index) {
    const std::optional<std::size_t> offset = needed_line_end(patterns[index], options);
    if (!offset) continue;
    throw pattern_error(
        Error(Error::Kind::syntax,
              "lines are searched one by one, so nothing can match a line end; to anchor, write $, "
              "and to match across lines, pass -z to `brzo grep`",
              *offset),
        patterns[index], location_of(index));
  }
  try {
    return patterns.size() == 1 ? Regex(patterns[0], options) : Regex::many(patterns, options);
  } catch (const Error& error) {
    if (patterns.size() != 1 && !error.pattern()) throw;
    const std::size_t index = error.pattern().value_or(0);
    throw pattern_error(error, patterns[index], location_of(index));
  }
}

// Under -z each line, newlines and all, is searched as a text. Under -x as well, only a match of
// all that text counts, and that is the longest.
Options for_line_ends(Options options, const Request& request) {
  if (!request.grep.null_data) return options;
  options.within_line = false;
  if (options.boundary == Boundary::line) options.match_kind = MatchKind::leftmost_longest;
  return options;
}

// Tables that were saved for whole texts cannot search by lines, but their patterns can.
Regex adapted(const Regex& saved, const Request& request) {
  Options options = saved.options();
  options.within_line |= request.options.within_line;
  options.boundary = stricter(options.boundary, request.options.boundary);
  options = for_line_ends(options, request);
  return options == saved.options() ? saved
                                    : compile_patterns(saved.patterns(), options, no_location);
}

bool sees_non_ascii(const std::string& pattern, const Options& options) {
  static const Expression beyond_ascii = Expression::parse(R"((?s).*[^\x00-\x7F].*)");
  // Word boundaries and lookarounds look at text that is no part of the match.
  if (options.boundary == Boundary::word ||
      holds_any(pattern, {"\\b", "\\B", "(?=", "(?!", "(?<=", "(?<!"})) {
    return true;
  }
  // Of ASCII, only k and s have a case beyond it: the Kelvin sign and the long s.
  const bool folds_beyond =
      options.case_insensitive && pattern.find_first_of("KkSs") != std::string::npos;
  if (!folds_beyond && is_ascii(pattern) && is_plain_strings(pattern, options.syntax)) return false;
  try {
    return overlap(Expression::parse(pattern, options), beyond_ascii, check_table_bytes).yes;
  } catch (const Error&) {
    return true;
  }
}

}  // namespace

bool holds_any(std::string_view pattern, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return pattern.find(part) != std::string_view::npos; });
}

bool is_plain_strings(std::string_view pattern, Syntax syntax) {
  const bool perl_like = syntax != Syntax::textbook && syntax != Syntax::kleene;
  const auto is_word = [](char each) {
    return (each >= '0' && each <= '9') || ((each | 0x20) >= 'a' && (each | 0x20) <= 'z');
  };
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (is_word(pattern[at]) || pattern[at] == ' ') continue;
    if (!perl_like) return false;
    if (!is_ascii(pattern.substr(at, 1))) continue;
    if (std::string_view("!\"#%',-/:;<=>@_`|\t").find(pattern[at]) != std::string_view::npos)
      continue;
    if (pattern[at] != '\\' || ++at == pattern.size()) return false;
    const bool is_sign = pattern[at] >= ' ' && pattern[at] <= '~' && !is_word(pattern[at]);
    if (!is_sign && pattern[at] != 't') return false;
  }
  return true;
}

Expression texts_that_hold(const std::string& pattern, const Options& options) {
  const Expression any = Expression::parse("(?s).*", {.unicode = options.unicode});
  return any + Expression::parse(pattern, options) + any;
}

std::vector<Expression> parse_each(std::span<const std::string> patterns, const Options& options) {
  std::vector<Expression> expressions;
  for (const std::string& pattern : patterns) {
    try {
      expressions.push_back(Expression::parse(pattern, options));
    } catch (const Error& error) {
      throw pattern_error(error, pattern);
    }
  }
  return expressions;
}

std::vector<Expression> expressions_for(const Request& request) {
  std::vector<Expression> expressions = parse_each(request.patterns, request.options);
  print_warnings(request.patterns, request.options);
  return expressions;
}

bool has_derivatives(const Expression& expression) {
  try {
    static_cast<void>(expression.derivative(""));
    return true;
  } catch (const Error& error) {
    return error.kind() != Error::Kind::unsupported;
  }
}

void rethrow_with_flag(const Error& error, const Options& options) {
  if (std::string_view(error.what()).find("table_bytes") == std::string_view::npos) throw error;
  const std::size_t gigabytes = 1 + 2 * (options.table_bytes >> 30);
  throw std::runtime_error("the automaton needs more than " + std::to_string(options.table_bytes) +
                           " bytes; raise that limit, as in --table-bytes " +
                           std::to_string(gigabytes) + "G");
}

Regex regex_for(const Request& request) {
  if (request.saved_regex) return adapted(load(*request.saved_regex), request);
  PatternList list(request);
  for (const std::string& path : request.pattern_files) list.add_file(path);
  const LocationOf location_of = [&](std::size_t pattern) { return list.location(pattern); };
  const Regex regex =
      compile_patterns(list.patterns(), for_line_ends(request.options, request), location_of);
  if (!request.fixed_strings) print_warnings(regex, location_of);
  return regex;
}

std::function<bool()> needs_utf8(std::span<const std::string> patterns, const Options& options) {
  return [patterns, options, known = std::make_shared<std::optional<bool>>()] {
    const auto sees = [&](const std::string& pattern) { return sees_non_ascii(pattern, options); };
    if (!known->has_value()) *known = options.unicode && std::ranges::any_of(patterns, sees);
    return **known;
  };
}

}  // namespace brzo::command
