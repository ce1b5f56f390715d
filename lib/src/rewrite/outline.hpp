// What the first few characters of some strings can be. It errs towards "can".
//
// The outline of `ab|cd` is [ac][bd], and that of `ax+` is [a][x][x]… They differ at the second
// position, so no text begins with both, and a choice between them in an atomic group needs no
// guard. `ad` seems to overlap `ab|cd`, which costs a guard that was not needed.
#pragma once

#include <array>
#include <bit>

#include "charset/byte_set.hpp"
#include "syntax/tree.hpp"

namespace brzo::rewrite {

class Outline {
 public:
  // Of no strings at all, of ε, and of one character.
  Outline() = default;
  static Outline empty(bool always) {
    Outline result;
    result.lengths_ = 1;
    result.always_ = always;
    return result;
  }
  explicit Outline(const charset::CharSet& set) : lengths_(2) {
    // Characters beyond ASCII share 128 bits.
    for (const auto [first, last] : set.ranges()) {
      for (char32_t each = first; each <= last && each < first + 256; ++each)
        positions_[0].add(each < 0x80 ? each : 0x80 + each % 0x80);
    }
  }

  // Of a node that is not & or ~, from those of its children.
  static Outline of(const syntax::Tree& tree, const syntax::Node& node,
                    std::span<const Outline> children) {
    using syntax::Kind;
    if (node.kind == Kind::set) return Outline(tree.set(node));
    if (node.kind == Kind::assertion || node.kind == Kind::look) return empty(false);
    Outline all = node.kind == Kind::alternate ? Outline() : empty(true);
    for (const Outline& child : children)
      all = node.kind == Kind::alternate ? all | child : all + child;
    return node.kind == Kind::repeat ? all.repeated(node.min, node.max) : all;
  }

  bool may_be_empty() const { return (lengths_ & 1) != 0; }
  // Whether ε is sure to match, wherever it is tried.
  bool always() const { return always_; }

  // Whether one text might begin both with one of these strings and with one of the others.
  bool overlaps(const Outline& other) const {
    const auto shared = static_cast<std::size_t>(std::countr_zero(lengths_ | other.lengths_));
    for (std::size_t at = 0; at < std::min(shared, depth); ++at) {
      if (!positions_[at].meets(other.positions_[at])) return false;
    }
    return true;
  }

  friend Outline operator|(Outline left, const Outline& right) {
    for (std::size_t at = 0; at < depth; ++at) left.positions_[at] |= right.positions_[at];
    left.lengths_ |= right.lengths_;
    left.always_ = left.always_ || right.always_;
    return left;
  }

  friend Outline operator+(const Outline& head, const Outline& tail) {
    Outline both = head;
    both.lengths_ = 0;
    both.always_ = head.always_ && tail.always_;
    for (std::size_t length = 0; length <= depth; ++length) {
      if ((head.lengths_ >> length & 1) == 0) continue;
      for (std::size_t at = length; at < depth; ++at)
        both.positions_[at] |= tail.positions_[at - length];
      const unsigned sums = tail.lengths_ << length;
      both.lengths_ |= sums % (1U << depth) | (sums >> depth != 0 ? 1U << depth : 0);
    }
    return both;
  }

  Outline repeated(std::uint32_t min, std::uint32_t max) const {
    Outline result = empty(true);
    const Outline optional = *this | result;
    for (std::uint32_t round = 0; round < std::min<std::uint32_t>(min, depth); ++round)
      result = result + *this;
    for (std::uint32_t round = 0; round < std::min<std::uint32_t>(max - min, depth); ++round)
      result = result + optional;
    return result;
  }

 private:
  static constexpr std::size_t depth = 6;

  std::array<charset::ByteSet, depth> positions_{};
  unsigned lengths_ = 0;  // A bit for each; the last stands for `depth` or more.
  bool always_ = false;
};

}  // namespace brzo::rewrite
