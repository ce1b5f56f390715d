// A backslash, and then a sign, a letter or digits.
#include "syntax/escapes.hpp"

namespace brzo::syntax {
namespace {
using Numbers = Dialect::Numbers;

std::optional<char32_t> hex_value(char32_t byte) {
  if (is_digit(byte)) return byte - '0';
  const char32_t lower = byte | 0x20;
  if (lower >= 'a' && lower <= 'f') return lower - 'a' + 10;
  return std::nullopt;
}

bool is_octal(char32_t byte) { return byte >= '0' && byte <= '7'; }

class Escape {
 public:
  Escape(ParseState& state, bool in_brackets)
      : state_(state),
        in_(state.in),
        dialect_(*state.dialect),
        numbers_(dialect_.numbers),
        start_(in_.offset()),
        in_brackets_(in_brackets) {}

  char32_t read() {
    in_.skip();
    if (in_.done())
      malformed(start_, "the pattern ends in a backslash; for the character, write \\\\");
    if (is_octal(in_.peek())) return octal();
    const bool is_ignored = !in_brackets_ && state_.has(flag::extended) && in_.at_wide_space();
    const char32_t letter = in_.character();
    if (letter >= 0x80 && !dialect_.escapes_any) {
      malformed(start_, is_ignored ? "only ASCII is ever escaped; put this character in brackets"
                                   : "only ASCII is ever escaped; leave this backslash out");
    }
    if (!is_letter(letter) && (!is_digit(letter) || numbers_ != Numbers::fixed)) return letter;
    if (is_one_of(letter, dialect_.numbered)) {
      if (const std::optional<char32_t> value = numbered(letter)) return *value;
    }
    if (is_one_of(letter, dialect_.controls))
      return U"\n\r\t\f\v\a\x1B"[std::string_view("nrtfvae").find(static_cast<char>(letter))];
    if (dialect_.plain_letters || (in_brackets_ && is_one_of(letter, dialect_.plain_in_brackets)))
      return letter;
    malformed(start_,
              std::string(in_.since(start_)) + " means nothing here; for a backslash, write \\\\");
  }

 private:
  char32_t octal() {
    const char32_t value = *digits(8, 1, 3);
    if (value > 0xFF && numbers_ == Numbers::fixed)
      malformed(start_, R"(an octal escape ends at \377)");
    return numbers_ == Numbers::raw_bytes ? from_bytes(value) : checked(value);
  }

  // Nothing if the letter turns out to begin no number.
  std::optional<char32_t> numbered(char32_t letter) {
    if (numbers_ == Numbers::fixed) return fixed(letter);
    if (numbers_ == Numbers::raw_bytes) return raw(letter);
    switch (letter) {
      case 'x':
        return valid(
            in_.peek() == '{' ? braced(16) : digits(16, numbers_ == Numbers::spaced ? 1 : 2, 2),
            R"(\x takes two hex digits, or any number in braces, as in \x0A or \x{3B1})");
      case 'u':
        return valid(
            in_.peek() == '{' ? braced(16) : utf16(),
            R"(\u takes four hex digits, or any number in braces, as in \u000A or \u{3B1})");
      case 'o':
        return valid(braced(8), R"(\o takes octal digits in braces, as in \o{101})");
      case 'N':
        return named();
      default: {
        const char32_t key = control_key();
        return (is_letter(key) ? key & ~U' ' : key) ^ 0x40;
      }
    }
  }

  std::optional<char32_t> named() {
    const Reader before = in_;
    if (!in_.take("{")) return std::nullopt;
    pass_blanks();
    const bool is_number = in_.take("U+");
    in_ = before;
    if (numbers_ == Numbers::spaced && (!is_number || !state_.options.unicode))
      malformed(start_, R"(braces after \N hold a count or, with unicode on, U+ and hex digits)");
    if (!is_number && in_brackets_) return std::nullopt;
    if (!is_number) refuse_name();
    return valid(braced(16, "U+"), R"(\N{U+ takes hex digits, as in \N{U+3B1})");
  }

  [[noreturn]] void refuse_name() const {
    unsupported(start_, "a named character \\N{...}",
                numbers_ == Numbers::fixed ? "write the character, or \\u and its number"
                                           : "write \\x{...}, or a count as in \\N{0,2}");
  }

  std::optional<char32_t> fixed(char32_t letter) {
    if (letter != 'x' && !state_.options.unicode) return std::nullopt;
    if (letter == 'N' && in_.peek() == '{') refuse_name();
    if (letter == 'N') return std::nullopt;
    const std::size_t count = letter == 'x' ? 2 : letter == 'u' ? 4 : 8;
    return valid(digits(16, count, count), R"(\x takes two hex digits, \u four and \U eight)");
  }

