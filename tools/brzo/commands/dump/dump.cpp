// brzo dump: the minimal DFA, for people, programs, spreadsheets and Graphviz.
#include <brzo/dfa.hpp>
#include <brzo/language.hpp>
#include <functional>
#include <map>

#include "commands/dump/csv_cell.hpp"
#include "commands/dump/generate_c.hpp"
#include "io/output.hpp"
#include "patterns/alphabet.hpp"
#include "patterns/patterns.hpp"
#include "patterns/printing.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {
using Row = std::vector<std::string>;
// For each state, the derivative that it stands for, unless there is none or it is too large.
using Regexes = std::vector<std::optional<std::string>>;
using Print = std::function<std::optional<std::string>(const Expression&)>;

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

// For people, a regex is cut to fit, and an ellipsis shows that.
std::string cut_to_fit(const std::optional<std::string>& regex, std::size_t most) {
  return regex ? shortened(*regex, most) : "…";
}

// For programs, it is whole or absent.
std::optional<std::string> if_short(const std::optional<std::string>& regex) {
  return regex && width(*regex) <= 500 ? regex : std::nullopt;
}

void append_targets(Row& row, const Dfa& dfa, std::size_t state, const std::string& dead) {
  for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
    const auto next = dfa.next(state, char_class);
    row.push_back(next ? std::to_string(*next) : dead);
  }
}

std::string joined(const Row& parts, std::string_view separator) {
  std::string out;
  for (const std::string& part : parts) out.append(&part == parts.data() ? "" : separator) += part;
  return out;
}

std::string counted(std::size_t number, std::string_view one, std::string_view many) {
  return std::to_string(number).append(" ").append(number == 1 ? one : many);
}

std::string as_table(const Dfa& dfa, const Regexes& regexes) {
  std::vector<Row> rows{{"", "state"}};
  std::vector<Row> legend;
  for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
    std::string name = class_name(dfa.class_ranges(char_class), dfa.unicode());
    if (width(name) > 16) {
      legend.push_back(
          {std::string("C") += std::to_string(legend.size() + 1), shortened(name, 90)});
      name = legend.back()[0];
    }
    rows[0].push_back(name);
  }
  rows[0].emplace_back("regex");
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    Row row{std::string(state == 0 ? ">" : "") + (dfa.accepting(state) ? "*" : ""),
            std::to_string(state)};
    append_targets(row, dfa, state, "-");
    row.push_back(cut_to_fit(regexes[state], 72));
    rows.push_back(std::move(row));
  }
  return aligned(rows) + "\n" + aligned(legend) + counted(dfa.state_count(), "state", "states") +
         ", " + counted(dfa.class_count(), "class", "classes") + " of " +
         (dfa.unicode() ? "code points" : "bytes") + ". > starts, * accepts, - leads nowhere.\n";
}

std::string as_json(const Dfa& dfa, const Regexes& regexes) {
  Row classes, states;
  for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
    Row ranges;
    for (const auto [first, last] : dfa.class_ranges(char_class)) {
      ranges.push_back(joined({"[", std::to_string(first), ", ", std::to_string(last), "]"}, ""));
    }
    classes.push_back(joined({"[", joined(ranges, ", "), "]"}, ""));
  }
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    Row targets;
    append_targets(targets, dfa, state, "null");
    const auto regex = if_short(regexes[state]);
    states.push_back(std::string(R"({"accepting": )") + (dfa.accepting(state) ? "true" : "false") +
                     R"(, "next": [)" + joined(targets, ", ") + R"(], "regex": )" +
                     (regex ? json_string(*regex) : "null") + "}");
  }
  return std::string(R"({"alphabet": )") + (dfa.unicode() ? R"("code points")" : R"("bytes")") +
         ",\n \"classes\": [" + joined(classes, ", ") + "],\n \"states\": [" +
         joined(states, ",\n            ") + "]}\n";
}

