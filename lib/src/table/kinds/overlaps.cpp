// The table of overlaps: threads start everywhere and none outranks another. The payload of a
// match is the list of all the patterns that end there, if there are several patterns.
#include "table/automaton.hpp"

namespace brzo::table {
namespace {

template <Cell StartFlag>
Step step(Automaton& automaton, ClassId symbol, charset::ListTable& lists) {
  const Automaton::View& old = automaton.view(symbol);
  const Automaton::View& first = automaton.start_view(symbol);
  const std::span<const std::uint32_t> opening = automaton.opening(symbol);
  automaton.follow(old, symbol);
  const Cell start = automaton.next().partials() == 0 ? StartFlag : 0;
  std::vector<std::uint32_t> patterns = old.patterns;
  if (automaton.searching()) {
    automaton.consult(first, symbol);
    for (const std::uint32_t partial : opening) automaton.next().keep(derive::TermId{partial});
    patterns.insert(patterns.end(), first.patterns.begin(), first.patterns.end());
  }
  return automaton.finish(symbol, start | (patterns.empty() ? 0 : flag::match),
                          {automaton.source().is_list() ? lists.intern(patterns) : 0},
                          automaton.searching() && automaton.starts_anywhere());
}

}  // namespace

constinit const Traits overlaps_traits{.name = "overlaps",
                                       .step = step<flag::start>,
                                       .unanchored = true,
                                       .numbered = true,
                                       .skips = true};
constinit const Traits ends_traits{.name = "ends", .step = step<0>, .unanchored = true};
constinit const Traits starts_traits{
    .name = "starts", .step = step<0>, .unanchored = true, .backward = true};

}  // namespace brzo::table
