// Escaping characters, and writing sets as classes or unions.
#include "syntax/spell.hpp"

#include <algorithm>
#include <brzo/regex.hpp>
#include <utility>

#include "charset/unicode.hpp"
#include "syntax/dialect.hpp"
#include "syntax/notations.hpp"
#include "syntax/parse.hpp"
#include "syntax/reader.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;

constexpr std::u32string_view perl_operators = U"\\.+*?()|[]{}^$&~";
constexpr std::u32string_view class_operators = U"\\[]^-:";
constexpr std::size_t longest_textbook_list = 256;

bool is_among(char32_t character, std::u32string_view some) {
  return some.find(character) != std::u32string_view::npos;
}

bool is_visible(char32_t character, bool unicode) {
  if (character < 0x80 || !unicode) return character >= ' ' && character < 0x7F;
  return charset::visible().contains(character);
}

void append_perl(std::string& out, char32_t character, Syntax syntax, bool unicode,
                 std::u32string_view operators) {
  if (is_visible(character, unicode)) {
    if (is_among(character, operators)) out += '\\';
    return charset::append_utf8(out, character);
  }
  if (character >= '\t' && character <= '\r' && (character != '\v' || syntax != Syntax::pcre2)) {
    out += {'\\', "tnvfr"[character - '\t']};
    return;
  }
  std::string hex;
  for (char32_t rest = character; rest != 0 || hex.size() < 2; rest /= 16) {
    hex.insert(hex.begin(), "0123456789ABCDEF"[rest % 16]);
  }
  if (hex.size() == 2 && (character < 0x80 || syntax != Syntax::oniguruma)) {
    out.append("\\x").append(hex);
  } else if (syntax == Syntax::python) {
    out.append("\\U").append(8 - hex.size(), '0').append(hex);
  } else {
    out.append("\\x{").append(hex).append("}");
  }
}

bool needs_textbook_escape(char32_t character, Syntax syntax) {
  return is_space(character) || is_course_symbol(character) ||
         is_among(character, U"\\+|&~*?{}().@%∅ε") ||
         (syntax == Syntax::kleene && is_among(character, U"01"));
}

void append_textbook(std::string& out, char32_t character, Syntax syntax, bool unicode) {
  // As bytes, ε and ∅ start with these two.
  const bool may_start_symbol = !unicode && (character == 0xCE || character == 0xE2);
  if (may_start_symbol || needs_textbook_escape(character, syntax)) out += '\\';
  if (unicode) return charset::append_utf8(out, character);
  out += static_cast<char>(character);
}

// What stands between a class's brackets.
std::string class_members(CharSet set, Syntax syntax, bool unicode) {
  std::string out;
  for (const auto& [name, members] :
       {std::pair{"\\w", &charset::word(unicode)}, std::pair{"\\d", &charset::digit(unicode)},
        std::pair{"\\s", &charset::space(unicode)}}) {
    if (is_dialect(syntax) || !(*members - set).empty()) continue;
    CharSet rest = set - *members;
    if (rest.ranges().size() >= set.ranges().size()) continue;
    out += name;
    set = std::move(rest);
  }
  const std::u32string_view operators = is_dialect(syntax) ? U"\\[]^-:&.=" : class_operators;
  for (const auto [first, last] : set.ranges()) {
    append_perl(out, first, syntax, unicode, operators);
    if (last > first + 1) out += '-';
    if (last > first) append_perl(out, last, syntax, unicode, operators);
  }
  return out;
}

std::string spell_perl(const CharSet& set, const CharSet& others, Syntax syntax, bool unicode) {
  if (set.empty()) return "[^\\s\\S]";
  if (others.empty()) return is_dialect(syntax) ? "[\\s\\S]" : "(?s:.)";
  const std::string members = class_members(set, syntax, unicode);
  const std::string non_members = class_members(others, syntax, unicode);
  for (const std::string_view name : {"\\w", "\\d", "\\s"}) {
    if (members == name) return std::string(name);
    if (non_members == name) return {'\\', static_cast<char>(name[1] - 'a' + 'A')};
  }
  return members.size() <= non_members.size() ? "[" + members + "]" : "[^" + non_members + "]";
}

std::string textbook_union(const CharSet& set, Syntax syntax, bool unicode) {
  if (set.size() > longest_textbook_list) {
    unsupported(0, "in this syntax, a large class", "print it in the boolean syntax");
  }
  std::string out;
  for (const auto [first, last] : set.ranges()) {
    for (char32_t character = first; character <= last; ++character) {
      out += out.empty() ? '(' : '+';
      append_textbook(out, character, syntax, unicode);
    }
  }
  return set.size() == 1 ? out.substr(1) : out + ")";
}

}  // namespace

std::string spell(const CharSet& set, Syntax syntax, bool unicode) {
  if (!is_textbook(syntax) && set.size() == 1) {
    std::string out;
    append_perl(out, set.ranges()[0].first, syntax, unicode, perl_operators);
    return out;
  }
  const CharSet others = CharSet::all(unicode) - set;
  if (!is_textbook(syntax)) return spell_perl(set, others, syntax, unicode);
  if (set.empty()) return syntax == Syntax::kleene ? "0" : "∅";
  if (others.empty()) return ".";
  if (set.size() <= others.size()) return textbook_union(set, syntax, unicode);
  return "(.&~" + textbook_union(others, syntax, unicode) + ")";
}

}  // namespace brzo::syntax

namespace brzo {

// It goes byte by byte, so that the result serves with `unicode` on or off.
std::string escape(std::string_view literal, Syntax syntax) {
  const bool textbook = syntax::is_textbook(syntax);
  if (textbook && literal.empty()) return "%";
  std::string out;
  out.reserve(literal.size());
  for (std::size_t at = 0; at < literal.size(); ++at) {
    const char32_t byte = static_cast<std::uint8_t>(literal[at]);
    if (textbook) {
      if (syntax::needs_textbook_escape(charset::decode(literal, at).character, syntax))
        out += '\\';
      out += literal[at];
    } else if (const charset::Decoded unit = charset::decode(literal, at);
               byte >= 0x80 && syntax::dialect_of(syntax).wide_spaces &&
               syntax::is_pattern_space(unit.character)) {
      // The flag x would pass over it, and only ASCII can follow a backslash.
      out.append("\\Q").append(literal.substr(at, unit.length)).append("\\E");
      at += unit.length - 1;
    } else if (byte >= 0x80 || syntax::is_letter(byte) || syntax::is_digit(byte)) {
      out += literal[at];
    } else {
      // A space and # are operators under the flag x, and - is one in a class.
      if (syntax::is_among(byte, U" #-")) out += '\\';
      syntax::append_perl(out, byte, syntax, false, syntax::perl_operators);
    }
  }
  return out;
}

}  // namespace brzo