std::string as_csv(const Dfa& dfa, const Regexes& regexes) {
  Row header{"state", "accepting"};
  for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
    header.push_back(csv_class(class_pattern(dfa.class_ranges(char_class), dfa.unicode())));
  }
  std::string out = joined(header, ",") + ",regex\n";
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    Row row{std::to_string(state), dfa.accepting(state) ? "true" : "false"};
    append_targets(row, dfa, state, "");
    row.push_back(csv_regex(if_short(regexes[state]).value_or("")));
    out += joined(row, ",") + "\n";
  }
  return out;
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
std::string dot_edges(const Dfa& dfa, std::size_t state,
                      std::map<std::vector<std::size_t>, std::string>& labels) {
  std::map<std::size_t, std::vector<std::size_t>> classes_to;
  for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
    if (const auto next = dfa.next(state, char_class)) classes_to[*next].push_back(char_class);
  }
  std::string out;
  for (const auto& [next, classes] : classes_to) {
    std::string& label = labels[classes];
    if (label.empty()) {
      std::vector<CharRange> ranges;
      for (const std::size_t char_class : classes) {
        const auto more = dfa.class_ranges(char_class);
        ranges.insert(ranges.end(), more.begin(), more.end());
      }
      label = dot_string(shortened(class_name(ranges, dfa.unicode()), 24));
    }
    out += joined(
        {"  ", std::to_string(state), " -> ", std::to_string(next), " [label=", label, "];\n"}, "");
  }
  return out;
}

// Without regexes, states are small circles.
std::string as_dot(const Dfa& dfa, const Regexes& regexes, const std::string& name) {
  const bool compact = regexes.empty();
  std::string out = "digraph " + dot_string(name) + " {\n  rankdir=LR;\n  node [" +
                    (compact ? "shape=circle" : "shape=box, style=rounded") +
                    R"(, fontname="Helvetica"];
  edge [fontname="Helvetica"];
  start [shape=point];
  start -> 0;
)";
  std::map<std::vector<std::size_t>, std::string> labels;
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    std::string label = std::to_string(state);
    if (!compact) label.append("\n").append(cut_to_fit(regexes[state], 32));
    out += joined({"  ", std::to_string(state), " [label=", dot_string(label),
                   dfa.accepting(state) ? ", peripheries=2];\n" : "];\n"},
                  "");
    out += dot_edges(dfa, state, labels);
  }
  return out + "}\n";
}

std::string formatted(const Dfa& dfa, const Expression& written, const Request& request) {
  const Print printed = [&, syntax = request.options.syntax](const Expression& expression) {
    const bool is_data = request.format == Format::json || request.format == Format::csv;
    return is_data ? pattern_for_programs(expression, syntax)
                   : pattern_for_people(expression, syntax);
  };
  const auto regexes = [&] {
    Regexes all = request.alphabet ? regexes_from_pattern(dfa, printed, written)
                                   : regexes_from_dfa(dfa, printed);
    if (!all[0]) all[0] = printed(written);
    return all;
  };
  switch (request.format) {
    case Format::json:
      return as_json(dfa, regexes());
    case Format::csv:
      return as_csv(dfa, regexes());
    case Format::dot:
      return as_dot(dfa, request.compact ? Regexes() : regexes(), request.name);
    case Format::c:
      return generate_c(dfa, request.name, request.patterns[0], request.alphabet);
    default:
      return as_table(dfa, regexes());
  }
}

}  // namespace

Status dump(const Request& request) {
  if (request.plan) {
    const std::string plan = regex_for(request).plan();
    print(plan.ends_with('\n') ? plan : plan + "\n");
    return Status::yes;
  }
  const Options& options = request.options;
  const Expression written = expressions_for(request)[0];
  const Expression expression = Alphabet(request).restricted(written);
  const auto build = [&] { return Dfa(expression, options.table_bytes); };
  print(formatted(within_table_limit(options, build), written, request));
  return Status::yes;
}

}  // namespace brzo::command
