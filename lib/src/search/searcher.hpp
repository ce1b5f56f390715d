// Finds one match after another. A filter, lanes and a plain walk take turns at moving one position
// and one state forward, so each can hand over to another anywhere.
#pragma once

#include <array>
#include <brzo/ranges.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "scan/reader.hpp"
#include "search/engine.hpp"

namespace brzo::search {

inline constexpr std::size_t nowhere = ~std::size_t{0};

// Where matches go. With no room and no store, they are only counted.
struct Sink {
  std::span<Match> room;
  std::size_t enough = nowhere;         // The search rests once it has this many,
  std::size_t deadline = nowhere;       // or once it has any and is this far.
  std::vector<Match>* store = nullptr;  // If there is one, it is the room, and grows as needed.
  bool any_will_do = false;             // The first sign of a match is enough.
  std::size_t count = 0;

  bool counts() const { return room.empty() && store == nullptr; }
  bool is_full() const { return store == nullptr && count >= enough; }
  bool satisfied(std::size_t at) const { return count >= enough || (count > 0 && at >= deadline); }
  void reserve(std::size_t more) {
    if (store == nullptr || count + more <= room.size()) return;
    store->resize(std::max(store->size(), 2 * count + more));
    room = *store;
  }
  void add(const Match& match) {
    if (count >= room.size()) reserve(1);
    if (count < room.size()) room[count] = match;
    ++count;
  }
};

class Searcher {
 public:
  // `from` is a boundary between characters.
  Searcher(const Engine& engine, std::string_view text, std::size_t from, std::size_t last_end,
           const detail::Pace& pace);

  // Goes on until the sink is satisfied or the text is done.
  void run(Sink& sink);

  bool finished() const { return finished_; }
  // Whether it has met overshoot, and can no longer be made afresh without losing linear time.
  bool careful() const { return careful_; }
  // No match that is yet to come starts before this.
  std::size_t frontier() const { return fresh_; }
  std::size_t last_end() const { return last_end_; }
  const detail::Pace& pace() const { return pace_; }
  // Lets it outlast the call that made it.
  void detach();

  // For streams: the text is now this one, which lacks the first `dropped` bytes of the last, and
  // keeps a character before the frontier. If `open`, more may follow it.
  void set_text(std::string_view text, std::size_t dropped, bool open);
  // Moves the frontier on as far as the lengths of matches allow; if `hard`, by scanning too.
  void narrow(bool hard);

 private:
  class Sweep;
  // The places in `states_`, which a growing table keeps valid together.
  enum : std::uint8_t { current, after_match, doomed };

  const std::uint8_t* bytes() const { return charset::bytes_of(text_); }
  std::size_t offset(const std::uint8_t* place) const {
    return static_cast<std::size_t>(place - bytes());
  }
  std::size_t boundary(std::size_t at) const;
  scan::Reader reader() const { return {walker_.table(), plan_->first_wide}; }
  table::StateId start_state(const table::Table& table, std::size_t at) const;
  void restart(std::size_t at);

  bool filtering() const { return plan_->filter.on() && at_ >= pace_.filter_from && !careful_; }
  void jump(Sink& sink);
  void jump_exactly(Sink& sink);
  void find_long_literal(Sink& sink);
  void rest_filter();
  bool charge(std::size_t cost, std::size_t gain);
  bool sweep(Sink& sink);
  void walk(Sink& sink, std::size_t limit, table::Cell also_stop_at);
  table::Cell fill(table::ClassId symbol);
  void step_over_end(Sink& sink);
  bool settle(Sink& sink, table::Cell cell, std::size_t length);
  void back_up(std::size_t end, std::size_t resume);
  void apply_doom();
  std::size_t late_start(std::size_t floor, std::size_t end) const;
  void emit(Sink& sink, const Match& match) {
    last_end_ = match.end;
    if (!plan_->tokens || (*engine_->recipe.skipped)[match.pattern] == 0) sink.add(match);
  }

  const Engine* engine_;
  const Plan* plan_;
  Walker walker_;
  std::string_view text_;
  bool open_ = false;
  bool finished_ = false;
  bool careful_ = false;
  bool detached_ = false;

  std::size_t at_ = 0;
  std::array<table::StateId, 3> states_{};
  std::size_t fresh_ = 0;  // Where the leading attempt started.
  // The best match so far, if `match_cell_` is not zero.
  table::Cell match_cell_ = 0;
  std::uint32_t match_pattern_ = 0;
  std::size_t match_end_ = 0;
  std::size_t last_end_;

  detail::Pace pace_;
  std::size_t landed_ = 0;         // Where the filter last put it down.
  std::size_t skipped_ = 0;        // Since then, in looping states.
  std::size_t past_factor_ = 0;    // The filter has nothing new to say before this.
  std::size_t doom_at_ = nowhere;  // Where `states_[doomed]` is to be applied.
  bool doom_all_ = false;
  std::size_t flushes_ = 0;
};

}  // namespace brzo::search
