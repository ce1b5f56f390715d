// Drawing the caret, and naming the command's options where the library names its own.
#include "patterns/pattern_messages.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/output.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

// The end of a text, cut at a character.
std::string last_characters(std::string_view text, std::size_t most) {
  const auto all = characters(text);
  if (all.size() <= most) return std::string(text);
  return std::string("…").append(all[all.size() - most].data(), text.data() + text.size());
}

// Two more lines for a message.
std::string with_caret(std::string_view pattern, std::size_t offset) {
  constexpr std::size_t context = 60;
  offset = std::min(offset, pattern.size());
  const std::string before = visible(last_characters(pattern.substr(0, offset), context));
  std::string lines = "\n  ";
  lines.append(before).append(visible(shortened(pattern.substr(offset), context)));
  return lines.append("\n  ").append(width(before), ' ').append("^");
}

std::string with_location(std::string_view message, const std::string& location) {
  return location.empty() ? visible(message) : location + ": " + visible(message);
}

// The library words its remedies for a programmer. Each pair has one, and the command's equivalent.
constexpr std::array<std::pair<std::string_view, std::string_view>, 3> remedies{{
    {"turn unicode off", "pass --bytes"},
    {"with unicode off", "with --bytes"},
    {"turn unicode on", "leave out --bytes"},
}};

}  // namespace

std::runtime_error pattern_error(const Error& error, std::string_view pattern,
                                 const std::string& location) {
  std::string message = with_location(error.what(), location);
  for (const auto& [in_library, in_command] : remedies) {
    const std::size_t at = message.find(in_library);
    if (at != std::string::npos) message.replace(at, in_library.size(), in_command);
  }
  if (error.kind() != Error::Kind::too_large || error.offset() != 0) {
    message += with_caret(pattern, error.offset());
  }
  return std::runtime_error(message);
}

void warn_at(const std::string& location, std::string_view message, std::string_view pattern,
             std::size_t offset) {
  warn(with_location(message, location) + with_caret(pattern, offset));
}

void print_warnings(const Regex& regex, const LocationOf& location_of) {
  constexpr std::size_t most_shown = 20;
  const std::vector<Regex::Warning> warnings = regex.warnings();
  for (const auto& [pattern, offset, message] :
       std::span(warnings).first(std::min(warnings.size(), most_shown))) {
    warn_at(location_of(pattern), message, regex.patterns()[pattern], offset);
  }
  if (warnings.size() > most_shown) {
    warn("and " + std::to_string(warnings.size() - most_shown) + " more like these");
  }
}

void print_warnings(std::span<const std::string> patterns, Options options,
                    const LocationOf& location_of) {
  options.table_bytes = 0;  // Warnings need no tables.
  const std::variant<Regex, Error> compiled = Regex::try_many(patterns, options);
  if (const Regex* const regex = std::get_if<Regex>(&compiled)) print_warnings(*regex, location_of);
}

}  // namespace brzo::command
