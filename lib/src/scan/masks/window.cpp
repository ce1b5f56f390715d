// Reading a window in blocks, and the walk forward.
#include "scan/masks/window.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace brzo::scan::masks {
namespace {
using std::uint64_t;

constexpr std::size_t usual_block_words = 34;

// The bits of a place and of the 63 after it in the text, the place's own highest.
uint64_t from_place(const uint64_t* row, std::size_t place) {
  const std::size_t word = place / 64;
  const std::size_t bit = place % 64;
  return row[word + 1] << (63 - bit) | row[word] >> bit >> 1;
}

bool has(const uint64_t* row, std::size_t place) {
  return (row[1 + place / 64] >> place % 64 & 1) != 0;
}

}  // namespace

Window::Place Window::cover(std::size_t begin, std::size_t end, Seeds seeds) {
  const std::size_t words = (end - begin) / 64 + 1;
  block_words_ = words <= usual_block_words
                     ? words
                     : std::max(usual_block_words, static_cast<std::size_t>(std::sqrt(words)));
  machine_.start(end, begin, seeds, block_words_);
  checkpoints_.clear();
  for (base_ = 0;; base_ += static_cast<Place>(64 * block_words_)) {
    if (words > block_words_) {
      checkpoints_.resize(checkpoints_.size() + program_.rows + 1);
      machine_.save(&checkpoints_.back() - program_.rows);
    }
    machine_.step(block_words_);
    if (machine_.at_limit()) return base_ + static_cast<Place>(machine_.places()) - 1;
  }
}

void Window::load(Place place) {
  const std::size_t block = static_cast<std::size_t>(place) / (64 * block_words_);
  machine_.restore(&checkpoints_[block * (program_.rows + 1)]);
  machine_.step(block_words_);
  base_ = static_cast<Place>(64 * block_words_ * block);
}

// Takes as many characters as the item prefers, of those that leave the match possible.
Window::Place Window::pass_count(const Item& item, Place place) {
  const Machine& machine = machine_;
  const bool is_star = item.op == Op::star;
  for (; place >= 0; place -= longest_count) {
    const std::size_t at = focus(place);
    const int run = std::countl_one(from_place(machine.row(item.other_row), at) << 1);
    const int most = is_star ? run : std::min(run, static_cast<int>(item.value));
    const uint64_t choices =
        from_place(machine.row(item.from_row), at) & ~(~uint64_t{0} >> 1 >> most);
    if (item.lazy && choices != 0) return place - std::countl_zero(choices);
    const bool goes_on =
        is_star && run == longest_count && (from_place(machine.row(item.row), at) & 1) != 0;
    if (!goes_on) return place - (63 - std::countr_zero(choices));
  }
  return place;
}

std::optional<Window::End> Window::follow(Place start, std::size_t* slots) {
  const Machine& machine = machine_;
  const Item* const items = program_.items.data();
  Place place = start;
  for (const Item* item = items + program_.last; place >= 0;) {
    std::uint32_t next = item->from;
    switch (item->op) {
      case Op::accept:
        return End{place, item->value};
      case Op::tag:
        if (slots != nullptr) slots[item->value] = offset(place);
        break;
      case Op::one:
        --place;
        break;
      case Op::exactly:
        place -= item->value;
        break;
      case Op::up_to:
      case Op::star:
        place = pass_count(*item, place);
        break;
      case Op::either:
      case Op::loop: {
        const std::size_t at = focus(place);
        const bool takes_other = item->lazy ? !has(machine.row(item->from_row), at)
                                            : has(machine.row(item->other_row), at);
        if (takes_other) next = item->other;
        break;
      }
      default:
        break;
    }
    item = items + next;
  }
  return std::nullopt;
}

}  // namespace brzo::scan::masks
