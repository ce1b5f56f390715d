// What the kernels share. Like the other headers here, it is a part of kernels.cpp alone.
#pragma once

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include "scan/kernels.hpp"

namespace brzo::scan {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
using std::uint64_t;
using std::uint8_t;

using Wide = hn::ScalableTag<uint8_t>;
using Narrow = hn::CappedTag<uint8_t, 16>;

// Whether a load can leave out the lanes past the text, and take no fault from them.
constexpr bool masks_loads = HWY_TARGET <= HWY_AVX3;

template <class D>
HWY_INLINE uint64_t bits_of(D d, hn::Mask<D> mask) {
  uint64_t bits = 0;
  hn::StoreMaskBits(d, mask, reinterpret_cast<uint8_t*>(&bits));
  return bits;
}

template <class D>
HWY_INLINE hn::Vec<D> look_up(D d, const uint8_t* table, hn::Vec<D> nibbles) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(d, table[hn::GetLane(nibbles)]);
#else
  if constexpr (hn::MaxLanes(D()) < 16) {
    return hn::TableLookupBytes(hn::LoadU(Narrow(), table), nibbles);
  } else {
    return hn::TableLookupBytes(hn::LoadDup128(d, table), nibbles);
  }
#endif
}

// A mask of the lowest `count` bits, up to 63.
HWY_INLINE uint64_t below(size_t count) { return (uint64_t{1} << count) - 1; }

HWY_INLINE size_t lowest_bit(uint64_t bits) { return hwy::Num0BitsBelowLS1Bit_Nonzero64(bits); }

}  // namespace
}  // namespace brzo::scan
