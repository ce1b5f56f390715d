// The kernels, in Highway. The build compiles this file once for each instruction set, and names
// the result by BRZO_KERNELS. Nothing here reads outside the text.
#include "scan/kernels.hpp"

#include <hwy/highway.h>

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
  return hn::TableLookupBytes(hn::LoadDup128(d, table), nibbles);
#endif
}

// Each test gives the places where all its probes pass; `load(offset)` gives the bytes to probe.
template <size_t Probes>
struct ByValues {
  template <class D, class Load>
  static HWY_INLINE hn::Mask<D> test(D d, const Probe* probes, Load load) {
    auto wrong = hn::Zero(d);
#pragma GCC unroll 5
    for (size_t at = 0; at < Probes; ++at) {
      const auto bytes = hn::Or(load(probes[at].offset), hn::Set(d, probes[at].ignored));
      wrong = hn::Or(wrong, hn::Xor(bytes, hn::Set(d, probes[at].value)));
    }
    return hn::Eq(wrong, hn::Zero(d));
  }
};

template <size_t Probes>
struct ByLowNibbles {
  template <class D, class Load>
  static HWY_INLINE hn::Mask<D> test(D d, const Probe* probes, Load load) {
    auto buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 5
    for (size_t at = 0; at < Probes; ++at) {
      const auto nibbles = hn::And(load(probes[at].offset), hn::Set(d, 15));
      buckets = hn::And(buckets, look_up(d, probes[at].low, nibbles));
    }
    return hn::Ne(buckets, hn::Zero(d));
  }
};

template <size_t Probes>
struct ByNibbles {
  template <class D, class Load>
  static HWY_INLINE hn::Mask<D> test(D d, const Probe* probes, Load load) {
    auto buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 5
    for (size_t at = 0; at < Probes; ++at) {
      const auto bytes = load(probes[at].offset);
      const auto low = look_up(d, probes[at].low, hn::And(bytes, hn::Set(d, 15)));
      buckets =
          hn::And(buckets, hn::And(low, look_up(d, probes[at].high, hn::ShiftRight<4>(bytes))));
    }
    return hn::Ne(buckets, hn::Zero(d));
  }
};

// The first of the places `at + i`, for each bit i, where a whole sequence lies.
HWY_INLINE Hit confirm(const Buckets& buckets, const uint8_t* at, uint64_t places,
                       const uint8_t* end) {
  for (; places != 0; places &= places - 1) {
    const uint8_t* const place = at + __builtin_ctzll(places);
    const auto room = static_cast<size_t>(end - place);
    const size_t length = room < buckets.longest ? room : buckets.longest;
    const uint8_t* allowed = buckets.allowed;
    unsigned alive = buckets.ended[length];
    size_t offset = 0;
    for (; offset + 8 <= length && alive != 0; offset += 8) {
#pragma GCC unroll 8
      for (size_t more = 0; more < 8; ++more) alive &= allowed[256 * more + place[offset + more]];
      allowed += 256 * 8;
    }
    if (alive == 0) continue;
    for (; offset < length; ++offset, allowed += 256) alive &= allowed[place[offset]];
    if (alive != 0) return {place, alive};
  }
  return {nullptr, 0};
}

// Tries the places before `stop`, of which there are at least a vector's worth.
template <class How, class D>
HWY_INLINE Hit find_in_vectors(D d, const Buckets& buckets, const uint8_t* at, const uint8_t* stop,
                               const uint8_t* end) {
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(d));
  const auto test = [&](const uint8_t* from) {
    return How::test(d, buckets.probes, [&](size_t offset) { return hn::LoadU(d, from + offset); });
  };
  if (const Hit hit = confirm(buckets, at, bits_of(d, test(at)), end); hit.at) return hit;
  // From here on, the first probe's loads are aligned.
  const auto address = reinterpret_cast<std::uintptr_t>(at + buckets.probes[0].offset);
  at += hn::Lanes(d) - address % hn::Lanes(d);
  auto owed = reinterpret_cast<std::uintptr_t>(at) - free_misses * bytes_per_miss;
  for (; stop - at >= 2 * lanes; at += 2 * lanes) {
    const auto first = test(at);
    const auto second = test(at + lanes);
    if (HWY_LIKELY(hn::AllFalse(d, hn::Or(first, second)))) continue;
    // One call serves both halves, but for the rare time that both have places.
    const uint64_t early = bits_of(d, first);
    const uint64_t later = bits_of(d, second);
    owed += bytes_per_miss *
            static_cast<size_t>(__builtin_popcountll(early) + __builtin_popcountll(later));
    if (static_cast<std::intptr_t>(owed - reinterpret_cast<std::uintptr_t>(at)) > 0) return {at, 0};
    const Hit hit =
        confirm(buckets, at + (early == 0 ? lanes : 0), early == 0 ? later : early, end);
    if (hit.at) return hit;
    if (early == 0 || later == 0) continue;
    if (const Hit next = confirm(buckets, at + lanes, later, end); next.at) return next;
  }
  for (; at < stop; at += lanes) {
    if (stop - at < lanes) at = stop - lanes;
    if (const Hit hit = confirm(buckets, at, bits_of(d, test(at)), end); hit.at) return hit;
  }
  return {nullptr, 0};
}

