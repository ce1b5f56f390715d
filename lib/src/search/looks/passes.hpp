// The answers about one lookaround for a whole stretch of the text, a bit each.
//
// The walks that answer single questions may overlap, as in `A(?=.*z)`. So once they have read more
// than the text that they were asked about, one pass in the opposite direction answers for a
// stretch (Mamouras and Chattopadhyay, 2024). Each stretch is at least as long as all that was read
// before it, which keeps the sum linear.
#pragma once

#include <optional>
#include <vector>

#include "search/looks/answers.hpp"
#include "search/run.hpp"

namespace brzo::search {

// Each call takes the Answers that own it, which have the text and answer for inner lookarounds.
class Passes {
 public:
  using Answer = Answers::Answer;

  explicit Passes(derive::LookId look) : look_(look) {}

  // `undecided` if no pass has told.
  Answer known(std::size_t at) const {
    if (at >= first_ && at < end_) return has(at) ? Answer::yes : Answer::no;
    return at / 64 - base_ < bits_.size() && has(at) ? Answer::yes : Answer::undecided;
  }
  // Once a lookbehind has needed a pass, that pass is kept going. Whether it has yet to reach `at`.
  bool lags(std::size_t at) const { return running_ && at >= end_; }
  // Moves it past `at` if it can, and gives what is then known.
  Answer catch_up(Answers& answers, std::size_t at);

  // Counts the steps of the walk that answered for `at`, and says whether to try a pass.
  bool note_walk(std::size_t at, std::size_t cost) {
    spent_ += cost;
    effort_ += cost;
    lowest_ = std::min(lowest_, at);
    highest_ = std::max(highest_, at);
    return spent_ > Answers::free_steps / 4 + (highest_ - lowest_) && effort_ >= next_try_;
  }
  void try_pass(Answers& answers, std::size_t at);

 private:
  using Place = Answers::Place;

  bool has(std::size_t at) const { return (bits_[at / 64 - base_] >> at % 64 & 1) != 0; }
  void set(std::size_t at, bool holds) {
    bits_[at / 64 - base_] |= std::uint64_t{holds} << at % 64;
  }
  void make_room(std::size_t from, std::size_t to);

  bool pass_backward(Answers& answers, std::size_t first, std::size_t end);
  bool start_pass_forward(Answers& answers, std::size_t from, std::size_t first, std::size_t last);
  void pass_forward(Answers& answers, table::Lease& lease, Place& place, std::size_t first,
                    std::size_t last);

  derive::LookId look_;
  // A bit for each place, from the word `base_` on. All in [first_, end_) are answers, and so is
  // any other that is set.
  std::vector<std::uint64_t> bits_;
  std::size_t base_ = 0, first_ = 0, end_ = 0;
  // What walks have cost since the last pass, and the places that they were asked about.
  std::size_t spent_ = 0, lowest_ = nowhere, highest_ = 0;
  std::size_t effort_ = 0;  // What walks and passes have cost in all.
  std::size_t next_try_ = 0;
  std::optional<table::Lease> running_;
  Place passed_to_{};
};

}  // namespace brzo::search
