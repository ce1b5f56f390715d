// A set of small numbers, such as those of rules. Up to 4,096 take no heap.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstdint>

namespace brzo::search::rules {

class Bits {
 public:
  explicit Bits(std::size_t limit) : words_(limit / 64 + 1, boost::container::default_init) {
    clear(words_.data(), words_.size());
  }

  bool has(std::size_t number) const { return (words_[number / 64] >> number % 64 & 1) != 0; }
  // Says whether it is new.
  bool add(std::size_t number) {
    const bool is_new = !has(number);
    words_[number / 64] |= std::uint64_t{1} << number % 64;
    return is_new;
  }
  void remove(std::size_t number) { words_[number / 64] &= ~(std::uint64_t{1} << number % 64); }

 private:
  // Inline, this would be a string instruction, which is slow to start.
  [[gnu::noinline]] static void clear(std::uint64_t* words, std::size_t count) {
    std::fill_n(words, count, 0);
  }

  boost::container::small_vector<std::uint64_t, 64> words_;
};

}  // namespace brzo::search::rules
