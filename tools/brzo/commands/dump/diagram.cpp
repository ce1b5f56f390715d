// The modes share no state, since they share no rule. So their tables are put one below another,
// and only their classes need to be made common.
#include "commands/dump/diagram.hpp"

#include <map>

namespace brzo::command {
namespace {
// A class of each DFA, or nothing in one where the characters lead nowhere.
using Classes = std::vector<std::optional<std::size_t>>;

// Adds the diagram's classes, and returns what each is in the DFAs.
std::vector<Classes> add_classes(Diagram& diagram, std::span<const Dfa> dfas) {
  // At each of these characters, one DFA's class changes.
  std::map<char32_t, std::map<std::size_t, std::optional<std::size_t>>> changes;
  for (std::size_t mode = 0; mode < dfas.size(); ++mode) {
    for (std::size_t id = 0; id < dfas[mode].class_count(); ++id) {
      for (const auto [first, last] : dfas[mode].class_ranges(id)) {
        changes[first][mode] = id;
        changes[last + 1].try_emplace(mode);
      }
    }
  }
  const Classes nowhere(dfas.size());
  Classes current = nowhere;
  std::vector<Classes> all;
  std::map<Classes, std::size_t> numbers;
  for (auto change = changes.begin(); change != changes.end(); ++change) {
    for (const auto& [mode, id] : change->second) current[mode] = id;
    if (current == nowhere) continue;
    const auto [known, is_new] = numbers.try_emplace(current, all.size());
    if (is_new) all.push_back(current);
    diagram.classes.resize(all.size());
    diagram.classes[known->second].push_back({change->first, std::next(change)->first - 1});
  }
  return all;
}

void add_states(Diagram& diagram, const Dfa& dfa, std::span<const Classes> classes,
                const std::string& name) {
  const std::size_t mode = diagram.starts.size();
  const std::size_t first = diagram.states.size();
  diagram.starts.push_back({name, first});
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    Diagram::State& own = diagram.states.emplace_back();
    if (const auto rule = dfa.rule(state)) own.rule = diagram.rules.size() + *rule;
    for (const Classes& each : classes) {
      const auto next = each[mode] ? dfa.next(state, *each[mode]) : std::nullopt;
      own.next.push_back(next ? std::optional(first + *next) : std::nullopt);
    }
  }
}

}  // namespace

Diagram diagram_of(const Dfa& dfa) {
  Diagram diagram{dfa.unicode()};
  add_states(diagram, dfa, add_classes(diagram, {&dfa, 1}), "");
  return diagram;
}

Diagram diagram_of(const Lexer& lexer, std::span<const Dfa> dfas) {
  Diagram diagram{dfas[0].unicode()};
  const std::vector<Classes> classes = add_classes(diagram, dfas);
  for (std::size_t number = 0; number < dfas.size(); ++number) {
    const Mode& mode = lexer.modes[number];
    add_states(diagram, dfas[number], classes, mode.name);
    for (std::size_t rule = 0; rule < mode.actions.size(); ++rule)
      diagram.rules.push_back({mode.tokenizer.rules()[rule].name, number, mode.actions[rule]});
  }
  return diagram;
}

}  // namespace brzo::command
