// A DFA as the formats print it: that of a pattern, or those of a lexer's modes as one.
#pragma once

#include <brzo/dfa.hpp>
#include <optional>
#include <string>
#include <vector>

#include "commands/lex/rules.hpp"

namespace brzo::command {

struct Diagram {
  struct State {
    std::vector<std::optional<std::size_t>> next;  // By class; nothing for the dead state.
    std::optional<std::size_t> rule;               // The one that it accepts; of a pattern, 0.
    // The derivative that it stands for, unless there is none or it is too large.
    std::optional<std::string> regex{};
    bool is_inside_character = false;
  };
  struct Start {
    std::string mode;
    std::size_t state;
  };
  struct Rule {
    std::string name;
    std::size_t mode;
    Action action;
  };

  bool is_lexer() const { return !rules.empty(); }

  bool unicode;
  std::vector<std::vector<CharRange>> classes{};
  std::vector<State> states{};
  std::vector<Start> starts{};  // A pattern has one, with no name.
  std::vector<Rule> rules{};    // Those of all the modes, in the order of the file.
};

Diagram diagram_of(const Dfa& dfa);
// `dfas` has one for each mode.
Diagram diagram_of(const Lexer& lexer, std::span<const Dfa> dfas);

std::string as_table(const Diagram& diagram);
std::string as_json(const Diagram& diagram);
std::string as_csv(const Diagram& diagram);
// If `compact`, states are small circles with only their numbers.
std::string as_dot(const Diagram& diagram, const std::string& name, bool compact);

}  // namespace brzo::command
