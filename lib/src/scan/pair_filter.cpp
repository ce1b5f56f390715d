// Sharing out the buckets, the table of pairs, and the loop.
#include "scan/pair_filter.hpp"

#include <algorithm>
#include <cmath>

#include "scan/probes.hpp"

namespace brzo::scan {
namespace {

// Cycles for each pair that is read, and for each place that passes.
constexpr double pair_cost = 1.4, place_cost = 20;

// Byte j of an entry is about the start 6 - j before the pair.
constexpr int offset_of(std::size_t byte) {
  return static_cast<int>(pair_lag) - static_cast<int>(byte);
}

// For each byte of an entry, the odds that a pair of text passes.
struct Passes {
  std::array<double, 8> of_byte{};

  Passes plus(const Passes& more, double sign = 1) const {
    Passes sum;
    for (std::size_t at = 0; at < 8; ++at) sum.of_byte[at] = of_byte[at] + sign * more.of_byte[at];
    return sum;
  }
  // At a stride of two, a start meets either the even bytes or the odd ones. The more pairs a
  // bucket has, the more of them are the same.
  double chance(std::size_t stride) const {
    std::array<double, 2> products{1, 1};
    for (std::size_t at = 0; at < 8; ++at) products[at % 2] *= of_byte[at] / (1 + of_byte[at]);
    return stride == 1 ? products[0] * products[1] : (products[0] + products[1]) / 2;
  }
};

bool covers(const Sequence& sequence, int offset) {
  return offset >= 0 && offset < sequence.length;
}

ByteSet codes_at(const Sequences& sequences, const Sequence& sequence, int offset,
                 unsigned top_bit = 0) {
  constexpr std::uint64_t all = ~std::uint64_t{0};
  if (!covers(sequence, offset)) return ByteSet({all, top_bit != 0 ? all : 0, 0, 0});
  ByteSet codes;
  sequences.sets[sequence.sets[offset]].for_each([&](unsigned byte) {
    codes.add((byte & pair_low_bits) | (byte & (pair_high_bit | top_bit)) >> 1);
  });
  return codes;
}

// The codes that the second byte of a pair may have.
ByteSet seconds_of(const Sequences& sequences, const Sequence& sequence, int offset,
                   std::size_t stride) {
  const ByteSet seconds = codes_at(sequences, sequence, offset + 1);
  if (stride == 2) return seconds;
  std::uint64_t own = 0;
  seconds.for_each([&](unsigned code) { own |= std::uint64_t{1} << code; });
  std::uint64_t blends = 0;
  codes_at(sequences, sequence, offset + 2).for_each([&](unsigned next) {
    blends |= std::rotl(own, static_cast<int>(pair_blend * next % 64));
  });
  return ByteSet({blends, 0, 0, 0});
}

Passes passes_of(const Sequences& sequences, const Sequence& sequence, std::size_t stride) {
  // The model's bytes are flattened: pairs that a pattern has are commoner than their bytes say.
  const auto chance = [&](int offset) {
    return covers(sequence, offset) ? sequences.chances[sequence.sets[offset]] + 0.03 : 1;
  };
  Passes passes;
  for (std::size_t at = 0; at < 8; ++at) {
    const int offset = offset_of(at);
    const auto blends = static_cast<double>(seconds_of(sequences, sequence, offset, 1).size());
    const double own =
        chance(offset) * (stride == 2 ? chance(offset + 1) : std::min(blends / 40, 1.0));
    passes.of_byte[at] = own / std::max(1 - own, 1e-3);
  }
  return passes;
}

// A short sequence leaves a bucket few pairs to go by, so the buckets start out by length, the
// first ones small. Then each sequence in turn moves to where it lets the fewest places through.
std::array<Passes, bucket_count> share_buckets(const Sequences& sequences,
                                               std::vector<Sequence>& list, std::size_t stride) {
  std::ranges::stable_sort(list, {},
                           [](const Sequence& each) { return std::min<int>(each.length, 8); });
  std::vector<Passes> own;
  std::array<Passes, bucket_count> buckets;
  for (Sequence& each : list) {
    const double part = static_cast<double>(own.size()) / static_cast<double>(list.size());
    each.pattern = static_cast<std::uint32_t>(std::sqrt(part) * bucket_count);
    buckets[each.pattern] =
        buckets[each.pattern].plus(own.emplace_back(passes_of(sequences, each, stride)));
  }
  for (std::size_t turn = 0; turn < 3 * list.size(); ++turn) {
    const std::size_t at = turn % list.size();
    buckets[list[at].pattern] = buckets[list[at].pattern].plus(own[at], -1);
    // By odds, or a bucket that lets nearly all through would take any sequence for nothing.
    const auto odds = [&](const Passes& bucket) { return 1 / (1 - bucket.chance(stride)); };
    const auto more = [&](const Passes& bucket) {
      return odds(bucket.plus(own[at])) - odds(bucket);
    };
    const auto best = std::ranges::min_element(buckets, {}, more);
    *best = best->plus(own[at]);
    list[at].pattern = static_cast<std::uint32_t>(best - buckets.begin());
  }
  return buckets;
}

}  // namespace

PairFilter::PairFilter(const Sequences& sequences, const Kernels& kernels)
    : sets_(sequences.sets), list_(sequences.list) {
  // Reading every pair pays once half would let too many places through. The model errs on that
  // side.
  for (stride_ = list_.size() > 1000 ? 1 : 2;; --stride_) {
    double chance = 0;
    for (const Passes& bucket : share_buckets(sequences, list_, stride_))
      chance += bucket.chance(stride_);
    cost_ = pair_cost / static_cast<double>(stride_) + place_cost * chance;
    if (stride_ == 1 || cost_ < 1.5 * pair_cost) break;
  }
  kernel_ = kernels.pairs[stride_ - 1];
  ByteSet wide;
  wide.add(0x80, 0xFF);
  if (std::ranges::any_of(sets_, [&](const ByteSet& set) { return set.meets(wide); }))
    top_bit_ = 0x80;
  std::vector<std::uint64_t> allowed(std::size_t{top_bit_ != 0 ? 2U : 1U} << 2 * pair_bits);
  std::uint64_t always = 0;
  std::vector<std::vector<std::uint16_t>> by_first(256 * bucket_count);
  for (std::size_t number = 0; number < list_.size(); ++number) {
    const Sequence& sequence = list_[number];
    sets_[sequence.sets[0]].for_each([&](unsigned byte) {
      by_first[byte * bucket_count + sequence.pattern].push_back(
          static_cast<std::uint16_t>(number));
    });
    for (std::size_t at = 0; at < 8; ++at) {
      const std::uint64_t bit = std::uint64_t{1} << (8 * at + sequence.pattern);
      if (offset_of(at) >= sequence.length) always |= bit;
      if ((always & bit) != 0) continue;
      const ByteSet firsts = codes_at(sequences, sequence, offset_of(at), top_bit_);
      seconds_of(sequences, sequence, offset_of(at), stride_).for_each([&](unsigned second) {
        firsts.for_each([&](unsigned first) {
          allowed[first % 64 | (second | first / 64 * 64) << pair_bits] |= bit;
        });
      });
    }
  }
  entries_.resize(2 * allowed.size() + 1);
  for (std::size_t pair = 0; pair < allowed.size(); ++pair) {
    for (std::size_t at = 0; at < 8; ++at) {
      reinterpret_cast<std::uint8_t*>(&entries_[2 * pair + 1])[at] =
          static_cast<std::uint8_t>(~(allowed[pair] | always) >> 8 * at);
    }
  }
  for (const std::vector<std::uint16_t>& numbers : by_first) {
    firsts_.push_back(static_cast<std::uint32_t>(by_first_.size()));
    by_first_.insert(by_first_.end(), numbers.begin(), numbers.end());
  }
  firsts_.push_back(static_cast<std::uint32_t>(by_first_.size()));
}

// Whether a sequence of one of the buckets lies here whole.
bool PairFilter::confirm(const std::uint8_t* at, const std::uint8_t* end, unsigned buckets) const {
  for (; buckets != 0; buckets &= buckets - 1) {
    const std::size_t group =
        *at * bucket_count + static_cast<std::size_t>(std::countr_zero(buckets));
    for (std::uint32_t next = firsts_[group]; next < firsts_[group + 1]; ++next) {
      const Sequence& sequence = list_[by_first_[next]];
      if (sequence.length > end - at) continue;
      std::size_t offset = 1;
      while (offset < sequence.length && sets_[sequence.sets[offset]].contains(at[offset]))
        ++offset;
      if (offset == sequence.length) return true;
    }
  }
  return false;
}

Hit PairFilter::find(const std::uint8_t* at, const std::uint8_t* end) const {
  Hit hit{nullptr, 0};
  std::size_t misses = 0;
  for_each_place(at, static_cast<std::size_t>(end - at), [&](std::size_t place, unsigned buckets) {
    const bool is_there = confirm(at + place, end, buckets);
    if (!is_there && ++misses <= free_misses + place / bytes_per_miss) return true;
    hit = {at + place, is_there ? 1U : 0U};
    return false;
  });
  return hit;
}

}  // namespace brzo::scan
