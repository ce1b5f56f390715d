// The tables that the kernels probe and confirm with.
#include "scan/bucket_filter.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <tuple>

namespace brzo::scan {

BucketFilter::BucketFilter(const Sequences& sequences, const Kernels& kernels) {
  buckets_.shortest = std::ranges::min(sequences.list, {}, &Sequence::length).length;
  // Where a short sequence would leave the others too few bytes, the probes go on past its end.
  const std::size_t longest = std::ranges::max(sequences.list, {}, &Sequence::length).length;
  plan_ = plan_probes(sequences, sequences.list.size() > bucket_count
                                     ? buckets_.shortest
                                     : std::clamp(max_probes - 1, buckets_.shortest, longest));
  buckets_.reach = std::max<std::size_t>(buckets_.shortest, std::ranges::max(plan_.offsets) + 1);
  for (std::size_t number = 0; number < plan_.offsets.size(); ++number) {
    Probe& probe = buckets_.probes[number];
    probe.offset = plan_.offsets[number];
    ByteSet any;
    for (std::size_t at = 0; at < sequences.list.size(); ++at) {
      const ByteSet& set = sequences.bytes_at(sequences.list[at], probe.offset);
      any |= set;
      set.for_each([&](unsigned byte) {
        probe.low[byte % 16] |= static_cast<std::uint8_t>(1U << plan_.bucket_of[at]);
        probe.high[byte / 16] |= static_cast<std::uint8_t>(1U << plan_.bucket_of[at]);
      });
    }
    std::tie(probe.ignored, probe.value) = common_value(any);
  }
  if (2 * sequences.list.size() <= bucket_count) split_first_probe(sequences);
  fill_allowed(sequences);
  quick_ = kernels.buckets[static_cast<std::size_t>(plan_.test)].with[plan_.count - 1];
  thorough_ =
      kernels.buckets[static_cast<std::size_t>(Test::nibbles)].with[plan_.offsets.size() - 1];
}

// A set passes each blend of its members' nibbles: `[<&]` passes `,` and `6`. So in the probes,
// each sequence takes the buckets that no other needs, and the first probe has one for each high
// nibble.
void BucketFilter::split_first_probe(const Sequences& sequences) {
  const std::size_t count = sequences.list.size();
  unsigned copies = 0;
  for (std::size_t bucket = 0; bucket < bucket_count; bucket += count) copies |= 1U << bucket;
  const auto widened = [&](unsigned buckets) {
    return static_cast<std::uint8_t>(buckets * copies);
  };
  for (Probe& probe : std::span(buckets_.probes).subspan(1)) {
    std::ranges::transform(probe.low, probe.low, widened);
    std::ranges::transform(probe.high, probe.high, widened);
  }
  Probe& first = buckets_.probes[0];
  std::ranges::fill(first.low, 0);
  std::ranges::fill(first.high, 0);
  for (std::size_t at = 0; at < count; ++at) {
    std::size_t bucket = at;
    unsigned row = 16;
    sequences.bytes_at(sequences.list[at], first.offset).for_each([&](unsigned byte) {
      if (row != 16 && row != byte / 16)
        bucket = bucket + count < bucket_count ? bucket + count : at;
      row = byte / 16;
      first.low[byte % 16] |= static_cast<std::uint8_t>(1U << bucket);
      first.high[row] |= static_cast<std::uint8_t>(1U << bucket);
    });
  }
}

// False unless each set is all the bytes that agree in some bits, as one byte or `[aA]` is.
bool BucketFilter::fill_string(const Sequences& sequences) {
  for (std::size_t offset = 0; offset < buckets_.longest; ++offset) {
    const ByteSet& set = sequences.sets[sequences.list[0].sets[offset]];
    std::tie(buckets_.ignored[offset], buckets_.values[offset]) = common_value(set);
    if (set.size() != std::size_t{1} << std::popcount(buckets_.ignored[offset])) return false;
  }
  return true;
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
  if (sequences.list.size() == 1 && fill_string(sequences)) return;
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
  std::string text = std::string("the ") + tests[static_cast<std::size_t>(plan_.test)] +
                     " of the bytes at offsets";
  for (const std::uint8_t offset : std::span(plan_.offsets).first(plan_.count)) {
    text += (offset == plan_.offsets[0] ? " " : ", ") + std::to_string(offset);
  }
  return text;
}

}  // namespace brzo::scan
