// Choosing the syntax in which an expression is printed.
#include "patterns/printing.hpp"

#include <algorithm>
#include <brzo/error.hpp>
#include <brzo/regex.hpp>

#include "text/text.hpp"

namespace brzo::command {
namespace {

// Capturing leaves the language as it is, and `(` is easier to read than `(?:`.
std::string with_plain_groups(const std::string& printed) {
  static const Regex escape_or_group(R"((\\.)|(\()\?:)", {.unicode = false});
  return escape_or_group.replace_all(printed, "$1$2");
}

std::string in_boolean(const Expression& expression) {
  return with_plain_groups(expression.to_string(Syntax::boolean));
}

bool is_utf8(std::string_view text) {
  return std::ranges::all_of(characters(text),
                             [](std::string_view each) { return is_character(each, true); });
}

bool shows_whole(std::string text) {
  std::erase(text, '\t');
  return text == visible(text);
}

}  // namespace

std::optional<std::string> pattern_for_programs(const Expression& expression, Syntax syntax) {
  try {
    const std::string pattern = expression.to_string(syntax);
    if (is_utf8(pattern)) return with_plain_groups(pattern);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::unsupported) throw;
  }
  if (syntax == Syntax::textbook || syntax == Syntax::kleene) return std::nullopt;
  return in_boolean(expression);
}

std::string pattern_for_people(const Expression& expression, Syntax syntax) {
  const std::optional<std::string> pattern = pattern_for_programs(expression, syntax);
  return pattern && shows_whole(*pattern) ? *pattern : "boolean: " + in_boolean(expression);
}

}  // namespace brzo::command
