// The walk that answers one question, and what is remembered between questions.
#include "search/looks/answers.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "scan/reader.hpp"
#include "search/looks/passes.hpp"

namespace brzo::search {
namespace {
using derive::LookId;
using table::Cell;
using table::ClassId;
using table::Lease;
using table::StateId;
namespace flag = table::flag;

// Costs are in steps of a table.
constexpr std::size_t question_cost = 3;
// In a stream, walks leave word of their answers at places this far apart.
constexpr std::size_t milestone_gap = 256;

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
  Record(LookId look, Lease own) : lease(std::move(own)), passes(look) {}

  Lease lease;
  Passes passes;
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
        std::make_unique<Record>(look, analysis_.tables(look).lease(kind_for_asking(behind)));
  Record& record = *records[index(look)];
  if (const Answer known = record.passes.known(at); known != Answer::undecided) return known;

  if (behind && open_ && at == text_.size() && !starts_alike(record.lease.table()))
    return Answer::undecided;
  if (record.passes.lags(at)) {
    if (const Answer known = record.passes.catch_up(*this, at); known != Answer::undecided)
      return known;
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
  if (record.passes.note_walk(at, cost) || analysis_.tuning().no_table_fits)
    record.passes.try_pass(*this, at);
  return result;
}

}  // namespace brzo::search
