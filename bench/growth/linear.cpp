// Ten times the text should cost ten times the time, on patterns made to defeat each fast path.
#include <algorithm>
#include <brzo/stream.hpp>

#include "benchmarks.hpp"
#include "growth/verdict.hpp"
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
  std::vector<std::string> others = {};  // The later patterns of a list.
  std::string tail = {};                 // What ends the text.
};

// So many patterns, which differ in a number.
std::vector<std::string> numbered(std::string_view before, std::size_t count,
                                  std::string_view after) {
  std::vector<std::string> patterns(count);
  for (std::size_t at = 0; at < count; ++at)
    patterns[at].append(before).append(std::to_string(at)).append(after);
  return patterns;
}

std::vector<Case> cases() {
  const std::string coins = random_text("ab", 10'000);
  const auto heads = static_cast<std::size_t>(std::ranges::count(coins, 'a'));
  const Options longest{.match_kind = MatchKind::leftmost_longest};
  const std::vector<std::string> rules = numbered("rule", 10, ".{0,50}=");
  const auto rules_and = [&](const std::string& pattern) {
    std::vector<std::string> patterns = rules;
    patterns.push_back(pattern);
    return patterns;
  };
  return {
      // Every match is known only after a look to the end of the text.
      {"overshoot/any", ".*[^A-Z]|[A-Z]", "A", 1},
      {"overshoot/optional", "(?:A+B)?A", "A", 1},
      {"overshoot/groups", "(A)(A*B)?", "A", 1},
      {"overshoot/empty", "(?:A*B)?", "A", 1, 1},
      {"overshoot/longest", "A|A+B", "A", 1, 0, longest},
      {"overshoot/phases", "A(?:(?:A{31})*B)?", "A", 1},
      {"overshoot/unicode", R"(\w+\d\b|я)", "я", 1},
      {"overshoot/skipping", "<[^>]*>|<", "<aaaaaaaaaaaaaaa", 1},
      // Under 100 KB it does without the NFA, and a change of engine would look like growth.
      {"overshoot/lazy", "[ab]*a[ab]{20}c|a", coins, heads, 0, {.table_bytes = 1 << 20}},
      // The literal is everywhere, and the rest of the pattern fails only far from it.
      {"prefilter/prefix", R"(needle[a-z]*\d)", "needle", 0},
      {"prefilter/suffix", "[A-Z][a-z]*needle", "needle", 0},
      {"prefilter/inner", R"([a-z]+needle[a-z]*\d)", "needle", 0},
      {"prefilter/several", R"([A-Z].*(?:one|two|three)\b)", "one two three ", 0},
      {"prefilter/near-miss", "a{200}ba{200}", std::string(199, 'a') + 'b', 0},
      {"prefilter/not-leftmost", "[a-z]+yy|y", "wxy", 1},
      // Read backward from a match's end, the pattern stays alive to the start of the text.
      {"reverse/any", "B.*A|A", "CA", 1},
      {"reverse/suffix", "(?:B[a-z ]*)?needle", "needle ", 1},
      // A lane that starts from a guessed state never agrees with the one before it.
      {"lanes/phase", "[A-Z]{7}", "AAAAAAA", 1},
      {"lanes/quotes", R"("[^"]*")", R"("a"a)", 1},
      {"lanes/anchored", "^(?:[A-Z]{13})*$", "AAAAAAAAAAAAA", 0, 1},
      // One long match, whose groups are decided only at its end.
      {"groups/ambiguous", "(A|AA)*(A*)(A{3})$", "A", 0, 1},
      // Every guess at where the groups start is wrong, and shows it only at the end of the text.
      {"groups/guesses", R"((\w+)@([\w@]+)!|(@))", "a@", 1},
      // Every path leaves its window of masks, or every thread from a literal is long and fails.
      {"masks/one-match", "[ab]*a[ab]{20}", coins, 0, 1},
      {"masks/longest", "a[ab]{20}[ab]*c|a", coins, heads, 0, longest, 20'000},
      {"masks/loops", "(?:(?:ab|b|a)+a)+[ab]{20}c|a", coins, heads},
      {"masks/threads", "needle.{0,200}thread|thread.{0,200}needle",
       "needle" + std::string(160, '.'), 0},
      {"counter/near-miss", "[ab]{1000,}", std::string(999, 'a') + 'c', 0},
      {"anchors/end", R"((\s+)$)", " ", 0, 1},
      // Every place starts a long prefix of every string.
      {"list/prefixes", "b", "a", 0, 0, {}, 20'000, numbered(std::string(200, 'a'), 200, "")},
      // One rule reads to the end of the text each time that it is triggered, or that another beats
      // it.
      {"rules/overshoot", "needle.*thread", "needle ", 1, 0, {}, 100'000, rules_and("needle")},
      {"rules/rivals", "eedle.*z", "needle ", 1, 0, {}, 100'000, rules_and("needle"), "z"},
      // Each match needs a lookaround that reads to an end of the text.
      {"look/ahead", "A(?=.*z)", "A", 0},
      {"look/ahead-z", "A(?=.*z)", "A", 1, 0, {}, 100'000, {}, "z"},
      {"look/behind", "(?<!z.*)A", "A", 1},
      {"look/behind-z", "(?<!z.*)A", "A", 1, 0, {}, 100'000, {}, "z"},
      {"look/behind-end", "A(?<!z.*)", "A", 1},
      {"look/possessive", "A++z|A", "A", 1},
      {"look/possessive-z", "A++z|A", "A", 0, 1, {}, 100'000, {}, "z"},
      {"look/atomic", "(?>A+|z)z|A", "A", 1},
      {"look/atomic-z", "(?>A+|z)z|A", "A", 0, 1, {}, 100'000, {}, "z"},
      // No vector skips the run, and no byte ends the lookaround's reach.
      {"look/phases", "(?s)A(?!(?:.{7})*z)", "A", 1},
      {"look/nested", "(?s)A(?<=^(?:(?!(?:..)*z).)*)(?=(?:(?<!z.*)A)*$)", "A", 1},
      {"look/groups", "(?s)(A)(?=(?:..)*.?z)", "A", 1, 0, {}, 100'000, {}, "z"},
      {"look/longest", "A(?!(?:AA)*z)|A+B", "A", 1, 0, longest},
      {"look/lazy", "a(?![ab]*a[ab]{20}c)", coins, heads, 0, {.table_bytes = 1 << 20}, 20'000},
      {"look/rules", "needle(?!(?:..)*thread)", "needle ", 1, 0, {}, 100'000, rules},
      // A stream learns only at the tail that none of the lookaheads holds.
      {"look/stream", "(?s)A(?=(?:[^z]{3})*zy)", "A", 0, 0, {}, 100'000, {}, "zx."},
      // No masks can stand for it, and its table keeps refilling.
      {"nfa/overshoot",
       "(a.{18}b&~(.*aaa.*))*.*a.{20}c|a",
       coins,
       heads,
       0,
       {.syntax = Syntax::boolean},
       20'000},
  };
}

std::uint64_t count_captures(const Regex& regex, std::string_view text) {
  std::uint64_t matches = 0;
  for (const Captures& captures : regex.captures_all(text)) matches += captures[0].has_value();
  return matches;
}

std::uint64_t count_streamed(const Regex& regex, std::string_view text) {
  StreamSearch search(regex, text.size() + 1);
  std::uint64_t matches = 0;
  for (std::size_t at = 0; at < text.size(); at += 4096)
    matches += search.feed(text.substr(at, 4096)).size();
  return matches + search.finish().size();
}

bool measure(const Case& row, const Table& table, const Settings& settings) {
  std::vector<std::string> patterns{row.pattern};
  patterns.insert(patterns.end(), row.others.begin(), row.others.end());
  const Regex regex = detail::compile_tuned(patterns, row.options, settings.tuning);
  const std::size_t units = std::max<std::size_t>(settings.scaled(row.bytes) / row.unit.size(), 1);
  const std::string long_text = repeated(row.unit, 10 * units) + row.tail;
  std::vector<Task> tasks;
  bool right = true;
  for (const std::size_t taken : {units, 10 * units}) {
    const std::string_view text =
        std::string_view(long_text).substr((10 * units - taken) * row.unit.size());
    const Task count = [&regex, text] { return regex.count(text); };
    const Task captures = [&regex, text] { return count_captures(regex, text); };
    const Task stream = [&regex, text] { return count_streamed(regex, text); };
    const std::size_t expected = row.each * taken + row.extra;
    right = right && count() == expected && captures() == expected && stream() == expected;
    tasks.insert(tasks.end(), {count, captures, stream});
  }
  const std::vector<double> seconds = median_seconds(tasks, settings.seconds);
  std::vector<Growth> calls;
  std::vector<std::string> cells{row.name,
                                 code(row.pattern) + (row.others.empty() ? "" : " and others"),
                                 size(long_text.size())};
  for (std::size_t call = 0; call < tasks.size() / 2; ++call) {
    calls.push_back({seconds[call], seconds[tasks.size() / 2 + call]});
    cells.insert(cells.end(), {duration(calls.back().whole), figure(calls.back().factor())});
  }
  // The texts of --small are too short for their times to show growth.
  if (settings.small) calls.clear();
  const std::string_view fault = fault_of_row(right, calls);
  if (!fault.empty()) cells.front().append(", ").append(fault);
  return table.add_checked(fault.empty(), cells);
}

}  // namespace

bool linear(const Settings& settings) {
  const auto rows = settings.choose(cases(), &Case::name);
  print_heading("Linear time",
                "The time for a text, and its growth from a tenth of that text. Linear growth is "
                "10, and quadratic 100. A row fails above " +
                    figure(steepest_growth) + ".");
  const Table table({Table::label("Row", 19),
                     Table::label("Pattern", 32),
                     {"Text", 7},
                     {"count", 8},
                     {"Growth", 6},
                     {"captures_all"},
                     {"Growth", 6},
                     {"A stream", 8},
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