  std::optional<char32_t> raw(char32_t letter) {
    const bool is_key = letter == 'c' || letter == 'C' || letter == 'M';
    if (is_key && letter != 'c' && !in_.take("-"))
      malformed(start_, R"(\C and \M take - and a key, as in \C-a)");
    if (is_key && !in_.done() &&
        (letter == 'M' || !is_one_of(in_.peek() | 0x20, "?abcdefghijklmnopqrstuvwxyz")))
      unsupported(start_, "a meta character, or a control one that is no letter's,",
                  "write \\x{...}");
    if (is_key) return in_.take("?") ? 0x7F : control_key() & 0x1F;
    const char32_t base = letter == 'o' ? 8 : 16;
    if (letter != 'u' && in_.peek() == '{' && hex_value(in_.peek(1)).value_or(base) < base) {
      in_.skip();
      const std::optional<char32_t> value = digits(base, 1, base == 8 ? 11 : 8);
      if (in_.peek() == ' ' || in_.peek() == '\n')
        unsupported(start_, "a list of characters in one escape", "write an escape for each");
      return valid(in_.take("}") ? value : std::nullopt, R"(braces take a number, as in \x{3B1})");
    }
    if (letter == 'o' || in_.done() || (letter == 'x' && in_.peek() == '{')) return std::nullopt;
    if (letter == 'u') return valid(digits(16, 4, 4), R"(\u takes four hex digits, as in \u000A)");
    return from_bytes(*digits(16, 0, 2));
  }

  // The character whose UTF-8 is this byte and those of the next escapes.
  char32_t from_bytes(char32_t first) {
    if (first < 0x80 || (first <= 0xFF && !state_.options.unicode)) return first;
    const bool leads = first >= 0xC2 && first <= 0xF4;
    if (first > 0xFF || (in_brackets_ && !leads))
      unsupported(start_, "a byte that begins no character",
                  R"(for a code point write braces, as in \x{FF})");
    std::string bytes(1, static_cast<char>(first));
    while (leads && bytes.size() < charset::sequence_length(static_cast<std::uint8_t>(first))) {
      const bool is_hex = in_.take("\\x");
      if (!is_hex && (!is_octal(in_.peek(1)) || !in_.take("\\"))) break;
      bytes += static_cast<char>(is_hex ? *digits(16, 0, 2) : *digits(8, 1, 3));
    }
    const char32_t character = charset::decode(bytes, 0).character;
    if (character != charset::invalid) return character;
    if (in_brackets_ && bytes.size() > 1)
      unsupported(start_, "a byte that is no part of a character");
    malformed(start_, R"(these bytes are not UTF-8; for a code point write braces, as in \x{E9})");
  }

  char32_t control_key() {
    if (in_.peek() < ' ' || in_.peek() > '~')
      malformed(start_, R"(\c takes a printable ASCII character, as in \cA)");
    return in_.character();
  }

  // A number past the last code point reads as one more than that.
  std::optional<char32_t> digits(char32_t base, std::size_t least, std::size_t most) {
    char32_t value = 0;
    std::size_t count = 0;
    for (; count < most && hex_value(in_.peek()).value_or(base) < base; ++count, in_.skip()) {
      value = std::min<char32_t>(base * value + *hex_value(in_.peek()), charset::invalid);
    }
    return count >= least ? std::optional(value) : std::nullopt;
  }

  void pass_blanks() {
    if (numbers_ == Numbers::spaced) state_.pass_blanks();
  }

  std::optional<char32_t> braced(char32_t base, std::string_view prefix = "") {
    if (!in_.take("{")) return std::nullopt;
    pass_blanks();
    in_.take(prefix);
    pass_blanks();
    const std::optional<char32_t> value = digits(base, 1, in_.rest().size());
    pass_blanks();
    return in_.take("}") ? value : std::nullopt;
  }

  // Four hex digits and, if those are a leading surrogate, the \uHHHH that completes the pair.
  std::optional<char32_t> utf16() {
    const std::optional<char32_t> lead = digits(16, 4, 4);
    if (!lead || *lead >> 10 != 0xD800 >> 10 || !in_.take("\\u")) return lead;
    const char32_t trail = digits(16, 4, 4).value_or(0);
    return trail >> 10 == 0xDC00 >> 10 ? 0x10000 + ((*lead & 0x3FF) << 10 | (trail & 0x3FF))
                                       : *lead;
  }

  char32_t valid(std::optional<char32_t> value, const char* form) const {
    if (!value) malformed(start_, form);
    return checked(*value);
  }

  char32_t checked(char32_t character) const {
    if (!state_.options.unicode && character > 0xFF)
      malformed(start_, "with unicode off a character is a byte, so \\xFF is the last");
    if (numbers_ == Numbers::raw_bytes) return character;
    if (character >= charset::invalid) malformed(start_, "the last code point is \\x{10FFFF}");
    if (character >= 0xD800 && character <= 0xDFFF && numbers_ != Numbers::fixed)
      malformed(start_,
                "a surrogate is not a character; write the code point that the pair encodes");
    return character;
  }

  ParseState& state_;
  Reader& in_;
  const Dialect& dialect_;
  Numbers numbers_;
  std::size_t start_;
  bool in_brackets_;
};

}  // namespace

char32_t read_character_escape(ParseState& state, bool in_brackets) {
  return Escape(state, in_brackets).read();
}

}  // namespace brzo::syntax
