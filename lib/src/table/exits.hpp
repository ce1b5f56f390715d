// The bytes that end a run of like characters. The vector kernels read this, so it is plain data.
#pragma once

#include <cstdint>

namespace brzo::table {

// What a run makes of the bytes beyond ASCII.
enum class Beyond : std::uint16_t {
  exits,    // Each ends it.
  stays,    // None does.
  by_lead,  // Invalid UTF-8 does, and so does a character whose first byte is among `leads`.
  endless,  // No byte at all does.
};

struct Exits {
  std::uint8_t leads[8];  // For byte b from 0xC0 on, bit b / 8 % 8 of entry b % 8.
  Beyond beyond;
  std::uint16_t patience;  // Where runs are mostly short, so many bytes are first tried one by one.
  std::uint8_t ascii[16];  // For byte b, bit b / 16 of entry b % 16.
};

}  // namespace brzo::table
