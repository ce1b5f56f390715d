// How a single call starts: the gate, and then the first turn of the driver.
//
// Most calls are on one line, and their cost is in setting up. So an engine that sets nothing up
// has its first turn compiled once for each kind of call, with the search in registers. A Driver is
// made only if that turn does not finish the call.
#pragma once

#include "search/compiled.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search {

// Goes on with a Driver. If the first engine has had a turn, `so_far` says how that ended.
struct TurnSoFar {
  std::size_t frontier, last_end, count, returns_at;
};
Found go_on_with_driver(const Compiled& regex, std::string_view text, Want want, std::size_t* slots,
                        const TurnSoFar& so_far);

template <Want Wanted>
Sink sink_for(Match& match, std::size_t* slots) {
  if (Wanted == Want::count) return {};
  if (Wanted == Want::any) return {.enough = 1, .any_will_do = true};
  return {.room = {&match, 1}, .enough = 1, .slots = slots};
}

// The part of the gate that asks the prefilter. Its hit is the search's first candidate.
[[gnu::always_inline]] inline Candidate first_hit(const plan::Gate& gate, std::string_view text,
                                                  std::size_t from) {
  if (text.size() >= gate.prefiltered_text) return {};
  return {gate.prefilter->next_literal(text, from, nowhere, false), nowhere, true};
}

template <Outcome (*Run)(Search&, Sink&), Want Wanted>
[[gnu::flatten]] Found first_turn(const Compiled& regex, std::string_view text, std::size_t from,
                                  std::size_t* slots) {
  const Candidate candidate = first_hit(regex.plan().gate, text, from);
  if (candidate.literal.offset == nowhere) return {};
  LookTests tests(regex.analysis(), text);
  Search search{.regex = regex,
                .text = text,
                .tests = tests,
                .ledger = {regex.analysis().tuning(), from},
                .frontier = from,
                .candidate = candidate,
                .unicode = regex.options().unicode};
  Match match = no_match;
  Sink sink = sink_for<Wanted>(match, slots);
  const Outcome outcome = Run(search, sink);
  if (search.finished() || sink.is_full()) {
    // Whether it read so little past its match that the next might as well start afresh.
    const bool was_cheap = sink.has_groups && tests.count() == 0 &&
                           search.ledger.furthest() <= match.end + tuning::short_text;
    return {copy_of(match), sink.count, sink.has_groups, was_cheap};
  }
  return go_on_with_driver(
      regex, text, Wanted, slots,
      {search.frontier, search.last_end, sink.count, search.return_point(outcome)});
}

template <Outcome (*Run)(Search&, Sink&)>
inline constexpr FirstTurns first_turns{first_turn<Run, Want::any>, first_turn<Run, Want::match>,
                                        first_turn<Run, Want::count>};

}  // namespace brzo::search
