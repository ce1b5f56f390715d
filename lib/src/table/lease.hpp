// A table for the length of one call: a finished one that all threads share, or a lazy DFA that is
// borrowed from a pool. No lease outlasts its call. What must, keeps a SavedState.
#pragma once

#include <memory>

#include "table/budget.hpp"

namespace brzo::table {

// A state that stays valid from one lease of a table to the next, in any thread.
struct SavedState {
  StateId id{};       // In a finished table.
  Snapshot snapshot;  // In a lazy one.

  friend bool operator<(const SavedState& one, const SavedState& other) {
    return one.id != other.id ? one.id < other.id : one.snapshot < other.snapshot;
  }
};

class Lease {
 public:
  // `first_wide` is as Tables has it.
  Lease(const Table& finished, unsigned first_wide) : table_(&finished), first_wide_(first_wide) {}
  Lease(std::unique_ptr<Explorer> explorer, Pool& pool, unsigned first_wide)
      : table_(&explorer->table()),
        explorer_(explorer.release(), GiveBack{&pool}),
        first_wide_(first_wide) {}

  const Table& table() const { return *table_; }
  unsigned first_wide() const { return first_wide_; }
  bool is_lazy() const { return explorer_ != nullptr; }
  // Only of a lazy DFA.
  Explorer& explorer() const { return *explorer_; }
  // This changes whenever the states are numbered anew.
  std::size_t flushes() const { return is_lazy() ? explorer_->flushes() : 0; }

  // The cell of a state, filled in if need be. That may void every other StateId.
  Cell step(StateId& state, ClassId symbol) const {
    const Cell cell = table_->cell(state, symbol);
    return cell != unknown ? cell : explorer_->flush_and_fill(state, symbol);
  }

  SavedState save(StateId state) const {
    return is_lazy() ? SavedState{{}, explorer_->snapshot(state)} : SavedState{state, {}};
  }
  // It may void every other StateId.
  StateId restore(const SavedState& saved) const {
    if (!is_lazy()) return saved.id;
    if (explorer_->full()) explorer_->flush({});
    return explorer_->restore(saved.snapshot);
  }

 private:
  struct GiveBack {
    // After an exception the explorer may be half changed, and is not used again.
    void operator()(Explorer* explorer) const;

    Pool* pool;
  };

  const Table* table_;
  std::unique_ptr<Explorer, GiveBack> explorer_{nullptr, GiveBack{nullptr}};
  unsigned first_wide_;
};

// In a table of whole matches: whether a state may lead to a match. A no is never wrong.
bool is_alive(const Lease& lease, StateId first);

}  // namespace brzo::table
