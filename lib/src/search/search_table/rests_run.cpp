// The members stand in order of priority: the failed, and then by the start of their attempts.
#include "search/search_table/rests_run.hpp"

#include "scan/reader.hpp"

namespace brzo::search::search_table {
namespace flag = table::flag;

RestsRun::RestsRun(const Setting& setting, std::string_view text, const Progress& from, bool open)
    : OpenRun(text, from),
      setting_(setting),
      longest_(setting.analysis.longest()),
      open_(open),
      own_answers_(setting.analysis, text),
      lease_(setting.tables.growing(table::Kind::anchored)),
      at_(from.frontier) {}

void RestsRun::next(Sink& sink) {
  const scan::Reader in(lease_.table(), setting_.first_wide);
  while (goes_on(sink) && (at_ < text_.size() || !open_)) {
    if (pending_.start == nowhere) set_.add(in.start(bytes(), bytes() + at_), at_);
    const auto [symbol, length] = in.class_at(text_, at_);
    const bool has_matched = step(symbol);
    if (has_matched) {
      after_match_.assign(set_.members().begin(), set_.members().end());
      failed_at_ = at_ + length;
    }
    at_ += length;
    progress_.furthest = std::max(progress_.furthest, at_);
    const auto leading = std::ranges::find_if(
        set_.members(), [](const Member& each) { return each.start != failed; });
    if (leading != set_.members().end()) {
      progress_.frontier = leading->start;
    } else if (pending_.start != nowhere) {
      settle(sink);
    } else {
      progress_.frontier = length == 0 ? nowhere : at_;
    }
  }
}

// Says whether a better match ends before the character.
bool RestsRun::step(table::ClassId symbol) {
  std::span<const Member> members = set_.begin_step(after_match_);
  if (pending_.start == nowhere && failed_at_ != nowhere) {
    for (const Member& each : after_match_) set_.add(each.rest, failed);
    failed_at_ = nowhere;
  }
  bool has_matched = false;
  for (; !members.empty(); members = members.subspan(1)) {
    if (!has_matched) members = set_.add_plain_steps(members, symbol);
    if (members.empty()) break;
    const Member& each = members.front();
    if (has_matched && (!longest_ || each.start != pending_.start)) break;
    table::StateId rest = each.rest;
    table::Cell cell = set_.cell(rest, symbol);
    for (; table::is_question(cell); cell = set_.cell(rest, symbol))
      (progress_.answers != nullptr ? *progress_.answers : own_answers_)
          .answer(lease_.table(), cell, at_, rest);
    if ((cell & flag::match) != 0 && each.start != failed) {
      const std::size_t pattern = lease_.table().payload(rest, symbol);
      pending_ = {each.start, at_, has_matched ? std::min(pattern, pending_.pattern) : pattern};
      has_matched = true;
    }
    set_.add(table::target(cell), each.start);
  }
  return has_matched;
}

void RestsRun::settle(Sink& sink) {
  emit(sink, std::exchange(pending_, no_match), setting_.first_wide == 0x80);
  at_ = progress_.frontier;
  set_.begin_step(after_match_);
  if (at_ != failed_at_) return;
  for (const Member& each : after_match_) set_.add(each.rest, failed);
  failed_at_ = nowhere;
}

void RestsRun::set_text(std::string_view text, std::size_t dropped, bool open) {
  text_ = text;
  open_ = open;
  const auto move = [&](std::size_t& place) {
    place = place == nowhere || place < dropped ? nowhere : place - dropped;
  };
  for (Member& each : set_.members()) move(each.start);
  for (std::size_t* place : {&at_, &failed_at_, &pending_.start, &pending_.end, &progress_.frontier,
                             &progress_.last_end, &progress_.furthest})
    move(*place);
}

}  // namespace brzo::search::search_table
