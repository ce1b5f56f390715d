// brzo dump: building the minimal DFA of a pattern or a lexer, and what its states stand for.
#include <functional>

#include "commands/dump/diagram.hpp"
#include "commands/dump/generate_c.hpp"
#include "io/output.hpp"
#include "patterns/alphabet.hpp"
#include "patterns/patterns.hpp"
#include "patterns/printing.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {
// For each state, the derivative that it stands for, unless there is none or it is too large.
using Regexes = std::vector<std::optional<std::string>>;
using Print = std::function<std::optional<std::string>(const Expression&)>;

Regexes regexes_from_dfa(const Dfa& dfa, const Print& printed) {
  Regexes regexes(dfa.state_count());
  for (std::size_t state = 0; state < regexes.size(); ++state) {
    if (const auto expression = dfa.expression(state)) regexes[state] = printed(*expression);
  }
  return regexes;
}

// Under --alphabet each of the DFA's own derivatives ends in `&Σ*`, so these are taken from the
// pattern as it was written. States are numbered breadth first, so one pass reaches them all.
Regexes regexes_from_pattern(const Dfa& dfa, const Print& printed, const Expression& written) {
  constexpr std::size_t longest_derived = 10'000;
  Regexes regexes(dfa.state_count());
  std::vector<std::optional<Expression>> derivatives(dfa.state_count());
  if (has_derivatives(written)) derivatives[0] = written;
  for (std::size_t state = 0; state < regexes.size(); ++state) {
    if (!derivatives[state]) continue;
    regexes[state] = printed(*derivatives[state]);
    const std::string spelled = regexes[state] ? *regexes[state] : derivatives[state]->to_string();
    if (spelled.size() > longest_derived) continue;
    for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
      const auto next = dfa.next(state, char_class);
      if (!next || *next <= state || derivatives[*next]) continue;
      derivatives[*next] = derivatives[state]->derivative(dfa.class_ranges(char_class)[0].first);
    }
    derivatives[state].reset();
  }
  return regexes;
}

Regexes regexes_of(const Dfa& dfa, const Expression& written, const Request& request) {
  const Print printed = [&, syntax = request.options.syntax](const Expression& expression) {
    const bool is_data = request.format == Format::json || request.format == Format::csv;
    return is_data ? pattern_for_programs(expression, syntax)
                   : pattern_for_people(expression, syntax);
  };
  Regexes all = request.alphabet ? regexes_from_pattern(dfa, printed, written)
                                 : regexes_from_dfa(dfa, printed);
  if (!all[0]) all[0] = printed(written);
  return all;
}

// For each state of `dfa`, the one of `bytes`, which is its `utf8()`.
std::vector<std::size_t> states_over_bytes(const Dfa& dfa, const Dfa& bytes) {
  std::vector<std::size_t> all(dfa.state_count());
  for (std::size_t state = 0; state < all.size(); ++state) {
    for (std::size_t id = 0; id < dfa.class_count(); ++id) {
      const auto next = dfa.next(state, id);
      if (!next || *next <= state || all[*next] != 0) continue;
      all[*next] = all[state];
      for (const unsigned char byte : encoded(dfa.class_ranges(id)[0].first))
        all[*next] = *next_state(bytes, all[*next], byte);
    }
  }
  return all;
}

std::string formatted(const Diagram& diagram, const Request& request) {
  if (request.format == Format::json) return as_json(diagram);
  if (request.format == Format::csv) return as_csv(diagram);
  return request.format == Format::dot ? as_dot(diagram, request.name, request.compact)
                                       : as_table(diagram);
}

std::string dump_pattern(const Request& request) {
  const Options& options = request.options;
  const Expression written = expressions_for(request)[0];
  const Expression expression = Alphabet(request).restricted(written);
  const Dfa dfa = within_table_limit(options, [&] { return Dfa(expression, options.table_bytes); });
  const Dfa shown = request.utf8 ? within_table_limit(options, [&] { return dfa.utf8(); }) : dfa;
  if (request.format == Format::c)
    return generate_c(shown, request.name, request.patterns[0], request.alphabet);

  Diagram diagram = diagram_of(shown);
  const Regexes regexes = request.compact ? Regexes() : regexes_of(dfa, written, request);
  const bool is_encoded = shown.unicode() != dfa.unicode();
  const auto places = is_encoded ? states_over_bytes(dfa, shown) : std::vector<std::size_t>();
  for (Diagram::State& state : diagram.states) state.is_inside_character = true;
  for (std::size_t state = 0; state < regexes.size(); ++state) {
    Diagram::State& own = diagram.states[is_encoded ? places[state] : state];
    own.regex = regexes[state];
    own.is_inside_character = false;
  }
  return formatted(diagram, request);
}

Dfa dfa_of(const Mode& mode, const Request& request) {
  try {
    const Dfa dfa(mode.tokenizer);
    return request.utf8 || request.format == Format::c ? dfa.utf8() : dfa;
  } catch (const Error& error) {
    if (!error.pattern()) rethrow_with_flag(error, request.options);
    throw std::runtime_error(mode.locations[*error.pattern()] + ": the rule " +
                             quote(mode.tokenizer.rules()[*error.pattern()].name) +
                             " cannot be in a table: " + error.what());
  }
}

std::string dump_rules(const Request& request) {
  const Lexer lexer = read_rules(request, *request.rules_file);
  std::vector<Dfa> dfas;
  dfas.reserve(lexer.modes.size());
  for (const Mode& mode : lexer.modes) dfas.push_back(dfa_of(mode, request));
  const Diagram diagram = diagram_of(lexer, dfas);
  return request.format == Format::c ? generate_scanner(diagram, request.name)
                                     : formatted(diagram, request);
}

}  // namespace

Status dump(const Request& request) {
  if (request.plan) {
    const std::string plan = regex_for(request).plan();
    print(plan.ends_with('\n') ? plan : plan + "\n");
  } else {
    print(request.rules_file ? dump_rules(request) : dump_pattern(request));
  }
  return Status::yes;
}

}  // namespace brzo::command
