// The table of overlaps: threads start everywhere and none outranks another. The payload of a
// match is the list of all the patterns that end there.
#include "table/automaton.hpp"

namespace brzo::table {
namespace {

Step step(Automaton& automaton, ClassId symbol, charset::ListTable& lists) {
  const Automaton::View& old = automaton.view(symbol);
  const Automaton::View& first = automaton.start_view(symbol);
  const std::span<const std::uint32_t> opening = automaton.opening(symbol);
  automaton.follow(old, symbol);
  std::vector<std::uint32_t> patterns = old.patterns;
  if (automaton.searching()) {
    automaton.consult(first, symbol);
    for (const std::uint32_t partial : opening) automaton.next().keep(derive::TermId{partial});
    patterns.insert(patterns.end(), first.patterns.begin(), first.patterns.end());
  }
  return automaton.finish(symbol, patterns.empty() ? 0 : flag::match, {lists.intern(patterns)},
                          automaton.searching() && automaton.starts_anywhere());
}

}  // namespace

constinit const Traits overlaps_traits{
    .name = "overlaps", .step = step, .unanchored = true, .numbered = true, .payloads = 1};

constinit const Traits starts_traits{
    .name = "starts", .step = step, .unanchored = true, .backward = true, .payloads = 1};

}  // namespace brzo::table
