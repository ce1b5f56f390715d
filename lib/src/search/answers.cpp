// The walk that answers one question, and the passes that answer many.
#include "search/answers.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <unordered_map>

#include "scan/reader.hpp"
#include "search/run.hpp"

namespace brzo::search {
namespace {
using derive::LookId;
using table::Cell;
using table::ClassId;
using table::Kind;
using table::Lease;
using table::StateId;
namespace flag = table::flag;

// Costs are in steps of a table.
constexpr std::size_t question_cost = 3;
// In a stream, walks leave word of their answers at places this far apart.
constexpr std::size_t milestone_gap = 256;
constexpr std::size_t free_steps = 1024;

Kind kind_for_asking(bool behind) { return behind ? Kind::reverse : Kind::anchored; }

// Whether a backward walk starts in one state, whatever lies after it.
bool starts_alike(const table::Table& table) {
  for (std::size_t id = 0; id < table.steps(); ++id) {
    if (table.start(table.symbols().after()[ClassId(id)]) != table.start(table::Side::edge))
      return false;
  }
  return true;
}

// Whether a state matches whatever comes next.
bool is_certain(Lease& lease, StateId& state) {
  for (std::size_t id = lease.table().steps(); id-- > 0;) {
    if ((lease.step(state, static_cast<ClassId>(id)) & flag::match) == 0) return false;
  }
  return true;
}

}  // namespace

// What is remembered of one lookaround.
struct Answers::Record {
  explicit Record(Lease own) : lease(std::move(own)) {}

  bool has(std::size_t at) const { return (bits[at / 64 - base] >> at % 64 & 1) != 0; }
  void set(std::size_t at, bool holds) { bits[at / 64 - base] |= std::uint64_t{holds} << at % 64; }
  void make_room(std::size_t from, std::size_t to) {
    if (bits.empty()) base = from / 64;
    if (from / 64 < base) bits.insert(bits.begin(), std::exchange(base, from / 64) - from / 64, 0);
    bits.resize(std::max(bits.size(), to / 64 + 1 - base));
  }

