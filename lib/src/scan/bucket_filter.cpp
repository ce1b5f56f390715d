// Choosing which bytes to probe, and which sequences share a bucket.
#include "scan/bucket_filter.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace brzo::scan {
namespace {

constexpr std::size_t bucket_count = 8;
// A false place costs about as much as one more probe does over this many bytes.
constexpr double bytes_per_probe = 6000;

// The bytes that one probe of one bucket lets through: each low nibble with each high one.
struct Nibbles {
  unsigned low = 0, high = 0;

  void add(const ByteSet& set) {
    set.for_each([&](unsigned byte) {
      low |= 1U << (byte & 15);
      high |= 1U << (byte >> 4);
    });
  }
  double chance() const {
    ByteSet set;
    for (unsigned highs = high; highs != 0; highs &= highs - 1) {
      for (unsigned lows = low; lows != 0; lows &= lows - 1) {
        set.add(static_cast<unsigned>(16 * std::countr_zero(highs) + std::countr_zero(lows)));
      }
    }
    return set.chance();
  }
};

}  // namespace

BucketFilter::BucketFilter(const Sequences& sequences, const Kernels& kernels) {
  buckets_.shortest = max_sequence;
  for (const Sequence& sequence : sequences.list) {
    buckets_.shortest = std::min<std::size_t>(buckets_.shortest, sequence.length);
  }
  choose_offsets(sequences);
  const std::vector<unsigned> bucket_of = share_buckets(sequences);

  std::array<std::size_t, bucket_count> lengths{};
  for (std::size_t at = 0; at < bucket_of.size(); ++at) {
    std::size_t& length = lengths[bucket_of[at]];
    const std::size_t own = sequences.list[at].length;
    length = length == 0 ? own : std::min(length, own);
  }
  buckets_.longest = std::ranges::max(lengths);
  for (std::size_t length = 0; length <= max_sequence; ++length) {
    for (unsigned bucket = 0; bucket < bucket_count; ++bucket) {
      if (lengths[bucket] == 0 || lengths[bucket] > length) continue;
      buckets_.ended[length] |= static_cast<std::uint8_t>(1U << bucket);
    }
  }
  allowed_.reserve(256 * buckets_.longest);
  for (std::size_t offset = 0; offset < buckets_.longest; ++offset) {
    allowed_.insert(allowed_.end(), 256, buckets_.ended[offset]);
    for (std::size_t at = 0; at < bucket_of.size(); ++at) {
      if (offset >= lengths[bucket_of[at]]) continue;
      sequences.sets[sequences.list[at].sets[offset]].for_each([&](unsigned byte) {
        allowed_[256 * offset + byte] |= static_cast<std::uint8_t>(1U << bucket_of[at]);
      });
    }
  }
  buckets_.allowed = allowed_.data();

  chance_ = 0;
  by_values_ = true;
  std::array<double, bucket_count> passes{};
  passes.fill(1);
  for (Probe& probe : std::span(buckets_.probes, probe_count_)) {
    std::array<ByteSet, bucket_count> sets;
    for (std::size_t at = 0; at < bucket_of.size(); ++at) {
      sets[bucket_of[at]] |= sequences.sets[sequences.list[at].sets[probe.offset]];
    }
    ByteSet any;
    for (unsigned bucket = 0; bucket < bucket_count; ++bucket) {
      sets[bucket].for_each([&](unsigned byte) {
        probe.low[byte & 15] |= static_cast<std::uint8_t>(1U << bucket);
        probe.high[byte >> 4] |= static_cast<std::uint8_t>(1U << bucket);
      });
      Nibbles nibbles;
      nibbles.add(sets[bucket]);
      passes[bucket] *= nibbles.chance();
      any |= sets[bucket];
    }
    // One comparison will do if the bytes are one value, or two that differ in one bit.
    unsigned in_all = 0xFF;
    any.for_each([&](unsigned byte) {
      in_all &= byte;
      probe.value |= static_cast<std::uint8_t>(byte);
    });
    probe.ignored = static_cast<std::uint8_t>(probe.value ^ in_all);
    by_values_ = by_values_ && (probe.ignored & (probe.ignored - 1)) == 0;
  }
  chance_ = std::accumulate(passes.begin(), passes.end(), 0.0);
  find_ = (by_values_ ? kernels.find_by_values : kernels.find_by_nibbles)[probe_count_ - 1];
}

