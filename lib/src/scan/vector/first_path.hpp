// The kernel that follows the first path: see scan/first_path/program.hpp. All of it is inlined, so
// that the walk and its window stay in registers.
#pragma once

#include "scan/vector/wide_runs.hpp"
#include "scan/vector/window.hpp"

namespace brzo::scan {
namespace {
using first_path::Op;
using first_path::Set;
using first_path::Step;
using first_path::Steps;
using first_path::Walk;

// What going back must know of a step that the path has passed.
struct Frame {
  const Step* step;
  // An offset, and a run's floor or what it may yet take; or a counter's last value; or if it is
  // `tags`, the last values of the step's two slots.
  size_t at, more;
  bool tags;
};
constexpr size_t most_frames = 256;

// `IsWhole` is as Window has it. Such a walker calls nothing, and so needs fewer registers.
template <bool IsWhole>
class PathWalker {
 public:
  HWY_INLINE PathWalker(const Steps& steps, Walk& walk, const uint8_t* text, Frame* frames,
                        size_t* counters)
      : steps_(steps),
        walk_(walk),
        text_(text),
        size_(walk.size),
        slots_(walk.slots),
        counters_(counters),
        bottom_(frames),
        top_(frames),
        window_(text, walk.size),
        fuel_(static_cast<std::ptrdiff_t>(walk.fuel) + steps.reserve),
        furthest_(walk.start) {
    walk.furthest = walk.start;
    walk.spent = static_cast<size_t>(fuel_);
  }

  HWY_INLINE bool takes_text() const { return !IsWhole || window_.is_ascii(); }

  HWY_INLINE Walk::Result search() {
    Walk::Result result = Walk::failed;
    for (at_ = walk_.start; find_start(); ++at_) {
      walk_.start = at_;
      result = pay(0, steps_.reserve) ? try_start() : Walk::gave_up;
      if (result != Walk::failed) break;
      at_ = walk_.start;
      if (steps_.leading != nullptr &&
          pass<false>(*steps_.leading, nullptr, steps_.leading_most + 1) > steps_.leading_most) {
        note_place();
        at_ = walk_.start;
      }
      if (!is_spoiled_) continue;
      is_spoiled_ = false;
      fuel_ -= static_cast<std::ptrdiff_t>(steps_.slots);
      for (size_t slot = 1; slot < steps_.slots; ++slot) slots_[slot] = ~size_t{0};
    }
    if (result == Walk::failed) walk_.start = at_;
    note_place();
    walk_.end = at_;
    walk_.furthest = furthest_ < size_ ? furthest_ : size_;
    walk_.reads = reads_;
    walk_.spent += reads_ - static_cast<size_t>(fuel_);
    return result;
  }

 private:
  static HWY_INLINE bool is_ascii(unsigned byte) { return IsWhole || HWY_LIKELY(byte < 0x80); }
  static HWY_INLINE bool has(const Set& set, unsigned byte) {
    return (set.bits[byte / 64] >> byte % 64 & 1) != 0;
  }
  HWY_INLINE unsigned next() const { return at_ < size_ ? text_[at_] : first_path::edge; }
  HWY_INLINE unsigned last() const { return at_ > 0 ? text_[at_ - 1] : first_path::edge; }
  HWY_INLINE void note_place() { furthest_ = furthest_ < at_ ? at_ : furthest_; }

  // Moves to the first place where a match may start; false if that is past the last start.
  HWY_INLINE bool find_start() {
    for (const size_t last_start = walk_.last_start; at_ <= last_start; ++at_) {
      if (const size_t from = at_;
          from < last_start && (from > 0 || !has(*steps_.starts, next()))) {
        at_ = window_.first(at_, last_start + 1, [&] {
          const uint64_t starts = window_.members(*steps_.after);
          return steps_.before == nullptr ? starts
                                          : starts & (window_.members(*steps_.before) << 1 | 1);
        });
        reads_ += at_ - from;
        if (at_ > last_start) break;
      }
      const unsigned byte = next();
      if (is_ascii(byte) || (has(*steps_.starts, byte) &&
                             (byte >= 0xC0 || !steps_.unicode || is_boundary(walk_, at_))))
        return true;
      ++reads_;
    }
    return false;
  }

  HWY_INLINE Walk::Result try_start() {
    for (step_ = steps_.first; step_ != nullptr;) {
      if (HWY_UNLIKELY(!pay(first_path::step_fuel))) return Walk::gave_up;
      if (HWY_UNLIKELY(step_->logs)) log_tags();
      slots_[step_->open] = at_;
      if (HWY_LIKELY(take_step())) continue;
      note_place();
      fuel_ -= first_path::failure_fuel;
      do {
        if (top_ == bottom_) return Walk::failed;
        if (HWY_UNLIKELY(!pay(first_path::step_fuel / 2))) return Walk::gave_up;
      } while (!go_back(*--top_));
    }
    return Walk::matched;
  }

