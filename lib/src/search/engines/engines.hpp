// The engines. Each fills the sink with the matches from the search's frontier on, writes what it
// reads in the ledger, and returns once `Search::goes_on` is false or it cannot go on.
//
// An engine knows no other. To add one, give it a name and a place in plan/, a function here, and a
// row in driver.cpp.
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
Outcome run_groups_at_candidates(Search& search, Sink& sink);
Outcome run_anchored_at_candidates(Search& search, Sink& sink);
Outcome run_search_at_candidates(Search& search, Sink& sink);
Outcome run_search_table_while_tests_are_few(Search& search, Sink& sink);
Outcome run_masks_with_lookaheads(Search& search, Sink& sink);

// Of the engines that set nothing up: see first_turn.hpp.
extern const FirstTurns literal_first_turns, literal_list_first_turns, counter_first_turns,
    from_start_first_turns, from_end_first_turns, search_first_turns;
extern const FirstTurn groups_first_turn;

}  // namespace brzo::search
