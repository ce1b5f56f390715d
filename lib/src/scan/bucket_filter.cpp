// The tables that the kernels probe and confirm with.
#include "scan/bucket_filter.hpp"

#include <algorithm>
#include <tuple>

namespace brzo::scan {

BucketFilter::BucketFilter(const Sequences& sequences, const Kernels& kernels) {
  buckets_.shortest = std::ranges::min(sequences.list, {}, &Sequence::length).length;
  plan_ = plan_probes(sequences, buckets_.shortest);
  for (std::size_t number = 0; number < plan_.offsets.size(); ++number) {
    Probe& probe = buckets_.probes[number];
    probe.offset = plan_.offsets[number];
    ByteSet any;
    for (std::size_t at = 0; at < sequences.list.size(); ++at) {
      const ByteSet& set = sequences.sets[sequences.list[at].sets[probe.offset]];
      any |= set;
      set.for_each([&](unsigned byte) {
        probe.low[byte % 16] |= static_cast<std::uint8_t>(1U << plan_.bucket_of[at]);
        probe.high[byte / 16] |= static_cast<std::uint8_t>(1U << plan_.bucket_of[at]);
      });
    }
    std::tie(probe.ignored, probe.value) = common_value(any);
  }
  fill_allowed(sequences);
  find_ = kernels.find_buckets[static_cast<std::size_t>(plan_.test)][plan_.offsets.size() - 1];
}

// A bucket is as long as its shortest sequence.
void BucketFilter::fill_allowed(const Sequences& sequences) {
  const std::vector<unsigned>& bucket_of = plan_.bucket_of;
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
}

std::string BucketFilter::describe() const {
  constexpr std::array<const char*, test_count> tests{"values", "low nibbles", "nibbles"};
  std::string text = std::string("the ") + tests[static_cast<std::size_t>(plan_.test)] + " at";
  for (const std::uint8_t offset : plan_.offsets) {
    text += (offset == plan_.offsets[0] ? " " : ", ") + std::to_string(offset);
  }
  return text;
}

}  // namespace brzo::scan
