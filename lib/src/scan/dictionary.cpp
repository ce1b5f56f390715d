// Filling a dictionary, and the loop that finds where its keys may start.
#include "scan/dictionary.hpp"

#include <algorithm>

#include "charset/utf8.hpp"
#include "tuning/reads.hpp"

namespace brzo::scan {

// Shifting the multiplier left drops the bytes after the gram.
Dictionary::Grams::Grams(std::size_t gram, std::size_t keys)
    : own_multiplier(multiplier << (64 - 8 * gram)),
      shift(64 - std::clamp<unsigned>(std::bit_width(keys) + 5, 10, 19)),
      lengths(std::size_t{1} << (64 - shift)) {}

Dictionary::Dictionary(std::span<const std::string_view> keys, bool folds)
    : case_bits_(folds ? 0x20 * each_byte : 0), shortest_(~std::size_t{0}) {
  std::size_t edges = 0;
  std::array<std::size_t, 9> by_length{};
  for (const std::string_view key : keys) {
    shortest_ = std::min(shortest_, key.size());
    longest_ = std::max(longest_, key.size());
    ++by_length[std::min<std::size_t>(key.size(), 8)];
    edges += (key.size() + 7) / 8;
  }
  // The longer its gram, the fewer places a table passes. So the shortest keys, if they are few,
  // get a table of their own.
  const std::size_t short_gram = std::min<std::size_t>(shortest_, 8);
  std::size_t shorts = 0;
  const std::size_t most_shorts = short_gram >= 6   ? 0
                                  : short_gram >= 3 ? keys.size() / 8
                                                    : keys.size() / 32;
  for (gram_ = short_gram; gram_ < 8 && (gram_ < 4 || shorts + by_length[gram_] <= most_shorts);
       ++gram_)
    shorts += by_length[gram_];
  longs_ = Grams(gram_, keys.size());
  if (shorts > 0) shorts_ = Grams(short_gram, keys.size());
  // A small table is kept emptier, since most look-ups fail.
  edges_.resize(std::bit_ceil(edges + edges / 2 + std::min<std::size_t>(edges, 8192) + 2));
  last_slot_ = static_cast<std::uint32_t>(edges_.size() - 1);
  edge_shift_ = 64 - static_cast<unsigned>(std::bit_width(last_slot_));
  for (std::size_t key = keys.size(); key-- > 0;)
    add(keys[key], static_cast<std::uint32_t>(key), keys.size());
}

// The keys come last first.
void Dictionary::add(std::string_view text, std::uint32_t key, std::size_t keys) {
  const std::uint8_t* const begin = charset::bytes_of(text);
  const std::uint8_t* const end = begin + text.size();
  const auto length_bit = [&](const std::uint8_t* at) {
    return static_cast<std::uint8_t>(1U << (std::min<std::ptrdiff_t>(end - at, 8) - 1));
  };
  Grams& grams = text.size() >= gram_ ? longs_ : shorts_;
  grams.lengths[grams.slot(load(begin, begin, end) | case_bits_)] |= length_bit(begin);

  std::uint32_t parent = 0;
  for (const std::uint8_t* at = begin;; at += 8) {
    const auto length = static_cast<std::uint32_t>(std::min<std::ptrdiff_t>(end - at, 8));
    const std::uint64_t bytes = folded(load(begin, at, end));
    const std::uint32_t slot = slot_of(parent, bytes, length);
    Edge& edge = edges_[slot];
    if (edge.link == 0) edge = {bytes, 16 * parent + length, no_key, 0};
    if (end - at <= 8) {
      if (edge.key != no_key) {
        equals_.resize(keys, no_key);
        equals_[key] = edge.key;
      }
      edge.key = key & no_key;
      return;
    }
    edge.next_lengths |= length_bit(at + 8);
    parent = slot + 1;
  }
}

std::uint64_t Dictionary::scan(const std::uint8_t* begin, const std::uint8_t* at, std::size_t size,
                               const std::uint8_t* end, Lengths& out) const {
  // Stores of bytes might change any member, for all that the compiler knows.
  const auto reader_of = [](const Grams& grams) {
    return [lengths = grams.lengths.data(), times = grams.own_multiplier,
            shift = grams.shift](std::uint64_t bytes) { return lengths[bytes * times >> shift]; };
  };
  const std::uint64_t case_bits = case_bits_;
  const auto room = static_cast<std::size_t>(end - at);
  const std::size_t whole = std::min(size, room - std::min<std::size_t>(room, 7));
  tuning::count_reads(size);
  out = {};
  const auto scan_with = [&](auto lengths_of) {
    const auto note = [&](std::size_t place, std::uint64_t bytes) {
      out[place] = lengths_of(bytes | case_bits);
    };
    std::size_t place = 0;
#pragma GCC unroll 8
    for (; place < whole; ++place) note(place, load(at + place));
    if (place == size) return;
    for (std::uint64_t bytes = load(begin, at + place, end); place < size; bytes >>= 8)
      note(place++, bytes);
  };
  if (shorts_.lengths.empty()) {
    scan_with(reader_of(longs_));
  } else {
    scan_with([longs = reader_of(longs_), shorts = reader_of(shorts_)](std::uint64_t bytes) {
      return static_cast<std::uint8_t>(longs(bytes) | shorts(bytes));
    });
  }
  std::uint64_t places = 0;
  for (std::size_t first = 0; first < size; first += 8) {
    // The top bit of each byte that is not zero, and then those eight bits together.
    const std::uint64_t word = load(&out[first]);
    const std::uint64_t tops =
        (word | ((word & 0x7F * each_byte) + 0x7F * each_byte)) & 0x80 * each_byte;
    places |= tops * 0x0002040810204081 >> 56 << first;
  }
  return places;
}

}  // namespace brzo::scan
