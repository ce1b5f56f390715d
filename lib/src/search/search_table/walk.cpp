// The loop, what is done at a match, and the memory of failures.
#include "search/search_table/walk.hpp"

#include <algorithm>
#include <utility>

namespace brzo::search::search_table {
using table::Cell;
using table::StateId;
namespace flag = table::flag;

Walk::Walk(const Setting& setting, std::string_view text, const Progress& from)
    : setting_(setting),
      lease_(setting.tables.lease(table::Kind::search)),
      text_(text),
      own_answers_(setting.analysis, text),
      answers_(from.answers != nullptr ? *from.answers : own_answers_),
      origin_(from.frontier) {
  here_.last_end = from.last_end;
  restart(from.frontier);
}

void Walk::restart(std::size_t at) {
  here_.at = here_.start = at;
  here_.pending.cell = 0;
  here_.state = reader().start(charset::bytes_of(text_), charset::bytes_of(text_) + at);
}

void Walk::advance(Sink& sink, std::size_t limit) {
  const std::uint8_t* const begin = charset::bytes_of(text_);
  const std::uint8_t* const end = begin + text_.size();
  const auto offset = [&](const std::uint8_t* place) {
    return static_cast<std::size_t>(place - begin);
  };
  // The usual end of a match, which the loop deals with as `settle` would.
  constexpr Cell usual_end = flag::match | flag::stop | flag::start;
  const Cell telling = setting_.tokens || sink.any_will_do
                           ? 0
                           : usual_end | (sink.counts() ? 0 : flag::start_unknown);
  while (here_.at < limit) {
    if (here_.at >= failed_at_) add_failures();
    const table::Table& table = lease_.table();
    const scan::Reader in = reader();
    const std::uint8_t* at = begin + here_.at;
    const std::uint8_t* start = begin + here_.start;
    const std::uint8_t* stop = begin + std::min(limit, failed_at_);
    StateId state = here_.state;
    Cell cell = 0;
    scan::Symbol symbol{};
    do {
      symbol = in.at(at, end);
      cell = table::cell_at(symbol.column, state);
      if ((cell & (flag::match | flag::stop | flag::loops)) != 0) {
        if ((cell & flag::loops) != 0) in.skip(setting_.kernels, state, begin, at, end, symbol);
        const std::uint32_t pattern =
            table.has_payloads() ? table.payload(symbol.column, state) : 0;
        if ((cell & telling) == usual_end) {
          sink.add({offset(start), offset(at), pattern});
          here_.last_end = offset(at);
          here_.pending.cell = 0;
          if (sink.satisfied(offset(at))) stop = begin, limit = 0;
          cell &= ~flag::stop;
        } else if ((cell & flag::match) != 0) {
          here_.pending = {cell, pattern, offset(at)};
          after_match_ = table::target(cell);
          if (sink.any_will_do) cell |= flag::stop;
        }
        if ((cell & flag::stop) != 0) break;
      }
      start = (cell & flag::start) != 0 ? at : start;
      state = table::target(cell);
      at += symbol.length;
    } while (at < stop);
    here_.at = offset(at);
    here_.start = offset(start);
    here_.state = state;

    if (cell == table::unknown) {
      fill(in.class_of(symbol.column));
    } else if (table::is_question(cell)) {
      waits_ = !answers_.answer(table, cell, here_.at, here_.state);
      if (waits_) return;
    } else if ((cell & flag::stop) != 0 && !settle(sink, cell, symbol.length)) {
      return;
    }
  }
}

Cell Walk::fill(table::ClassId symbol) {
  if (lease_.full()) ++generation_;
  setting_.tables.note_growth(lease_);
  ++fills_;
  std::array kept{here_.state, after_match_, failed_};
  const Cell cell = lease_.fill(std::span(kept).first(remembers_failures_ ? 3 : 1), symbol);
  here_.state = kept[0];
  after_match_ = kept[1];
  failed_ = kept[2];
  return cell;
}

void Walk::finish(Sink& sink) {
  const table::ClassId end = table().symbols().end();
  Cell cell = table().cell(here_.state, end);
  while (table::is_undecided(cell)) {
    if (cell != table::unknown) answers_.answer(table(), cell, here_.at, here_.state);
    cell = table().cell(here_.state, end);
    if (cell == table::unknown) cell = fill(end);
  }
  if ((cell & flag::match) != 0)
    here_.pending = {cell, table().payload(here_.state, end), here_.at};
  settle(sink, cell, 0);
}

// No attempt outlives the character here, which has this cell and length, so the pending match is
// final. Reports it and sets up the next search; says whether the walk may go straight on.
bool Walk::settle(Sink& sink, Cell cell, std::size_t length) {
  const auto [match_cell, pattern, end] = std::exchange(here_.pending, {});
  if (match_cell == 0 || sink.any_will_do) {
    sink.count += match_cell != 0 ? 1 : 0;
    here_.finished = true;
    return false;
  }
  // Only a forged table can put the leading attempt after the match.
  std::size_t start = table::is_empty_match(match_cell) ? end : std::min(here_.start, end);
  if ((match_cell & flag::start_unknown) != 0 && (setting_.nullable || !sink.counts()))
    start = setting_.find_start(text_, start, end, here_.last_end, &answers_);
  const bool is_new = start != end || end != here_.last_end;
  if (is_new && (!setting_.tokens || setting_.skipped[pattern] == 0))
    sink.add({start, end, pattern});
  here_.last_end = end;
  if (end == text_.size()) {
    here_.finished = true;
    return false;
  }
  if (end == here_.at) {
    // The cell has begun the next search already.
    here_.start = end;
    here_.state = table::target(cell);
    here_.at += length;
  } else {
    const std::size_t next = end + reader().class_at(text_, end).second;
    if (remembers_failures_ && failed_at_ == nowhere) {
      failed_ = after_match_;
      failed_at_ = next;
    }
    note_overshoot(end, here_.at);
    restart(start == end ? next : end);
  }
  return !rereads() && !sink.satisfied(here_.start);
}

void Walk::note_overshoot(std::size_t match_end, std::size_t furthest) {
  overshoot_ += furthest - match_end;
  furthest_ = std::max(furthest_, furthest);
  rereads_ = rereads_ || overshoot_ - std::min(overshoot_, allowance_) > 2 * (match_end - origin_);
}

void Walk::allow_rereading(std::size_t times) {
  allowance_ = times == nowhere ? nowhere : overshoot_ + times * (furthest_ - here_.start);
  rereads_ = false;
}

void Walk::remember_failures() {
  if (!lease_.grows()) lease_ = setting_.tables.growing(table::Kind::search);
  after_match_ = failed_ = table().dead();
  remembers_failures_ = true;
  ++generation_;
  restart(here_.start);
}

void Walk::add_failures() {
  failed_at_ = nowhere;
  after_match_ = here_.state = lease_.change([&](table::Explorer& explorer) {
    std::array kept{here_.state, failed_};
    if (explorer.full()) explorer.flush(kept);
    failed_ = table().dead();
    return explorer.add(
        explorer.automaton().with_failed(explorer.state(kept[0]), explorer.state(kept[1])));
  });
}

void Walk::set_text(std::string_view text, std::size_t dropped, bool open) {
  text_ = text;
  answers_.set_text(text, dropped, open);
  waits_ = false;
  for (std::size_t* place : {&here_.at, &here_.start, &here_.pending.end, &furthest_})
    *place -= std::min(*place, dropped);
  here_.last_end =
      here_.last_end == nowhere || here_.last_end < dropped ? nowhere : here_.last_end - dropped;
  if (failed_at_ != nowhere) failed_at_ -= dropped;
  // Only distances from the origin are taken, so it may wrap round.
  origin_ -= dropped;
}

void Walk::narrow(bool hard) {
  std::size_t& start = here_.start;
  const std::size_t end = std::max(here_.pending.cell != 0 ? here_.pending.end : here_.at, start);
  if (end - start > setting_.most) start = setting_.boundary(text_, start, end - setting_.most);
  if (!hard || remembers_failures_) return;

  // Attempts may overlap for ever though none is long. If all those from before the middle die
  // without a match, then no match starts there.
  table::Lease probe = setting_.tables.growing(table::Kind::search);
  const scan::Reader in(probe.table(), setting_.first_wide);
  for (std::size_t middle = 0;
       (middle = setting_.boundary(text_, start, start + (end - start + 1) / 2)) > start;) {
    StateId state = in.start(charset::bytes_of(text_), charset::bytes_of(text_) + start);
    Cell cell = 0;
    for (std::size_t at = start; at < here_.at && (cell & (flag::match | flag::stop)) == 0;) {
      if (at == middle) {
        state = probe.change([&](table::Explorer& explorer) {
          return explorer.add(table::Automaton::without_new_attempts(explorer.state(state)));
        });
      }
      const auto [symbol, length] = in.class_at(text_, at);
      cell = answers_.step(probe, state, symbol, at);
      state = table::target(cell);
      at += length;
    }
    if ((cell & (flag::match | flag::stop)) != flag::stop || table::is_question(cell)) return;
    start = middle;
  }
}

}  // namespace brzo::search::search_table
