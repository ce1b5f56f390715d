// The tables of hashed grams, and the loop that samples the text.
#include "scan/gram_filter.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace brzo::scan {
namespace {

std::uint64_t load(const std::uint8_t* at) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, at, sizeof bytes);
  return bytes;
}

// Every bit of the bytes from `length` on, and the bits of `ignored` in those before.
std::uint64_t mask_of(std::size_t length, std::uint8_t ignored) {
  std::array<std::uint8_t, 8> bytes{};
  for (std::size_t at = 0; at < 8; ++at) bytes[at] = at < length ? ignored : 0xFF;
  return load(bytes.data());
}

}  // namespace

std::optional<GramFilter> GramFilter::make(const Sequences& sequences) {
  std::size_t shortest = 16;
  for (const Sequence& sequence : sequences.list) {
    shortest = std::min<std::size_t>(shortest, sequence.length);
  }
  if (shortest < 5 || sequences.list.size() > 20'000) return std::nullopt;
  // Bit 5 is what tells the cases of an ASCII letter apart.
  std::uint8_t ignored = 0;
  for (const Sequence& sequence : sequences.list) {
    if (sequences.sets[sequence.sets[0]].size() > 1) ignored = 0x20;
  }

  GramFilter filter;
  // The more grams there are, the longer they must be if text is seldom to have one.
  const std::size_t count = sequences.list.size();
  const std::size_t least_gram = std::min<std::size_t>(count > 1000  ? 6
                                                       : count > 100 ? 5
                                                                     : 4,
                                                       shortest - 1);
  const std::size_t gram = std::clamp<std::size_t>(shortest / 2 + 1, least_gram, 8);
  const std::size_t ends = std::min<std::size_t>(shortest, 8);
  filter.stride_ = std::min<std::size_t>(shortest - gram + 1, 8);
  const double hits = static_cast<double>(count) * (std::pow(0.08, gram) + 1.0 / (1 << slot_bits));
  filter.cost_ = 2.0 / static_cast<double>(filter.stride_) + 20 * hits;
  filter.gram_ = {0, gram, mask_of(gram, ignored)};
  filter.head_ = {0, ends, mask_of(ends, ignored)};
  filter.tail_ = {shortest - ends, ends, filter.head_.ignored};
  filter.grams_.resize(1 << slot_bits);
  filter.ends_.resize(1 << slot_bits);
  for (const Sequence& sequence : sequences.list) {
    bool fits = filter.enter(sequences, sequence, filter.head_, filter.ends_, 0) &&
                filter.enter(sequences, sequence, filter.tail_, filter.ends_, 1);
    for (unsigned offset = 0; offset < filter.stride_ && fits; ++offset) {
      const Window window{offset, gram, filter.gram_.ignored};
      fits = filter.enter(sequences, sequence, window, filter.grams_, offset);
    }
    if (!fits) return std::nullopt;
  }
  return filter;
}

// Sets a bit in the slot of every string that the window can hold, unless there are too many.
bool GramFilter::enter(const Sequences& sequences, const Sequence& sequence, Window window,
                       std::vector<std::uint8_t>& table, unsigned bit) const {
  constexpr std::size_t most = 256;
  std::array<std::array<std::uint8_t, 8>, most> strings;
  std::memcpy(strings[0].data(), &window.ignored, 8);
  const unsigned ignored = strings[0][0];
  std::size_t count = 1;
  for (std::size_t at = 0; at < window.length; ++at) {
    const ByteSet& set = sequences.sets[sequence.sets[window.offset + at]];
    const std::size_t before = count;
    count = 0;
    set.for_each([&](unsigned byte) {
      if ((byte | ignored) != byte && set.contains(byte | ignored)) return;
      for (std::size_t old = 0; old < before && count < most; ++old, ++count) {
        if (count != old) strings[count] = strings[old];
        strings[count][at] = static_cast<std::uint8_t>(byte | ignored);
      }
    });
    if (count == most) return false;
  }
  for (std::size_t at = 0; at < count; ++at) {
    table[slot(load(strings[at].data()))] |= static_cast<std::uint8_t>(1U << bit);
  }
  return true;
}

Hit GramFilter::find(const std::uint8_t* at, const std::uint8_t* end) const {
  const std::size_t stride = stride_;
  const std::uint8_t* const grams = grams_.data();
  const std::uint64_t ignored = gram_.ignored;
  const auto offsets_at = [&](const std::uint8_t* sample) -> unsigned {
    return grams[slot(load(sample) | ignored)];
  };
  const auto has = [&](const std::uint8_t* start, const Window& window) -> unsigned {
    return ends_[slot(load(start + window.offset) | window.ignored)];
  };
  const std::uint8_t* const from = at;
  for (std::size_t misses = 0; static_cast<std::size_t>(end - at) >= 4 * stride + 16;
       at += 4 * stride) {
    const std::uint8_t* const first = at + stride - 1;
    const unsigned all = offsets_at(first) << 24 | offsets_at(first + stride) << 16 |
                         offsets_at(first + 2 * stride) << 8 | offsets_at(first + 3 * stride);
    if (all == 0) continue;
    if (++misses > free_misses + static_cast<std::size_t>(at - from) / bytes_per_miss)
      return {at, 0};
    // The highest bit is the earliest start.
    for (unsigned left = all; left != 0;) {
      const auto zeros = static_cast<unsigned>(std::countl_zero(left));
      left &= ~(0x80000000U >> zeros);
      const std::uint8_t* const start = first + zeros / 8 * stride - (7 - zeros % 8);
      if ((has(start, head_) & has(start, tail_) >> 1 & 1) != 0) return {start, 1};
    }
  }
  return {at, 1};
}

std::string GramFilter::describe() const {
  return "hashing " + std::to_string(gram_.length) + " bytes every " + std::to_string(stride_);
}

}  // namespace brzo::scan
