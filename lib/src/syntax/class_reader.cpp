// Escapes, properties and classes in brackets. Case is folded before a set is negated.
#include "syntax/class_reader.hpp"

#include <boost/container/flat_set.hpp>

#include "charset/unicode.hpp"
#include "syntax/foreign.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;
using charset::Range;

// \h and the complement of \V. They are fixed lists, whatever the flags and Unicode's version.
constexpr Range horizontal_spaces[] = {{'\t', '\t'},     {' ', ' '},       {0xA0, 0xA0},
                                       {0x1680, 0x1680}, {0x180E, 0x180E}, {0x2000, 0x200A},
                                       {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}};
constexpr Range vertical_spaces[] = {{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}};

std::optional<char32_t> hex_value(char32_t byte) {
  if (is_digit(byte)) return byte - '0';
  const char32_t lower = byte | 0x20;
  if (lower >= 'a' && lower <= 'f') return lower - 'a' + 10;
  return std::nullopt;
}

bool is_octal(char32_t byte) { return byte >= '0' && byte <= '7'; }

}  // namespace

bool ClassReader::at_class_escape() const {
  return in_.peek() == '\\' &&
         std::u32string_view(U"dDwWsShHVpP").find(in_.peek(1)) != std::u32string_view::npos;
}

CharSet ClassReader::read_class() { return in_.peek() == '[' ? bracket_class() : class_escape(); }

CharSet ClassReader::finished(const CharSet& set, bool negated) {
  ranges_read_ += set.ranges().size();
  limits::class_ranges.check(ranges_read_, in_.offset());
  return negated ? CharSet::all(unicode_) - set : set;
}

CharSet ClassReader::bracket_class() {
  const std::size_t start = in_.offset();
  if (posix_member()) {
    const std::string name(in_.since(start));
    malformed(start, name + " belongs inside a class; write [" + name + "]");
  }
  if (warnings_) warnings_->open_brackets();
  in_.skip();
  pass_ignored();
  const bool negated = !quoting_ && in_.take("^");
  Ranges written;
  Ranges named;
  boost::container::flat_set<std::string_view> names;
  for (bool first = true;; first = false) {
    pass_ignored();
    if (in_.done()) malformed(start, "this [ is never closed; for the character, write \\[");
    if (!first && !quoting_ && in_.take("]")) break;
    const std::size_t member_start = in_.offset();
    if (const std::optional<CharSet> member = named_member()) {
      if (!names.insert(in_.since(member_start)).second) continue;
      named.insert(named.end(), member->ranges().begin(), member->ranges().end());
    } else {
      written.push_back(range_member());
    }
  }
  CharSet set({written.data(), written.size()});
  if (flags_.ignore_case) set = charset::fold_case(set, unicode_);
  if (!named.empty()) set = set | CharSet({named.data(), named.size()});
  return finished(set, negated);
}

// In brackets: the marks \Q and \E and, with the flag xx, spaces and tabs that they do not quote.
void ClassReader::pass_ignored() {
  while (true) {
    if (in_.take(quoting_ ? "\\E" : "\\Q")) {
      quoting_ = !quoting_;
    } else if (quoting_ || !flags_.extended_classes || !(in_.take(" ") || in_.take("\t"))) {
      return;
    }
  }
}

std::optional<CharSet> ClassReader::named_member() {
  if (quoting_) return std::nullopt;
  return at_class_escape() ? class_escape() : posix_member();
}

std::optional<CharSet> ClassReader::posix_member() {
  const std::size_t start = in_.offset();
  if (!in_.take("[:")) return std::nullopt;
  const bool negated = in_.take("^");
  const std::size_t name_start = in_.offset();
  while (is_letter(in_.peek()) || in_.peek() == '<' || in_.peek() == '>') in_.skip();
  const std::string_view name = in_.since(name_start);
  if (name.empty() || !in_.take(":]")) {
    in_.move_to(start);
    return std::nullopt;
  }
  const std::optional<CharSet> set = charset::posix_class(name);
  if (!set) {
    malformed(start,
              "unknown POSIX class; there are alnum, alpha, ascii, blank, cntrl, digit, "
              "graph, lower, print, punct, space, upper, word and xdigit");
  }
  return finished(flags_.ignore_case ? charset::fold_case(*set, false) : *set, negated);
}