// Greedily, the offsets that leave the fewest places. Neighbouring bytes tell less than far ones.
void BucketFilter::choose_offsets(const Sequences& sequences) {
  std::vector<double> passes(sequences.list.size(), 1.0);
  std::array<double, max_sequence> penalty{};
  penalty.fill(1);
  // Sequences that share a bucket let their blends through too.
  const double blends = std::max(1.0, static_cast<double>(passes.size()) / 2);
  const auto chance = [&](std::size_t at, std::size_t offset) {
    return std::min(1.0, sequences.chances[sequences.list[at].sets[offset]] * penalty[offset]);
  };
  for (double left = 1; probe_count_ < max_probes;) {
    std::size_t best = 0;
    double least = left * 0.8;
    bool found = false;
    for (std::size_t offset = 0; offset < buckets_.shortest; ++offset) {
      double sum = 0;
      for (std::size_t at = 0; at < passes.size(); ++at) sum += passes[at] * chance(at, offset);
      if (sum >= least && (found || probe_count_ > 0)) continue;
      found = true;
      best = offset;
      least = sum;
    }
    if (!found) break;
    for (std::size_t at = 0; at < passes.size(); ++at) passes[at] *= chance(at, best);
    buckets_.probes[probe_count_++].offset = static_cast<std::uint8_t>(best);
    penalty[best] = 1e9;
    if (best > 0) penalty[best - 1] *= 2;
    if (best + 1 < max_sequence) penalty[best + 1] *= 2;
    left = least;
    if (probe_count_ >= 2 && left * blends * bytes_per_probe < 1) break;
  }
}

// Each sequence in turn goes where it lets the fewest more places through.
std::vector<unsigned> BucketFilter::share_buckets(const Sequences& sequences) const {
  std::vector<unsigned> bucket_of(sequences.list.size());
  std::iota(bucket_of.begin(), bucket_of.end(), 0U);
  if (bucket_of.size() <= bucket_count) return bucket_of;

  struct Bucket {
    std::array<Nibbles, max_probes> probes;
    double chance = 0;
  };
  const auto with = [&](Bucket bucket, std::size_t at) {
    bucket.chance = 1;
    for (std::size_t probe = 0; probe < probe_count_; ++probe) {
      bucket.probes[probe].add(
          sequences.sets[sequences.list[at].sets[buckets_.probes[probe].offset]]);
      bucket.chance *= bucket.probes[probe].chance();
    }
    return bucket;
  };
  std::vector<std::pair<double, std::size_t>> commonest_first;
  for (std::size_t at = 0; at < bucket_of.size(); ++at) {
    commonest_first.emplace_back(-with({}, at).chance, at);
  }
  std::ranges::sort(commonest_first);
  std::array<Bucket, bucket_count> buckets;
  for (const auto& next : commonest_first) {
    const std::size_t at = next.second;
    double least = 2;
    for (unsigned bucket = 0; bucket < bucket_count; ++bucket) {
      const double more = with(buckets[bucket], at).chance - buckets[bucket].chance;
      if (more >= least) continue;
      least = more;
      bucket_of[at] = bucket;
    }
    buckets[bucket_of[at]] = with(buckets[bucket_of[at]], at);
  }
  return bucket_of;
}

std::string BucketFilter::describe() const {
  std::string text = by_values_ ? "comparing the bytes at" : "looking up the nibbles at";
  for (std::size_t at = 0; at < probe_count_; ++at) {
    text += (at == 0 ? " " : ", ") + std::to_string(buckets_.probes[at].offset);
  }
  return text;
}

}  // namespace brzo::scan