  Lease lease;
  // A bit for each place, from the word `base` on. All in [first, end) are answers, and so is any
  // other that is set.
  std::vector<std::uint64_t> bits;
  std::size_t base = 0, first = 0, end = 0;
  // What walks have cost since the last pass, and the places that they were asked about.
  std::size_t spent = 0, lowest = nowhere, highest = 0;
  std::size_t effort = 0;  // What walks and passes have cost in all.
  std::size_t next_try = 0;
  // Once a lookbehind has needed a pass, that pass is kept going.
  std::optional<Lease> pass;
  Place passed_to{};
  // The walk that was left undecided, and its question's place.
  Place waiting{};
  std::size_t waiting_for = nowhere;
  // In a stream: the answers of walks, by the milestones and states that they came through; and
  // those of the last walk. They hold until the table starts afresh.
  std::map<std::pair<std::size_t, StateId>, Answer> milestones;
  std::vector<std::pair<std::size_t, StateId>> trail;
  std::size_t flushes = 0;
};

struct Answers::Memory {
  std::vector<std::unique_ptr<Record>> records;
  std::unordered_map<std::size_t, Answers> parts;
};

void Answers::Forget::operator()(Memory* memory) const { std::default_delete<Memory>()(memory); }

Answers::Memory& Answers::memory() {
  if (!memory_) memory_.reset(std::make_unique<Memory>().release());
  return *memory_;
}

Answers& Answers::of_part(std::size_t number, const plan::Analysis& part) {
  Answers& own = memory().parts.try_emplace(number, part, text_).first->second;
  own.set_text(text_, 0, open_);
  return own;
}

void Answers::set_text(std::string_view text, std::size_t dropped, bool open) {
  text_ = text;
  open_ = open;
  if (dropped > 0) memory_.reset();
}

bool Answers::answer(const table::Table& table, Cell cell, std::size_t at, StateId& state) {
  const table::Question question = *table.question(table::target(cell));
  const Answer given = ask(question.look, at);
  if (given == Answer::undecided) return false;
  state = given == Answer::yes ? question.if_so : question.if_not;
  return true;
}

Cell Answers::step(Lease& lease, StateId& state, ClassId symbol, std::size_t at) {
  while (true) {
    const Cell cell = lease.step(state, symbol);
    if (!table::is_question(cell) || !answer(lease.table(), cell, at, state)) return cell;
  }
}

Answers::Place Answers::start(const table::Table& table, bool behind, std::size_t at) const {
  const scan::Reader in(table, analysis_.tables().first_wide());
  return {at, behind ? in.start_backward(text_, at)
                     : in.start(charset::bytes_of(text_), charset::bytes_of(text_) + at)};
}

template <bool Behind>
Answers::Answer Answers::read(Lease& lease, Place& place, std::size_t& cost, std::size_t pause) {
  const scan::Reader in(lease.table(), analysis_.tables().first_wide());
  const std::uint8_t* const begin = charset::bytes_of(text_);
  const std::uint8_t* const end = begin + text_.size();
  const std::uint8_t* const last = Behind ? begin : begin + std::min(pause, text_.size());
  const std::uint8_t* at = begin + place.at;
  StateId state = place.state;
  Answer result = Answer::undecided;
  std::size_t steps = question_cost;
  for (;; ++steps) {
    scan::Symbol symbol{lease.table().end_column(), 0};
    if (at != last) {
      symbol = Behind ? in.before(begin, at) : in.at(at, end);
    } else if (!Behind && at != end) {
      break;
    } else if (!Behind && open_) {
      place.state = state;
      if (is_certain(lease, place.state)) result = Answer::yes;
      state = place.state;
      break;
    }
    Cell cell = table::cell_at(symbol.column, state);
    if ((cell & flag::all) != 0) {
      if (table::is_undecided(cell)) {
        place.state = state;
        cell = step(lease, place.state, in.class_of(symbol.column),
                    static_cast<std::size_t>(at - begin));
        state = place.state;
        if (table::is_question(cell)) break;
      }
      if ((cell & (flag::match | flag::stop)) != 0) {
        result = (cell & flag::match) != 0 ? Answer::yes : Answer::no;
        break;
      }
      if (!Behind && (cell & flag::loops) != 0) {
        const std::uint8_t* const from = at;
        in.skip(analysis_.kernels(), state, begin, at, last, symbol);
        steps += 4 + static_cast<std::size_t>(at - from) / 32;
      }
    }
    state = table::target(cell);
    at = Behind ? at - symbol.length : at + symbol.length;
  }
  place = {static_cast<std::size_t>(at - begin), state};
  cost += steps;
  return result;
}

// A pass cannot say no where more text might say yes. So in a stream, a walk ends once it comes to
// a milestone in the same state as an earlier one did.
Answers::Answer Answers::read_by_milestones(Record& record, Place& place, std::size_t& cost) {
  Answer result = Answer::undecided;
  for (bool goes_on = true; goes_on;) {
    std::size_t pause = (place.at / milestone_gap + 1) * milestone_gap;
    if (pause < text_.size() && analysis_.tables().first_wide() == 0x80)
      pause = charset::next_boundary(text_, pause);
    result = read<false>(record.lease, place, cost, pause);
    if (std::exchange(record.flushes, record.lease.flushes()) != record.lease.flushes()) {
      record.milestones.clear();
      record.trail.clear();
    }
    if (result != Answer::undecided || place.at != pause || pause == text_.size()) break;
    const auto known = record.milestones.find(record.trail.emplace_back(pause, place.state));
    goes_on = known == record.milestones.end();
    if (!goes_on) result = known->second;
  }
  if (result == Answer::undecided) return result;
  for (const auto& milestone : record.trail) record.milestones.emplace(milestone, result);
  return result;
}

Answers::Answer Answers::ask(LookId look, std::size_t at) {
  ++questions_;
  if (spent_ >= free_steps || open_) return ask_by_record(look, at);
  const table::Tables& tables = analysis_.tables(look);
  const bool behind = tables.source().part->behind;
  const table::Table* const table = tables.finished(kind_for_asking(behind));
  if (table == nullptr) return ask_by_record(look, at);
  Lease lease(*table);
  Place place = start(*table, behind, at);
  return behind ? read<true>(lease, place, spent_) : read<false>(lease, place, spent_);
}

Answers::Answer Answers::ask_by_record(LookId look, std::size_t at) {
  const derive::Looks& looks = analysis_.tables().symbols().lookarounds();
  const bool behind = looks[look].behind;
  std::vector<std::unique_ptr<Record>>& records = memory().records;
  if (records.empty()) records.resize(looks.all().size());
  if (!records[index(look)])
    records[index(look)] =
        std::make_unique<Record>(analysis_.tables(look).lease(kind_for_asking(behind)));
  Record& record = *records[index(look)];
  if (at >= record.first && at < record.end) return record.has(at) ? Answer::yes : Answer::no;
  if (at / 64 - record.base < record.bits.size() && record.has(at)) return Answer::yes;

  if (behind && open_ && at == text_.size() && !starts_alike(record.lease.table()))
    return Answer::undecided;
  if (record.pass && at >= record.end) {
    pass_forward(*record.pass, record.passed_to, record, record.end, at + free_steps);
    record.end = record.passed_to.at;
    if (at < record.end) return record.has(at) ? Answer::yes : Answer::no;
    // The input so far ends here, and the answer does not depend on what follows.
    if (at == record.end && at == text_.size()) {
      const Cell cell =
          record.pass->step(record.passed_to.state, record.pass->table().symbols().end());
      if (!table::is_question(cell)) return (cell & flag::match) != 0 ? Answer::yes : Answer::no;
    }
  }
  // A table that grows may have forgotten the state that waits.
  const bool resumes = record.waiting_for == at;
  if (resumes || record.lease.grows()) record.waiting_for = nowhere;
  Place place = resumes ? record.waiting : start(record.lease.table(), behind, at);
  std::size_t cost = 0;
  if (!resumes) record.trail.clear();
  const Answer result = behind  ? read<true>(record.lease, place, cost)
                        : open_ ? read_by_milestones(record, place, cost)
                                : read<false>(record.lease, place, cost);
  if (result == Answer::undecided) {
    record.waiting = place;
    record.waiting_for = at;
    return result;
  }
  record.spent += cost;
  record.effort += cost;
  record.lowest = std::min(record.lowest, at);
  record.highest = std::max(record.highest, at);
  const bool is_dear = record.spent > free_steps / 4 + (record.highest - record.lowest);
  if ((is_dear && record.effort >= record.next_try) || analysis_.tuning().no_table_fits)
    try_pass(look, record, at);
  return result;
}

// A pass starts where no match of the body can reach across: at a byte that none holds, or as far
// away as the longest is long.
void Answers::try_pass(LookId look, Record& record, std::size_t at) {
  const bool behind = analysis_.tables().symbols().lookarounds()[look].behind;
  const plan::Extent& body = analysis_.extent(look);
  const std::size_t size = text_.size();
  const std::size_t reach = record.effort;
  const auto boundary = [&](std::size_t place) {
    return place < size && analysis_.tables().first_wide() == 0x80
               ? charset::unit_start(text_, 0, place)
               : std::min(place, size);
  };
  if (record.first == record.end && !record.pass) record.first = record.end = at;
  const bool goes_back = at < record.first;
  if (!goes_back && record.pass) return;
  const std::size_t first = goes_back ? boundary(at - std::min(at, reach)) : record.end;
  const std::size_t last = goes_back ? record.first : boundary(at + reach + 4);
  std::size_t from = behind ? boundary(first) : last;
  const std::size_t room = std::min({behind ? from : size - from, body.most + 8, 4 * reach + 1});
  std::size_t extra = 0;
  while (extra < room && !body.is_barrier(text_[behind ? from - extra - 1 : from + extra])) ++extra;
  record.next_try = 2 * record.effort;
  if (extra > 4 * reach || last - first > 8 * reach) return;

  from = boundary(behind ? from - extra : from + extra);

  const bool is_sure = behind ? start_pass_forward(look, record, from, first, last)
                              : pass_backward(look, record, first, from);
  record.effort += last - first + extra;
  record.spent = record.highest = 0;
  record.lowest = nowhere;
  if (!is_sure) return;
  record.next_try = 0;
  record.first = std::min(record.first, first);
  if (!behind) record.end = std::max(record.end, last == size && !open_ ? size + 1 : last);
}

// Marks where matches of a lookahead's body start. False if more text might mark more.
bool Answers::pass_backward(LookId look, Record& record, std::size_t first, std::size_t end) {
  record.make_room(first, end);
  Lease lease = analysis_.tables(look).lease(Kind::starts);
  const scan::Reader in(lease.table(), analysis_.tables().first_wide());
  const std::uint8_t* const begin = charset::bytes_of(text_);
  bool is_sure = !open_ || end < text_.size();
  if (!is_sure && end == first) return false;
  if (!is_sure) end -= in.before(begin, begin + end).length;
  StateId state = in.start_backward(text_, end);
  for (std::size_t at = end; at >= first;) {
    const scan::Symbol symbol =
        at == 0 ? scan::Symbol{lease.table().end_column(), 1} : in.before(begin, begin + at);
    Cell cell = table::cell_at(symbol.column, state);
    if (table::is_undecided(cell)) {
      StateId own = state;
      cell = step(lease, own, in.class_of(symbol.column), at);
      is_sure = is_sure && !table::is_question(cell);
      if (table::is_question(cell) && at > 0)
        cell = table::cell_to(in.start_backward(text_, at - symbol.length));
    }
    record.set(at, (cell & flag::match) != 0);
    if (at < symbol.length) break;
    state = table::target(cell);
    at -= symbol.length;
  }
  return is_sure;
}

// Marks where matches of a lookbehind's body end, from `first` to `last`. False if it got less far.
bool Answers::start_pass_forward(LookId look, Record& record, std::size_t from, std::size_t first,
                                 std::size_t last) {
  Lease lease = analysis_.tables(look).lease(Kind::overlaps);
  const scan::Reader in(lease.table(), analysis_.tables().first_wide());
  Place place{from, in.start(charset::bytes_of(text_), charset::bytes_of(text_) + from)};
  pass_forward(lease, place, record, first, last);
  if (first < record.end || place.at < first) return place.at >= last;
  record.pass = std::move(lease);
  record.passed_to = place;
  record.end = place.at;
  return true;
}

// It stops early at a question that is undecided, and at the end of an open text.
void Answers::pass_forward(Lease& lease, Place& place, Record& record, std::size_t first,
                           std::size_t last) {
  const scan::Reader in(lease.table(), analysis_.tables().first_wide());
  const std::uint8_t* const begin = charset::bytes_of(text_);
  const std::size_t size = text_.size();
  last = std::min(last, size);
  record.make_room(first, last + 4);
  auto [at, state] = place;
  while (at <= last && (at < size || !open_)) {
    const scan::Symbol symbol =
        at == size ? scan::Symbol{lease.table().end_column(), 1} : in.at(begin + at, begin + size);
    Cell cell = table::cell_at(symbol.column, state);
    if (table::is_undecided(cell)) {
      place.state = state;
      cell = step(lease, place.state, in.class_of(symbol.column), at);
      state = place.state;
      if (table::is_question(cell)) break;
    }
    if (at >= first) record.set(at, (cell & flag::match) != 0);
    state = table::target(cell);
    at += symbol.length;
  }
  place = {at, state};
}

}  // namespace brzo::search