Range ClassReader::range_member() {
  const std::size_t start = in_.offset();
  const char32_t first = member_character();
  pass_ignored();
  const std::size_t dash = in_.offset();
  if (quoting_ || in_.peek() != '-') return {first, first};
  if (warnings_) warnings_->in_brackets(in_);
  in_.skip();
  pass_ignored();
  if (in_.done() || (!quoting_ && in_.peek() == ']')) {
    in_.move_to(dash);
    quoting_ = false;
    return {first, first};
  }
  if (named_member()) malformed(dash, "a range cannot end in a class; for a hyphen, write \\-");
  const char32_t last = member_character();
  if (last < first) {
    malformed(start, "this range is backward; put its lower end first, or write \\- for a hyphen");
  }
  return {first, last};
}

char32_t ClassReader::member_character() {
  if (warnings_ && !quoting_) warnings_->in_brackets(in_);
  if (quoting_ || in_.peek() != '\\') return in_.character();
  if (in_.take("\\b")) return '\b';
  return character_escape(std::nullopt);
}

CharSet ClassReader::class_escape() {
  const std::size_t start = in_.offset();
  const char32_t letter = in_.peek(1) | 0x20;
  const bool negated = letter != in_.peek(1);
  in_.skip(2);
  if (letter == 'p') return property(start, negated);
  if (letter == 'h' || letter == 'v') {
    const CharSet spaces = letter == 'h' ? CharSet(horizontal_spaces) : CharSet(vertical_spaces);
    return finished(spaces & CharSet::all(unicode_), negated);
  }
  const bool wide = unicode_ && !flags_.ascii;
  if (letter == 'd') return finished(charset::digit(wide), negated);
  return finished(letter == 'w' ? charset::word(wide) : charset::space(wide), negated);
}

CharSet ClassReader::property(std::size_t start, bool negated) {
  std::string_view name = in_.rest().substr(0, 1);
  if (in_.take("{")) {
    negated ^= in_.take("^");
    name = in_.rest().substr(0, in_.rest().find('}'));
    in_.skip(name.size());
    if (!in_.take("}")) malformed(start, "this property's { is never closed; end it with }");
  } else {
    in_.skip(name.size());
  }
  if (const std::optional<std::string_view> denied = charset::denied_property(name)) {
    name = *denied;
    negated = !negated;
  }
  const auto folded = flags_.ignore_case ? folded_properties_.find(name) : folded_properties_.end();
  if (folded != folded_properties_.end()) return finished(folded->second, negated);
  std::optional<CharSet> set = charset::property(name);
  if (!set) {
    malformed(start,
              "unknown property; name a category, script or binary property, as in "
              "\\p{Lu}, \\p{Greek} or \\p{Emoji}");
  }
  if (!unicode_) set = finished(*set, false) & CharSet(0, 0x7F);
  if (!flags_.ignore_case) return finished(*set, negated);
  return finished(folded_properties_[name] = charset::fold_case(*set, unicode_), negated);
}

char32_t ClassReader::character_escape(std::optional<std::size_t> groups) {
  const std::size_t start = in_.offset();
  in_.skip();
  if (in_.done())
    malformed(start, "the pattern ends in a backslash; for the character, write \\\\");
  if (groups && at_backreference(*groups)) {
    unsupported(start, "a backreference", instead_of_backreference);
  }
  if (is_octal(in_.peek())) return checked(*digits(8, 1, 3), start);
  const bool is_ignored = groups && flags_.extended && in_.at_pattern_space();
  const char32_t letter = in_.character();
  if (letter >= 0x80) {
    malformed(start, is_ignored ? "only ASCII is ever escaped; put this character in brackets"
                                : "only ASCII is ever escaped; leave this backslash out");
  }
  if (!is_letter(letter)) return letter;
  if (const std::optional<char32_t> numbered = numbered_character(letter, start)) return *numbered;
  const std::size_t control = std::string_view("nrtfvae").find(static_cast<char>(letter));
  if (control != std::string_view::npos) return U"\n\r\t\f\v\a\x1B"[control];
  if (groups) refuse_foreign_escape(letter, start);
  malformed(start,
            std::string(in_.since(start)) + " means nothing here; for a backslash, write \\\\");
}

