// A set of any number of byte strings, the keys, that says which of them start at a place.
//
// It is a trie whose edges are eight bytes long, or shorter where a key ends, kept in one hash
// table: `for` is one edge, and `forgetfulness` is `forgetfu` and then `lness`. A table of the
// keys' first bytes says that after `for` the lengths 3 and 8 are worth looking up, and after `fox`
// none.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "table/checksum.hpp"

namespace brzo::scan {

class Dictionary {
 public:
  static constexpr std::uint32_t no_key = (1 << 24) - 1;
  static constexpr std::size_t block = 64;
  // For each place in a block of text, the lengths for `keys_at`.
  using Lengths = std::array<std::uint8_t, block>;

  // No key is empty. If it `folds`, ASCII letters match in either case.
  Dictionary(std::span<const std::string_view> keys, bool folds);

  // Looks at the `size` places from `at` on, which are at most a block, and returns a bit for each
  // where a key may start. The text is [begin, end).
  std::uint64_t scan(const std::uint8_t* begin, const std::uint8_t* at, std::size_t size,
                     const std::uint8_t* end, Lengths& out) const;
  // The same for one place: a bit for each length that a key's first edge may have there.
  unsigned lengths_at(const std::uint8_t* begin, const std::uint8_t* at,
                      const std::uint8_t* end) const {
    const std::uint64_t bytes = load(begin, at, end) | case_bits_;
    return longs_.lengths[longs_.slot(bytes)] |
           (shorts_.lengths.empty() ? 0 : shorts_.lengths[shorts_.slot(bytes)]);
  }

  // Calls `visit(key, length)` for the keys that start at `at`, the shortest first. Of equal keys
  // it gives the first, and `next_equal` the others in order.
  template <class Visit>
  void keys_at(const std::uint8_t* begin, const std::uint8_t* at, const std::uint8_t* end,
               unsigned lengths, Visit visit) const {
    std::uint32_t parent = 0;
    for (std::size_t passed = 0; lengths != 0; passed += 8) {
      const auto room = static_cast<std::size_t>(end - at) - passed;
      if (room == 0) return;
      const std::uint64_t bytes = folded(load(begin, at + passed, end));
      unsigned left = room < 8 ? lengths & ((1U << room) - 1) : lengths;
      for (lengths = 0; left != 0; left &= left - 1) {
        const auto length = static_cast<unsigned>(std::countr_zero(left)) + 1;
        const std::uint32_t slot = slot_of(parent, first_bytes(bytes, length), length);
        const Edge& edge = edges_[slot];
        if (edge.link == 0) continue;
        if (edge.key != no_key) visit(std::uint32_t{edge.key}, passed + length);
        lengths = edge.next_lengths;
        if (length == 8) parent = slot + 1;
      }
    }
  }
  std::uint32_t next_equal(std::uint32_t key) const {
    return equals_.empty() ? no_key : equals_[key];
  }

  std::size_t shortest() const { return shortest_; }
  std::size_t longest() const { return longest_; }
  std::size_t bytes() const {
    return edges_.size() * sizeof(Edge) + longs_.lengths.size() + shorts_.lengths.size();
  }

 private:
  struct Edge {
    std::uint64_t bytes;
    std::uint32_t
        link;  // 16 times (1 + its parent's slot, or 0), plus its length; 0 if it is free.
    std::uint32_t key : 24;
    std::uint32_t next_lengths : 8;
  };

  // By the hash of a gram, the first few bytes of a key: the lengths of the keys' first edges.
  struct Grams {
    Grams() = default;
    Grams(std::size_t gram, std::size_t keys);
    std::size_t slot(std::uint64_t bytes) const { return bytes * own_multiplier >> shift; }

    std::uint64_t own_multiplier = 0;
    unsigned shift = 0;
    std::vector<std::uint8_t> lengths;
  };

  static constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;
  static constexpr std::uint64_t each_byte = 0x0101010101010101;

  static std::uint64_t first_bytes(std::uint64_t bytes, std::size_t count) {
    return bytes & ~std::uint64_t{0} >> (64 - 8 * count);
  }
  static std::uint64_t load(const std::uint8_t* at) {
    return table::little_endian<std::uint64_t>(reinterpret_cast<const char*>(at));
  }
  // The eight bytes from `at` on, with zeros past the end.
  static std::uint64_t load(const std::uint8_t* begin, const std::uint8_t* at,
                            const std::uint8_t* end) {
    if (end - at >= 8) return load(at);
    if (end - begin >= 8) return load(end - 8) >> 8 * (8 - (end - at));
    std::uint64_t bytes = 0;
    while (end > at) bytes = bytes << 8 | *--end;
    return bytes;
  }
  std::uint64_t folded(std::uint64_t bytes) const {
    const std::uint64_t low = bytes & 0x7F * each_byte;
    const std::uint64_t capitals =
        (low + (0x80 - 'A') * each_byte) & ~(low + (0x7F - 'Z') * each_byte) & ~bytes;
    return bytes | (capitals >> 2 & case_bits_);
  }
  // The slot of an edge or, if there is no such edge, the free slot where it would go.
  std::uint32_t slot_of(std::uint32_t parent, std::uint64_t bytes, std::size_t length) const {
    const auto link = static_cast<std::uint32_t>(16 * parent + length);
    const std::uint64_t mixed = (bytes ^ bytes >> 32) * multiplier + link * 0xD6E8FEB86659FD93;
    for (auto slot = static_cast<std::uint32_t>(mixed >> edge_shift_);;
         slot = (slot + 1) & last_slot_) {
      const Edge& edge = edges_[slot];
      if (edge.link == 0 || (edge.link == link && edge.bytes == bytes)) return slot;
    }
  }
  void add(std::string_view text, std::uint32_t key, std::size_t keys);

  std::uint64_t case_bits_;
  std::size_t shortest_, longest_ = 0;
  std::size_t gram_;  // Keys of this length are long, and are hashed by that many bytes.
  Grams longs_, shorts_;
  unsigned edge_shift_;
  std::uint32_t last_slot_;
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> equals_;  // Empty unless two keys are equal.
};

}  // namespace brzo::scan
