// A set of characters (code points or bytes), as sorted ranges that neither overlap nor touch.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <span>

namespace brzo::charset {

struct Range {
  char32_t first, last;

  friend bool operator==(const Range&, const Range&) = default;
};

class CharSet {
 public:
  CharSet() = default;
  explicit CharSet(char32_t character) : CharSet(character, character) {}
  CharSet(char32_t first, char32_t last) : ranges_{Range{first, last}} {}
  // The ranges may come in any order, and may overlap.
  explicit CharSet(std::span<const Range> ranges);

  // The move is out of line: inlined, small_vector's draws a false warning from g++ 12.
  CharSet(CharSet&& other) noexcept;
  CharSet(const CharSet&) = default;
  CharSet& operator=(CharSet&&) = default;
  CharSet& operator=(const CharSet&) = default;

  // Every character: the code points but for the surrogates, or the 256 bytes.
  static CharSet all(bool unicode);

  std::span<const Range> ranges() const { return {ranges_.data(), ranges_.size()}; }
  bool empty() const { return ranges_.empty(); }
  // The number of characters.
  std::size_t size() const;
  bool contains(char32_t character) const;
  std::size_t hash() const;

  // Union, intersection and difference, each linear in the number of ranges.
  friend CharSet operator|(const CharSet& left, const CharSet& right);
  friend CharSet operator&(const CharSet& left, const CharSet& right);
  friend CharSet operator-(const CharSet& left, const CharSet& right);
  friend bool operator==(const CharSet&, const CharSet&) = default;

 private:
  boost::container::small_vector<Range, 2> ranges_;
};

}  // namespace brzo::charset
