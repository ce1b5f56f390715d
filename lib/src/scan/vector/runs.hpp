// The kernels that test each byte against a set: to find where a run ends, and to make masks.
#pragma once

#include "scan/vector/vectors.hpp"

namespace brzo::scan {
namespace {

using table::Beyond;
using table::Exits;

alignas(16) constexpr uint8_t ascii_row_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128};
alignas(16) constexpr uint8_t high_row_bits[16] = {0, 0, 0, 0, 0,  0,  0,  0,
                                                   1, 2, 4, 8, 16, 32, 64, 128};

template <class D>
HWY_INLINE uint64_t at_least(D d, hn::Vec<D> bytes, uint8_t least) {
  return bits_of(d, hn::Eq(hn::Max(bytes, hn::Set(d, least)), bytes));
}

// The first bit of `stops` that starts a character, where a fault in the UTF-8 is a stop too. The
// vector's first `spare` bytes lie before the place of bit 0.
template <class D>
HWY_INLINE size_t stop_in_utf8(D d, const uint8_t* exits, hn::Vec<D> bytes, size_t spare,
                               uint64_t high, uint64_t stops) {
  const auto from = [&](uint8_t least) { return at_least(d, bytes, least) >> spare; };
  const auto equal = [&](uint8_t value) {
    return bits_of(d, hn::Eq(bytes, hn::Set(d, value))) >> spare;
  };
  const auto seven = hn::Set(d, 7);
  const auto listed = hn::And(look_up(d, exits + offsetof(Exits, leads), hn::And(bytes, seven)),
                              look_up(d, ascii_row_bits, hn::And(hn::ShiftRight<3>(bytes), seven)));
  const uint64_t leads = from(0xC0);
  stops |= leads & bits_of(d, hn::Ne(listed, hn::Zero(d))) >> spare;
  uint64_t owed = leads << 1;
  if (const uint64_t long_leads = from(0xE0); long_leads != 0) {
    owed |= long_leads << 2 | from(0xF0) << 3;
    // Overlong forms and surrogates show in the second byte.
    const uint64_t large = from(0xA0) >> 1;
    stops |= (equal(0xE0) & ~large) | (equal(0xED) & large) | (equal(0xF0) & ~(from(0x90) >> 1));
  }
  const size_t stop = lowest_bit(stops | (owed ^ (high & ~leads)));
  if ((owed >> stop & 1) == 0) return stop;
  return 63 - hwy::Num0BitsAboveMS1Bit_Nonzero64(leads & below(stop));
}

// The text has at least a vector's worth of bytes before `end`.
template <class D>
HWY_INLINE const uint8_t* find_exit_in(D d, const uint8_t* exits, Beyond beyond, const uint8_t* at,
                                       const uint8_t* end) {
  const size_t lanes = hn::Lanes(d);
  const uint64_t high_exits = beyond == Beyond::stays ? 0 : ~uint64_t{0};
  const auto ascii_exits = [&](hn::Vec<D> bytes) {
    const auto rows = look_up(d, exits + offsetof(Exits, ascii), hn::And(bytes, hn::Set(d, 15)));
    const auto found = hn::And(rows, look_up(d, ascii_row_bits, hn::ShiftRight<4>(bytes)));
    return bits_of(d, hn::Ne(found, hn::Zero(d)));
  };
  const auto high_bytes = [&](hn::Vec<D> bytes) {
    const hn::RebindToSigned<D> signed_d;
    return bits_of(signed_d, hn::Lt(hn::BitCast(signed_d, bytes), hn::Zero(signed_d))) & high_exits;
  };
  const bool checks = beyond == Beyond::by_lead && lanes >= 8;
  while (static_cast<size_t>(end - at) >= lanes) {
    const auto bytes = hn::LoadU(d, at);
    const uint64_t stops = ascii_exits(bytes);
    const uint64_t high = high_bytes(bytes);
    if ((stops | high) == 0) {
      at += lanes;
      continue;
    }
    if (high == 0 || !checks) return at + lowest_bit(stops | high);
    // The last byte stops it too, since its character may go on past the vector.
    const size_t stop = stop_in_utf8(d, exits, bytes, 0, high, stops | uint64_t{1} << (lanes - 1));
    at += stop;
    if (stop + 4 < lanes) return at;
  }
  const auto left = static_cast<size_t>(end - at);
  if (left == 0) return end;
  const auto bytes = hn::LoadU(d, end - lanes);
  const uint64_t stops = ascii_exits(bytes) >> (lanes - left) | uint64_t{1} << left;
  const uint64_t high = high_bytes(bytes) >> (lanes - left);
  if (high == 0 || !checks) return at + lowest_bit(stops | high);
  return at + stop_in_utf8(d, exits, bytes, lanes - left, high, stops);
}

// The same for a text that is shorter than the widest vector.
HWY_NOINLINE const uint8_t* find_exit_in_short(const uint8_t* exits, Beyond beyond, size_t size,
                                               const uint8_t* at, const uint8_t* end) {
  if (size >= 16) return find_exit_in(Narrow(), exits, beyond, at, end);
  if (size >= 8) return find_exit_in(hn::CappedTag<uint8_t, 8>(), exits, beyond, at, end);
  const auto is_exit = [&](unsigned byte) {
    if (byte >= 0x80) return beyond != Beyond::stays;
    return (exits[offsetof(Exits, ascii) + byte % 16] >> byte / 16 & 1) != 0;
  };
  while (at < end && !is_exit(*at)) ++at;
  return at;
}

const uint8_t* find_exit(const uint8_t* exits, const uint8_t* begin, const uint8_t* at,
                         const uint8_t* end) noexcept {
  Beyond beyond{};
  hwy::CopyBytes<sizeof beyond>(exits + offsetof(Exits, beyond), &beyond);
  if (beyond == Beyond::endless) return end;
  const auto size = static_cast<size_t>(end - begin);
  if (size < hn::Lanes(Wide())) return find_exit_in_short(exits, beyond, size, at, end);
  return find_exit_in(Wide(), exits, beyond, at, end);
}

void classify(const uint8_t* codes, size_t words, const CodeSet* sets, size_t set_count,
              uint64_t* rows, size_t stride) {
  const Wide d;
  constexpr size_t parts = 64 / hn::MaxLanes(d);
  for (size_t word = 0; word < words; ++word, codes += 64) {
    hn::Vec<Wide> columns[parts];
    hn::Vec<Wide> low_rows[parts];
    hn::Vec<Wide> high_rows[parts];
    for (size_t part = 0; part < parts; ++part) {
      const auto bytes = hn::LoadU(d, codes + part * hn::Lanes(d));
      columns[part] = hn::And(bytes, hn::Set(d, 15));
      low_rows[part] = look_up(d, ascii_row_bits, hn::ShiftRight<4>(bytes));
      high_rows[part] = look_up(d, high_row_bits, hn::ShiftRight<4>(bytes));
    }
    for (size_t set = 0; set < set_count; ++set) {
      uint64_t outside = 0;
      for (size_t part = 0; part < parts; ++part) {
        const auto found =
            hn::Or(hn::And(look_up(d, sets[set].low, columns[part]), low_rows[part]),
                   hn::And(look_up(d, sets[set].high, columns[part]), high_rows[part]));
        outside |= bits_of(d, hn::Eq(found, hn::Zero(d))) << part * hn::Lanes(d);
      }
      rows[set * stride + word] = ~outside;
    }
  }
}

}  // namespace
}  // namespace brzo::scan
