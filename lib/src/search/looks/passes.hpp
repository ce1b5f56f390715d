// The results of one lookaround for a whole stretch of the text, a bit each.
//
// To test `(?=.*z)` at each `A` of `AAAAz`, walks would read the line four times. One pass from the
// end of the line, with the body reversed, reads it once: after the `z` it has a match at every
// place (Mamouras and Chattopadhyay, 2024). A lookbehind's pass runs forward in the same way.
//
// A pass is made once walks have overdrawn the lookaround's ledger. Each stretch is at least as
// long as all that was read before it, which keeps the sum linear.
#pragma once

#include <optional>
#include <vector>

#include "search/looks/tests.hpp"

namespace brzo::search {

// Whether a backward walk starts in one state, whatever lies after it.
bool starts_alike(const table::Table& table);

// Each call takes the LookTests that own it, which have the text and test inner lookarounds.
class Passes {
 public:
  using Result = LookTests::Result;

  Passes(derive::LookId look, const plan::Tuning& tuning)
      : look_(look), tuning_(tuning), ledger_(tuning, 0) {}

  // `undecided` if no pass has told.
  Result known(std::size_t at) const {
    if (at >= first_ && at < end_) return has(at) ? Result::yes : Result::no;
    return at / 64 - base_ < bits_.size() && has(at) ? Result::yes : Result::undecided;
  }

  // Once a lookbehind has needed a pass, that pass is kept going. Whether it has yet to reach `at`.
  bool lags(std::size_t at) const { return running_ && at >= end_; }
  // Moves it past `at` if it can, and gives what is then known.
  Result catch_up(LookTests& tests, std::size_t at);

  // Charges the walk that tested `at`, and says whether to try a pass. The ledger's credit comes
  // from the span of the places tested, in whichever order.
  bool note_walk(std::size_t at, std::size_t cost) {
    lowest_ = std::min(lowest_, at);
    highest_ = std::max(highest_, at);
    ledger_.reach(highest_ - lowest_);
    // A pass takes one step a byte, so it pays as soon as walks take more.
    ledger_.charge(tuning::reads_per_byte * cost);
    effort_ += cost;
    return is_overdrawn() && effort_ >= next_try_;
  }
  bool is_overdrawn() const { return ledger_.is_overdrawn(); }
  void try_pass(LookTests& tests, std::size_t at);

 private:
  bool has(std::size_t at) const { return (bits_[at / 64 - base_] >> at % 64 & 1) != 0; }
  void set(std::size_t at) { bits_[at / 64 - base_] |= std::uint64_t{1} << at % 64; }
  void make_room(std::size_t from, std::size_t to);
  bool pass_backward(LookTests& tests, std::size_t first, std::size_t end);
  bool start_pass_forward(LookTests& tests, std::size_t from, std::size_t first, std::size_t last);
  std::size_t pass_forward(LookTests& tests, const table::Lease& lease, table::StateId& state,
                           std::size_t from, std::size_t first, std::size_t last);

  derive::LookId look_;
  const plan::Tuning& tuning_;
  // A bit for each place, from the word `base_` on. All in [first_, end_) are results, and so is
  // any other that is set.
  std::vector<std::uint64_t> bits_;
  std::size_t base_ = 0, first_ = 0, end_ = 0;
  // Of the walks since the last pass, and the places that they tested.
  Ledger ledger_;
  std::size_t lowest_ = nowhere, highest_ = 0;
  std::size_t effort_ = 0;  // The steps that walks and passes have taken in all.
  std::size_t next_try_ = 0;
  std::optional<table::SavedState> running_;  // The state of a lookbehind's pass, at `end_`.
};

}  // namespace brzo::search
