// Antimirov's NFA: a state of a DFA kept as its partial derivatives, for when those are few and the
// sets of them too many to store.
//
// A DFA for `.*a..;` needs a state for each way that the last three characters can hold `a`. The
// NFA has five states in all. After `aba` its threads stand at `.*a..;`, `..;` and `;`.
//
// Each partial derivative is a state of its own in a lazy DFA, so its steps are worked out only
// once. A step takes a few nanoseconds for each thread, where filling a cell takes a microsecond.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "table/table.hpp"

namespace brzo::table {

class Explorer;

class Nfa {
 public:
  struct Thread {
    StateId state;
    std::size_t start;  // Where it began in the text. The NFA only carries that along.
  };

  // The explorer owns it. Its states have no tiers.
  explicit Nfa(Explorer& explorer);

  // Those of the last step, in order of priority. No two are in one state.
  std::span<Thread> threads() { return std::span(threads_).first(size_); }
  // Drops them all. A user of the NFA starts with this.
  void clear();

  // Begins the next step, with no threads, and returns the last step's. If the table is full it
  // starts afresh, and only those and the `kept` ones stay valid.
  std::span<const Thread> begin_step(std::span<Thread> kept = {}) {
    if (may_be_full_) make_room(kept);
    threads_.swap(earlier_);
    if (threads_.size() < earlier_.size()) threads_.resize(earlier_.size());
    ++round_;
    earlier_size_ = std::exchange(size_, 0);
    return std::span(earlier_).first(earlier_size_);
  }
  // Goes back to the threads that `begin_step` returned. Only `begin_step` may add more.
  void undo_step() {
    threads_.swap(earlier_);
    size_ = earlier_size_;
  }

  Cell cell(StateId state, ClassId symbol) {
    const Cell known = table_.cell(state, symbol);
    return known != unknown ? known : fill(state, symbol);
  }

  // Adds a thread for each partial derivative of a state that has none yet.
  void add(StateId state, std::size_t start) {
    if (slot_of(state) >= slots_.size() || slots_[slot_of(state)].first == 0) split(state);
    const Slot& own = slots_[slot_of(state)];
    for (const StateId part : std::span(parts_).subspan(own.first, own.count)) {
      threads_[size_] = {part, start};
      size_ += std::exchange(slots_[slot_of(part)].round, round_) != round_ ? 1 : 0;
    }
  }

  // Steps the first of some threads, for as long as each has no match and is known to become one
  // thread or none. Returns the others.
  std::span<const Thread> add_plain_steps(std::span<const Thread> from, ClassId symbol) {
    const Column column = table_.column(symbol);
    Slot* const slots = slots_.data();
    Thread* out = threads_.data() + size_;
    const std::size_t round = round_;
    // The dead state counts as taken already, so that no branch depends on whether a thread died.
    slots[slot_of(dead_)].round = round;
    std::size_t done = 0;
    for (; done < from.size(); ++done) {
      const Cell cell = cell_at(column, from[done].state);
      const StateId next = slots[slot_of(target(cell))].only;
      if ((cell & flag::match) != 0 || next == StateId{}) break;
      *out = {next, from[done].start};
      out += std::exchange(slots[slot_of(next)].round, round) != round ? 1 : 0;
    }
    size_ = static_cast<std::size_t>(out - threads_.data());
    return from.subspan(done);
  }

  // The one state of all the threads.
  StateId join();

  std::size_t bytes() const { return slots_.size() * sizeof(Slot); }
  // The explorer calls this when it numbers its states anew.
  void forget_states();

 private:
  struct Slot {
    std::uint32_t first = 0, count = 0;  // Its parts in `parts_`; zero until it is split.
    StateId only{};                      // If it has one part, that; if none, the dead state.
    std::size_t round = 0;               // The last step that had a thread in it.
  };

  static std::size_t slot_of(StateId state) {
    return static_cast<std::size_t>(state) / (flag::all + 1);
  }

  Cell fill(StateId state, ClassId symbol);
  void cover_table() { slots_.resize(slot_of(table_.state(table_.rows()))); }
  void split(StateId state);
  void make_room(std::span<Thread> kept);

  Explorer& explorer_;
  const Table& table_;
  StateId dead_;
  std::vector<Slot> slots_;
  std::vector<StateId> parts_{StateId{}};
  std::vector<Thread> threads_{1}, earlier_{1};  // Each has room for every part, and one more.
  std::size_t size_ = 0, earlier_size_ = 0;
  std::size_t round_ = 1;
  bool may_be_full_ = false;
};

}  // namespace brzo::table
