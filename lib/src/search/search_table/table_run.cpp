// The choice among the scans.
#include "search/search_table/table_run.hpp"

#include "search/search_table/leap.hpp"
#include "search/search_table/rests_run.hpp"
#include "search/search_table/sweep.hpp"
#include "search/strategy.hpp"

namespace brzo::search::search_table {
namespace {

// A plain walk goes this far before the choice is made again, and before lanes are first tried.
constexpr std::size_t stretch = 192;

// Costs, in the time that lanes take over one byte.
constexpr std::size_t leap_cost = 36;
constexpr std::size_t step_cost = 3;
constexpr std::ptrdiff_t most_loss = 1500;
constexpr std::ptrdiff_t most_gain = 6000;

}  // namespace

void PrefilterPace::charge(std::size_t cost, std::size_t gain, std::size_t at) {
  loss_ = std::max(loss_ + static_cast<std::ptrdiff_t>(cost) - static_cast<std::ptrdiff_t>(gain),
                   -most_gain);
  if (loss_ == -most_gain) pause_ = 0;
  if (loss_ < most_loss) return;
  loss_ = 0;
  pause_ = std::clamp<std::size_t>(2 * pause_, 2 << 10, 256 << 10);
  resume_at_ = at + pause_;
}

TableRun::TableRun(const Setting& setting, std::string_view text, const Progress& from, bool stays)
    : OpenRun(text, from),
      setting_(setting),
      walk_(setting_, text, from),
      walk_from_(from.frontier),
      stays_(stays || !(setting.looks || walk_.grows())) {}

void TableRun::next(Sink& sink) {
  Position& here = walk_.position();
  while (!successor_ && !here.finished && !walk_.waits() && !sink.satisfied(here.start)) {
    if (walk_.rereads()) {
      stop_rereading();
    } else if (walk_.refills() && !(is_stream_ && setting_.analysis.asks())) {
      stop_refilling();
    } else if (!stays_ && tries_masks()) {
      stays_ = true;
    } else if (here.at == text_.size()) {
      if (open_) break;
      walk_.finish(sink);
    } else if (may_leap()) {
      take_leaps(sink);
    } else if (here.at < walk_from_ + stretch || !try_lanes(sink)) {
      const bool leaps_soon = setting_.prefilter != nullptr && !pace_.is_paused(here.at);
      walk_.advance(sink, std::min(here.at + (leaps_soon ? 32 : stretch), text_.size()));
    }
  }
  if (successor_) return defer_to(*successor_, sink);
  note_progress();
}

void TableRun::note_progress() {
  const Position& here = walk_.position();
  progress_ = {here.finished ? nowhere : here.start, here.last_end, walk_.furthest(),
               progress_.answers};
}

// Masks are faster than a table that keeps refilling, and than one that often stops to ask.
bool TableRun::tries_masks() {
  const plan::Analysis& analysis = setting_.analysis;
  const std::size_t questions = walk_.answers().questions();
  const bool refills = walk_.grows() && setting_.tables.refills();
  if (!refills && questions < (analysis.tuning().no_table_fits ? 2 : 32)) return false;
  const scan::masks::Program* const program =
      refills ? analysis.program(scan::masks::Direction::backward)
              : analysis.program_reading_ahead();
  if (program == nullptr) return true;
  // A question takes about as long as so many items of a program take over one byte.
  constexpr std::size_t question_cost = 1500;
  if (!refills && questions * question_cost < walk_.distance() * (program->items.size() + 16))
    return false;
  note_progress();
  successor_ = start_masks_run(analysis, program, text_, progress_);
  return true;
}

void TableRun::stop_refilling() {
  setting_.tables.note_refilling();
  if (!std::exchange(stays_, true) && tries_masks() && successor_) return;
  note_progress();
  auto rests = std::make_unique<RestsRun>(setting_, text_, progress_, open_);
  rests_ = rests.get();
  successor_ = std::move(rests);
}

// Remembering failures is quickest if a few rests fail everywhere. Masks never read past a match,
// however many do, but they cannot wait for more text.
void TableRun::stop_rereading() {
  note_progress();
  const bool tries_memory = !walk_.remembers_failures() &&
                            setting_.tables.finished(table::Kind::search) != nullptr &&
                            walk_.table().rows() < 16;
  if (!is_stream_ && !tries_memory)
    successor_ = start_masks_run(setting_.analysis,
                                 setting_.analysis.program(scan::masks::Direction::backward), text_,
                                 progress_);
  if (successor_) return;
  if (!walk_.remembers_failures()) walk_.remember_failures();
  walk_.allow_rereading(tries_memory ? 3 : nowhere);
}

// A leap reads again from the start of the leading attempt, so that must be near.
bool TableRun::may_leap() {
  const Position& here = walk_.position();
  return setting_.prefilter != nullptr && here.start >= leap_from_ && here.at - here.start <= 32 &&
         here.pending.cell == 0 && !pace_.is_paused(here.at) && !walk_.remembers_failures();
}

void TableRun::take_leaps(Sink& sink) {
  Position& here = walk_.position();
  const table::Table& table = walk_.table();
  const Want want = sink.any_will_do                      ? Want::any
                    : sink.counts() && !setting_.nullable ? Want::end
                                                          : Want::start_and_end;
  std::size_t from = here.start;
  for (bool goes_on = true; goes_on;) {
    const auto [outcome, match, furthest, steps] =
        leap(setting_, table, text_, from, want, &walk_.answers(), sink.last_start, open_);
    const std::size_t before = from;
    from = match.start;
    if (outcome == Leap::Outcome::matched) {
      const bool is_empty = match.start == match.end;
      if (!is_empty || match.end != here.last_end || want == Want::any) sink.add(match);
      here.last_end = match.end;
      from = want == Want::any ? nowhere
             : is_empty        ? after_character(text_, match.end, setting_.first_wide == 0x80)
                               : match.end;
      if (furthest > match.end) walk_.note_overshoot(match.end, furthest);
    }
    if (from == nowhere) {
      here.finished = true;
      here.at = std::max(here.at, furthest);
      return;
    }
    // Lanes and walks alike take about half as long again over text that is not ASCII.
    const std::size_t halves =
        setting_.first_wide == 0x80 && furthest > 0 && bytes()[furthest - 1] >= 0x80 ? 3 : 2;
    pace_.charge(leap_cost + step_cost * steps, halves * (from - before) / 2, from);
    if (outcome == Leap::Outcome::stuck) leap_from_ = furthest + 1;
    goes_on = outcome != Leap::Outcome::stuck && !pace_.is_paused(from) && !walk_.rereads() &&
              !sink.satisfied(from);
  }
  walk_from_ = from;
  walk_.restart(from);
}

bool TableRun::try_lanes(Sink& sink) {
  using scan::lane_count;
  const std::size_t at = walk_.position().at;
  // Widening looks at a few bytes past the block.
  const std::size_t room = text_.size() - at - std::min<std::size_t>(text_.size() - at, 4);
  const bool are_of_use =
      setting_.analysis.tuning().lanes && (setting_.tokens || !setting_.anchored);
  // A lane goes astray at each question.
  const bool asks_often =
      setting_.looks && 32 * walk_.answers().questions() > walk_.distance() + 1024;
  if (!are_of_use || asks_often || walk_.remembers_failures() || at < lanes_from_ ||
      room < lane_count * scan::short_lane)
    return false;
  // Blocks are short at first, so that an early match costs little.
  const std::size_t long_block = lane_count * scan::long_lane;
  const std::size_t lane =
      room >= long_block && at - walk_from_ >= long_block / 2 ? scan::long_lane : scan::short_lane;
  const std::size_t walked = sweep(walk_, sink, lane);
  // Where lanes seldom agree with the walk they only add to it, so they pause.
  if (walked > 6 * lane) lanes_from_ = walk_.position().at + 3 * lane_count * lane;
  return walked != nowhere;
}

void TableRun::resume(const Progress& from) {
  walk_.position().last_end = from.last_end;
  walk_.restart(from.frontier);
  walk_from_ = from.frontier;
  note_progress();
}

void TableRun::set_text(std::string_view text, std::size_t dropped, bool open) {
  text_ = text;
  open_ = open;
  is_stream_ = stays_ = true;
  if (rests_ != nullptr) {
    rests_->set_text(text, dropped, open);
    progress_ = rests_->progress();
    return;
  }
  walk_.set_text(text, dropped, open);
  pace_.drop(dropped);
  for (std::size_t* place : {&leap_from_, &walk_from_, &lanes_from_})
    *place -= std::min(*place, dropped);
  note_progress();
}

void TableRun::narrow(bool hard) {
  if (rests_ != nullptr) return;
  walk_.narrow(hard);
  note_progress();
}

}  // namespace brzo::search::search_table
