// A run over the search table. Leaps, lanes and the plain walk take turns at moving one position
// forward, whichever has lately paid best.
#pragma once

#include <memory>

#include "search/search_table/walk.hpp"

namespace brzo::search::search_table {

// A prefilter jumps to places where a match may start. If most of them turn out false, the search
// stops using it for the next few kilobytes, and for twice as long each time that happens again.
class PrefilterPace {
 public:
  bool is_paused(std::size_t at) const { return at < resume_at_; }
  // Weighs the cost of a leap against the bytes that it passed, in the time that lanes take over
  // one.
  void charge(std::size_t cost, std::size_t gain, std::size_t at);
  void drop(std::size_t dropped) { resume_at_ -= std::min(resume_at_, dropped); }

 private:
  std::ptrdiff_t loss_ = 0;
  std::size_t pause_ = 0;
  std::size_t resume_at_ = 0;
};

class TableRun final : public OpenRun {
 public:
  // One that `stays` never hands over to masks for their speed.
  TableRun(const Setting& setting, std::string_view text, const Progress& from, bool stays = false);

  void next(Sink& sink) override;
  void set_text(std::string_view text, std::size_t dropped, bool open) override;
  void narrow(bool hard) override;

  // Begins a new search at a later place, which it may unless it has changed its ways.
  bool may_resume() const { return !successor_ && !walk_.remembers_failures(); }
  void resume(const Progress& from);
  const Walk& walk() const { return walk_; }

 private:
  bool may_leap();
  void take_leaps(Sink& sink);
  bool try_lanes(Sink& sink);
  bool tries_masks();
  void stop_refilling();
  void stop_rereading();
  void note_progress();

  Setting setting_;
  Walk walk_;
  PrefilterPace pace_;
  std::size_t leap_from_ = 0;   // The walk must get this far before the next leap.
  std::size_t walk_from_;       // Where leaps last left off.
  std::size_t lanes_from_ = 0;  // Lanes are paused until here.
  bool open_ = false, is_stream_ = false;
  bool stays_;
  std::unique_ptr<Run> successor_;
  OpenRun* rests_ = nullptr;  // The successor, if it is a RestsRun.
};

}  // namespace brzo::search::search_table
