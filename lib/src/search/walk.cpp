// The plain walk, which defines what the faster scans must find, and what is done at a match.
#include <algorithm>
#include <utility>

#include "search/searcher.hpp"

namespace brzo::search {
using table::Cell;
using table::StateId;
namespace flag = table::flag;

// Walks to `limit` or a little past it, or over the first cell with a flag in `also_stop_at`.
void Searcher::walk(Sink& sink, std::size_t limit, Cell also_stop_at) {
  const std::uint8_t* const text = bytes();
  const std::uint8_t* const end = text + text_.size();
  const Cell watched = flag::match | flag::stop | flag::loops | also_stop_at;
  const Cell final = flag::match | flag::stop | (sink.counts() ? 0 : flag::late);
  const bool is_plain = !plan_->nullable && !plan_->tokens && !sink.any_will_do;
  while (at_ < limit) {
    const table::Table& table = walker_.table();
    const scan::Reader in = reader();
    std::size_t at = at_;
    std::size_t fresh = fresh_;
    StateId state = states_[current];
    Cell cell = 0;
    scan::Symbol symbol{};
    do {
      symbol = in.at(text + at, end);
      cell = table::cell_at(symbol.column, state);
      if ((cell & watched) != 0) {
        if ((cell & flag::loops) != 0) {
          const std::uint8_t* const exit =
              plan_->kernels->find_exit(table.exits(state), text, text + at + 1, end);
          const std::size_t last = static_cast<std::size_t>(exit - text) - 1;
          skipped_ += last - std::exchange(at, last);
        }
        if ((cell & final) == (flag::match | flag::stop) && is_plain) {
          // The usual end of a match, which `settle` would treat in the same way.
          sink.add({fresh, at, table.has_payloads() ? table.payload(symbol.column, state) : 0});
          last_end_ = at;
          match_cell_ = 0;
          if (sink.satisfied(at) || also_stop_at != 0) limit = 0;
          cell &= ~flag::stop;
        } else if ((cell & flag::match) != 0) {
          match_end_ = at;
          match_cell_ = cell;
          states_[after_match] = table::target(cell);
          if (table.has_payloads()) match_pattern_ = table.payload(symbol.column, state);
          if (sink.any_will_do) cell |= flag::stop;
        }
        if ((cell & flag::stop) != 0) break;
        if ((cell & also_stop_at) != 0) limit = 0;
      }
      fresh = (cell & flag::fresh) != 0 ? at : fresh;
      state = table::target(cell);
      at += symbol.length;
    } while (at < limit);
    at_ = at;
    fresh_ = fresh;
    states_[current] = state;

    if (cell == table::unknown) {
      fill(in.class_of(symbol.column));
    } else if ((cell & flag::stop) != 0) {
      if (!settle(sink, cell, symbol.length) || also_stop_at != 0) return;
    }
  }
}

Cell Searcher::fill(table::ClassId symbol) {
  if (walker_.full()) ++flushes_;
  // The other two states are of use only once it is careful.
  return walker_.fill(std::span(states_).first(careful_ ? 3 : 1), symbol);
}

void Searcher::step_over_end(Sink& sink) {
  const table::ClassId end = engine_->symbols.end();
  Cell cell = walker_.table().cell(states_[current], end);
  if (cell == table::unknown) cell = fill(end);
  if ((cell & flag::match) != 0) {
    match_end_ = at_;
    match_cell_ = cell;
    match_pattern_ = walker_.table().payload(states_[current], end);
  }
  settle(sink, cell, 0);
}

// No attempt outlives the character at `at_`, which has this cell and length, so the best match so
// far is final. Reports it and sets up the next search; says whether a walk may go straight on.
bool Searcher::settle(Sink& sink, Cell cell, std::size_t length) {
  if (match_cell_ == 0 || sink.any_will_do) {
    sink.count += match_cell_ != 0 ? 1 : 0;
    finished_ = true;
    return false;
  }
  const std::size_t end = match_end_;
  const bool wants_start = (match_cell_ & flag::late) != 0 && (plan_->nullable || !sink.counts());
  // Only a forged table can put the leading attempt after the match.
  const std::size_t floor = std::min(fresh_, end);
  const std::size_t start = wants_start ? late_start(floor, end) : floor;
  const bool is_empty = start == end;
  if (!is_empty || end != last_end_) emit(sink, {start, end, match_pattern_});
  if (end == text_.size()) {
    finished_ = true;
    return false;
  }
  if (end == at_ && !plan_->nullable) {
    // The cell has begun the next search already.
    match_cell_ = 0;
    fresh_ = at_;
    states_[current] = table::target(cell);
    at_ += length;
  } else {
    const std::size_t next = end + reader().at(bytes() + end, bytes() + text_.size()).length;
    if (careful_ && doom_at_ == nowhere) {
      // If the match was final at once, the state after it holds the next search's attempts too.
      states_[doomed] = states_[after_match];
      doom_all_ = end != at_;
      doom_at_ = next;
    }
    back_up(end, is_empty ? next : end);
  }
  return doom_at_ == nowhere && !sink.satisfied(at_);
}

// Text after a match is read again by the next search. If that comes to more than the text itself,
// the attempts that failed there are from then on carried along as doomed, and not tried again.
// Each reading of a place then dooms one more rest there, so the readings are bounded.
void Searcher::back_up(std::size_t end, std::size_t resume) {
  pace_.overshoot += at_ - end;
  if (!careful_ && pace_.overshoot > 64 + 2 * (end - pace_.origin)) {
    if (!walker_.grows()) walker_ = engine_->tables.growing(Job::search);
    if (detached_) walker_.detach();
    states_.fill(walker_.table().dead());
    careful_ = true;
    ++flushes_;
  }
  restart(resume);
}

void Searcher::apply_doom() {
  doom_at_ = nowhere;
  states_[current] = walker_.change([&](table::Builder& builder) {
    if (builder.full()) builder.flush(states_);
    return builder.add(builder.automaton().with_doomed(builder.state(states_[current]),
                                                       builder.state(states_[doomed]), doom_all_));
  });
  states_[after_match] = states_[current];
}

// The leftmost start, not before `floor`, of a match that ends at `end`.
std::size_t Searcher::late_start(std::size_t floor, std::size_t end) const {
  if (plan_->anchored || plan_->tokens) return floor;
  if (plan_->least == plan_->most) return end - std::min(end - floor, plan_->least);
  if (floor == end) return end;
  Walker walker = engine_->tables.walker(Job::reverse);
  const table::Table& table = walker.table();
  const scan::Reader in(table, plan_->first_wide);
  const table::ClassId edge = engine_->symbols.end();
  const std::uint8_t* const text = bytes();
  StateId state =
      table.start(end == text_.size() ? engine_->symbols.side(edge)
                                      : in.side(in.at(text + end, text + text_.size()).column));
  std::size_t start = end;
  for (std::size_t at = end;;) {
    const scan::Symbol symbol =
        at == 0 ? scan::Symbol{table.column(edge), 1} : in.before(text, text + at);
    Cell cell = table::cell_at(symbol.column, state);
    if (cell == table::unknown) cell = walker.fill({&state, 1}, in.class_of(symbol.column));
    start = (cell & flag::match) != 0 ? at : start;
    if ((cell & flag::stop) != 0 || at < floor + symbol.length) return start;
    state = table::target(cell);
    at -= symbol.length;
  }
}

}  // namespace brzo::search
