// brzo explain: one whole match, a character at a time.
#include <brzo/dfa.hpp>

#include "io/output.hpp"
#include "patterns/alphabet.hpp"
#include "patterns/patterns.hpp"
#include "patterns/printing.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {
using Rows = std::vector<std::vector<std::string>>;

const char* yes_or_no(bool yes) { return yes ? "yes" : "no"; }

Status print_derivatives(Expression derivative, const Alphabet& alphabet, const Request& request) {
  Rows rows{{"read", "accepts", "derivative"}};
  const auto add_row = [&](const std::string& read) {
    rows.push_back({read, yes_or_no(derivative.nullable()),
                    pattern_for_people(derivative, request.options.syntax)});
  };
  add_row("");
  for (const auto character : characters(request.operands[0], request.options.unicode)) {
    derivative =
        alphabet.covers(character) ? derivative.derivative(character) : Expression::nothing();
    add_row(quote(character));
  }
  print(aligned(rows));
  return status_of(derivative.nullable());
}

Status print_states(const Dfa& dfa, std::string_view text) {
  Rows rows{{"read", "accepts", "state"}};
  std::optional<std::size_t> state = 0;
  const auto accepts = [&] { return state && dfa.accepting(*state); };
  const auto add_row = [&](const std::string& read) {
    rows.push_back({read, yes_or_no(accepts()), state ? std::to_string(*state) : "-"});
  };
  add_row("");
  for (const std::string_view character : characters(text, dfa.unicode())) {
    if (!is_character(character, dfa.unicode())) state.reset();
    if (state) state = next_state(dfa, *state, code_of(character));
    add_row(quote(character));
  }
  print(aligned(rows) +
        "\nNo derivative holds what a lookbehind sees, so these are the states of `brzo dump`.\n");
  return status_of(accepts());
}

}  // namespace

Status explain(const Request& request) {
  const Expression expression = expressions_for(request)[0];
  const Alphabet alphabet(request);
  if (has_derivatives(expression)) return print_derivatives(expression, alphabet, request);
  const auto build = [&] {
    return Dfa(alphabet.restricted(expression), request.options.table_bytes);
  };
  return print_states(within_table_limit(request.options, build), request.operands[0]);
}

}  // namespace brzo::command
