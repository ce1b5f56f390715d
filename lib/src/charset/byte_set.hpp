// Sets of bytes, and a guess at how common each is in text.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace brzo::charset {

// A guess at how common a byte is in text.
double chance_of(unsigned byte);

class ByteSet {
 public:
  ByteSet() = default;
  explicit ByteSet(const std::array<std::uint64_t, 4>& words) : words_(words) {}
  static ByteSet all() {
    ByteSet set;
    set.words_.fill(~std::uint64_t{0});
    return set;
  }

  void add(unsigned byte) { words_[byte / 64] |= std::uint64_t{1} << byte % 64; }
  void add(unsigned first, unsigned last) {
    for (unsigned byte = first; byte <= last; ++byte) add(byte);
  }
  bool contains(unsigned byte) const { return (words_[byte / 64] >> byte % 64 & 1) != 0; }
  ByteSet& operator|=(const ByteSet& other) {
    for (std::size_t word = 0; word < 4; ++word) words_[word] |= other.words_[word];
    return *this;
  }
  bool is_all() const { return ~(words_[0] & words_[1] & words_[2] & words_[3]) == 0; }
  bool meets(const ByteSet& other) const {
    std::uint64_t common = 0;
    for (std::size_t word = 0; word < 4; ++word) common |= words_[word] & other.words_[word];
    return common != 0;
  }
  bool includes(ByteSet other) const { return (other |= *this) == *this; }
  friend bool operator==(const ByteSet&, const ByteSet&) = default;
  // For keys of maps. libc++ 16 has no <=> for arrays.
  friend bool operator<(const ByteSet& a, const ByteSet& b) { return a.words_ < b.words_; }
  template <class Visit>
  void for_each(Visit visit) const {
    for (unsigned word = 0; word < 4; ++word) {
      for (std::uint64_t left = words_[word]; left != 0; left &= left - 1) {
        visit(64 * word + static_cast<unsigned>(std::countr_zero(left)));
      }
    }
  }
  std::size_t size() const {
    std::size_t count = 0;
    for (const std::uint64_t word : words_) count += static_cast<std::size_t>(std::popcount(word));
    return count;
  }
  // Whether it is one byte, or two, as the cases of a letter are.
  bool is_plain() const {
    unsigned count = 0;
    for (const std::uint64_t word : words_) {
      const std::uint64_t but_one = word & (word - 1);
      count +=
          (word != 0 ? 1 : 0) + (but_one != 0 ? 1 : 0) + ((but_one & (but_one - 1)) != 0 ? 1 : 0);
    }
    return count <= 2;
  }
  // A guess at the chance that a byte of text is in the set.
  double chance() const;
  // The same, in a text that is nearly all ASCII.
  double chance_among_ascii() const;

 private:
  std::array<std::uint64_t, 4> words_{};
};

}  // namespace brzo::charset