  // Runs are paid for, and new bytes earn their fuel, only once the steps have used it up.
  HWY_INLINE bool pay(std::ptrdiff_t cost, std::ptrdiff_t keep = 0) {
    fuel_ -= cost;
    if (HWY_LIKELY(fuel_ - keep >= static_cast<std::ptrdiff_t>(reads_))) return true;
    note_place();
    const size_t earned = walk_.rate * (furthest_ - walk_.furthest);
    walk_.furthest = furthest_;
    walk_.spent += earned;
    fuel_ += static_cast<std::ptrdiff_t>(earned);
    return fuel_ - keep >= static_cast<std::ptrdiff_t>(reads_);
  }

  // A step pushes two frames at most, and a walk with no room for those is out of fuel.
  HWY_INLINE void push(size_t at, size_t more, bool tags = false) {
    *top_++ = {step_, at, more, tags};
    if (HWY_LIKELY(top_ < bottom_ + most_frames - 2)) return;
    walk_.rate = 0;
    walk_.spent -= static_cast<size_t>(fuel_);
    fuel_ = 0;
  }

  HWY_INLINE void log_tags() {
    if (top_ != bottom_) return push(slots_[step_->open], slots_[step_->close], true);
    is_spoiled_ = true;
  }

  // Passes up to `most` characters of a set, and returns how many they were.
  template <bool HasStops>
  HWY_INLINE size_t pass(const Set& set, const Set* stops, size_t most) {
    const size_t from = at_;
    const size_t limit = from + most;
    at_ = !HasStops && HWY_UNLIKELY(set.has_every_byte) ? size_ : window_.first(at_, limit, [&] {
      return HasStops ? window_.exits(set) | window_.members(*stops) : window_.exits(set);
    });
    at_ = at_ < limit ? at_ : limit;
    size_t count = at_ - from;
    if (!IsWhole && set.high_members != 0 && HWY_UNLIKELY((next() & 0x80) != 0) &&
        has(set, next())) {
      const first_path::Passed wide = pass_mixed(set, stops, walk_, text_, at_, most - count);
      at_ = wide.end;
      count += wide.characters;
    }
    reads_ += at_ - from;
    return count;
  }

  // The end of the next character if it is in the set, and else the place itself.
  HWY_INLINE size_t after_one(const Set& set) const {
    const unsigned byte = next();
    if (!has(set, byte)) return at_;
    return is_ascii(byte) ? at_ + 1 : pass_wide(set, nullptr, walk_, at_, 1).end;
  }

  HWY_INLINE bool has_literal() const {
    if (size_ - at_ < step_->size) return false;
    const size_t from = at_ < last_word_ ? at_ : last_word_;
    uint64_t word = 0;
    hwy::CopyBytes<8>(text_ + from, &word);
    return (word >> 8 * (at_ - from) & step_->mask) == step_->literal;
  }

  // What comes after a step's op.
  HWY_INLINE bool finish_step() {
    slots_[step_->close] = at_;
    if (step_->size != 0 && !has_literal()) return false;
    at_ += step_->size;
    if (step_->ends_text && at_ != size_) return false;
    step_ = step_->next;
    return true;
  }

  HWY_INLINE bool give_back(size_t floor) {
    note_place();
    for (bool is_found = false; !is_found;) {
      const size_t place = window_.last(*step_->follow, floor, at_);
      reads_ += at_ - (place == at_ ? floor : place);
      if (place == at_) return false;
      at_ = place;
      const unsigned byte = text_[place];
      is_found = is_ascii(byte) || (has(*step_->follow, byte) && (byte >= 0xC0 || !steps_.unicode));
    }
    if (at_ > floor) push(at_, floor);
    return true;
  }

  HWY_INLINE bool take_fewest(size_t most) {
    most -= pass<true>(*step_->set, step_->follow, most);
    if (!has(*step_->follow, next())) return false;
    if (const size_t later = most > 0 ? after_one(*step_->set) : at_; later != at_)
      push(later, most - 1);
    return true;
  }

  HWY_INLINE bool passes_test() const {
    const Set& set = *step_->set;
    const unsigned before = last();
    const unsigned after = next();
    unsigned pair = 2 * unsigned{has(set, before)} + unsigned{has(set, after)};
    if (!IsWhole && HWY_UNLIKELY(((before | after) & 0x80) != 0) && set.wide != nullptr) {
      pair = 2 * unsigned{at_ > 0 && has_before(set, walk_, at_)} +
             unsigned{pass_wide(set, nullptr, walk_, at_, 1).end != at_};
    }
    return (step_->value >> pair & 1) != 0;
  }

  // The body of a lookaround has failed.
  HWY_INLINE bool leave_look() {
    const bool is_negative = step_->value != 0;
    step_ = step_->other;
    return is_negative;
  }

  // Drops the choices in a lookaround's body. The tags of a positive one must stay undoable.
  HWY_INLINE bool end_look(bool holds) {
    Frame* look = top_ - 1;
    while (look->tags || look->step->op != Op::look) --look;
    note_place();
    at_ = look->at;
    const Frame* const end = top_;
    top_ = look;
    for (const Frame* frame = look + 1; holds && frame < end; ++frame) {
      if (frame->tags) *top_++ = *frame;
    }
    return holds;
  }