template <class How>
HWY_NOINLINE Hit find_in_long(const Buckets& buckets, const uint8_t* at, const uint8_t* stop,
                              const uint8_t* end) {
  return find_in_vectors<How>(Wide(), buckets, at, stop, end);
}

template <class How>
Hit find_buckets(const Buckets& buckets, const uint8_t* at, const uint8_t* end) {
  if (static_cast<size_t>(end - at) < buckets.shortest) return {nullptr, 0};
  const uint8_t* const stop = end - (buckets.shortest - 1);
  const auto places = static_cast<size_t>(stop - at);
  const Wide d;
  if (places >= hn::Lanes(d)) return find_in_long<How>(buckets, at, stop, end);
  if constexpr (masks_loads) {
    const auto inside = hn::FirstN(d, places);
    const auto load = [&](size_t offset) { return hn::MaskedLoad(inside, d, at + offset); };
    return confirm(buckets, at, bits_of(d, hn::And(inside, How::test(d, buckets.probes, load))),
                   end);
  }
  if (places >= hn::Lanes(Narrow())) return find_in_vectors<How>(Narrow(), buckets, at, stop, end);
  uint64_t passed = 0;
  const Probe& probe = buckets.probes[0];
  for (size_t place = 0; place < places; ++place) {
    const uint8_t allowed = buckets.allowed[256 * size_t{probe.offset} + at[place + probe.offset]];
    passed |= uint64_t{allowed != 0} << place;
  }
  return confirm(buckets, at, passed, end);
}

template <class D>
HWY_INLINE uint64_t exits_among(D d, const uint8_t* exits, hn::Vec<D> bytes) {
  alignas(16) static constexpr uint8_t bit_of_high[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  const auto ascii = hn::And(look_up(d, exits, hn::And(bytes, hn::Set(d, 15))),
                             look_up(d, bit_of_high, hn::ShiftRight<4>(bytes)));
  const auto beyond = hn::And(bytes, hn::Set(d, exits[offsetof(Exits, beyond_ascii)]));
  return bits_of(d, hn::Ne(hn::Or(ascii, beyond), hn::Zero(d)));
}

const uint8_t* find_exit(const uint8_t* exits, const uint8_t* begin, const uint8_t* at,
                         const uint8_t* end) {
  const Wide d;
  for (; static_cast<size_t>(end - at) >= hn::Lanes(d); at += hn::Lanes(d)) {
    const uint64_t found = exits_among(d, exits, hn::LoadU(d, at));
    if (found != 0) return at + __builtin_ctzll(found);
  }
  const auto left = static_cast<size_t>(end - at);
  if (left == 0) return end;
  const uint64_t at_end = uint64_t{1} << left;
  if constexpr (masks_loads) {
    return at + __builtin_ctzll(at_end |
                                exits_among(d, exits, hn::MaskedLoad(hn::FirstN(d, left), d, at)));
  }
  if (static_cast<size_t>(end - begin) >= hn::Lanes(d)) {
    const uint64_t found = exits_among(d, exits, hn::LoadU(d, end - hn::Lanes(d)));
    return at + __builtin_ctzll(at_end | found >> (hn::Lanes(d) - left));
  }
  const auto is_exit = [&](unsigned byte) {
    return (exits[byte % 16] >> byte / 16 & 1) != 0 ||
           (byte & exits[offsetof(Exits, beyond_ascii)]) != 0;
  };
  while (at < end && !is_exit(*at)) ++at;
  return at;
}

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
    {{find_buckets<ByValues<1>>, find_buckets<ByValues<2>>, find_buckets<ByValues<3>>,
      find_buckets<ByValues<4>>, find_buckets<ByValues<5>>},
     {find_buckets<ByLowNibbles<1>>, find_buckets<ByLowNibbles<2>>, find_buckets<ByLowNibbles<3>>,
      find_buckets<ByLowNibbles<4>>, find_buckets<ByLowNibbles<5>>},
     {find_buckets<ByNibbles<1>>, find_buckets<ByNibbles<2>>, find_buckets<ByNibbles<3>>,
      find_buckets<ByNibbles<4>>, find_buckets<ByNibbles<5>>}},
    find_exit,
    walk_shifts,
    is_ascii,
    widen,
    gather_flags,
};

}  // namespace brzo::scan
