// Taking states apart, and putting them together again.
#include "table/nfa.hpp"

#include <algorithm>

#include "table/explorer.hpp"

namespace brzo::table {

Nfa::Nfa(Explorer& explorer)
    : explorer_(explorer), table_(explorer.table()), dead_(table_.dead()) {}

void Nfa::clear() {
  cover_table();
  size_ = 0;
  ++round_;
  may_be_full_ = true;
}

Cell Nfa::fill(StateId state, ClassId symbol) {
  may_be_full_ = true;
  const Cell cell = explorer_.fill(state, symbol);
  cover_table();
  return cell;
}

// A state that still starts new threads has one more part, which does only that.
void Nfa::split(StateId state) {
  const auto first = static_cast<std::uint32_t>(parts_.size());
  const State whole = explorer_.state(state);
  const std::vector<std::uint32_t> words(whole.begin(), whole.end());
  for (const std::uint32_t term : Automaton::partials_of(words)) {
    const bool looks = explorer_.automaton().terms()[derive::TermId{term}].looks;
    parts_.push_back(explorer_.add(std::array{looks ? words[0] & side_bits : 0, term}));
  }
  if ((words[0] & searching_bit) != 0) parts_.push_back(explorer_.add(std::array{words[0]}));
  cover_table();
  Slot& slot = slots_[slot_of(state)];
  slot.first = first;
  slot.count = static_cast<std::uint32_t>(parts_.size()) - first;
  if (slot.count <= 1) slot.only = slot.count == 0 ? dead_ : parts_[first];
  threads_.resize(std::max(threads_.size(), parts_.size()));
}

void Nfa::make_room(std::span<Thread> kept) {
  may_be_full_ = false;
  if (!explorer_.full()) return;
  std::vector<StateId> states;
  for (const std::span<Thread> list : {threads(), kept}) {
    for (const Thread& thread : list) states.push_back(thread.state);
  }
  explorer_.flush(states);
  auto renumbered = states.begin();
  for (const std::span<Thread> list : {threads(), kept}) {
    for (Thread& thread : list) thread.state = *renumbered++;
  }
  cover_table();
}

void Nfa::forget_states() {
  slots_.clear();
  parts_.resize(1);
}

StateId Nfa::join() {
  std::vector<std::uint32_t> words{0};
  for (const Thread& thread : threads()) {
    const State part = explorer_.state(thread.state);
    words[0] |= part[0];
    words.insert(words.end(), part.begin() + 1, part.end());
  }
  if (!explorer_.automaton().terms().priority()) std::sort(words.begin() + 1, words.end());
  return explorer_.add(words);
}

}  // namespace brzo::table
