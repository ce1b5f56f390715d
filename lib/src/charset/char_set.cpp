// The algebra of sets of characters.
#include "charset/char_set.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace brzo::charset {
namespace {

// Joins sorted ranges that overlap or touch.
template <class Ranges>
void coalesce(Ranges& ranges) {
  std::size_t kept = 0;
  for (const Range range : ranges) {
    if (kept > 0 && range.first <= ranges[kept - 1].last + 1) {
      ranges[kept - 1].last = std::max(ranges[kept - 1].last, range.last);
    } else {
      ranges[kept++] = range;
    }
  }
  ranges.resize(kept);
}

bool starts_before(const Range& left, const Range& right) { return left.first < right.first; }

}  // namespace

CharSet::CharSet(std::span<const Range> ranges) : ranges_(ranges.begin(), ranges.end()) {
  const std::span all(ranges_.data(), ranges_.size());
  if (!std::ranges::is_sorted(all, starts_before)) std::ranges::sort(all, starts_before);
  coalesce(ranges_);
}

CharSet::CharSet(CharSet&& other) noexcept : ranges_(std::move(other.ranges_)) {}

CharSet CharSet::all(bool unicode) {
  static constexpr Range code_points[] = {{0, 0xD7FF}, {0xE000, 0x10FFFF}};
  return unicode ? CharSet(code_points) : CharSet(0, 0xFF);
}

std::size_t CharSet::size() const {
  std::size_t total = 0;
  for (const Range& range : ranges()) total += range.last - range.first + 1;
  return total;
}

bool CharSet::contains(char32_t character) const {
  const auto all = ranges();
  const auto range = std::ranges::lower_bound(all, character, {}, &Range::last);
  return range != all.end() && range->first <= character;
}

std::size_t CharSet::hash() const {
  std::uint64_t hash = 0;
  for (const Range& range : ranges()) {
    hash = (hash + (std::uint64_t{range.first} << 24 | range.last) + 1) * 0x9E3779B97F4A7C15;
    hash ^= hash >> 32;
  }
  return hash;
}

CharSet operator|(const CharSet& left, const CharSet& right) {
  CharSet result;
  result.ranges_.resize(left.ranges_.size() + right.ranges_.size());
  std::ranges::merge(left.ranges(), right.ranges(), result.ranges_.data(), starts_before);
  coalesce(result.ranges_);
  return result;
}

CharSet operator&(const CharSet& left, const CharSet& right) { return left - (left - right); }

CharSet operator-(const CharSet& left, const CharSet& right) {
  CharSet result;
  const auto holes = right.ranges();
  auto hole = holes.begin();
  for (Range rest : left.ranges()) {
    for (; hole != holes.end() && hole->first <= rest.last; ++hole) {
      if (hole->first > rest.first) result.ranges_.push_back({rest.first, hole->first - 1});
      rest.first = std::max<char32_t>(rest.first, hole->last + 1);
      if (hole->last > rest.last) break;  // It may cut the next range too.
    }
    if (rest.first <= rest.last) result.ranges_.push_back(rest);
  }
  return result;
}

}  // namespace brzo::charset
