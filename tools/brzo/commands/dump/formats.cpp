// A diagram for people, programs, spreadsheets and Graphviz.
#include <algorithm>
#include <brzo/language.hpp>
#include <map>

#include "commands/dump/csv_cell.hpp"
#include "commands/dump/diagram.hpp"
#include "patterns/alphabet.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {
using Row = std::vector<std::string>;
using State = Diagram::State;

// Shortest in the notation of a perl class: `a`, `[0-9]`, `\w`, `[^"]`.
std::string class_pattern(std::span<const CharRange> ranges, bool unicode) {
  const std::string pattern = one_of(ranges, unicode).to_string();
  return pattern == " " ? "[ ]" : pattern;
}

// For people: the pattern or, for a class that is most of a well-known one, `\w except [a-c]`.
std::string class_name(std::span<const CharRange> ranges, bool unicode) {
  std::string name = class_pattern(ranges, unicode);
  for (const std::string known : {"\\w", "\\pL", "\\d"}) {
    if (!unicode || width(name) <= 40) break;
    const Expression whole = Expression::parse(known), part = one_of(ranges, true);
    if (!is_subset(part, whole)) continue;
    const Dfa lacking(whole & ~part);
    if (lacking.class_count() == 0) continue;
    const std::string other = known + " except " + class_pattern(lacking.class_ranges(0), true);
    if (other.size() < name.size()) name = other;
  }
  return name;
}

// For people: a state's rule, or its regex. That is cut to fit, and an ellipsis shows so.
std::string caption(const Diagram& diagram, const State& state, std::size_t most) {
  if (diagram.is_lexer()) return state.rule ? visible(diagram.rules[*state.rule].name) : "";
  if (state.is_inside_character) return "";
  return state.regex ? shortened(*state.regex, most) : "…";
}

// For programs, a regex is whole or absent.
std::optional<std::string> if_short(const std::optional<std::string>& regex) {
  return regex && width(*regex) <= 500 ? regex : std::nullopt;
}

// Null unless the state is a start.
const std::string* mode_at(const Diagram& diagram, std::size_t state) {
  const auto start = std::ranges::find(diagram.starts, state, &Diagram::Start::state);
  return start != diagram.starts.end() ? &start->mode : nullptr;
}

void append_targets(Row& row, const State& state, const std::string& dead) {
  for (const auto& next : state.next) row.push_back(next ? std::to_string(*next) : dead);
}

std::string joined(const Row& parts, std::string_view separator) {
  std::string out;
  for (const std::string& part : parts) out.append(&part == parts.data() ? "" : separator) += part;
  return out;
}

std::string counted(std::size_t number, std::string_view one, std::string_view many) {
  return std::to_string(number).append(" ").append(number == 1 ? one : many);
}

std::string truth_of(bool truth) { return truth ? "true" : "false"; }

// The members `modes` and `rules`.
std::string json_lexer(const Diagram& diagram) {
  Row modes, rules;
  for (const auto& [mode, state] : diagram.starts)
    modes.push_back(joined(
        {R"({"name": )", json_string(mode), R"(, "start": )", std::to_string(state), "}"}, ""));
  for (const auto& [name, mode, action] : diagram.rules) {
    const bool pushes = action.move == Action::Move::push;
    rules.push_back(joined({R"({"name": )", json_string(name), R"(, "mode": )",
                            std::to_string(mode), R"(, "skip": )", truth_of(action.skips),
                            R"(, "push": )", pushes ? std::to_string(action.pushed_mode) : "null",
                            R"(, "pop": )", truth_of(action.move == Action::Move::pop), "}"},
                           ""));
  }
  return ",\n \"modes\": [" + joined(modes, ", ") + "],\n \"rules\": [" +
         joined(rules, ",\n           ") + "]";
}

std::string json_meaning(const Diagram& diagram, const State& state) {
  if (!diagram.is_lexer()) {
    const auto regex = if_short(state.regex);
    return R"("regex": )" + (regex ? json_string(*regex) : "null");
  }
  if (!state.rule) return R"("rule": null, "rule_number": null)";
  return R"("rule": )" + json_string(diagram.rules[*state.rule].name) + R"(, "rule_number": )" +
         std::to_string(*state.rule);
}

// Graphviz reads `\N` and `&amp;` in a label too.
std::string dot_string(std::string_view text) {
  std::string out(1, '"');
  for (const char byte : text) {
    if (byte == '"' || byte == '\\' || byte == '\n') out += '\\';
    out += byte == '\n' ? 'n' : byte;
    if (byte == '&') out += "amp;";
  }
  return out += '"';
}

// All the classes that lead from one state to another share an edge.
std::string dot_edges(const Diagram& diagram, std::size_t state,
                      std::map<std::vector<std::size_t>, std::string>& labels) {
  std::map<std::size_t, std::vector<std::size_t>> classes_to;
  for (std::size_t id = 0; id < diagram.classes.size(); ++id) {
    if (const auto next = diagram.states[state].next[id]) classes_to[*next].push_back(id);
  }
  std::string out;
  for (const auto& [next, classes] : classes_to) {
    std::string& label = labels[classes];
    if (label.empty()) {
      std::vector<CharRange> ranges;
      for (const std::size_t id : classes)
        std::ranges::copy(diagram.classes[id], std::back_inserter(ranges));
      label = dot_string(shortened(class_name(ranges, diagram.unicode), 24));
    }
    out += joined(
        {"  ", std::to_string(state), " -> ", std::to_string(next), " [label=", label, "];\n"}, "");
  }
  return out;
}

