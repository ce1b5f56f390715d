// Strings as sequences.
#include "scan/sequence.hpp"

#include <algorithm>

namespace brzo::scan {

Sequences sequences_of(std::span<const std::string_view> strings, bool folds) {
  Sequences out;
  std::array<std::uint16_t, 256> numbers{};  // One more than the set of each byte so far.
  for (const std::string_view string : strings) {
    Sequence& sequence = out.list.emplace_back();
    for (const char each : string.substr(0, max_sequence)) {
      const auto byte = static_cast<std::uint8_t>(each);
      if (numbers[byte] == 0) {
        ByteSet& set = out.sets.emplace_back();
        set.add(byte);
        if (folds && (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') set.add(byte ^ 0x20);
        out.chances.push_back(set.chance());
        numbers[byte] = static_cast<std::uint16_t>(out.sets.size());
      }
      sequence.sets[sequence.length++] = static_cast<std::uint16_t>(numbers[byte] - 1);
    }
  }
  return out;
}

}  // namespace brzo::scan
