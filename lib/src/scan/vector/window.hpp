// Up to 64 bytes of a text, held in vectors, in which a first path finds where its runs end.
//
// In `GET /a.html 200`, the mask of `\S` has its first gaps at 3 and 11. A run from 4 shifts the
// mask by 4 and counts seven trailing ones. The mask does not depend on where the last run ended,
// so the processor works out those of several runs at once.
#pragma once

#include "scan/first_path/steps.hpp"
#include "scan/vector/runs.hpp"

namespace brzo::scan {
namespace {

// One that `IsWhole` holds all of a shorter text, and never moves. It serves only if that is ASCII.
template <bool IsWhole>
class Window {
 public:
  static constexpr size_t lanes = hn::MaxLanes(Wide());
  static constexpr bool has_halves = lanes < 64;
  static constexpr size_t width = has_halves ? 2 * lanes : lanes;
  // So many bytes must be readable, however short the text is.
  static constexpr size_t least_room = masks_loads || lanes < 8 ? 8 : lanes;

  HWY_INLINE Window(const uint8_t* text, size_t size)
      : text_(text), size_(size), span_(size < width ? size : width), base_(size + 1) {
    if constexpr (IsWhole) move_to(0);
  }

  HWY_INLINE bool is_ascii() const { return high_ == 0; }

  // The first place from `at` on that has a bit in `stops()`, or the end of the text. It need not
  // look past `limit`.
  template <class Stops>
  HWY_INLINE size_t first(size_t at, size_t limit, Stops stops) {
    if constexpr (IsWhole) return at + lowest_bit((stops() | past_) >> at);
    while (true) {
      if (at - base_ >= span_) {
        if (at >= size_) return at;
        move_to(at < size_ - span_ ? at : size_ - span_);
      }
      const uint64_t found = (stops() | past_) >> (at - base_);
      if (HWY_LIKELY(found != 0)) return at + lowest_bit(found);
      at = base_ + span_;
      if (at >= limit) return at;
    }
  }

  // The last place in [floor, at) that may be in a set; or `at` if there is none.
  HWY_INLINE size_t last(const first_path::Set& set, size_t floor, size_t at) {
    if constexpr (IsWhole) {
      const uint64_t found = members(set) & below(at) & ~below(floor);
      return found == 0 ? at : 63 - hwy::Num0BitsAboveMS1Bit_Nonzero64(found);
    }
    for (size_t end = at; end > floor; end = base_) {
      if (end - 1 - base_ >= span_) move_to(end > span_ ? end - span_ : 0);
      const uint64_t found = members(set) << (64 - (end - base_));
      if (found == 0) continue;
      const size_t place = end - 1 - hwy::Num0BitsAboveMS1Bit_Nonzero64(found);
      return place < floor ? at : place;
    }
    return at;
  }

  // The places that may be in a set, and those that may not.
  HWY_INLINE uint64_t members(const first_path::Set& set) const {
    return (outside(set) ^ ~uint64_t{0} >> (64 - width)) | (high() & set.high_members);
  }
  HWY_INLINE uint64_t exits(const first_path::Set& set) const {
    return outside(set) ^ (high() & ~set.high_exits);
  }

 private:
  struct Half {
    hn::Vec<Wide> columns = hn::Zero(Wide()), rows = hn::Zero(Wide());

    // Returns the places beyond ASCII.
    HWY_INLINE uint64_t take(hn::Vec<Wide> bytes) {
      const Wide d;
      const hn::RebindToSigned<Wide> signed_d;
      columns = hn::And(bytes, hn::Set(d, 15));
      rows = look_up(d, ascii_row_bits, hn::ShiftRight<4>(bytes));
      return bits_of(signed_d, hn::Lt(hn::BitCast(signed_d, bytes), hn::Zero(signed_d)));
    }
    HWY_INLINE uint64_t outside(const first_path::Set& set) const {
      const Wide d;
      return bits_of(d, hn::Eq(hn::And(look_up(d, set.ascii, columns), rows), hn::Zero(d)));
    }
  };

  // In a short text the second half overlaps the first.
  HWY_INLINE void move_to(size_t base) {
    const Wide d;
    base_ = base;
    if constexpr (has_halves) {
      high_ = first_.take(hn::LoadU(d, text_ + base));
      high_ |= second_.take(hn::LoadU(d, text_ + base + second_at_)) << second_at_;
    } else {
      high_ = first_.take(hn::MaskedLoad(hn::FirstN(d, span_), d, text_ + base));
    }
  }

  HWY_INLINE uint64_t high() const { return IsWhole ? 0 : high_; }

  // The places that do not hold an ASCII member.
  HWY_INLINE uint64_t outside(const first_path::Set& set) const {
    if constexpr (has_halves) return first_.outside(set) | second_.outside(set) << second_at_;
    return first_.outside(set);
  }

  const uint8_t* text_;
  size_t size_, span_, base_;
  size_t second_at_ = span_ > lanes ? span_ - lanes : 0;
  // The end of the text, where the window has a bit for that.
  uint64_t past_ = size_ < width ? uint64_t{1} << size_ : 0;
  uint64_t high_ = 0;
  Half first_, second_;
};

}  // namespace
}  // namespace brzo::scan
