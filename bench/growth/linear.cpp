// Ten times the text should cost ten times the time, on patterns made to defeat each fast path.
#include <algorithm>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

constexpr double patience = 30;  // Seconds for a row; a quadratic one would take hours.

// The text is some number of units, and holds `each * units + extra` matches.
struct Case {
  std::string name, pattern, unit;
  std::size_t each, extra = 0;
  Options options = {};
  std::size_t bytes = 100'000;
};

std::vector<Case> cases() {
  const std::string coins = random_text("ab", 10'000);
  const auto heads = static_cast<std::size_t>(std::ranges::count(coins, 'a'));
  return {
      // Every match is known only after a look to the end of the text.
      {"overshoot/any", ".*[^A-Z]|[A-Z]", "A", 1},
      {"overshoot/optional", "(?:A+B)?A", "A", 1},
      {"overshoot/groups", "(A)(A*B)?", "A", 1},
      {"overshoot/empty", "(?:A*B)?", "A", 1, 1},
      {"overshoot/longest", "A|A+B", "A", 1, 0, {.match_kind = MatchKind::leftmost_longest}},
      {"overshoot/phases", "A(?:(?:A{31})*B)?", "A", 1},
      {"overshoot/unicode", R"(\w+\d\b|я)", "я", 1},
      {"overshoot/skipping", "<[^>]*>|<", "<aaaaaaaaaaaaaaa", 1},
      {"overshoot/growing", "[ab]*a[ab]{20}c|a", coins, heads, 0, {.table_bytes = 1 << 20}, 20'000},
      // The literal is everywhere, and the rest of the pattern fails only far from it.
      {"filter/prefix", R"(needle[a-z]*\d)", "needle", 0},
      {"filter/suffix", "[A-Z][a-z]*needle", "needle", 0},
      {"filter/inner", R"([a-z]+needle[a-z]*\d)", "needle", 0},
      {"filter/several", R"([A-Z].*(?:one|two|three)\b)", "one two three ", 0},
      {"filter/near-miss", "a{200}ba{200}", std::string(199, 'a') + 'b', 0},
      {"filter/not-leftmost", "[a-z]+yy|y", "wxy", 1},
      // Read backward from a match's end, the pattern stays alive to the start of the text.
      {"reverse/any", "B.*A|A", "CA", 1},
      {"reverse/suffix", "(?:B[a-z ]*)?needle", "needle ", 1},
      // A lane that starts from a guessed state never agrees with the one before it.
      {"lanes/phase", "[A-Z]{7}", "AAAAAAA", 1},
      {"lanes/quotes", R"("[^"]*")", R"("a"a)", 1},
      {"lanes/anchored", "^(?:[A-Z]{13})*$", "AAAAAAAAAAAAA", 0, 1},
      // One long match, whose groups are decided only at its end.
      {"groups/ambiguous", "(A|AA)*(A*)(A{3})$", "A", 0, 1},
  };
}

std::uint64_t count_captures(const Regex& regex, std::string_view text) {
  std::uint64_t matches = 0;
  for (const Captures& captures : regex.captures_all(text)) matches += captures[0].has_value();
  return matches;
}

bool measure(const Case& row, const Table& table, const Settings& settings) {
  const Regex regex = settings.compile(row.pattern, row.options);
  const std::size_t units = std::max<std::size_t>(settings.scaled(row.bytes) / row.unit.size(), 1);
  const std::string long_text = repeated(row.unit, 10 * units);
  std::vector<Task> tasks;
  bool right = true;
  for (const std::size_t taken : {units, 10 * units}) {
    const std::string_view text(long_text.data(), taken * row.unit.size());
    const Task count = [&regex, text] { return regex.count(text); };
    const Task captures = [&regex, text] { return count_captures(regex, text); };
    const std::size_t expected = row.each * taken + row.extra;
    right = right && count() == expected && captures() == expected;
    tasks.insert(tasks.end(), {count, captures});
  }
  const std::vector<double> seconds = median_seconds(tasks, settings.seconds);
  return table.add_checked(right, {row.name, code(row.pattern), size(long_text.size()),
                                   duration(seconds[2]), figure(seconds[2] / seconds[0]),
                                   duration(seconds[3]), figure(seconds[3] / seconds[1])});
}

}  // namespace

bool linear(const Settings& settings) {
  const auto rows = settings.choose(cases(), &Case::name);
  print_heading("Linear time",
                "The time for a text, and its growth from a tenth of that text. Linear growth is "
                "10, and quadratic 100.");
  const Table table({Table::label("Row", 19),
                     Table::label("Pattern", 32),
                     {"Text", 7},
                     {"count", 8},
                     {"Growth", 6},
                     {"captures_all"},
                     {"Growth", 6}});
  bool right = true;
  for (const Case& row : rows) {
    const Outcome outcome = run_aside([&] { return measure(row, table, settings); },
                                      {.seconds = patience + 100 * settings.seconds});
    if (outcome.output.empty()) table.add_checked(false, {row.name, outcome.describe()});
    right &= outcome.succeeded();
  }
  return right;
}

}  // namespace brzo::bench