  // These are in order of how common they are, since a test costs less than an indirect jump.
  HWY_INLINE bool take_step() {
    const Op op = step_->op;
    if (op == Op::run || op == Op::greedy) {
      const size_t floor = at_ + step_->least;
      if (pass<false>(*step_->set, nullptr, step_->most) < step_->least) return false;
      if (op == Op::greedy) {
        if (!has(*step_->follow, next())) return give_back(floor) && finish_step();
        if (at_ > floor) push(at_, floor);
      }
    } else if (op == Op::choice) {
      const unsigned byte = next();
      const bool has_other = has(*step_->follow, byte);
      if (!has(*step_->set, byte) || (step_->size != 0 && !has_literal())) {
        step_ = step_->other;
        return has_other;
      }
      if (has_other) push(at_, 0);
      at_ += step_->size;
      step_ = step_->next;
      return true;
    } else if (op == Op::one) {
      const size_t from = at_;
      at_ = after_one(*step_->set);
      if (at_ == from) return false;
    } else if (op == Op::test) {
      if (!passes_test()) return false;
    } else if (op == Op::lazy) {
      if (!take_fewest(step_->most)) return false;
    } else if (op != Op::none) {
      return take_rare_step(op);
    }
    return finish_step();
  }

  HWY_INLINE bool take_rare_step(Op op) {
    if (op == Op::look) {
      if (!has(*step_->set, next())) return leave_look();
      push(at_, 0);
    } else if (op == Op::back) {
      note_place();
      reads_ += step_->least;
      const size_t place = !IsWhole && steps_.unicode
                               ? first_path::go_back(walk_, at_, step_->least)
                               : at_ - step_->least;
      if (place > size_) return false;
      at_ = place;
    } else if (op == Op::count || op == Op::reset) {
      size_t& counter = counters_[step_->value];
      if (op == Op::count && (counter < step_->least || counter > step_->most)) return false;
      if (top_ != bottom_) push(counter, 0);
      counter = op == Op::count ? counter + 1 : 0;
    } else if (!end_look(op == Op::look_holds)) {
      return false;
    }
    return finish_step();
  }

  // True if the frame has another path.
  HWY_INLINE bool go_back(Frame frame) {
    step_ = frame.step;
    if (frame.tags) {
      slots_[step_->open] = frame.at;
      slots_[step_->close] = frame.more;
      return false;
    }
    const Op op = step_->op;
    if (op == Op::count || op == Op::reset) {
      counters_[step_->value] = frame.at;
      return false;
    }
    at_ = frame.at;
    if (op == Op::look) return leave_look();
    if (op == Op::choice) {
      step_ = step_->other;
      return true;
    }
    if ((op == Op::greedy ? give_back(frame.more) : take_fewest(frame.more)) && finish_step())
      return true;
    note_place();
    return false;
  }

  const Steps& steps_;
  Walk& walk_;
  const uint8_t* text_;
  size_t size_;
  size_t last_word_ = size_ > 8 ? size_ - 8 : 0;
  size_t *slots_, *counters_;
  Frame *bottom_, *top_;
  Window<IsWhole> window_;
  const Step* step_ = nullptr;
  size_t at_ = 0;
  std::ptrdiff_t fuel_;  // Before runs are paid for.
  size_t reads_ = 0;
  size_t furthest_;
  bool is_spoiled_ = false;  // An optional tag was written, and not logged.
};

template <size_t Size>
HWY_INLINE bool copy_if_fits(const uint8_t* text, size_t size, uint8_t* out) {
  if (size < Size) return false;
  hwy::CopyBytes<Size>(text, out);
  hwy::CopyBytes<Size>(text + size - Size, out + size - Size);
  return true;
}

template <bool IsWhole>
HWY_NOINLINE HWY_FLATTEN Walk::Result follow(const Steps& steps, Walk& walk) noexcept {
  Frame frames[most_frames];
  size_t counters[first_path::most_counters];
  for (size_t number = 0; number < steps.counters; ++number) counters[number] = 0;
  // A text that is shorter than a load is read from a copy.
  alignas(32) uint8_t copy[32];
  const uint8_t* text = walk.text;
  if (const size_t size = walk.size; size < Window<IsWhole>::least_room) {
    std::memset(copy, 0, sizeof copy);
    copy_if_fits<16>(text, size, copy) || copy_if_fits<8>(text, size, copy) ||
        copy_if_fits<4>(text, size, copy) || copy_if_fits<2>(text, size, copy) ||
        copy_if_fits<1>(text, size, copy);
    text = copy;
  }
  PathWalker<IsWhole> walker(steps, walk, text, frames, counters);
  return walker.takes_text() ? walker.search() : follow<false>(steps, walk);
}

Walk::Result follow_first_path(const Steps& steps, Walk& walk) noexcept {
  return walk.size < Window<true>::width ? follow<true>(steps, walk) : follow<false>(steps, walk);
}

}  // namespace
}  // namespace brzo::scan
