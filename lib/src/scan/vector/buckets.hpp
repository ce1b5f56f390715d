// The kernels that look for sequences: a few bytes are probed by vector, and then the rest.
#pragma once

#include "scan/vector/vectors.hpp"

namespace brzo::scan {
namespace {

// Each test gives the places where all its probes pass; `load(offset)` gives the bytes to probe.
template <size_t Probes>
struct ByValues {
  using First = ByValues<1>;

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

template <size_t Probes, bool Both>
struct ByNibbles {
  using First = ByNibbles<1, Both>;

  template <class D, class Load>
  static HWY_INLINE hn::Mask<D> test(D d, const Probe* probes, Load load) {
    auto buckets = hn::Set(d, 0xFF);
#pragma GCC unroll 5
    for (size_t at = 0; at < Probes; ++at) {
      const auto bytes = load(probes[at].offset);
      buckets = hn::And(buckets, look_up(d, probes[at].low, hn::And(bytes, hn::Set(d, 15))));
      if constexpr (Both) {
        buckets = hn::And(buckets, look_up(d, probes[at].high, hn::ShiftRight<4>(bytes)));
      }
    }
    return hn::Ne(buckets, hn::Zero(d));
  }
};
template <size_t Probes>
using ByLowNibbles = ByNibbles<Probes, false>;
template <size_t Probes>
using ByBothNibbles = ByNibbles<Probes, true>;

// The first of the places `at + i`, for each bit i, where a whole sequence lies.
HWY_INLINE Hit confirm(const Buckets& buckets, const uint8_t* at, uint64_t places,
                       const uint8_t* end) {
  for (; places != 0; places &= places - 1) {
    const uint8_t* const place = at + lowest_bit(places);
    if (buckets.allowed == nullptr) {
      if (has_string_at(buckets, place)) return {place, 1};
      continue;
    }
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

// Tries the last places, where the probes would reach past the end.
HWY_NOINLINE Hit find_near_end(const Buckets& buckets, const uint8_t* at, const uint8_t* end) {
  const auto size = static_cast<size_t>(end - at);
  for (size_t left = size < buckets.reach ? size : buckets.reach - 1; left >= buckets.shortest;
       --left) {
    if ((buckets.allowed[*(end - left)] & buckets.ended[left]) == 0) continue;
    if (const Hit hit = confirm(buckets, end - left, 1, end); hit.at) return hit;
  }
  return {nullptr, 0};
}

// The processor's own prefetching stops at the end of each page.
HWY_INLINE void prefetch_ahead(const uint8_t* at, size_t bytes) {
  constexpr size_t distance = 2048, line = 64;  // Judged.
  for (size_t part = 0; part < bytes; part += line) hwy::Prefetch(at + distance + part);
}

// Passes over text that lacks the first probe's byte, which takes half as long as trying them all.
template <class First>
HWY_INLINE const uint8_t* pass_absent(const Buckets& buckets, const uint8_t* at,
                                      const uint8_t* stop) {
  const Wide d;
  const size_t lanes = hn::Lanes(d);
  const auto test = [&](size_t part) {
    return First::test(d, buckets.probes,
                       [&](size_t offset) { return hn::LoadU(d, at + part * lanes + offset); });
  };
  while (static_cast<size_t>(stop - at) >= 4 * lanes &&
         hn::AllFalse(d, hn::Or(hn::Or(test(0), test(1)), hn::Or(test(2), test(3))))) {
    prefetch_ahead(at, 4 * lanes);
    at += 4 * lanes;
  }
  return at;
}

// Tries the places before `stop`, of which there are more than two vectors' worth.
template <class How>
HWY_NOINLINE Hit find_in_long(const Buckets& buckets, const uint8_t* at, const uint8_t* stop,
                              const uint8_t* end) {
  const Wide d;
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(d));
  const auto test = [&](const uint8_t* from) {
    return How::test(d, buckets.probes, [&](size_t offset) { return hn::LoadU(d, from + offset); });
  };
  if (const Hit hit = confirm(buckets, at, bits_of(d, test(at)), end); hit.at) return hit;
  // From here on, the first probe's loads are aligned.
  const auto address = reinterpret_cast<std::uintptr_t>(at + buckets.probes[0].offset);
  at += hn::Lanes(d) - address % hn::Lanes(d);
  auto owed = reinterpret_cast<std::uintptr_t>(at) - free_misses * bytes_per_miss;
  for (std::ptrdiff_t stretch = first_stretch; stop - at >= 2 * lanes;) {
    const uint8_t* const last = stop - at > stretch + 2 * lanes ? at + stretch : stop - 2 * lanes;
    for (; at <= last; at += 2 * lanes) {
      prefetch_ahead(at, 2 * hn::Lanes(d));
      const auto first = test(at);
      const auto second = test(at + lanes);
      if (HWY_LIKELY(hn::AllFalse(d, hn::Or(first, second)))) continue;
      // One call serves both halves, but for the rare time that both have places.
      const uint64_t early = bits_of(d, first);
      const uint64_t later = bits_of(d, second);
      owed += bytes_per_miss * (hwy::PopCount(early) + hwy::PopCount(later));
      if (static_cast<std::intptr_t>(owed - reinterpret_cast<std::uintptr_t>(at)) > 0)
        return {at, 0};
      const Hit hit =
          confirm(buckets, at + (early == 0 ? lanes : 0), early == 0 ? later : early, end);
      if (hit.at) return hit;
      if (early == 0 || later == 0) continue;
      if (const Hit next = confirm(buckets, at + lanes, later, end); next.at) return next;
    }
    const uint8_t* const from = at;
    at = pass_absent<typename How::First>(buckets, at, stop);
    stretch = at - from > first_stretch ? 2 * lanes : 2 * stretch + first_stretch;
  }
  for (; at < stop; at += lanes) {
    if (stop - at < lanes) at = stop - lanes;
    if (const Hit hit = confirm(buckets, at, bits_of(d, test(at)), end); hit.at) return hit;
  }
  return {nullptr, 0};
}

// The places that pass, of which there are from one to two vectors' worth. The two loads overlap.
template <class How, class D>
HWY_INLINE uint64_t passing(D d, const Buckets& buckets, const uint8_t* at, size_t places) {
  const auto test = [&](const uint8_t* from) {
    const auto load = [&](size_t offset) { return hn::LoadU(d, from + offset); };
    return bits_of(d, How::test(d, buckets.probes, load));
  };
  const size_t second = places - hn::Lanes(d);
  return test(at) | test(at + second) << second;
}

// The same for up to 64 places, in the widest vectors that fit.
template <class How>
HWY_INLINE uint64_t passing(const Buckets& buckets, const uint8_t* at, size_t places) {
  const Wide d;
  if constexpr (masks_loads) {
    const auto inside = hn::FirstN(d, places);
    const auto load = [&](size_t offset) { return hn::MaskedLoad(inside, d, at + offset); };
    return bits_of(d, hn::And(inside, How::test(d, buckets.probes, load)));
  }
  if (places >= hn::Lanes(d)) return passing<How>(d, buckets, at, places);
  if (places >= 16) return passing<How>(Narrow(), buckets, at, places);
  if (places >= 8) return passing<How>(hn::CappedTag<uint8_t, 8>(), buckets, at, places);
  if (places >= 4) return passing<How>(hn::CappedTag<uint8_t, 4>(), buckets, at, places);
  return below(places);
}

template <class How>
bool any_place(const Buckets& buckets, const uint8_t* at, size_t places) noexcept {
  const size_t lanes = hn::Lanes(Wide());
  if (places <= lanes) return passing<How>(buckets, at, places) != 0;
  // The loads come in pairs, and the last ones overlap.
  const Wide d;
  const uint8_t* const last = at + (places - lanes);
  const auto test = [&](const uint8_t* from) {
    return How::test(d, buckets.probes, [&](size_t offset) { return hn::LoadU(d, from + offset); });
  };
  for (; at + lanes < last; at += 2 * lanes) {
    if (!hn::AllFalse(d, hn::Or(test(at), test(at + lanes)))) return true;
  }
  return !hn::AllFalse(d, hn::Or(test(at < last ? at : last), test(last)));
}

template <class How>
Hit find_buckets(const Buckets& buckets, const uint8_t* at, const uint8_t* end) {
  const auto size = static_cast<size_t>(end - at);
  if (size >= buckets.reach) {
    const size_t places = size + 1 - buckets.reach;
    if (places > 64 || places > 2 * hn::Lanes(Wide())) {
      if (const Hit hit = find_in_long<How>(buckets, at, at + places, end); hit.at) return hit;
    } else if (const uint64_t passed = passing<How>(buckets, at, places); passed != 0) {
      if (const Hit hit = confirm(buckets, at, passed, end); hit.at) return hit;
    }
  }
  return buckets.reach > buckets.shortest ? find_near_end(buckets, at, end) : Hit{nullptr, 0};
}

// No branch depends on whether a run of 64 places has none that passes, or one, or two.
template <class How>
size_t list_places(const Buckets& buckets, const uint8_t* text, size_t size, std::uint16_t* out) {
  const Wide d;
  Probe probes[max_probes];
  for (size_t at = 0; at < max_probes; ++at) probes[at] = buckets.probes[at];
  size_t count = 0;
  for (size_t run = 0; run < size; run += 64) {
    uint64_t bits = 0;
    prefetch_ahead(text + run, 64);
    for (size_t part = 0; part < 64; part += hn::Lanes(d)) {
      const auto load = [&](size_t offset) { return hn::LoadU(d, text + run + part + offset); };
      bits |= bits_of(d, How::test(d, probes, load)) << part;
    }
    std::uint16_t* next = out + count;
    count += hwy::PopCount(bits);
    const auto add = [&] {
      *next++ = static_cast<std::uint16_t>(run + lowest_bit(bits | uint64_t{1} << 63));
      bits &= bits - 1;
    };
    for (add(), add(); HWY_UNLIKELY(bits != 0);) add(), add(), add(), add();
  }
  return count;
}

template <class How>
constexpr BucketKernels kernels_with{find_buckets<How>, any_place<How>, list_places<How>};

template <template <size_t> class How>
constexpr BucketKernels::ByProbes bucket_kernels{{kernels_with<How<1>>, kernels_with<How<2>>,
                                                  kernels_with<How<3>>, kernels_with<How<4>>,
                                                  kernels_with<How<5>>}};

}  // namespace
}  // namespace brzo::scan
