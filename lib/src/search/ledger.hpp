// The account of the bytes that a search has read, against the length of text that it has reached.
//
// In a million `A`, the pattern `.*[^A-Z]|[A-Z]` reads to the end before it gives its first match,
// of one letter. That earns the search four million reads, and spends one million. Each further
// match spends a million more and earns nothing, so the fifth overdraws the ledger. The driver then
// changes the engine: driver.hpp says why that makes the whole search linear.
#pragma once

#include <algorithm>
#include <cstddef>

#include "plan/tuning.hpp"
#include "tuning/constants.hpp"

namespace brzo::search {

class Ledger {
 public:
  // For a search that starts at `origin`.
  Ledger(const plan::Tuning& tuning, std::size_t origin, std::size_t free = tuning::free_reads)
      : free_(static_cast<std::ptrdiff_t>(tuning.ledger ? free >> tuning.shrink
                                                        : ~std::size_t{0} / 4)),
        rate_(tuning::reads_per_byte >> tuning.shrink / 6),
        balance_(free_),
        furthest_(origin) {}

  // The search has come as far as `to`.
  void reach(std::size_t to) {
    balance_ += static_cast<std::ptrdiff_t>(rate_ * (to - std::min(to, furthest_)));
    furthest_ = std::max(furthest_, to);
  }
  void charge(std::size_t bytes) { balance_ -= static_cast<std::ptrdiff_t>(bytes); }
  // It has read the text between two offsets, in either direction.
  void note(std::size_t from, std::size_t to) {
    reach(to);
    charge(to - from);
  }

  bool is_overdrawn() const { return balance_ < 0; }
  std::size_t free() const { return static_cast<std::size_t>(free_); }
  std::size_t furthest() const { return furthest_; }

  // Starts a new account, for an engine that takes over at `frontier`.
  void reopen(std::size_t frontier) {
    balance_ =
        free_ + static_cast<std::ptrdiff_t>(rate_ * (furthest_ - std::min(furthest_, frontier)));
  }
  // A stream has dropped the first bytes of its text.
  void drop(std::size_t bytes) { furthest_ -= std::min(furthest_, bytes); }

 private:
  std::ptrdiff_t free_;
  std::size_t rate_;
  std::ptrdiff_t balance_;
  std::size_t furthest_;
};

}  // namespace brzo::search
