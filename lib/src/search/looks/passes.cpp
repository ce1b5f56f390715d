// Where a pass may start, and its loop in each direction.
#include "search/looks/passes.hpp"

#include <algorithm>

#include "search/walker.hpp"

namespace brzo::search {
using table::Cell;
using table::Kind;
using table::Lease;
using table::StateId;
namespace flag = table::flag;

bool starts_alike(const table::Table& table) {
  for (std::size_t id = 0; id < table.steps(); ++id) {
    if (table.start(table.symbols().after()[table::ClassId(id)]) != table.start(table::Side::edge))
      return false;
  }
  return true;
}

void Passes::make_room(std::size_t from, std::size_t to) {
  if (bits_.empty()) base_ = from / 64;
  if (from / 64 < base_)
    bits_.insert(bits_.begin(), std::exchange(base_, from / 64) - from / 64, 0);
  bits_.resize(std::max(bits_.size(), to / 64 + 1 - base_));
}

Passes::Result Passes::catch_up(LookTests& tests, std::size_t at) {
  const Lease lease = tests.analysis().tables(look_).lease(Kind::ends);
  StateId state = lease.restore(*running_);
  end_ =
      pass_forward(tests, lease, state, end_, end_, at + tuning_.shrunk(tuning::free_look_steps));
  running_ = lease.save(state);
  if (at < end_) return has(at) ? Result::yes : Result::no;
  if (at != end_ || at != tests.text().size()) return Result::undecided;
  // The input so far ends here, and the result does not depend on what follows.
  const Cell cell = lease.step(state, lease.table().symbols().end());
  if (table::is_test(cell)) return Result::undecided;
  return (cell & flag::match) != 0 ? Result::yes : Result::no;
}

// A pass starts where no match of the body can reach across: at a byte that none holds, or as far
// away as the longest is long.
void Passes::try_pass(LookTests& tests, std::size_t at) {
  const plan::Analysis& analysis = tests.analysis();
  const std::string_view text = tests.text();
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
  std::size_t last = goes_back ? first_ : boundary(at + reach + 4);
  // In a stream, the pass is sure of its results only as far as the body must have ended.
  if (const std::size_t ended = !behind && !goes_back && tests.is_open() && size - last <= reach
                                    ? boundary(body.ended_before(text, at))
                                    : 0;
      ended > at + 1)
    last = std::min(last, boundary(ended - 1));
  std::size_t from = behind ? boundary(first) : last;
  const std::size_t room = std::min({behind ? from : size - from, body.most + 8, 4 * reach + 1});
  std::size_t extra = 0;
  while (extra < room && !body.is_barrier(text[behind ? from - extra - 1 : from + extra])) ++extra;
  next_try_ = 2 * effort_;
  if (extra > 4 * reach || last - first > 8 * reach) return;

  from = boundary(behind ? from - extra : from + extra);

  const bool is_sure =
      behind ? start_pass_forward(tests, from, first, last) : pass_backward(tests, first, from);
  effort_ += last - first + extra;
  if (!is_sure) return;
  ledger_ = Ledger(tuning_, 0);
  lowest_ = nowhere;
  highest_ = 0;
  next_try_ = 0;
  first_ = std::min(first_, first);
  if (!behind) end_ = std::max(end_, last == size && !tests.is_open() ? size + 1 : last);
}

// Marks where matches of a lookahead's body start. False if more text might mark more.
[[gnu::flatten]] bool Passes::pass_backward(LookTests& tests, std::size_t first, std::size_t end) {
  make_room(first, end);
  const Lease lease = tests.analysis().tables(look_).lease(Kind::starts);
  bool is_sure = !tests.is_open() || end < tests.text().size();
  // After a place that is undecided, the pass starts afresh one character earlier.
  for (bool skips_one = !is_sure && !starts_alike(lease.table()); !skips_one || end > first;
       skips_one = true, is_sure = false) {
    const std::uint8_t* const begin = charset::bytes_of(tests.text());
    if (skips_one)
      end -= scan::Reader(lease.table(), lease.first_wide()).before(begin, begin + end).length;
    Walker<true> walker(lease, tests, end);
    const Halt halt = walker.walk<flag::all>(first, [&](Cell cell) {
      if ((cell & flag::match) != 0) set(walker.offset());
      return true;
    });
    if (halt != Halt::undecided) break;
    end = walker.offset();
  }
  return is_sure;
}

// Marks where matches of a lookbehind's body end, from `first` to `last`. False if it got less far.
bool Passes::start_pass_forward(LookTests& tests, std::size_t from, std::size_t first,
                                std::size_t last) {
  const Lease lease = tests.analysis().tables(look_).lease(Kind::ends);
  StateId state = Walker(lease, tests, from).state;
  const std::size_t reached = pass_forward(tests, lease, state, from, first, last);
  if (first < end_ || reached < first) return reached >= last;
  running_ = lease.save(state);
  end_ = reached;
  return true;
}

// Returns the first place that it has no result for. It stops early at a test that is undecided,
// and at the end of an open text.
[[gnu::flatten]] std::size_t Passes::pass_forward(LookTests& tests, const Lease& lease,
                                                  StateId& state, std::size_t from,
                                                  std::size_t first, std::size_t last) {
  last = std::min(last, tests.text().size());
  make_room(first, last + 4);
  Walker walker(lease, tests, from, state);
  const Halt halt = walker.walk<flag::all>(last + 1, [&](Cell cell) {
    if ((cell & flag::match) != 0 && walker.offset() >= first) set(walker.offset());
    return true;
  });
  state = walker.state;
  return walker.offset() + (halt == Halt::edge ? 1 : 0);
}

}  // namespace brzo::search
