// The kernel of PairFilter. Vectors turn a block of text into the offsets of its pairs' entries. An
// entry has zeros on both sides, so a load from a few bytes before it shifts it to its place, and
// each pair takes one load and one OR.
#pragma once

#include <cstring>

#include "scan/vector/vectors.hpp"

namespace brzo::scan {
namespace {

// The two bytes at each of some even places.
template <class D>
HWY_INLINE hn::Vec<D> load_pairs(D d, const uint8_t* at) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(d, static_cast<std::uint16_t>(at[0] | at[1] << 8));
#else
  return hn::BitCast(d, hn::LoadU(Wide(), at));
#endif
}

// Half the offsets of a block's even places, and then those of its odd ones.
template <size_t Stride>
HWY_INLINE void pair_offsets(const uint8_t* block, unsigned top_bit, std::uint16_t* out) {
  const hn::ScalableTag<std::uint16_t> d;
  const auto only = [&](auto vector, unsigned bits) {
    return hn::And(vector, hn::Set(d, static_cast<std::uint16_t>(bits)));
  };
  const auto codes = [&](auto pairs) {
    return hn::Or(only(pairs, pair_low_bits * 0x101),
                  hn::ShiftRight<1>(only(pairs, pair_high_bit * 0x101)));
  };
  const auto offsets = [&](auto pairs, auto next) {
    const auto own = codes(pairs);
    const auto blend = hn::Mul(only(codes(next), 0xFF00), hn::Set(d, pair_blend));
    const auto second = only(Stride == 1 ? hn::Add(own, blend) : own, 0x3F00);
    return hn::Or(hn::Or(hn::ShiftLeft<3>(only(own, 0xFF)), hn::ShiftLeft<1>(second)),
                  hn::ShiftLeft<8>(only(pairs, top_bit)));
  };
  for (size_t at = 0; at < 32; at += hn::Lanes(d)) {
    const auto odd = load_pairs(d, block + 2 * at + 1);
    hn::StoreU(offsets(load_pairs(d, block + 2 * at), odd), d, out + at);
    if constexpr (Stride == 1)
      hn::StoreU(offsets(odd, load_pairs(d, block + 2 * at + 2)), d, out + 32 + at);
  }
}

// Rules out starts by the first `count` pairs of a block, or a few more. It reads 66 bytes.
template <size_t Stride>
HWY_INLINE void rule_out(const uint8_t* entries, const uint8_t* block, size_t count,
                         PairScan& scan) {
  std::uint16_t offsets[64];
  pair_offsets<Stride>(block, scan.top_bit, offsets);
  // A load of each offset is cheaper than the compiler's way, of taking it out of a vector.
  const volatile std::uint16_t* const stored = offsets;
  const auto entry = [&](size_t half, size_t pair) {
    return entries + 2 * size_t{(stored + half)[pair % 2 * 32 + pair / 2]} - pair;
  };
#if HWY_TARGET == HWY_SCALAR
  for (size_t first = 0; first < count; first += 8) {
    uint64_t words[2] = {scan.carry, 0};
    for (size_t pair = 0; pair < 8; pair += Stride) {
      uint64_t more[2];
      std::memcpy(more, entry(first / 2, pair), sizeof more);
      words[0] |= more[0];
      words[1] |= more[1];
    }
    std::memcpy(scan.out + first, words, 8);
    scan.carry = words[1];
  }
#else
  const Narrow d;
  const hn::Repartition<uint64_t, Narrow> words;
  const auto eight = [&](size_t half) {
    const auto load = [&](size_t pair) { return hn::LoadU(d, entry(half, pair)); };
    const auto even = hn::Or(hn::Or(load(0), load(2)), hn::Or(load(4), load(6)));
    if constexpr (Stride == 2) return hn::BitCast(words, even);
    return hn::BitCast(words,
                       hn::Or(even, hn::Or(hn::Or(load(1), load(3)), hn::Or(load(5), load(7)))));
  };
  auto last = hn::Set(words, scan.carry);
  for (size_t half = 0; 2 * half < count; half += 8) {
    const auto early = eight(half);
    const auto later = eight(half + 4);
    const auto out =
        hn::Or(hn::InterleaveLower(words, early, later), hn::InterleaveUpper(words, last, early));
    hn::StoreU(hn::BitCast(d, out), d, scan.out + 2 * half);
    last = later;
  }
  scan.carry = hn::GetLane(hn::InterleaveUpper(words, last, last));
#endif
}

template <size_t Stride>
uint64_t scan_pairs(const uint64_t* words, const uint8_t* text, size_t size,
                    PairScan& scan) noexcept {
  const auto* const entries = reinterpret_cast<const uint8_t*>(words);
  const Narrow d;
  const auto left_in = [&](size_t count) {
    uint64_t left = 0;
    for (size_t at = 0; at < count; at += hn::Lanes(d))
      left |= bits_of(d, hn::Ne(hn::LoadU(d, scan.out + at), hn::Set(d, 0xFF))) << at;
    return left;
  };
  while (scan.read + 66 <= size) {
    rule_out<Stride>(entries, text + scan.read, 64, scan);
    scan.read += 64;
    if (const uint64_t left = left_in(64); left != 0) return left;
  }
  // A sequence that fits cares nothing for the padding.
  while (scan.read < size + pair_lag) {
    uint8_t padded[96] = {};
    const size_t rest = scan.read < size ? size - scan.read : 0;
    if constexpr (masks_loads) {
      const Wide wide;
      if (rest > 0)
        hn::StoreU(hn::MaskedLoad(hn::FirstN(wide, rest), wide, text + scan.read), wide, padded);
      if (rest > 64) padded[64] = text[size - 1];
    } else if (rest > 0) {
      std::memcpy(padded, text + scan.read, rest);
    }
    const size_t starts = size + pair_lag - scan.read;
    const size_t count = starts < 64 ? starts : 64;
    rule_out<Stride>(entries, padded, count, scan);
    scan.read += 64;
    if (const uint64_t left = left_in(count) & ~uint64_t{0} >> (64 - count); left != 0) return left;
  }
  return 0;
}

}  // namespace
}  // namespace brzo::scan
