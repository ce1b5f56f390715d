// What every kind of stream keeps of its input.
#pragma once

#include <string_view>

#include "charset/utf8.hpp"
#include "search/compiled.hpp"

namespace brzo::search {

// The bytes that are kept before a place, since assertions there see the character before it.
inline constexpr std::size_t stream_context = 4;

inline std::string_view whole_characters(const Compiled& regex, std::string_view text) {
  if (regex.options().unicode) text.remove_suffix(charset::unfinished_bytes(text));
  return text;
}

// How much of a stream must be kept before a place, for assertions and lookbehinds to see.
class Retention {
 public:
  explicit Retention(const Compiled& regex)
      : behind_(regex.plan().looks ? regex.analysis().facts().behind : plan::Extent{}),
        context_(stream_context * (1 + regex.variants().near)) {}

  // The offset in the text from which it is needed. The text starts at `base` in the stream, and
  // `at` never moves back.
  std::size_t needed_from(std::string_view text, std::uint64_t base, std::size_t at);
  // Whether a text may need to be kept without end.
  bool is_endless() const { return behind_.most == plan::any_length; }

 private:
  plan::Extent behind_;
  std::size_t context_;  // It holds the origin, for as long as that is near.
  // The last byte that no lookbehind can pass, of those before `scanned_`.
  std::uint64_t barrier_ = 0, scanned_ = 0;
};

// The error for a stream that would have to keep more than it may.
[[noreturn]] void throw_past_limit(std::string_view what, std::size_t limit);

}  // namespace brzo::search
