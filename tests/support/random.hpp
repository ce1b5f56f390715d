// Seeded choices that are the same on every platform.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>

namespace brzo::test {

// SplitMix64. Make one choice to a statement: compilers differ in the order of operands.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::size_t below(std::size_t bound) {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return (bits ^ bits >> 31) % bound;
  }
  std::size_t between(std::size_t least, std::size_t most) {
    return least + below(most - least + 1);
  }
  // From 0 to `most`, with small numbers the likeliest.
  std::size_t skewed(std::size_t most) { return below(below(below(most + 1) + 1) + 1); }
  bool percent(std::size_t chance) { return below(100) < chance; }

  template <class Range>
  auto pick(const Range& items) {
    return items[below(std::size(items))];
  }
  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }

 private:
  std::uint64_t state_;
};

}  // namespace brzo::test
