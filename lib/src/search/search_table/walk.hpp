// The plain walk of a search table, which defines what the faster scans must find.
//
// After a match, the next search may read the same text again: `.*[^A-Z]|[A-Z]` looks to the end of
// `AAAA…` for each one-letter match. To keep that linear, a walk can remember which rests failed
// there, and not follow them twice. Each reading of a place adds a failed rest, so the pattern
// bounds the readings.
#pragma once

#include <array>

#include "scan/reader.hpp"
#include "search/looks/answers.hpp"
#include "search/search_table/setting.hpp"

namespace brzo::search::search_table {

// Where a search stands. Other scans may move it too, as long as they leave it as the walk would.
struct Position {
  // The best match so far, while a better one may come.
  struct Pending {
    table::Cell cell = 0;  // Zero if there is none.
    std::uint32_t pattern = 0;
    std::size_t end = 0;
  };

  std::size_t at = 0;
  table::StateId state{};
  std::size_t start = 0;  // Of the leading attempt.
  Pending pending;
  std::size_t last_end = nowhere;
  bool finished = false;
};

class Walk {
 public:
  Walk(const Setting& setting, std::string_view text, const Progress& from);

  const Setting& setting() const { return setting_; }
  const table::Table& table() const { return lease_.table(); }
  scan::Reader reader() const { return {table(), setting_.first_wide}; }
  std::string_view text() const { return text_; }
  Position& position() { return here_; }
  Answers& answers() { return answers_; }
  // Whether it stands at a question that only more text can answer.
  bool waits() const { return waits_; }
  // This changes whenever the states are numbered anew.
  std::size_t generation() const { return generation_; }

  // Begins a new search.
  void restart(std::size_t at);
  // Walks to `limit` or a little past it, unless the sink is satisfied or it `rereads` first.
  void advance(Sink& sink, std::size_t limit);
  // Takes the step over the end of the text, where it stands.
  void finish(Sink& sink);

  // Counts text that was read beyond a match, up to `furthest`.
  void note_overshoot(std::size_t match_end, std::size_t furthest);
  std::size_t overshoot() const { return overshoot_; }
  std::size_t furthest() const { return std::max(furthest_, here_.at); }
  std::size_t distance() const { return furthest() - origin_; }
  bool grows() const { return lease_.grows(); }
  // Whether the overshoot has outgrown the text. Then the walk stands at the start of a search.
  bool rereads() const { return rereads_; }
  // From then on, it rereads only once it has read the text so many more times.
  void allow_rereading(std::size_t times);
  // From then on, only the plain walk may move it.
  void remember_failures();
  bool remembers_failures() const { return remembers_failures_; }

  // Whether the table grows so fast that it does not pay.
  bool refills() const {
    return !setting_.tokens && setting_.analysis.tuning().gives_up_table(fills_, distance());
  }

  // As OpenRun has them.
  void set_text(std::string_view text, std::size_t dropped, bool open);
  void narrow(bool hard);

 private:
  table::Cell fill(table::ClassId symbol);
  bool settle(Sink& sink, table::Cell cell, std::size_t length);
  void add_failures();

  const Setting& setting_;
  table::Lease lease_;
  std::string_view text_;
  Answers own_answers_;
  Answers& answers_;
  bool waits_ = false;
  Position here_;
  std::size_t generation_ = 0;
  std::size_t fills_ = 0;

  std::size_t origin_;
  std::size_t overshoot_ = 0, furthest_ = 0;
  std::size_t allowance_ = 64;  // Of overshoot, beyond twice the text before the match.
  bool rereads_ = false, remembers_failures_ = false;
  table::StateId after_match_{};  // The state after the pending match's cell.
  // The rests of this state are known to fail at that place, where the walk is yet to come again.
  table::StateId failed_{};
  std::size_t failed_at_ = nowhere;
};

}  // namespace brzo::search::search_table
