// The vector kernels. One source is compiled once for each instruction set, so this header has only
// plain data: an inline function here could reach an older processor in a newer one's encoding.
#pragma once

#include <cstddef>
#include <cstdint>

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
  const std::uint8_t* allowed;           // For each offset and byte, the buckets that allow it.
  std::uint8_t ended[max_sequence + 1];  // By length, the buckets that are no longer.
};

// A filter gives up once its false places, at this many bytes each, outweigh the text passed.
inline constexpr std::size_t bytes_per_miss = 20;
inline constexpr std::size_t free_misses = 100;

// No sequence lies whole before `at`.
struct Hit {
  const std::uint8_t* at;  // Null if there is none.
  unsigned buckets;        // Zero if the filter has given up.
};

// The first place in [at, end) where some bucket's sequence lies whole.
using FindBuckets = Hit (*)(const Buckets&, const std::uint8_t* at, const std::uint8_t* end);

// The bytes that end a run.
struct Exits {
  std::uint8_t by_low[16];    // For each low nibble of ASCII, a bit for each high one.
  std::uint8_t beyond_ascii;  // 0x80 if all the other bytes do, and else 0.
};

// What a later byte of a character widens to.
inline constexpr std::uint16_t later_byte = 0xD800;

struct Kernels {
  FindBuckets find_buckets[test_count][max_probes];  // By test, and number of probes less one.
  // The first byte in [at, end) that is one of some Exits, or `end`. The text starts at `begin`.
  const std::uint8_t* (*find_exit)(const std::uint8_t* exits, const std::uint8_t* begin,
                                   const std::uint8_t* at, const std::uint8_t* end);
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
