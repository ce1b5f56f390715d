// Numbers the states of an automaton, and writes its steps into rows.
#include "table/explorer.hpp"

#include <algorithm>
#include <brzo/error.hpp>
#include <string>

#include "table/loops.hpp"
#include "tuning/constants.hpp"

namespace brzo::table {

Explorer::Explorer(const Source& source, Kind kind, std::size_t budget)
    : source_(source),
      kind_(kind),
      // A StateId is a 32-bit offset, and one row may add a state for each of its cells.
      budget_(std::min(budget, std::size_t{2} << 30)),
      automaton_(std::in_place, source, kind),
      table_(*source.symbols, payloads_of(source, kind)) {
  add_first_rows();
}

void Explorer::check_budget(const char* task) const {
  constexpr std::size_t work_per_byte = 16;
  if (!full() && automaton_->work() / work_per_byte < std::max<std::size_t>(budget_, 1 << 20))
    return;
  throw Error(Error::Kind::too_large,
              std::string(task) + " is past the limit that table_bytes sets");
}

void Explorer::add_first_rows() {
  add({});
  add(dead_state);
  const derive::Symbols& symbols = table_.symbols();
  const Traits& traits = traits_of(kind_);
  const derive::Sides& sides = traits.backward ? symbols.after() : symbols.before();
  boost::container::small_vector<bool, 16> occurs(table_.starts.size());
  for (std::size_t id = 0; id < table_.steps(); ++id)
    occurs[index(sides[traits.from_edge ? symbols.end() : static_cast<ClassId>(id)])] = true;
  for (std::size_t side = 0; side < occurs.size(); ++side)
    table_.starts[side] =
        occurs[side] ? add(automaton_->start(static_cast<Side>(side))) : table_.dead();
  // Where no assertion looks, the edge is like any other side.
  table_.starts[index(Side::edge)] = table_.start(symbols.side(symbols.end()));
  explored_ = 1;
}

StateId Explorer::add(State state) {
  const std::size_t known = states_.size();
  const std::size_t row = states_.intern(state);
  return row == known ? table_.add_row() : table_.state(row);
}

std::size_t Explorer::bytes() const {
  // Terms are dropped only once they outweigh the pattern's own, so until then they do not count.
  const std::size_t terms = automaton_->grown_bytes();
  return table_.bytes() + states_.bytes() + (nfa_ ? nfa_->bytes() : 0) + terms -
         std::min(terms, 4 * automaton_->base_bytes());
}

std::size_t Explorer::take_growth() {
  is_used_ = true;
  const std::size_t before = std::exchange(reported_bytes_, held_bytes());
  return reported_bytes_ - std::min(reported_bytes_, before);
}

void Explorer::note_bytes(std::size_t bytes) {
  const std::size_t cost = tuning::fill_cost * std::exchange(fills_, 0);
  pause_ = std::max(pause_ - std::min(pause_, bytes),
                    backoff_.charge(tuning::lazy_dfa_terms, cost, bytes, source_.shrink));
}

bool Explorer::refuses_to_fill() {
  if (pause_ == 0 || !source_.pauses) return false;
  pause_ -= std::min(pause_, (tuning::lazy_dfa_retry >> source_.shrink) + 1);
  return true;
}

Nfa& Explorer::nfa() {
  if (!nfa_) nfa_ = std::make_unique<Nfa>(*this);
  return *nfa_;
}

Cell Explorer::fill_open(StateId state, ClassId symbol) {
  const Step step = traits_of(kind_).step(*automaton_, symbol, table_.lists);
  const bool needs_test = automaton_->test() != derive::LookId::none;
  const Cell cell =
      needs_test ? cell_to(add_test(state)) | unknown : cell_to(add(step.next)) | step.flags;
  table_.set(state, symbol, cell, needs_test ? Payload{} : step.payload);
  return cell;
}

StateId Explorer::add_test(StateId origin) {
  std::vector<std::uint32_t> words = automaton_->with_result(false);
  const LookTest test{add(words), add(automaton_->with_result(true)), automaton_->test()};
  words[0] |= test_bit;
  const StateId row = add(words);
  table_.set_test(row, test);
  origins_[test.if_not] = origins_[test.if_so] = {origin, row};
  return row;
}

// A state for a test's result takes only the steps that led to that test. No walk steps from the
// row of a test, but a lane does, and finds its way soonest by starting afresh.
void Explorer::fill_row_of_test(StateId id) {
  const auto known = origins_.find(id);
  const bool is_result = known != origins_.end();
  const auto [origin, test_row] = is_result ? known->second : std::pair<StateId, StateId>{};
  const StateId start = table_.start(Automaton::side(state(id)));
  if (is_result) automaton_->open(state(id));
  for (std::size_t at = 0; at < table_.steps(); ++at) {
    const auto symbol = static_cast<ClassId>(at);
    if (is_result && target(table_.cell(origin, symbol)) == test_row) {
      fill_open(id, symbol);
    } else if (!is_result && traits_of(kind_).restarts) {
      table_.set(id, symbol, table_.cell(start, symbol), {});
    } else {
      table_.set(id, symbol, cell_to(table_.dead()) | flag::stop, {});
    }
  }
}

Cell Explorer::fill(StateId state, ClassId symbol) {
  automaton_->open(this->state(state));
  return fill_open(state, symbol);
}

Cell Explorer::flush_and_fill(StateId& state, ClassId symbol) {
  ++fills_;
  if (full()) flush({&state, 1});
  return fill(state, symbol);
}

std::optional<StateId> Explorer::explore() {
  if (explored_ == states_.size()) return std::nullopt;
  const StateId id = table_.state(explored_);
  if (fill_row(id)) ++explored_;
  return id;
}

bool Explorer::fill_row(StateId id) {
  if (table_.has_tests && (state(id)[0] & knows_bit) != 0) {
    fill_row_of_test(id);
    return true;
  }
  const StateId start = table_.start(Automaton::side(state(id)));
  automaton_->open(state(id));
  const std::span<const std::uint32_t> likeness = automaton_->likeness();
  for (std::size_t at = 0; at < likeness.size(); ++at) {
    const auto symbol = static_cast<ClassId>(at);
    const bool idles = likeness[at] == Automaton::like_start;
    if (likeness[at] == at || (idles && start == table_.dead())) {
      // With many classes one row could pass the budget many times over. It is left unfinished.
      if (at % 64 == 63 && full()) return false;
      fill_open(id, symbol);
      continue;
    }
    const StateId from = idles ? start : id;
    const ClassId like = idles ? symbol : static_cast<ClassId>(likeness[at]);
    table_.set(id, symbol, table_.cell(from, like), table_.payloads_of(from, like));
  }
  return true;
}

void Explorer::mark_loop(StateId state, unsigned first_wide) {
  if (fill_row(state)) LoopMarker(table_, kind_, first_wide, true).mark(state);
}

void Explorer::flush(std::span<StateId> kept) {
  std::vector<Snapshot> snapshots;
  for (const StateId id : kept) snapshots.push_back(snapshot(id));
  if (automaton_->grown_bytes() > budget_ / 4 + 4 * automaton_->base_bytes()) {
    automaton_.emplace(source_, kind_);
  }
  ++flushes_;
  held_bytes_ = held_bytes();
  states_.clear();
  origins_.clear();
  if (nfa_) nfa_->forget_states();
  table_.clear();
  add_first_rows();
  for (std::size_t at = 0; at < kept.size(); ++at) kept[at] = restore(snapshots[at]);
}

}  // namespace brzo::table
