// The tables of one thread: `anchored` forward from one place, and `reverse` backward
// from the end of a match. The last cell with `match` on the way is the answer.
#include "table/automaton.hpp"

namespace brzo::table {
namespace {

Step step(Automaton& automaton, ClassId symbol, charset::ListTable&) {
  const Automaton::View& old = automaton.view(symbol);
  automaton.follow(old, symbol);
  if (!old.is_done()) return automaton.finish(symbol, 0);
  return automaton.finish(symbol, flag::match, {old.patterns[0]});
}

}  // namespace

constinit const Traits anchored_traits{.name = "anchored",
                                       .step = step,

                                       .picks_winner = true,
                                       .numbered = true,
                                       .skips = true};

constinit const Traits reverse_traits{.name = "reverse", .step = step, .backward = true};

}  // namespace brzo::table
