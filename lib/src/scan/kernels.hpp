// The vector kernels. One source is compiled once for each instruction set, so no function here
// is shared between files: it could reach an older processor in a newer one's encoding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "scan/first_path/steps.hpp"
#include "table/exits.hpp"

namespace brzo::scan {

inline constexpr std::size_t max_probes = 5;
inline constexpr std::size_t max_sequence = 32;

// How a probe tests its byte. Each lets fewer bytes through than the one before, and costs more.
enum class Test : std::uint8_t { values, low_nibbles, nibbles };
inline constexpr std::size_t test_count = 3;

// A test of one byte of a sequence.
struct Probe {
  std::uint8_t low[16], high[16];  // By nibble, the buckets that allow it.
  std::uint8_t ignored, value;  // Or, for all buckets: the byte with `ignored` set must be `value`.
  std::uint8_t offset;
};

// Up to eight buckets of byte sequences, a bit for each.
struct Buckets {
  Probe probes[max_probes];
  std::size_t shortest, longest;
  // The probes read so many bytes from a place. A shorter sequence allows any past its end.
  std::size_t reach;
  const std::uint8_t* allowed;  // For each offset and byte, the buckets that allow it.
  // Or, if that is null, there is one string: a byte with `ignored` set must be its `value`.
  std::uint8_t ignored[max_sequence], values[max_sequence];
  std::uint8_t ended[max_sequence + 1];  // By length, the buckets that are no longer.
};

// Whether the one string lies at a place. Each file has a copy, in its own instructions.
static inline bool has_string_at(const Buckets& buckets, const std::uint8_t* place) {
  const auto differ = [&](auto word, std::size_t at) {
    decltype(word) ignored = 0;
    decltype(word) value = 0;
    std::memcpy(&word, place + at, sizeof word);
    std::memcpy(&ignored, buckets.ignored + at, sizeof word);
    std::memcpy(&value, buckets.values + at, sizeof word);
    return static_cast<std::uint64_t>((word | ignored) ^ value);
  };
  const std::size_t size = buckets.longest;
  if (size < 4)
    return (differ(std::uint8_t{}, 0) | differ(std::uint8_t{}, size / 2) |
            differ(std::uint8_t{}, size - 1)) == 0;
  if (size < 8) return (differ(std::uint32_t{}, 0) | differ(std::uint32_t{}, size - 4)) == 0;
  std::uint64_t wrong = differ(std::uint64_t{}, size - 8);
  for (std::size_t at = 0; at + 8 < size; at += 8) wrong |= differ(std::uint64_t{}, at);
  return wrong == 0;
}

// A prefilter gives up once its false places, at this many bytes each, outweigh the text passed.
inline constexpr std::size_t bytes_per_miss = 20;
inline constexpr std::size_t free_misses = 100;
// It uses all its probes for so many bytes, and then sees if the first will do alone.
inline constexpr std::ptrdiff_t first_stretch = 1024;

// No sequence lies whole before `at`.
struct Hit {
  const std::uint8_t* at;  // Null if there is none.
  unsigned buckets;        // Zero if the prefilter has given up.
};

// The kernels for one test and one number of probes.
struct BucketKernels {
  struct ByProbes;

  // The first place in [at, end) where some bucket's sequence lies whole.
  Hit (*find)(const Buckets&, const std::uint8_t* at, const std::uint8_t* end);
  // Whether any of so many places, of which there is at least one, passes the probes.
  bool (*any)(const Buckets&, const std::uint8_t* at, std::size_t places) noexcept;
  // Writes those of the first `size` places that pass the probes, and returns how many they are.
  // `size` is a multiple of 64. It may write four more, and it reads as far as the probes do.
  std::size_t (*list)(const Buckets&, const std::uint8_t* text, std::size_t size,
                      std::uint16_t* places);
};
struct BucketKernels::ByProbes {
  BucketKernels with[max_probes];  // By the number of probes less one.
};

// A pair of bytes has an entry of two words, the second zero, and a zero word lies before the first
// entry. Six bits of each byte count, so that the two cases of a letter are alike. Where every
// pair is read, a multiple of the next byte's bits is added to the second's.
inline constexpr std::size_t pair_bits = 6, pair_lag = 6;
inline constexpr unsigned pair_low_bits = 0x1F, pair_high_bit = 0x40, pair_blend = 11;

// How far a scan for pairs has come.
struct PairScan {
  unsigned top_bit;  // 0x80 if that bit of a pair's first byte counts too, as the entry's highest.
  std::size_t read;  // A multiple of 64.
  std::uint64_t carry;   // The buckets that are ruled out at the next starts, a byte for each.
  std::uint8_t out[64];  // The same for the last 64, which begin `pair_lag` before their block.
};
// Reads blocks of 64 bytes until one leaves some start a bucket, and returns a bit for each of
// those. At the end it returns zero.
using PairKernel = std::uint64_t (*)(const std::uint64_t* entries, const std::uint8_t* text,
                                     std::size_t size, PairScan&) noexcept;

// A set of bytes: byte b is bit b / 16 % 8 of entry b % 16, in `high` if b is 0x80 or more.
struct CodeSet {
  std::uint8_t low[16], high[16];
};

// What a later byte of a character widens to.
inline constexpr std::uint16_t later_byte = 0xD800;

struct Kernels {
  BucketKernels::ByProbes buckets[test_count];
  PairKernel pairs[2];  // By the stride less one.
  // A place in [at, end] before which none of some Exits lies; nearly always the first exit, or
  // `end`. The text starts at `begin`.
  const std::uint8_t* (*find_exit)(const std::uint8_t* exits, const std::uint8_t* begin,
                                   const std::uint8_t* at, const std::uint8_t* end) noexcept;
  first_path::Walk::Result (*follow_first_path)(const first_path::Steps&,
                                                first_path::Walk&) noexcept;
  // For each set, a row of `words` words that starts `stride` after the last: bit i says whether
  // the set holds `codes[i]`.
  void (*classify)(const std::uint8_t* codes, std::size_t words, const CodeSet* sets,
                   std::size_t set_count, std::uint64_t* rows, std::size_t stride);
  // The loop of a ShiftTable. It is here because newer processors shift faster.
  std::uint64_t (*walk_shifts)(const std::uint64_t* columns, std::uint64_t state,
                               const std::uint8_t* at, const std::uint8_t* end);
  // In the rest, `size` is a multiple of 64.
  bool (*is_ascii)(const std::uint8_t* text, std::size_t size);
  // Writes each character's code point at its first byte. It reads two bytes more at each end, and
  // returns false unless all is valid UTF-8 of the Basic Multilingual Plane.
  bool (*widen)(const std::uint8_t* text, std::size_t size, std::uint16_t* out);
  // For each run of 64 cells, four words: bit i of word f is bit f of cell i. If no cell of the run
  // has bit 1, which is the `stop` flag, all four are zero.
  void (*gather_flags)(const std::uint32_t* cells, std::size_t size, std::uint64_t* out);
};

}  // namespace brzo::scan
