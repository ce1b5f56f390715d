// Each test is planned greedily and priced by the model of text, and the cheapest is taken.
#include "scan/probes.hpp"

#include <algorithm>
#include <numeric>

namespace brzo::scan {
namespace {

// Cycles for one probe over one byte of text, by test; and for looking at a place that passes.
constexpr std::array<double, test_count> probe_cost{0.022, 0.026, 0.06};
constexpr double place_cost = 45;

// The nibbles that some bytes have.
struct Nibbles {
  unsigned low = 0, high = 0;

  Nibbles operator|(const Nibbles& other) const { return {low | other.low, high | other.high}; }
};

class Planner {
 public:
  Planner(const Sequences& sequences, std::size_t reach) : list_(sequences.list), reach_(reach) {
    // Of the bytes beyond ASCII, the text is taken to have the lead bytes that the pattern has.
    ByteSet present;
    for (const Sequence& sequence : list_) {
      for (std::size_t offset = 0; offset < reach; ++offset) {
        const ByteSet& set = sequences.bytes_at(sequence, offset);
        if (offset < sequence.length && sequences.chances[sequence.sets[offset]] < 0.9)
          present |= set;
        all_[offset] |= set;
        sets_.push_back(&set);
        Nibbles& own = nibbles_.emplace_back();
        set.for_each([&](unsigned byte) { own = own | Nibbles{1U << byte % 16, 1U << byte / 16}; });
      }
    }
    bool is_wide = false;
    for (unsigned byte = 0xC0; byte < 0x100; ++byte) is_wide = is_wide || present.contains(byte);
    for (unsigned byte = 0; byte < 0x100; ++byte) {
      const bool occurs = byte < 0x80 || (byte < 0xC0 ? is_wide : present.contains(byte));
      chances_[byte] = occurs ? chance_of(byte) : 0.00005;
      by_low_[byte % 16] += chances_[byte];
    }
  }

  ProbePlan plan(Test test) const {
    ProbePlan result{.test = test, .offsets = {}, .count = 0, .bucket_of = {}, .cost = 1e9};
    // With comparisons, all the sequences are as one.
    const std::size_t count = test == Test::values ? 1 : list_.size();
    std::vector<double> chances(count * reach_);
    for (std::size_t at = 0; at < chances.size(); ++at) {
      chances[at] = test == Test::values ? value_chance(all_[at]) : chance(test, nibbles_[at]);
    }
    std::vector<double> passes(count, 1.0);
    // Neighbouring bytes tell less than far ones, and a shared bucket lets blends through.
    std::array<double, max_sequence> penalty{};
    penalty.fill(std::max(1.5, 1.5 * static_cast<double>(count) / bucket_count));
    std::array<bool, max_sequence> taken{};
    // With buckets to spare, the first probe lets no blends through.
    const bool splits = test == Test::nibbles && 2 * count <= bucket_count;
    const auto left_by = [&](std::size_t at, std::size_t offset) {
      const std::size_t place = at * reach_ + offset;
      const double own = splits && result.offsets.empty() ? chance(*sets_[place]) : chances[place];
      return passes[at] * std::min(1.0, own * penalty[offset]);
    };
    for (double left = 1e9; result.offsets.size() < std::min(max_probes, reach_);) {
      std::pair<double, std::size_t> best{1e9, 0};
      for (std::size_t offset = 0; offset < reach_; ++offset) {
        if (taken[offset]) continue;
        double sum = 0;
        for (std::size_t at = 0; at < count; ++at) sum += left_by(at, offset);
        best = std::min(best, {sum, offset});
      }
      const auto [sum, offset] = best;
      const bool pays = result.count == result.offsets.size() &&
                        (left - sum) * place_cost >= probe_cost[static_cast<std::size_t>(test)];
      left = sum;
      for (std::size_t at = 0; at < count; ++at) passes[at] = left_by(at, offset);
      result.offsets.push_back(static_cast<std::uint8_t>(offset));
      taken[offset] = true;
      // A run of one byte passes all the probes for that byte at once.
      for (std::size_t other = 0; other < reach_; ++other) {
        if (all_[other] == all_[offset] && all_[offset].size() <= 2) penalty[other] *= 8;
      }
      if (offset > 0) penalty[offset - 1] *= 1.7;
      if (offset + 1 < max_sequence) penalty[offset + 1] *= 1.7;
      if (!pays) continue;
      ++result.count;
      result.cost =
          static_cast<double>(result.offsets.size()) * probe_cost[static_cast<std::size_t>(test)] +
          left * place_cost;
    }
    return result;
  }

