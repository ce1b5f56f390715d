// Finding the constructs that get a hint, outside quotes and on the right side of brackets.
#include "commands/grep/hints.hpp"

#include <algorithm>
#include <array>

#include "patterns/pattern_messages.hpp"
#include "patterns/patterns.hpp"

namespace brzo::command {
namespace {

struct PosixClass {
  std::string_view name;
  std::string_view in_unicode;  // What to write in its place, inside brackets.
  std::string_view sign;        // The property whose members beyond ASCII call for the hint.
};

constexpr std::array<PosixClass, 10> posix_classes{{
    {"alpha", R"(\pL)", "L"},
    {"alnum", R"(\pL\d)", "L"},
    {"upper", R"(\p{Lu})", "LC"},
    {"lower", R"(\p{Ll})", "LC"},
    {"word", R"(\w)", "L"},
    {"graph", R"(\S)", "L"},
    {"print", R"(\PC)", "L"},
    {"punct", R"(\pP\pS)", "P"},
    {"space", R"(\s)", "Zs"},
    {"blank", R"(\h)", "Zs"},
}};

// Matches a quote, a class in brackets, or an escape.
const Regex& pattern_pieces() {
  static const Regex pieces(
      R"((?s)\\Q.*?(?:\\E|$)|\[\^?\]?(?:\[:\^?[a-z]+:\]|\\Q.*?\\E|\\.|[^\]])*\]|\\.)",
      {.unicode = false});
  return pieces;
}

}  // namespace

void Hints::Hint::print() const { warn_at("", message, pattern, offset); }

// GNU grep agrees about `\|` under -E and -P, and about POSIX classes under -P.
Hints::Hints(const Request& request, const Regex& regex) {
  const Options& options = regex.options();
  if (request.fixed_strings || request.grep.perl_regexp) return;
  const bool perl = options.syntax == Syntax::perl;
  const bool may_be_basic = perl && !request.grep.extended_regexp && !request.saved_regex;
  const bool has_classes = options.unicode && (perl || options.syntax == Syntax::boolean);
  for (const std::string& pattern : regex.patterns()) {
    if (may_be_basic && !basic_operator_) find_basic_operator(pattern);
    if (has_classes) find_ascii_classes(pattern);
  }
}

// A basic regex has its groups and counts in pairs, so a lone `\(` or `\{` means the character.
void Hints::find_basic_operator(std::string_view pattern) {
  if (!holds_any(pattern, {"\\|", "\\+", "\\?", "\\)", "\\}"})) return;
  for (const Match& piece : pattern_pieces().find_all(pattern)) {
    const std::string_view text = piece.in(pattern), after = pattern.substr(piece.end);
    const bool is_operator = text == "\\|" || text == "\\+" || text == "\\?" ||
                             (text == "\\(" && holds_any(after, {"\\)"})) ||
                             (text == "\\{" && holds_any(after, {"\\}"}));
    if (!is_operator) continue;
    std::string message = "nothing matched, and ";
    message.append(text).append(" is the plain character here, not an operator as in grep; ");
    message.append("for the operator, write ").append(text.substr(1));
    message.append(", and for the character, pass -E");
    basic_operator_ = Hint{message, pattern, piece.start};
    return;
  }
}

void Hints::find_ascii_classes(std::string_view pattern) {
  if (!holds_any(pattern, {"[:"})) return;
  for (const Match& piece : pattern_pieces().find_all(pattern)) {
    if (pattern[piece.start] != '[') continue;
    for (const auto& [name, in_unicode, sign] : posix_classes) {
      const std::string written = std::string("[:").append(name) + ":]";
      const std::size_t at = piece.in(pattern).find(written);
      const auto is_same = [&](const AsciiClass& known) {
        return known.hint.message.starts_with(written);
      };
      if (at == std::string_view::npos || std::ranges::any_of(ascii_classes_, is_same)) continue;
      std::string message = written + " knows only ASCII here, and the text goes beyond it; ";
      message.append("for all of Unicode, write ").append(in_unicode);
      ascii_classes_.push_back(
          {Regex(std::string(R"([^\x00-\x7F\P{)").append(sign) + "}]"),
           {message + " in its place, and for ASCII, pass -P", pattern, piece.start + at}});
    }
  }
}

std::optional<Hints::Hint> Hints::for_text(std::string_view text) {
  const auto found = std::ranges::find_if(
      ascii_classes_, [&](const AsciiClass& each) { return each.lacking.contains(text); });
  if (found == ascii_classes_.end()) return std::nullopt;
  Hint hint = std::move(found->hint);
  ascii_classes_.clear();
  return hint;
}

}  // namespace brzo::command
