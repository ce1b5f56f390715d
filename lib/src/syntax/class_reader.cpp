// Escapes, properties and classes in brackets. Case is folded before a set is negated.
#include "syntax/class_reader.hpp"

#include <boost/container/flat_set.hpp>

#include "charset/unicode.hpp"
#include "syntax/foreign.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;
using charset::Range;

std::optional<char32_t> hex_value(char32_t byte) {
  if (is_digit(byte)) return byte - '0';
  const char32_t lower = byte | 0x20;
  if (lower >= 'a' && lower <= 'f') return lower - 'a' + 10;
  return std::nullopt;
}

bool is_octal(char32_t byte) { return byte >= '0' && byte <= '7'; }

}  // namespace

bool ClassReader::at_class_escape() const {
  const char32_t letter = in_.peek(1) | 0x20;
  return in_.peek() == '\\' && (letter == 'd' || letter == 'w' || letter == 's' || letter == 'p');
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
  if (in_.peek(1) == 'b') malformed(in_.offset(), "\\b is not a character; a backspace is \\x08");
  return character_escape(std::nullopt);
}

CharSet ClassReader::class_escape() {
  const std::size_t start = in_.offset();
  const char32_t letter = in_.peek(1) | 0x20;
  const bool negated = letter != in_.peek(1);
  in_.skip(2);
  if (letter == 'p') return property(start, negated);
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
    if (!in_.take("}")) malformed(start, "this property's { is never closed");
  } else {
    in_.skip(name.size());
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
    unsupported(start, "a backreference", "capture both parts, and compare them afterward");
  }
  if (is_octal(in_.peek())) return octal_escape(start);
  const bool is_ignored = groups && flags_.extended && in_.at_pattern_space();
  const char32_t letter = in_.character();
  if (letter >= 0x80) {
    malformed(start, is_ignored ? "only ASCII is ever escaped; put this character in brackets"
                                : "only ASCII is ever escaped; leave this backslash out");
  }
  if (!is_letter(letter)) return letter;
  if (letter == 'x') return hex_escape(start);
  const std::size_t control = std::string_view("nrtfvae").find(static_cast<char>(letter));
  if (control != std::string_view::npos) return U"\n\r\t\f\v\a\x1B"[control];
  refuse_foreign_escape(letter, start, !groups);
  malformed(start,
            std::string(in_.since(start)) + " means nothing here; for a backslash, write \\\\");
}

char32_t ClassReader::hex_escape(std::size_t start) {
  const bool braced = in_.take("{");
  char32_t value = 0;
  std::size_t digits = 0;
  for (; (braced || digits < 2) && hex_value(in_.peek()); ++digits, in_.skip()) {
    value = std::min<char32_t>(16 * value + *hex_value(in_.peek()), charset::invalid);
  }
  if (braced ? digits == 0 || !in_.take("}") : digits < 2) {
    malformed(start, "\\x takes two hex digits, or any number in braces, as in \\x0A or \\x{3B1}");
  }
  return checked(value, start);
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

char32_t ClassReader::octal_escape(std::size_t start) {
  char32_t value = 0;
  for (int digits = 0; digits < 3 && is_octal(in_.peek()); ++digits) {
    value = 8 * value + in_.character() - '0';
  }
  return checked(value, start);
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
