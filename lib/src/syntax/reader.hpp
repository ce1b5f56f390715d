// A place in a pattern's text, and the errors that point to one.
#pragma once

#include <algorithm>
#include <brzo/error.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "charset/utf8.hpp"
#include "syntax/limits.hpp"
#include "syntax/tree.hpp"

namespace brzo::syntax {

[[noreturn]] inline void malformed(std::size_t offset, const std::string& message) {
  throw Error(Error::Kind::syntax, message, offset);
}

// `instead` is another way to say it, if there is one.
[[noreturn]] inline void unsupported(std::size_t offset, std::string_view construct,
                                     std::string_view instead = {}) {
  std::string message = std::string(construct) + " is not supported";
  if (!instead.empty()) message.append("; ").append(instead);
  throw Error(Error::Kind::unsupported, message, offset);
}

[[noreturn]] inline void no_lazy_repeats(std::size_t offset) {
  malformed(offset,
            "the boolean syntax takes the longest match, so no repeat is lazy; to stop "
            "at the first x, write (?>.*?x) or ~((?s).*x.*)x");
}

constexpr bool is_digit(char32_t byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_letter(char32_t byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }
constexpr bool is_space(char32_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
// What the flag x passes over: Unicode's Pattern_White_Space.
constexpr bool is_pattern_space(char32_t character) {
  return is_space(character) || character == 0x85 || character == 0x200E || character == 0x200F ||
         character == 0x2028 || character == 0x2029;
}

// How often a repeat goes round.
struct Count {
  std::uint32_t min, max;
};

inline Count checked_count(std::size_t min, std::optional<std::size_t> max, std::size_t offset) {
  limits::count.check(std::max(min, max.value_or(0)), offset);
  if (max && *max < min) malformed(offset, "this count is backward; put the smaller number first");
  return {static_cast<std::uint32_t>(min), static_cast<std::uint32_t>(max.value_or(unbounded))};
}

class Reader {
 public:
  // What `peek` gives past the end.
  static constexpr char32_t end = ~char32_t{0};

  Reader(std::string_view text, bool unicode) : text_(text), unicode_(unicode) {}

  bool done() const { return at_ == text_.size(); }
  std::size_t offset() const { return at_; }
  std::string_view rest() const { return text_.substr(at_); }
  std::string_view since(std::size_t start) const { return text_.substr(start, at_ - start); }
  void move_to(std::size_t offset) { at_ = offset; }
  void skip(std::size_t bytes = 1) { at_ += bytes; }

  // A byte that is still to come.
  char32_t peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? static_cast<std::uint8_t>(text_[at_ + ahead]) : end;
  }

  // Passes over `expected` if that comes next.
  bool take(std::string_view expected) {
    if (!rest().starts_with(expected)) return false;
    at_ += expected.size();
    return true;
  }

  // The next character, of which there must be one.
  char32_t character() {
    if (!unicode_) return static_cast<std::uint8_t>(text_[at_++]);
    const charset::Decoded unit = charset::decode(text_, at_);
    if (unit.character == charset::invalid) {
      malformed(at_, "the pattern is not valid UTF-8; to match bytes, turn unicode off");
    }
    at_ += unit.length;
    return unit.character;
  }

  // One beyond ASCII.
  bool at_wide_space() const {
    return unicode_ && !done() && peek() >= 0x80 &&
           is_pattern_space(charset::decode(text_, at_).character);
  }

  void skip_spaces() {
    while (is_space(peek())) ++at_;
  }

  // Reads {n}, {n,} or {n,m}, with any spaces in it, if that is what the `{` here opens.
  std::optional<Count> spaced_count() {
    const std::size_t start = at_++;
    const std::optional<std::uint32_t> min = number(true);
    const std::optional<std::uint32_t> max = take(",") ? number(true) : min;
    if (!min || !take("}")) {
      at_ = start;
      return std::nullopt;
    }
    return checked_count(*min, max, start);
  }

  // A decimal number. One past 100 million reads as that.
  std::optional<std::uint32_t> number(bool spaced) {
    std::optional<std::uint32_t> value;
    for (;; ++at_) {
      if (spaced) skip_spaces();
      if (!is_digit(peek())) return value;
      value = std::min<std::uint32_t>(10 * value.value_or(0) + peek() - '0', 100'000'000);
    }
  }

 private:
  std::string_view text_;
  std::size_t at_ = 0;
  bool unicode_;
};

}  // namespace brzo::syntax
