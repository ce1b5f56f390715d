// The engines. Each puts the matches from the search's frontier on in the sink, and knows no other
// engine. It promises:
//
// - to move the frontier only forward, to boundaries between characters;
// - to charge the ledger for whatever it might read again and again;
// - to return once `Search::goes_on` is false, checked after each match or failed candidate;
// - to advance or else give up, and never to give up or overdraw if it is the last of a plan.
//
// To add one, give it a function here, and in the same order: a name in plan/plan.hpp and
// plan/describe.cpp, and a row in driver.cpp, which says what it makes of a stream. Its condition
// goes in plan/plan.cpp and its switch in plan/tuning.hpp. Data that it builds when the regex is
// compiled is a `Prepared`, and a test that reaches it goes in tests/engine.
#pragma once

#include "search/compiled.hpp"
#include "search/search.hpp"

namespace brzo::search {

Outcome run_literal(Search& search, Sink& sink);
Outcome run_long_literal(Search& search, Sink& sink);
Outcome run_literal_list(Search& search, Sink& sink);
Outcome run_counter(Search& search, Sink& sink);
Outcome run_from_start(Search& search, Sink& sink);
Outcome run_from_end(Search& search, Sink& sink);
Outcome run_search_table(Search& search, Sink& sink);
Outcome run_masks(Search& search, Sink& sink);
Outcome run_rules(Search& search, Sink& sink);
Outcome run_nfa(Search& search, Sink& sink);
Outcome run_first_path(Search& search, Sink& sink);
Outcome run_search_at_candidates(Search& search, Sink& sink);
Outcome run_search_table_while_tests_are_few(Search& search, Sink& sink);
Outcome run_masks_with_lookaheads(Search& search, Sink& sink);
Outcome run_variants(Search& search, Sink& sink);

// The match that starts at one place, by the first path if that suits and else by the anchored
// table. It writes the groups too, if there are `slots` and it says so.
struct Anchored {
  std::size_t end;  // `nowhere` if there is none.
  std::size_t read_to;
  std::uint32_t pattern;
  bool has_groups;
};
Anchored match_from(const Compiled& regex, LookTests& tests, std::size_t start,
                    std::size_t* slots = nullptr);

// Of the engines that set nothing up: see first_turn.hpp.
extern const FirstTurns literal_first_turns, literal_list_first_turns, counter_first_turns,
    from_start_first_turns, from_end_first_turns, near_end_first_turns, first_path_first_turns,
    search_first_turns, variants_first_turns;

}  // namespace brzo::search
