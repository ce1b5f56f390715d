// What is certain at the end of a stream's input so far.
//
// A search table sees a match only on the step over the character after it, and knows only roughly
// where its live attempts began. So the text that it leaves undecided, the tail, is walked again
// with the anchored table, one attempt at a time, up to the first that more input could change.
#pragma once

#include <brzo/stream.hpp>
#include <optional>

#include "search/anchored.hpp"
#include "search/looks/answers.hpp"
#include "search/stream.hpp"

namespace brzo::search {

class StreamTail {
 public:
  StreamTail(const Engine& engine, bool for_groups)
      : engine_(engine),
        lease_(lease_anchored(engine.analysis())),
        checks_groups_(for_groups && engine.most_groups() > 1 && lease_.table().symbols().looks()),
        answers_(engine.analysis(), "") {}

  // No match that is yet to be given starts before this.
  std::uint64_t start() const { return start_; }
  // Each of these takes word from the search.
  void skip_to(std::uint64_t place) {
    if (place > start_) restart(place);
  }
  void skip_match(const StreamMatch& match) {
    last_end_ = match.end;
    restart(match.end);
  }
  void note_input(std::size_t bytes) {
    credit_ = std::min(credit_ + credit_for_call + 2 * bytes, most_credit);
  }

  // The next match, if it is certain. The text starts at the offset `base` and ends with a whole
  // character, and it holds the character before `start()`.
  std::optional<StreamMatch> next(std::string_view text, std::uint64_t base) {
    const scan::Reader in(lease_.table(), engine_.analysis().tables().first_wide());
    answers_.set_text(text, static_cast<std::size_t>(base - std::exchange(base_, base)), true);
    while (is_decided(in, text, base)) {
      if (best_ && best_->end != last_end_) {
        const StreamMatch match = *best_;
        skip_match(match);
        return match;
      }
      const std::size_t length = in.class_at(text, start_ - base).second;
      if (length == 0) break;
      restart(start_ + length);
    }
    return std::nullopt;
  }

 private:
  // Attempts may overlap, so their steps are paid from a credit that grows with the input. That
  // keeps a stream linear. Without credit, the tail waits for the search.
  static constexpr std::size_t most_credit = 1 << 22, credit_for_call = 64, fill_cost = 128;

  void restart(std::uint64_t place) {
    start_ = at_ = place;
    best_.reset();
  }

  table::Cell step(table::ClassId symbol) {
    const bool is_known = lease_.table().cell(state_, symbol) != table::unknown;
    credit_ -= std::min(credit_, is_known ? 1 : fill_cost);
    taker_ = state_;
    const table::Cell cell =
        answers_.step(lease_, taker_, symbol, static_cast<std::size_t>(at_ - base_));
    // In a table that grows, the state for an answer takes every step, and the old one may be gone.
    if (lease_.grows()) state_ = taker_;
    return cell;
  }
  bool stops(table::Cell cell) const {
    return (cell & table::flag::stop) != 0 || table::target(cell) == lease_.table().dead();
  }
  // The best match, given the cell that was just taken.
  std::optional<StreamMatch> best_with(table::Cell cell, table::ClassId symbol) const {
    if ((cell & table::flag::match) == 0) return best_;
    return StreamMatch{start_, at_, lease_.table().payload(taker_, symbol)};
  }

  // Walks on, and says whether the attempt is over, with `best_` as its result.
  bool is_decided(const scan::Reader& in, std::string_view text, std::uint64_t base) {
    if (at_ == start_)
      state_ = in.start(charset::bytes_of(text), charset::bytes_of(text) + (at_ - base));
    while (at_ - base < text.size()) {
      if (credit_ == 0) return false;
      const auto [symbol, length] = in.class_at(text, at_ - base);
      const table::Cell cell = step(symbol);
      if (table::is_question(cell)) return false;
      best_ = best_with(cell, symbol);
      if (stops(cell)) return true;
      state_ = table::target(cell);
      at_ += length;
    }
    // The end of the input and every character must all stop the attempt, with one result.
    const table::ClassId end = lease_.table().symbols().end();
    const table::Cell last = step(end);
    const std::optional<StreamMatch> result = best_with(last, end);
    if (!result || table::is_question(last)) return false;
    for (std::size_t each = 0; each < index(end); ++each) {
      const auto symbol = static_cast<table::ClassId>(each);
      const table::Cell cell = step(symbol);
      if (table::is_question(cell) || !stops(cell) || best_with(cell, symbol) != result)
        return false;
    }
    if (checks_groups_ && result->end == at_ &&
        !are_groups_decided(text, start_ - base, result->pattern))
      return false;
    best_ = result;
    return true;
  }

  // Of a match that ends with the text. `(a)\b|(a)` is sure of its match before it is of its
  // groups.
  bool are_groups_decided(std::string_view text, std::size_t start, std::size_t pattern) const {
    const std::size_t before = std::min(start, stream_context);
    text.remove_prefix(start - before);
    const auto groups_before = [&](std::string_view next) {
      std::vector<std::size_t> slots(2 * engine_.most_groups(), nowhere);
      engine_.strategy().find_groups(std::string(text).append(next), {before, text.size(), pattern},
                                     slots, nullptr);
      slots[0] = slots[1] = nowhere;
      return slots;
    };
    // One character for each derive::Side but the edge.
    constexpr std::array<std::string_view, derive::named_sides - 1> sides{" ", "\n", "\r", "a",
                                                                          "\xC3\xA9"};
    const std::vector<std::size_t> at_edge = groups_before("");
    return std::ranges::all_of(
        sides, [&](std::string_view next) { return groups_before(next) == at_edge; });
  }

  const Engine& engine_;
  table::Lease lease_;
  bool checks_groups_;
  Answers answers_;
  std::uint64_t base_ = 0;
  std::size_t credit_ = most_credit;
  std::optional<std::uint64_t>
      last_end_;  // Of the last match. An empty match there is passed over.
  // The attempt.
  std::uint64_t start_ = 0, at_ = 0;
  table::StateId state_{};
  table::StateId taker_{};  // The state whose cell the last step took.
  std::optional<StreamMatch> best_;
};

}  // namespace brzo::search
