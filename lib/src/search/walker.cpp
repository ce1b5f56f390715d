// The steps that a walk cannot take from its table alone.
#include "search/walker.hpp"

namespace brzo::search {

[[gnu::noinline]] Decision decide(const table::Lease& lease, LookTests& tests, table::StateId state,
                                  table::ClassId symbol, std::size_t at, bool as_if_closed) {
  if (!table::is_test(tests.step(lease, state, symbol, at))) return {state, true};
  if (as_if_closed) tests.as_if_closed().step(lease, state, symbol, at);
  return {state, as_if_closed};
}

// It stops within 64 bytes of its first match, and before a lookaround that is undecided. It takes
// no step where a partial derivative by itself would not know enough: in a table whose payloads
// tell patterns apart, or in a state that knows of lookarounds.
[[gnu::noinline]] NfaSteps step_nfa(const table::Lease& lease, LookTests& tests,
                                    table::StateId state, std::size_t at, std::size_t limit,
                                    bool backward) {
  table::Explorer& explorer = lease.explorer();
  NfaSteps made{at, state, 0, 0};
  if ((explorer.automaton().source().is_list() && lease.table().has_payloads()) ||
      (explorer.state(state)[0] & table::knows_bit) != 0)
    return made;

  const bool first_wins = explorer.automaton().terms().priority();
  const scan::Reader in(lease.table(), lease.first_wide());
  const std::uint8_t* const begin = charset::bytes_of(tests.text());
  const auto distance_from = [&](std::size_t place) {
    return backward ? place - made.at : made.at - place;
  };
  table::Nfa& nfa = explorer.nfa();
  nfa.clear();
  nfa.add(state, 0);
  while ((backward ? made.at > limit : made.at < limit) && !nfa.threads().empty() &&
         distance_from(at) < tuning::lazy_dfa_retry &&
         (made.matches == 0 || distance_from(made.first_match) < 64)) {
    const scan::Symbol next = backward ? in.before(begin, begin + made.at)
                                       : in.at(begin + made.at, begin + tests.text().size());
    const table::ClassId symbol = in.class_of(next.column);
    bool matches = false;
    bool waits = false;
    for (auto left = nfa.add_plain_steps(nfa.begin_step(), symbol); !left.empty();
         left = nfa.add_plain_steps(left.subspan(1), symbol)) {
      table::StateId own = left.front().state;
      const table::Cell cell = tests.step(nfa, lease.table(), own, symbol, made.at);
      waits = table::is_test(cell);
      if (waits) break;
      nfa.add(table::target(cell), 0);
      matches = matches || (cell & table::flag::match) != 0;
      if (matches && first_wins) break;
    }
    if (waits) {
      nfa.undo_step();
      break;
    }
    if (matches && made.matches == 0) made.first_match = made.at;
    if (matches) made.matches |= std::uint64_t{1} << distance_from(made.first_match);
    made.at = backward ? made.at - next.length : made.at + next.length;
  }
  made.state = nfa.join();
  return made;
}

}  // namespace brzo::search
