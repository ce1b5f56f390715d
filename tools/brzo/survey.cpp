// These loops have no branch and keep to 8-bit values, so that the compiler vectorises them.
#include "survey.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#if defined(__x86_64__) && defined(__GLIBC__)
#define BRZO_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define BRZO_VECTORISED
#endif

namespace brzo::command {
namespace {
using Byte = std::uint8_t;

constexpr Byte mask(bool condition) { return condition ? 0xFF : 0; }

// Non-zero if UTF-8 forbids `byte` after the three bytes before it, the nearest first.
[[gnu::always_inline]] inline Byte misplaced(Byte byte, Byte back1, Byte back2, Byte back3) {
  const Byte expected = mask(back1 >= 0xC0) | mask(back2 >= 0xE0) | mask(back3 >= 0xF0);
  const Byte continuation = mask((byte & 0xC0) == 0x80);
  const Byte never = mask(byte >= 0xF5) | mask((byte & 0xFE) == 0xC0);
  // E0 and F0 rule out overlong forms, ED surrogates, and F4 what lies past U+10FFFF.
  const Byte three_bytes = mask(back1 == (byte >= 0xA0 ? Byte{0xED} : Byte{0xE0}));
  const Byte four_bytes = mask(back1 == (byte >= 0x90 ? Byte{0xF4} : Byte{0xF0}));
  return (expected ^ continuation) | never | three_bytes | four_bytes;
}

bool is_misplaced(std::string_view text, std::size_t at) {
  const auto back = [&](std::size_t steps) -> Byte { return at < steps ? 0 : text[at - steps]; };
  return misplaced(back(0), back(1), back(2), back(3)) != 0;
}

struct Extremes {
  Byte lowest, nearest_to_return, highest;
};

BRZO_VECTORISED Extremes extremes(const Byte* bytes, std::size_t size) {
  Byte lowest = 0xFF, nearest_to_return = 0xFF, highest = 0;
  for (std::size_t at = 0; at < size; ++at) {
    lowest = std::min(lowest, bytes[at]);
    nearest_to_return = std::min<Byte>(nearest_to_return, bytes[at] ^ '\r');
    highest = std::max(highest, bytes[at]);
  }
  return {lowest, nearest_to_return, highest};
}

// Reads three bytes before `bytes` too.
BRZO_VECTORISED bool any_misplaced(const Byte* bytes, std::size_t size) {
  Byte found = 0;
  for (const Byte* at = bytes; at != bytes + size; ++at) {
    found |= misplaced(at[0], at[-1], at[-2], at[-3]);
  }
  return found != 0;
}

// The first misplaced byte in [from, to).
std::optional<std::size_t> find_misplaced(std::string_view text, std::size_t from, std::size_t to) {
  for (std::size_t at = from; at < to; ++at) {
    if (at == std::max<std::size_t>(from, 3) &&
        !any_misplaced(reinterpret_cast<const Byte*>(text.data()) + at, to - at)) {
      break;
    }
    if (is_misplaced(text, at)) return at;
  }
  return std::nullopt;
}

BRZO_VECTORISED std::size_t newlines(const char* bytes, std::size_t size) {
  constexpr std::size_t run = 224;  // Whole vectors, and a count that fits in a byte.
  std::size_t total = 0;
  for (std::size_t start = 0; start < size; start += run) {
    const std::size_t end = std::min(size, start + run);
    Byte count = 0;
    for (std::size_t at = start; at < end; ++at) count += static_cast<Byte>(bytes[at] == '\n');
    total += count;
  }
  return total;
}

}  // namespace

Survey survey(std::string_view text, bool check_utf8) {
  constexpr std::size_t chunk = 2048;
  Survey result;
  for (std::size_t from = 0; from < text.size(); from += chunk) {
    const std::size_t to = std::min(text.size(), from + chunk);
    const Extremes found = extremes(reinterpret_cast<const Byte*>(text.data()) + from, to - from);
    result.has_nul |= found.lowest == 0;
    result.has_return |= found.nearest_to_return == 0;
    if (!check_utf8 || result.invalid) continue;
    // ASCII can be misplaced only where it follows something else.
    if (found.highest >= 0x80) {
      result.invalid = find_misplaced(text, from, to);
    } else if (is_misplaced(text, from)) {
      result.invalid = from;
    }
  }
  return result;
}

std::size_t count_newlines(std::string_view text) { return newlines(text.data(), text.size()); }

std::size_t character_size(std::string_view text) {
  const auto size = static_cast<std::size_t>(std::countl_one(static_cast<Byte>(text[0])));
  if (size == 0) return 1;
  if (size > text.size()) return 0;
  for (std::size_t at = 0; at < size; ++at) {
    if (is_misplaced(text, at)) return 0;
  }
  return size;
}

}  // namespace brzo::command
