// The kernels, in Highway. The build compiles this file once for each instruction set, and names
// the result by BRZO_KERNELS. Nothing here reads outside the text. It shares no inline function
// with other files, or the linker could hand newer code to an older processor.
#include "scan/kernels.hpp"

#include "scan/vector/buckets.hpp"
#include "scan/vector/first_path.hpp"
#include "scan/vector/pairs.hpp"
#include "scan/vector/runs.hpp"

namespace brzo::scan {
namespace {

uint64_t walk_shifts(const uint64_t* columns, uint64_t state, const uint8_t* at,
                     const uint8_t* end) {
#pragma GCC unroll 8
  for (; at < end; ++at) state = columns[*at] >> (state & 63);
  return state & 63;
}

bool is_ascii(const uint8_t* text, size_t size) {
  const Wide d;
  auto all = hn::Zero(d);
  for (size_t at = 0; at < size; at += hn::Lanes(d)) all = hn::Or(all, hn::LoadU(d, text + at));
  return hn::AllFalse(d, hn::TestBit(all, hn::Set(d, 0x80)));
}

bool widen(const uint8_t* text, size_t size, std::uint16_t* out) {
  const hn::ScalableTag<std::uint16_t> d;
  const hn::Rebind<uint8_t, decltype(d)> bytes;
  const auto all = [&](std::uint16_t value) { return hn::Set(d, value); };
  const auto top_is = [&](auto vector, std::uint16_t mask, std::uint16_t value) {
    return hn::Eq(hn::And(vector, all(mask)), all(value));
  };
  auto wrong = hn::FirstN(d, 0);
  for (size_t at = 0; at < size; at += hn::Lanes(d)) {
    const auto load = [&](int offset) {
      return hn::PromoteTo(d, hn::LoadU(bytes, text + at + offset));
    };
    const auto lead = load(0);
    const auto second = load(1);
    const auto third = load(2);
    const auto two = hn::Or(hn::ShiftLeft<6>(hn::And(lead, all(0x1F))), hn::And(second, all(0x3F)));
    const auto three = hn::Or(hn::ShiftLeft<6>(two), hn::And(third, all(0x3F)));
    const auto is_later = top_is(lead, 0xC0, 0x80);
    const auto is_two = top_is(lead, 0xE0, 0xC0);
    const auto is_three = top_is(lead, 0xF0, 0xE0);
    const auto is_owed = hn::Or(top_is(load(-1), 0xC0, 0xC0), top_is(load(-2), 0xE0, 0xE0));
    const auto no_second = hn::Not(top_is(second, 0xC0, 0x80));
    const auto bad_two = hn::Or(no_second, top_is(two, 0xFF80, 0));
    const auto bad_three = hn::Or(hn::Or(no_second, hn::Not(top_is(third, 0xC0, 0x80))),
                                  hn::Or(top_is(three, 0xF800, 0), top_is(three, 0xF800, 0xD800)));
    wrong = hn::Or(hn::Or(wrong, hn::Or(hn::Xor(is_later, is_owed), top_is(lead, 0xF0, 0xF0))),
                   hn::Or(hn::And(is_two, bad_two), hn::And(is_three, bad_three)));
    const auto single = hn::IfThenElse(is_later, all(later_byte), lead);
    hn::StoreU(hn::IfThenElse(is_three, three, hn::IfThenElse(is_two, two, single)), d, out + at);
  }
  return hn::AllFalse(d, wrong);
}

// The low bytes of a vector's worth of cells.
HWY_INLINE hn::Vec<Wide> low_bytes(const std::uint32_t* cells) {
  const Wide d;
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(d, static_cast<uint8_t>(*cells));
#else
  const hn::Repartition<std::uint16_t, Wide> halves;
  const hn::Repartition<std::uint32_t, Wide> words;
  const auto pack = [&](size_t first) {
    const auto low = hn::BitCast(halves, hn::LoadU(words, cells + first * hn::Lanes(words)));
    const auto high = hn::BitCast(halves, hn::LoadU(words, cells + (first + 1) * hn::Lanes(words)));
    return hn::BitCast(d, hn::ConcatEven(halves, high, low));
  };
  return hn::ConcatEven(d, pack(2), pack(0));
#endif
}

void gather_flags(const std::uint32_t* cells, size_t size, uint64_t* out) {
  const hn::ScalableTag<std::uint32_t> words;
  const Wide d;
  for (size_t run = 0; run < size; run += 64, out += 4) {
    auto any = hn::Zero(words);
    for (size_t at = 0; at < 64; at += hn::Lanes(words)) {
      any = hn::Or(any, hn::LoadU(words, cells + run + at));
    }
    uint64_t bits[4] = {};
    if (!hn::AllFalse(words, hn::TestBit(any, hn::Set(words, 2)))) {
      for (size_t at = 0; at < 64; at += hn::Lanes(d)) {
        const auto bytes = low_bytes(cells + run + at);
#pragma GCC unroll 4
        for (unsigned flag = 0; flag < 4; ++flag) {
          bits[flag] |= bits_of(d, hn::TestBit(bytes, hn::Set(d, static_cast<uint8_t>(1U << flag))))
                        << at;
        }
      }
    }
    for (unsigned flag = 0; flag < 4; ++flag) out[flag] = bits[flag];
  }
}

}  // namespace

extern const Kernels BRZO_KERNELS;
const Kernels BRZO_KERNELS = {
    {bucket_kernels<ByValues>, bucket_kernels<ByLowNibbles>, bucket_kernels<ByBothNibbles>},
    {scan_pairs<1>, scan_pairs<2>},
    find_exit,
    follow_first_path,
    classify,
    walk_shifts,
    is_ascii,
    widen,
    gather_flags,
};

}  // namespace brzo::scan