// An arrow from a point or, where there are several, from the name of the mode.
std::string dot_starts(const Diagram& diagram) {
  if (diagram.starts.size() == 1) return "  start [shape=point];\n  start -> 0;\n";
  std::string out;
  for (const auto& [mode, state] : diagram.starts) {
    const std::string number = std::to_string(state);
    out += joined({"  start", number, " [shape=plaintext, label=", dot_string(visible(mode)),
                   "];\n  start", number, " -> ", number, ";\n"},
                  "");
  }
  return out;
}

}  // namespace

std::string as_table(const Diagram& diagram) {
  std::vector<Row> rows{{"", "state"}};
  std::vector<Row> legend;
  for (const std::vector<CharRange>& ranges : diagram.classes) {
    std::string name = class_name(ranges, diagram.unicode);
    if (width(name) > 16) {
      legend.push_back(
          {std::string("C") += std::to_string(legend.size() + 1), shortened(name, 90)});
      name = legend.back()[0];
    }
    rows[0].push_back(name);
  }
  rows[0].emplace_back(diagram.is_lexer() ? "rule" : "regex");
  for (std::size_t number = 0; number < diagram.states.size(); ++number) {
    const State& state = diagram.states[number];
    const std::string* const mode = mode_at(diagram, number);
    const std::string start = mode == nullptr             ? ""
                              : diagram.starts.size() > 1 ? visible(*mode) + ">"
                                                          : ">";
    Row row{start + (state.rule ? "*" : ""), std::to_string(number)};
    append_targets(row, state, "-");
    if (std::string own = caption(diagram, state, 72); !own.empty() || state.regex)
      row.push_back(std::move(own));
    rows.push_back(std::move(row));
  }
  return aligned(rows) + "\n" + aligned(legend) +
         counted(diagram.states.size(), "state", "states") + ", " +
         counted(diagram.classes.size(), "class", "classes") + " of " +
         (diagram.unicode ? "code points" : "bytes") + ". > starts, * accepts, - leads nowhere.\n";
}

std::string as_json(const Diagram& diagram) {
  Row classes, states;
  for (const std::vector<CharRange>& members : diagram.classes) {
    Row ranges;
    for (const auto [first, last] : members) {
      ranges.push_back(joined({"[", std::to_string(first), ", ", std::to_string(last), "]"}, ""));
    }
    classes.push_back(joined({"[", joined(ranges, ", "), "]"}, ""));
  }
  for (const State& state : diagram.states) {
    Row targets;
    append_targets(targets, state, "null");
    states.push_back(
        joined({R"({"accepting": )", truth_of(state.rule.has_value()), R"(, "next": [)",
                joined(targets, ", "), "], ", json_meaning(diagram, state), "}"},
               ""));
  }
  return std::string(R"({"alphabet": )") + (diagram.unicode ? R"("code points")" : R"("bytes")") +
         (diagram.is_lexer() ? json_lexer(diagram) : "") + ",\n \"classes\": [" +
         joined(classes, ", ") + "],\n \"states\": [" + joined(states, ",\n            ") + "]}\n";
}

std::string as_csv(const Diagram& diagram) {
  Row header{"state", "accepting"};
  for (const std::vector<CharRange>& ranges : diagram.classes)
    header.push_back(csv_class(class_pattern(ranges, diagram.unicode)));
  std::string out =
      joined(header, ",") + (diagram.is_lexer() ? ",rule,rule_number,start_of\n" : ",regex\n");
  for (std::size_t number = 0; number < diagram.states.size(); ++number) {
    const State& state = diagram.states[number];
    Row row{std::to_string(number), truth_of(state.rule.has_value())};
    append_targets(row, state, "");
    if (diagram.is_lexer()) {
      const std::string* const mode = mode_at(diagram, number);
      row.insert(row.end(), {csv_regex(caption(diagram, state, 0)),
                             state.rule ? std::to_string(*state.rule) : "",
                             mode != nullptr ? csv_regex(visible(*mode)) : ""});
    } else {
      row.push_back(csv_regex(if_short(state.regex).value_or("")));
    }
    out += joined(row, ",") + "\n";
  }
  return out;
}

std::string as_dot(const Diagram& diagram, const std::string& name, bool compact) {
  std::string out = "digraph " + dot_string(name) + " {\n  rankdir=LR;\n  node [" +
                    (compact ? "shape=circle" : "shape=box, style=rounded") +
                    ", fontname=\"Helvetica\"];\n  edge [fontname=\"Helvetica\"];\n" +
                    dot_starts(diagram);
  std::map<std::vector<std::size_t>, std::string> labels;
  for (std::size_t number = 0; number < diagram.states.size(); ++number) {
    const State& state = diagram.states[number];
    std::string label = std::to_string(number);
    const std::string own = caption(diagram, state, 32);
    if (!compact && (!own.empty() || state.regex)) label.append("\n").append(own);
    out += joined({"  ", std::to_string(number), " [label=", dot_string(label),
                   state.rule ? ", peripheries=2];\n" : "];\n"},
                  "");
    out += dot_edges(diagram, number, labels);
  }
  return out + "}\n";
}

}  // namespace brzo::command
