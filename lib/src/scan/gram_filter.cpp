// The tables of hashed grams, and the loop that samples the text.
#include "scan/gram_filter.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace brzo::scan {
namespace {

constexpr unsigned hash_bits = 20;

std::uint64_t hash(std::uint64_t bytes, std::uint64_t multiplier) {
  return bytes * multiplier >> (64 - hash_bits);
}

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
  if (shortest < 5 || sequences.list.size() > 50'000) return std::nullopt;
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
  const double hits = static_cast<double>(count) * (std::pow(0.08, gram) + 1.5 / (1 << hash_bits));
  filter.cost_ = 2.0 / static_cast<double>(filter.stride_) + 30 * hits;
  filter.gram_ = {0, gram, mask_of(gram, ignored), 0x9E3779B97F4A7C15};
  filter.head_ = {0, ends, mask_of(ends, ignored), 0xD6E8FEB86659FD93};
  filter.tail_ = {shortest - ends, ends, filter.head_.ignored, 0xA0761D6478BD642F};
  filter.seen_.resize((1 << hash_bits) / 64);
  for (const Sequence& sequence : sequences.list) {
    bool fits = filter.enter(sequences, sequence, filter.head_) &&
                filter.enter(sequences, sequence, filter.tail_);
    for (Window window = filter.gram_; window.offset < filter.stride_ && fits; ++window.offset) {
      fits = filter.enter(sequences, sequence, window);
    }
    if (!fits) return std::nullopt;
  }
  return filter;
}

// Notes every string that the window can hold, unless there are too many.
bool GramFilter::enter(const Sequences& sequences, const Sequence& sequence, const Window& window) {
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
    const std::uint64_t bit = hash(load(strings[at].data()), window.multiplier);
    seen_[bit / 64] |= std::uint64_t{1} << bit % 64;
  }
  return true;
}

Hit GramFilter::find(const std::uint8_t* at, const std::uint8_t* end) const {
  const std::size_t stride = stride_;
  const auto has = [seen = seen_.data()](const std::uint8_t* place, const Window& window) {
    const std::uint64_t bit = hash(load(place) | window.ignored, window.multiplier);
    return (seen[bit / 64] >> bit % 64 & 1) != 0;
  };
  if (static_cast<std::size_t>(end - at) < 2 * stride + 16) return {at, 1};
  const Window gram = gram_;
  const std::uint8_t* const from = at;
  const std::uint8_t* const last = end - stride - 16;
  std::size_t misses = 0;
#pragma GCC unroll 4
  for (; at < last; at += stride) {
    if (!has(at + stride - 1, gram)) [[likely]] {
      continue;
    }
    for (const std::uint8_t* start = at; start < at + stride; ++start) {
      if (has(start, head_) && has(start + tail_.offset, tail_)) return {start, 1};
    }
    if (++misses > free_misses + static_cast<std::size_t>(at - from) / (2 * bytes_per_miss))
      return {at, 0};
  }
  return {at, 1};
}

std::string GramFilter::describe() const {
  return "hashing " + std::to_string(gram_.length) + " bytes every " + std::to_string(stride_);
}

}  // namespace brzo::scan
