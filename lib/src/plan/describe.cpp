// A plan as text, for `Regex::plan` and `brzo dump --plan`.
#include <array>

#include "plan/plan.hpp"

namespace brzo::plan {
namespace {
using std::to_string;

std::string describe_gate(const Gate& gate) {
  std::string text = "gate: at least " + to_string(gate.least) + " bytes";
  if (gate.most_text < any_length) text += ", at most " + to_string(gate.most_text);
  if (gate.edge_bytes) {
    text += ", one of " + to_string(gate.edge_bytes->size()) +
            (gate.is_last_byte ? " last bytes" : " first bytes");
  }
  if (!gate.edge_string.empty())
    text += ", a string of " + to_string(gate.edge_string.size()) + " there";
  if (gate.prefilter != nullptr) text += ", a hit of the prefilter";
  return text + (gate.tries_spare ? ", any other rare literal\n" : "\n");
}

std::string describe_search_table(const Analysis& analysis) {
  const Facts& facts = analysis.facts();
  if (facts.at_start || analysis.tokens())
    return "prefilter: none: a match can start at one place only\nstarts: where the search does\n";
  return "prefilter: " + analysis.prefilter().describe() + "\nstarts: " +
         (facts.match.least == facts.match.most ? "from the fixed length\n"
          : needs_reverse(analysis) ? "by a reverse scan, where the forward one cannot tell\n"
                                    : "from the forward scan\n");
}

std::string describe_tables(const table::Tables& tables, const Plan& plan) {
  std::string text = "alphabet: " + to_string(tables.symbols().alphabet().size()) +
                     " classes, read by " +
                     (tables.first_wide() == 0x80 ? "code point\n" : "byte\n");
  if (plan.looks) {
    text += "lookarounds: " + to_string(tables.symbols().lookarounds().all().size()) +
            (tables.has_tests() ? ", some of them tested by a separate scan\n"
                                : ", all built into the tables\n");
  }
  for (std::size_t number = 0; number < table::kind_count; ++number) {
    const auto kind = static_cast<table::Kind>(number);
    const std::size_t most_rows = plan.most_rows[number];
    if (!tables.was_tried(kind) && most_rows == table::any_rows) continue;
    text.append(traits_of(kind).name).append(" table: ");
    if (!tables.was_tried(kind)) {
      text += most_rows == 0 ? "a lazy DFA, if it is needed\n"
                             : "up to " + to_string(most_rows) + " states, if it is needed\n";
    } else if (const table::Table* const table = tables.finished(kind)) {
      text += to_string(table->rows() - 2) + " states, " + to_string(table->bytes()) + " bytes\n";
    } else {
      text += "too large to finish\n";
    }
  }
  return text;
}

}  // namespace

std::string_view name_of(Engine engine) {
  constexpr std::array<std::string_view, 15> names{"literal",
                                                   "long literal",
                                                   "literal list",
                                                   "counter",
                                                   "from the start",
                                                   "from the end",
                                                   "search table",
                                                   "position masks",
                                                   "rules",
                                                   "NFA",
                                                   "first path",
                                                   "short searches at candidates",
                                                   "table while tests are few",
                                                   "masks with lookaheads",
                                                   "variants"};
  return names[static_cast<std::size_t>(engine)];
}

std::string describe(const Analysis& analysis, const Plan& plan) {
  std::string text = "strategy: ";
  text.append(name_of(plan.main)).append(", since ").append(plan.reason).append("\nengines: ");
  for (const Engine engine : plan.engines)
    text.append(name_of(engine)).append(engine == plan.engines.back() ? "\n" : ", then ");
  text += describe_gate(plan.gate);
  if (plan.main == Engine::search_table) text += describe_search_table(analysis);
  if (plan.main == Engine::literal || plan.main == Engine::masks)
    text += "prefilter: " + analysis.prefilter().describe() + "\n";
  if (plan.main == Engine::masks) {
    const scan::masks::Program& masks = *analysis.program(scan::masks::Direction::backward);
    text += "masks: " + to_string(masks.items.size()) + " items, " +
            to_string(masks.classes.size()) + " classes\n";
  }
  if (const FirstPath& path = plan.first_path; path.on_lines || path.for_groups) {
    const std::size_t steps = analysis.first_path(false)->size();
    text += "first path: " + to_string(steps) + (steps == 1 ? " step" : " steps") +
            ", tried first " + (path.on_lines ? "on lines and for groups\n" : "for groups\n");
  }
  if (plan.has_tags) {
    text += plan.main == Engine::rules ? "groups: by the rule that matched\n"
            : !plan.groups_by_masks    ? "groups: by their table\n"
            : plan.groups_by_lazy_dfa  ? "groups: by their table, finished or lazy, or else masks\n"
                                      : "groups: by their table if it is finished, or else masks\n";
  }
  if (plan.whole_by_masks) text += "whole matches: by masks\n";
  if (const table::Tables* const tables = analysis.tables_so_far())
    text += describe_tables(*tables, plan);
  return text;
}

}  // namespace brzo::plan
