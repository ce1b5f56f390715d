// A first path's run through characters beyond ASCII.
//
// Every character whose first byte is D0 or D1 is a letter. So `\w+` passes a Russian word by
// vector, which checks only that each first byte has its later ones. Characters whose first byte
// does not tell are looked up one by one.
#pragma once

#include "scan/first_path/steps.hpp"
#include "scan/vector/runs.hpp"

namespace brzo::scan {
namespace {

// The characters from `at` on, within one vector and `room` bytes, that are sure to be in the set
// and not in `stops`. At least a vector's worth of `text` is readable, unless loads are masked.
template <class D>
HWY_INLINE first_path::Passed pass_vector(D d, const first_path::Set& set,
                                          const first_path::Set* stops, const uint8_t* text,
                                          size_t size, size_t at, size_t room) {
  const size_t lanes = hn::Lanes(d);
  const size_t last = size > lanes ? size - lanes : 0;
  const size_t spare = masks_loads || at < last ? 0 : at - last;
  room = room < lanes - 1 ? room : lanes - 1;
  const auto bytes = masks_loads ? hn::MaskedLoad(hn::FirstN(d, room), d, text + at)
                                 : hn::LoadU(d, text + at - spare);
  const auto among = [&](const uint8_t* table, const uint8_t* row_bits) {
    const auto found = hn::And(look_up(d, table, hn::And(bytes, hn::Set(d, 15))),
                               look_up(d, row_bits, hn::ShiftRight<4>(bytes)));
    return bits_of(d, hn::Ne(found, hn::Zero(d))) >> spare & below(room);
  };
  const uint64_t later =
      (at_least(d, bytes, 0x80) & ~at_least(d, bytes, 0xC0)) >> spare & below(room);
  const uint64_t of_three = at_least(d, bytes, 0xE0) >> spare;
  uint64_t leads = among(set.leads, high_row_bits) & later >> 1 & (~of_three | later >> 2);
  uint64_t ascii = among(set.ascii, ascii_row_bits);
  if (stops != nullptr) {
    ascii &= ~among(stops->ascii, ascii_row_bits);
    leads &= ~stops->high_members;
  }
  const size_t length = lowest_bit(~(ascii | leads | leads << 1 | (leads & of_three) << 2));
  return {at + length, hwy::PopCount((ascii | leads) & below(length))};
}

// Passes up to `most` characters of a set, as far as a byte of `stops` if there are any.
HWY_NOINLINE first_path::Passed pass_mixed(const first_path::Set& set, const first_path::Set* stops,
                                           const first_path::Walk& walk, const uint8_t* text,
                                           size_t at, size_t most) {
  size_t count = 0;
  while (at < walk.size && count < most) {
    first_path::Passed passed{at, 0};
    if constexpr (hn::MaxLanes(Wide()) >= 16) {
      const size_t room = walk.size - at < most - count ? walk.size - at : most - count;
      passed = pass_vector(Wide(), set, stops, text, walk.size, at, room);
    }
    if (passed.end == at) passed = pass_wide(set, stops, walk, at, most - count);
    if (passed.end == at) break;
    at = passed.end;
    count += passed.characters;
    // A run mostly ends at a byte of ASCII.
    if (at < walk.size && text[at] < 0x80 && (set.bits[text[at] / 64] >> text[at] % 64 & 1) == 0)
      break;
  }
  return {at, count};
}

}  // namespace
}  // namespace brzo::scan
