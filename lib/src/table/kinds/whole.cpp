// The table of whole matches: the textbook DFA. Only the end of the text can complete a match.
#include "table/automaton.hpp"

namespace brzo::table {
namespace {

Step step(Automaton& automaton, ClassId symbol, charset::ListTable&) {
  const Automaton::View& old = automaton.view(symbol);
  automaton.follow(old, symbol);
  return automaton.finish(symbol, old.is_done() && automaton.at_end(symbol) ? flag::match : 0);
}

}  // namespace

constinit const Traits whole_traits{
    .name = "whole", .step = step, .from_edge = true, .skips = true, .never_tests = true};

constinit const Traits whole_testing_traits{
    .name = "testing whole", .step = step, .from_edge = true};

}  // namespace brzo::table
