// A rough model of text. It steers only the choice of scans, never an answer.
#include "charset/byte_set.hpp"

#include <algorithm>
#include <string_view>

namespace brzo::charset {
namespace {

// A pattern in some script is mostly run on text in that script, so each script's bytes are as
// common as they would be there, and the chances add up to more than 1.
constexpr std::array<float, 256> byte_chances() {
  std::array<float, 256> chances{};
  const auto fill = [&](unsigned first, unsigned last, float chance) {
    for (unsigned byte = first; byte <= last; ++byte) chances[byte] = chance;
  };
  const auto each = [&](std::string_view bytes, float chance) {
    for (const char byte : bytes) chances[static_cast<std::uint8_t>(byte)] = chance;
  };
  fill(0x00, 0xFF, 0.0001F);
  fill('!', '~', 0.001F);
  fill('0', '9', 0.004F);
  each("01-_'\"()=:/\t\r", 0.006F);
  each(".,", 0.014F);
  each("\n", 0.025F);
  each(" ", 0.16F);
  // Letters from the most common to the least; each is a fixed part as common as the one before.
  float chance = 0.085F;
  for (const char letter : std::string_view("etaoinsrhldcumfpgywbvkxjqz")) {
    chances[static_cast<std::uint8_t>(letter)] = chance;
    chances[static_cast<std::uint8_t>(letter - 32)] = 0.0007F + chance / 20;
    chance *= chance > 0.008F ? 0.89F : 0.62F;
  }
  // In Cyrillic, the last byte of a small letter; in other scripts later bytes are about even.
  fill(0x80, 0xBF, 0.007F);
  chance = 0.045F;
  for (const char16_t letter : std::u16string_view(u"оеаинтсрвлкмдпуяыь")) {
    chances[0x80 | (letter & 0x3F)] = chance;
    chance *= 0.91F;
  }
  fill(0xC2, 0xC5, 0.02F);
  fill(0xCE, 0xDB, 0.2F);
  fill(0xE0, 0xE1, 0.15F);
  fill(0xE2, 0xE2, 0.005F);
  fill(0xE3, 0xED, 0.06F);
  fill(0xEF, 0xF0, 0.005F);
  return chances;
}

constexpr std::array<float, 256> chances = byte_chances();

constexpr std::array<double, 4> word_chances = [] {
  std::array<double, 4> sums{};
  for (unsigned byte = 0; byte < 256; ++byte) sums[byte / 64] += chances[byte];
  return sums;
}();

}  // namespace

double chance_of(unsigned byte) { return chances[byte]; }

double ByteSet::chance() const {
  double sum = 0;
  for (unsigned word = 0; word < 4; ++word) {
    // Of a word that is nearly full, the bytes that it lacks are the fewer.
    const bool is_dense = std::popcount(words_[word]) > 32;
    double part = 0;
    for (std::uint64_t left = is_dense ? ~words_[word] : words_[word]; left != 0; left &= left - 1)
      part += chances[64 * word + static_cast<unsigned>(std::countr_zero(left))];
    sum += is_dense ? word_chances[word] - part : part;
  }
  return std::min(sum, 1.0);
}

double ByteSet::chance_among_ascii() const {
  double sum = 0;
  for_each([&](unsigned byte) { sum += byte < 0x80 ? chances[byte] : 0.00002; });
  return std::min(sum, 1.0);
}

}  // namespace brzo::charset
