// Fills a table from an automaton: all of it ahead of time, or as a lazy DFA, cell by cell.
//
// For `ab`, filling the start's row finds the derivatives `b` and ∅, and gives each a row. Ahead of
// time, those rows are filled in turn. A lazy DFA leaves a cell unknown until a text reaches it.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "table/automaton.hpp"
#include "table/nfa.hpp"
#include "table/table.hpp"
#include "tuning/backoff.hpp"

namespace brzo::table {

class Explorer {
 public:
  // The explorer and its table keep to about `budget` bytes, beyond the pattern's own terms.
  Explorer(const Source& source, Kind kind, std::size_t budget);

  const Table& table() const { return table_; }
  Automaton& automaton() { return *automaton_; }
  State state(StateId id) const { return states_[table_.row(id)]; }

  // Fills in a row, unless the budget runs out on the way. In a search, the start rows come first.
  bool fill_row(StateId id);
  // Fills in the next row, breadth first, and returns its state; nothing if all are filled.
  std::optional<StateId> explore();
  // Explores until all rows are filled, the budget is spent or `more()` is false; says which.
  template <class More>
  bool finish(More more) {
    while (more() && !full()) {
      if (!explore()) return true;
    }
    return false;
  }
  std::size_t bytes() const;
  bool full() const { return bytes() > budget_; }
  // Throws `too_large` if the bytes, or the work in proportion, are spent; it names the `task`.
  void check_budget(const char* task) const;
  std::size_t budget() const { return budget_; }

  // Fills in one cell and returns it. The columns may move.
  Cell fill(StateId state, ClassId symbol);
  // The same, but a full table starts afresh first, which changes `state` and voids all others.
  Cell flush_and_fill(StateId& state, ClassId symbol);
  // Fills in the row of a state that loops, so that a walk can pass its runs by vector.
  void mark_loop(StateId state, unsigned first_wide);
  // Starts afresh. Every StateId is then void but `kept`, which are changed in place.
  void flush(std::span<StateId> kept);
  std::size_t flushes() const { return flushes_; }

  StateId add(State state);
  Snapshot snapshot(StateId id) const { return automaton_->snapshot(state(id)); }
  StateId restore(const Snapshot& snapshot) { return add(automaton_->restore(snapshot)); }

  // A lazy DFA that fills a cell every few bytes is slower than an NFA, and is paused. Walks say
  // how many bytes they passed, and ask before each fill if they have another way.
  void note_bytes(std::size_t bytes);
  bool refuses_to_fill();
  Nfa& nfa();

  // The most that it has counted, since starting afresh frees nothing; and what that has gained
  // since the last call.
  std::size_t held_bytes() const { return std::max(held_bytes_, bytes()); }
  std::size_t take_growth();
  // Whether that has been called since this last was.
  bool take_use() { return std::exchange(is_used_, false); }

 private:
  void add_first_rows();
  Cell fill_open(StateId state, ClassId symbol);
  StateId add_test(StateId origin);
  void fill_row_of_test(StateId id);

  Source source_;
  Kind kind_;
  std::size_t budget_;
  std::optional<Automaton> automaton_;
  charset::ListTable states_;  // By row.
  Table table_;
  std::size_t explored_ = 0, flushes_ = 0;
  std::size_t fills_ = 0;  // Since the last `note_bytes`.
  std::size_t pause_ = 0;  // In bytes of text.
  tuning::Backoff backoff_;
  std::unique_ptr<Nfa> nfa_;
  std::size_t held_bytes_ = 0, reported_bytes_ = 0;
  bool is_used_ = false;
  // For the state of a test's result, the state that led to the test, and the test's row.
  std::unordered_map<StateId, std::pair<StateId, StateId>> origins_;
};

}  // namespace brzo::table
