// Vectorised passes over a text: looking for NUL, CR and invalid UTF-8, and counting a byte.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace brzo::command {

inline constexpr std::size_t cache_line = 64;

struct Survey {
  bool has_nul = false;
  bool has_return = false;
  // The offset of the first byte that cannot stand where it does in UTF-8.
  std::optional<std::size_t> invalid;
};

// The text ends with an ASCII byte, so that its last character is not cut short.
Survey survey(std::string_view text, bool check_utf8);

std::size_t count_byte(std::string_view text, char byte);
// The offset just past the last `byte` of a text, or 0 if it has none.
std::size_t after_last(std::string_view text, char byte);

// The length of the UTF-8 character that starts a non-empty text, or 0 if none does.
std::size_t character_size(std::string_view text);

}  // namespace brzo::command
