// Carrying a state from one automaton to another of the same source and kind. Both gave the terms
// of the pattern itself the same ids, so only later terms are copied.
#include <algorithm>

#include "table/automaton.hpp"

namespace brzo::table {
using derive::TermId;

Snapshot Automaton::snapshot(State state) const {
  std::vector<std::uint32_t> later;
  std::vector<bool> met;
  const auto meet = [&](std::uint32_t id) {
    if (id < base_terms_) return;
    if (met.empty()) met.resize(terms().size() - base_terms_);
    if (!met[id - base_terms_]) later.push_back(id);
    met[id - base_terms_] = true;
  };
  for (const std::uint32_t word : state.subspan(1)) meet(word);
  for (std::size_t done = 0; done < later.size();) {
    const derive::Term& term = terms()[TermId{later[done++]}];
    meet(index(term.head));
    meet(index(term.tail));
  }
  std::ranges::sort(later);

  const auto renumber = [&](std::uint32_t id) {
    if (id < base_terms_) return id;
    const auto place = std::ranges::lower_bound(later, id) - later.begin();
    return static_cast<std::uint32_t>(base_terms_ + static_cast<std::size_t>(place));
  };
  Snapshot result{{state[0]}, {}};
  result.terms.reserve(later.size());
  for (const std::uint32_t id : later) {
    derive::Term& term = result.terms.emplace_back(terms()[TermId{id}]);
    term.head = TermId{renumber(index(term.head))};
    term.tail = TermId{renumber(index(term.tail))};
  }
  for (const std::uint32_t word : state.subspan(1)) result.state.push_back(renumber(word));
  return result;
}

std::vector<std::uint32_t> Automaton::restore(const Snapshot& snapshot) {
  std::vector<TermId> later;
  const auto renumber = [&](TermId id) {
    return index(id) < base_terms_ ? id : later[index(id) - base_terms_];
  };
  for (derive::Term term : snapshot.terms) {
    term.head = renumber(term.head);
    term.tail = renumber(term.tail);
    later.push_back(derivatives_.terms().intern(term));
  }
  std::vector<std::uint32_t> state(snapshot.state.begin(), snapshot.state.end());
  for (std::size_t at = 1; at < state.size(); ++at) state[at] = index(renumber(TermId{state[at]}));
  return state;
}

}  // namespace brzo::table
