// How a single call starts, once it has passed the gate: the first turn of the driver.
//
// Most calls are on one line, and their cost is in setting up. So an engine that sets nothing up
// has its first turn compiled once for each kind of call, with the search in registers. A Driver is
// made only if that turn does not finish the call.
#pragma once

#include "search/compiled.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search {

// How the first engine's turn ended, if it has had one.
struct TurnSoFar {
  std::size_t frontier, count = 0, returns_at = 0;
};
std::size_t go_on_with_driver(const Compiled& regex, std::string_view text, Want want, Call& call,
                              const TurnSoFar& so_far);

template <Want Wanted>
Sink sink_for(Match& match, std::size_t* slots) {
  if (Wanted == Want::count) return {};
  if (Wanted == Want::any) return {.enough = 1, .any_will_do = true};
  return {.room = {&match, 1}, .enough = 1, .slots = slots};
}

template <Outcome (*Run)(Search&, Sink&), Want Wanted>
[[gnu::flatten]] std::size_t first_turn(const Compiled& regex, std::string_view text,
                                        std::size_t from, Call& call) {
  LookTests tests(regex.analysis(), text);
  Search search{.regex = regex,
                .text = text,
                .tests = tests,
                .ledger = {regex.analysis().tuning(), from},
                .frontier = from,
                .last_end = call.last_end,
                .unicode = regex.options().unicode};
  Sink sink = sink_for<Wanted>(call.match, nullptr);
  const Outcome outcome = Run(search, sink);
  if (search.finished() || sink.is_full()) return sink.count;
  call.last_end = search.last_end;
  return go_on_with_driver(regex, text, Wanted, call,
                           {search.frontier, sink.count, search.return_point(outcome)});
}

template <Outcome (*Run)(Search&, Sink&)>
inline constexpr FirstTurns first_turns{first_turn<Run, Want::any>, first_turn<Run, Want::match>,
                                        first_turn<Run, Want::count>};

}  // namespace brzo::search
