// Sharing out the buckets, the table of pairs, and the loop.
#include "scan/pair_filter.hpp"

#include <algorithm>
#include <cmath>

#include "scan/probes.hpp"

namespace brzo::scan {
namespace {

// Of the second byte only the low five bits count, so that the table stays in the first cache.
constexpr unsigned slots = 1 << 13;

constexpr unsigned slot(unsigned first, unsigned second) { return (first | second << 8) % slots; }

// Byte j of an entry is about the start 6 - j before the pair.
constexpr int offset_of(std::size_t byte) { return 6 - static_cast<int>(byte); }

// For each byte of an entry, the chance that a pair of text passes.
struct Passes {
  std::array<double, 8> of_byte{};

  Passes plus(const Passes& more, double sign = 1) const {
    Passes sum;
    for (std::size_t at = 0; at < 8; ++at) sum.of_byte[at] = of_byte[at] + sign * more.of_byte[at];
    return sum;
  }
  // A start meets either the even bytes or the odd ones.
  double chance() const {
    std::array<double, 2> products{1, 1};
    for (std::size_t at = 0; at < 8; ++at) products[at % 2] *= std::min(of_byte[at], 1.0);
    return (products[0] + products[1]) / 2;
  }
};

bool covers(const Sequence& sequence, int offset) {
  return offset >= 0 && offset < sequence.length;
}

Passes passes_of(const Sequences& sequences, const Sequence& sequence) {
  // The model's bytes are flattened: pairs that a pattern has are commoner than their bytes say.
  const auto chance = [&](int offset) {
    return covers(sequence, offset) ? sequences.chances[sequence.sets[offset]] + 0.03 : 1;
  };
  Passes passes;
  for (std::size_t at = 0; at < 8; ++at)
    passes.of_byte[at] = chance(offset_of(at)) * chance(offset_of(at) + 1);
  return passes;
}

// A short sequence leaves a bucket few pairs to go by, so the buckets start out by length, the
// first ones small. Then each sequence in turn moves to where it lets the fewest places through.
double share_buckets(const Sequences& sequences, std::vector<Sequence>& list) {
  std::ranges::stable_sort(list, {},
                           [](const Sequence& each) { return std::min<int>(each.length, 8); });
  std::vector<Passes> own;
  std::array<Passes, bucket_count> buckets;
  for (Sequence& each : list) {
    const double part = static_cast<double>(own.size()) / static_cast<double>(list.size());
    each.pattern = static_cast<std::uint32_t>(std::sqrt(part) * bucket_count);
    buckets[each.pattern] =
        buckets[each.pattern].plus(own.emplace_back(passes_of(sequences, each)));
  }
  for (std::size_t turn = 0; turn < 3 * list.size(); ++turn) {
    const std::size_t at = turn % list.size();
    buckets[list[at].pattern] = buckets[list[at].pattern].plus(own[at], -1);
    const auto more = [&](const Passes& bucket) {
      return bucket.plus(own[at]).chance() - bucket.chance();
    };
    const auto best = std::ranges::min_element(buckets, {}, more);
    *best = best->plus(own[at]);
    list[at].pattern = static_cast<std::uint32_t>(best - buckets.begin());
  }
  double chance = 0;
  for (const Passes& bucket : buckets) chance += bucket.chance();
  return chance;
}

}  // namespace

PairFilter::PairFilter(const Sequences& sequences) : sets_(sequences.sets), list_(sequences.list) {
  chance_ = share_buckets(sequences, list_);
  entries_.assign(slots, ~std::uint64_t{0});
  std::uint64_t always = 0;
  std::vector<std::vector<std::uint16_t>> by_first(256 * bucket_count);
  for (std::size_t number = 0; number < list_.size(); ++number) {
    const Sequence& sequence = list_[number];
    const auto set_at = [&](int offset) {
      return covers(sequence, offset) ? sets_[sequence.sets[offset]] : ByteSet::all();
    };
    set_at(0).for_each([&](unsigned byte) {
      by_first[byte * bucket_count + sequence.pattern].push_back(
          static_cast<std::uint16_t>(number));
    });
    for (std::size_t at = 0; at < 8; ++at) {
      const std::uint64_t bit = std::uint64_t{1} << (8 * at + sequence.pattern);
      if (offset_of(at) >= sequence.length) always |= bit;
      if ((always & bit) != 0) continue;
      ByteSet seconds;
      set_at(offset_of(at) + 1).for_each([&](unsigned byte) { seconds.add(byte % 32); });
      seconds.for_each([&](unsigned second) {
        set_at(offset_of(at)).for_each([&](unsigned first) {
          entries_[slot(first, second)] &= ~bit;
        });
      });
    }
  }
  for (std::uint64_t& entry : entries_) entry &= ~always;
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
  const std::uint64_t* const entries = entries_.data();
  // What is known against the six starts before the bytes to come. At first they are all out.
  std::uint64_t carry = 0xFFFF'FFFF'FFFF;
  const auto rule_out = [&](const std::uint8_t* eight) {
    const auto entry = [&](std::size_t pair) {
      return entries[slot(eight[pair], eight[pair + 1])];
    };
    const std::array four{entry(0), entry(2), entry(4), entry(6)};
    const std::uint64_t out = carry | four[0] | four[1] << 16 | four[2] << 32 | four[3] << 48;
    carry = four[1] >> 48 | four[2] >> 32 | four[3] >> 16;
    return out;
  };
  const auto first_confirmed = [&](std::size_t read, std::uint64_t out) -> const std::uint8_t* {
    for (std::uint64_t left = ~out; left != 0;) {
      const auto byte = static_cast<unsigned>(std::countr_zero(left)) / 8;
      const std::size_t start = read + byte - 6;
      if (start >= static_cast<std::size_t>(end - at)) break;
      if (confirm(at + start, end, left >> 8 * byte & 0xFF)) return at + start;
      left &= ~(std::uint64_t{0xFF} << 8 * byte);
    }
    return nullptr;
  };
  const auto size = static_cast<std::size_t>(end - at);
  std::size_t read = 0;
  for (std::size_t misses = 0; read + 8 <= size; read += 8) {
    const std::uint64_t out = rule_out(at + read);
    if (out == ~std::uint64_t{0}) [[likely]] {
      continue;
    }
    if (const std::uint8_t* const found = first_confirmed(read, out)) return {found, 1};
    if (++misses > free_misses + read / (2 * bytes_per_miss)) return {at + read, 0};
  }
  // A sequence that fits cares nothing for the padding.
  std::array<std::uint8_t, 16> padded{};
  std::copy(at + read, end, padded.begin());
  if (const std::uint8_t* const found = first_confirmed(read, rule_out(padded.data())))
    return {found, 1};
  return {first_confirmed(read + 8, rule_out(padded.data() + 8)), 1};
}

}  // namespace brzo::scan
