// Where a pass may start, and its loop in each direction.
#include "search/looks/passes.hpp"

#include <algorithm>

#include "scan/reader.hpp"

namespace brzo::search {
using table::Cell;
using table::Kind;
using table::Lease;
using table::StateId;
namespace flag = table::flag;

void Passes::make_room(std::size_t from, std::size_t to) {
  if (bits_.empty()) base_ = from / 64;
  if (from / 64 < base_)
    bits_.insert(bits_.begin(), std::exchange(base_, from / 64) - from / 64, 0);
  bits_.resize(std::max(bits_.size(), to / 64 + 1 - base_));
}

Passes::Answer Passes::catch_up(Answers& answers, std::size_t at) {
  pass_forward(answers, *running_, passed_to_, end_, at + Answers::free_steps);
  end_ = passed_to_.at;
  if (at < end_) return has(at) ? Answer::yes : Answer::no;
  if (at != end_ || at != answers.text().size()) return Answer::undecided;
  // The input so far ends here, and the answer does not depend on what follows.
  const Cell cell = running_->step(passed_to_.state, running_->table().symbols().end());
  if (table::is_question(cell)) return Answer::undecided;
  return (cell & flag::match) != 0 ? Answer::yes : Answer::no;
}

// A pass starts where no match of the body can reach across: at a byte that none holds, or as far
// away as the longest is long.
void Passes::try_pass(Answers& answers, std::size_t at) {
  const plan::Analysis& analysis = answers.analysis();
  const std::string_view text = answers.text();
  const bool behind = analysis.tables().symbols().lookarounds()[look_].behind;
  const plan::Extent& body = analysis.extent(look_);
  const std::size_t size = text.size();
  const std::size_t reach = effort_;
  const auto boundary = [&](std::size_t place) {
    return place < size && analysis.tables().first_wide() == 0x80
               ? charset::unit_start(text, 0, place)
               : std::min(place, size);
  };
  if (first_ == end_ && !running_) first_ = end_ = at;
  const bool goes_back = at < first_;
  if (!goes_back && running_) return;
  const std::size_t first = goes_back ? boundary(at - std::min(at, reach)) : end_;
  const std::size_t last = goes_back ? first_ : boundary(at + reach + 4);
  std::size_t from = behind ? boundary(first) : last;
  const std::size_t room = std::min({behind ? from : size - from, body.most + 8, 4 * reach + 1});
  std::size_t extra = 0;
  while (extra < room && !body.is_barrier(text[behind ? from - extra - 1 : from + extra])) ++extra;
  next_try_ = 2 * effort_;
  if (extra > 4 * reach || last - first > 8 * reach) return;

  from = boundary(behind ? from - extra : from + extra);

  const bool is_sure =
      behind ? start_pass_forward(answers, from, first, last) : pass_backward(answers, first, from);
  effort_ += last - first + extra;
  spent_ = highest_ = 0;
  lowest_ = nowhere;
  if (!is_sure) return;
  next_try_ = 0;
  first_ = std::min(first_, first);
  if (!behind) end_ = std::max(end_, last == size && !answers.is_open() ? size + 1 : last);
}

// Marks where matches of a lookahead's body start. False if more text might mark more.
bool Passes::pass_backward(Answers& answers, std::size_t first, std::size_t end) {
  const plan::Analysis& analysis = answers.analysis();
  const std::string_view text = answers.text();
  make_room(first, end);
  Lease lease = analysis.tables(look_).lease(Kind::starts);
  const scan::Reader in(lease.table(), analysis.tables().first_wide());
  const std::uint8_t* const begin = charset::bytes_of(text);
  bool is_sure = !answers.is_open() || end < text.size();
  if (!is_sure && end == first) return false;
  if (!is_sure) end -= in.before(begin, begin + end).length;
  StateId state = in.start_backward(text, end);
  for (std::size_t at = end; at >= first;) {
    const scan::Symbol symbol =
        at == 0 ? scan::Symbol{lease.table().end_column(), 1} : in.before(begin, begin + at);
    Cell cell = table::cell_at(symbol.column, state);
    if (table::is_undecided(cell)) {
      StateId own = state;
      cell = answers.step(lease, own, in.class_of(symbol.column), at);
      is_sure = is_sure && !table::is_question(cell);
      if (table::is_question(cell) && at > 0)
        cell = table::cell_to(in.start_backward(text, at - symbol.length));
    }
    set(at, (cell & flag::match) != 0);
    if (at < symbol.length) break;
    state = table::target(cell);
    at -= symbol.length;
  }
  return is_sure;
}

// Marks where matches of a lookbehind's body end, from `first` to `last`. False if it got less far.
bool Passes::start_pass_forward(Answers& answers, std::size_t from, std::size_t first,
                                std::size_t last) {
  const plan::Analysis& analysis = answers.analysis();
  const std::uint8_t* const begin = charset::bytes_of(answers.text());
  Lease lease = analysis.tables(look_).lease(Kind::overlaps);
  const scan::Reader in(lease.table(), analysis.tables().first_wide());
  Place place{from, in.start(begin, begin + from)};
  pass_forward(answers, lease, place, first, last);
  if (first < end_ || place.at < first) return place.at >= last;
  running_ = std::move(lease);
  passed_to_ = place;
  end_ = place.at;
  return true;
}

// It stops early at a question that is undecided, and at the end of an open text.
void Passes::pass_forward(Answers& answers, Lease& lease, Place& place, std::size_t first,
                          std::size_t last) {
  const scan::Reader in(lease.table(), answers.analysis().tables().first_wide());
  const std::uint8_t* const begin = charset::bytes_of(answers.text());
  const std::size_t size = answers.text().size();
  last = std::min(last, size);
  make_room(first, last + 4);
  auto [at, state] = place;
  while (at <= last && (at < size || !answers.is_open())) {
    const scan::Symbol symbol =
        at == size ? scan::Symbol{lease.table().end_column(), 1} : in.at(begin + at, begin + size);
    Cell cell = table::cell_at(symbol.column, state);
    if (table::is_undecided(cell)) {
      place.state = state;
      cell = answers.step(lease, place.state, in.class_of(symbol.column), at);
      state = place.state;
      if (table::is_question(cell)) break;
    }
    if (at >= first) set(at, (cell & flag::match) != 0);
    state = table::target(cell);
    at += symbol.length;
  }
  place = {at, state};
}

}  // namespace brzo::search