  // Each sequence in turn goes where it lets the fewest more places through.
  void share_buckets(ProbePlan& plan) const {
    plan.bucket_of.resize(list_.size());
    std::iota(plan.bucket_of.begin(), plan.bucket_of.end(), 0U);
    if (list_.size() <= bucket_count) return;
    struct Bucket {
      std::array<Nibbles, max_probes> probes;
      double chance = 0;
    };
    const auto with = [&](Bucket bucket, std::size_t at) {
      bucket.chance = 1;
      for (std::size_t probe = 0; probe < plan.count; ++probe) {
        bucket.probes[probe] = bucket.probes[probe] | nibbles_[at * reach_ + plan.offsets[probe]];
        bucket.chance *= chance(plan.test, bucket.probes[probe]);
      }
      return bucket;
    };
    std::vector<std::pair<double, std::size_t>> commonest_first;
    for (std::size_t at = 0; at < list_.size(); ++at)
      commonest_first.emplace_back(-with({}, at).chance, at);
    std::ranges::sort(commonest_first);
    std::array<Bucket, bucket_count> buckets;
    for (const auto& next : commonest_first) {
      const std::size_t at = next.second;
      const auto more = [&](const Bucket& bucket) {
        return with(bucket, at).chance - bucket.chance;
      };
      const auto best = std::ranges::min_element(buckets, {}, more);
      *best = with(*best, at);
      plan.bucket_of[at] = static_cast<unsigned>(best - buckets.begin());
    }
  }

 private:
  double value_chance(const ByteSet& set) const {
    const auto [ignored, value] = common_value(set);
    double sum = 0;
    for (unsigned bits = ignored;; bits = (bits - 1) & ignored) {
      sum += chances_[value ^ bits];
      if (bits == 0) return sum;
    }
  }

  double chance(const ByteSet& set) const {
    double sum = 0;
    set.for_each([&](unsigned byte) { sum += chances_[byte]; });
    return sum;
  }

  double chance(Test test, const Nibbles& nibbles) const {
    double sum = 0;
    for (unsigned lows = nibbles.low; lows != 0; lows &= lows - 1) {
      const auto low = static_cast<unsigned>(std::countr_zero(lows));
      if (test != Test::nibbles) sum += by_low_[low];
      for (unsigned highs = test == Test::nibbles ? nibbles.high : 0; highs != 0;
           highs &= highs - 1) {
        sum += chances_[16 * static_cast<unsigned>(std::countr_zero(highs)) + low];
      }
    }
    return std::min(sum, 1.0);
  }

  const std::vector<Sequence>& list_;
  std::size_t reach_;
  std::vector<const ByteSet*> sets_;       // By sequence and offset.
  std::vector<Nibbles> nibbles_;           // Likewise.
  std::array<ByteSet, max_sequence> all_;  // By offset.
  std::array<double, 256> chances_{};
  std::array<double, 16> by_low_{};
};

}  // namespace

std::pair<std::uint8_t, std::uint8_t> common_value(const ByteSet& set) {
  unsigned in_all = 0xFF;
  unsigned in_any = 0;
  set.for_each([&](unsigned byte) {
    in_all &= byte;
    in_any |= byte;
  });
  return {static_cast<std::uint8_t>(in_any ^ in_all), static_cast<std::uint8_t>(in_any)};
}

ProbePlan plan_probes(const Sequences& sequences, std::size_t reach) {
  const Planner planner(sequences, reach);
  ProbePlan best;
  for (const Test test : {Test::values, Test::low_nibbles, Test::nibbles}) {
    ProbePlan plan = planner.plan(test);
    if (plan.cost < best.cost) best = std::move(plan);
  }
  planner.share_buckets(best);
  return best;
}

}  // namespace brzo::scan