// The character of an escape that gives it by number or by key; nothing for another `letter`.
std::optional<char32_t> ClassReader::numbered_character(char32_t letter, std::size_t start) {
  const auto valid = [&](std::optional<char32_t> value, const char* form) {
    if (!value) malformed(start, form);
    return checked(*value, start);
  };
  switch (letter) {
    case 'x':
      return valid(in_.peek() == '{' ? braced_number(16) : digits(16, 2, 2),
                   R"(\x takes two hex digits, or any number in braces, as in \x0A or \x{3B1})");
    case 'u':
      return valid(in_.peek() == '{' ? braced_number(16) : utf16_character(),
                   R"(\u takes four hex digits, or any number in braces, as in \u000A or \u{3B1})");
    case 'o':
      return valid(braced_number(8), R"(\o takes octal digits in braces, as in \o{101})");
    case 'N':
      if (!in_.rest().starts_with("{U+")) return std::nullopt;
      return valid(braced_number(16, "{U+"), R"(\N{U+ takes hex digits, as in \N{U+3B1})");
    case 'c': {
      if (in_.peek() < ' ' || in_.peek() > '~') {
        malformed(start, R"(\c takes a printable ASCII character, as in \cA)");
      }
      const char32_t key = in_.character();
      return (is_letter(key) ? key & ~U' ' : key) ^ 0x40;
    }
    default:
      return std::nullopt;
  }
}

// A number past the last code point reads as one more than that.
std::optional<char32_t> ClassReader::digits(char32_t base, std::size_t least, std::size_t most) {
  char32_t value = 0;
  std::size_t count = 0;
  for (; count < most && hex_value(in_.peek()).value_or(base) < base; ++count, in_.skip()) {
    value = std::min<char32_t>(base * value + *hex_value(in_.peek()), charset::invalid);
  }
  return count >= least ? std::optional(value) : std::nullopt;
}

std::optional<char32_t> ClassReader::braced_number(char32_t base, std::string_view opening) {
  if (!in_.take(opening)) return std::nullopt;
  const std::optional<char32_t> value = digits(base, 1, in_.rest().size());
  return in_.take("}") ? value : std::nullopt;
}

// Four hex digits and, if those are a leading surrogate, the \uHHHH that completes the pair.
std::optional<char32_t> ClassReader::utf16_character() {
  const std::optional<char32_t> lead = digits(16, 4, 4);
  if (!lead || *lead >> 10 != 0xD800 >> 10 || !in_.take("\\u")) return lead;
  const char32_t trail = digits(16, 4, 4).value_or(0);
  return trail >> 10 == 0xDC00 >> 10 ? 0x10000 + ((*lead & 0x3FF) << 10 | (trail & 0x3FF)) : *lead;
}

// \0 is always octal. Other digits are where RE2 and PCRE2 both take them so: there are two or
// more, and read as a decimal number they name no group so far.
bool ClassReader::at_backreference(std::size_t groups) const {
  if (!is_digit(in_.peek()) || in_.peek() == '0') return false;
  std::size_t decimal = 0;
  for (std::size_t at = 0; at < 9 && is_digit(in_.peek(at)); ++at) {
    decimal = 10 * decimal + in_.peek(at) - '0';
  }
  return !is_octal(in_.peek()) || !is_octal(in_.peek(1)) || decimal <= groups;
}

char32_t ClassReader::checked(char32_t character, std::size_t start) const {
  if (!unicode_ && character > 0xFF) {
    malformed(start, "with unicode off a character is a byte, so \\xFF is the last");
  }
  if (character >= charset::invalid) malformed(start, "the last code point is \\x{10FFFF}");
  if (character >= 0xD800 && character <= 0xDFFF) {
    malformed(start, "a surrogate is not a character; write the code point that the pair encodes");
  }
  return character;
}

}  // namespace brzo::syntax
