// The checksum that ends a saved regex. docs/format.md defines it, and it may never change.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace brzo::table {

template <class Word>
Word little_endian(const char* bytes) {
  Word word = 0;
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(&word, bytes, sizeof word);
  } else {
    for (std::size_t at = sizeof word; at-- > 0;)
      word = word << 8 | static_cast<std::uint8_t>(bytes[at]);
  }
  return word;
}

// Each step is one-to-one, so a change within any one word always changes the result.
inline std::uint64_t checksum(std::string_view bytes) {
  const auto step = [](std::uint64_t sum, std::uint64_t word) {
    return std::rotl((sum ^ word) * 0x9E3779B97F4A7C15, 29);
  };
  std::array<std::uint64_t, 4> sums{1, 2, 3, 4};
  std::size_t at = 0;
  for (; at + 32 <= bytes.size(); at += 32) {
    for (std::size_t lane = 0; lane < 4; ++lane) {
      sums[lane] = step(sums[lane], little_endian<std::uint64_t>(&bytes[at + 8 * lane]));
    }
  }
  std::uint64_t result = bytes.size();
  for (const std::uint64_t sum : sums) result = step(result, sum);
  for (; at < bytes.size(); ++at) result = step(result, static_cast<std::uint8_t>(bytes[at]));
  return result;
}

}  // namespace brzo::table
