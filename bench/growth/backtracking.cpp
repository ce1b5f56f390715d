// Time against n, on patterns that take a backtracker exponential time.
#include <array>
#include <brzo/oracle.hpp>
#include <iostream>
#include <regex>

#include "benchmarks.hpp"
#include "race/engine.hpp"
#include "support/chart.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

constexpr std::size_t last_n = 50;
constexpr std::string_view optional_as = "(a?){n}a{n}";
constexpr std::array<std::string_view, 5> families = {optional_as, "(a+)+", "([a-z]+)*", "(a|aa)+",
                                                      "(a|a?)+"};

struct Problem {
  std::string pattern, text;
  bool matches;
};

Problem make_problem(std::string_view family, std::size_t n) {
  if (family != optional_as) return {std::string(family), std::string(n, 'a') + '!', false};
  const std::string count = '{' + std::to_string(n) + '}';
  return {"(a?)" + count + 'a' + count, std::string(n, 'a'), true};
}

struct Matcher {
  std::string name;
  std::function<Task(const Problem&)> compile;  // The task says whether the whole text matches.
};

// brzo's table comes first.
std::vector<Matcher> matchers(const Settings& settings) {
  const auto table = [&](const Problem& problem) -> Task {
    return
        [&, regex = settings.compile(problem.pattern)] { return regex.full_match(problem.text); };
  };
  const auto oracle = [](const Problem& problem) -> Task {
    return [&, matcher = Oracle(problem.pattern, {}, SIZE_MAX)] {
      return matcher.full_match(problem.text);
    };
  };
  const auto standard = [](const Problem& problem) -> Task {
    return
        [&, regex = std::regex(problem.pattern)] { return std::regex_match(problem.text, regex); };
  };
  const auto pcre2 = [](const Problem& problem) -> Task {
    return [search = pcre2_peer().compile({{problem.pattern}, Model::full_match}),
            haystack = Haystack{problem.text}] { return search(haystack); };
  };
  std::vector<Matcher> all = {{"brzo", table}, {"brzo's oracle", oracle}, {"std::regex", standard}};
  if (pcre2_peer().compile != nullptr) {
    all.push_back({"PCRE2-JIT", pcre2});
  } else {
    print_paragraph("Skipped PCRE2-JIT: this build did not find it.");
  }
  return all;
}

double time_limit(const Settings& settings) { return settings.small ? 0.005 : 0.25; }

// Prints the seconds that a match takes. A wrong answer is exit status 1.
int time_match(const Matcher& matcher, const Problem& problem, double limit) {
  const Task task = matcher.compile(problem);
  set_deadline(limit);
  const Stopwatch stopwatch;
  if ((task() != 0) != problem.matches) return 1;
  const double once = stopwatch.seconds();
  set_deadline(0);
  std::cout << (once > limit / 10 ? once : median_seconds({task}, limit / 100).front());
  return 0;
}

// Raises n until a match passes the limit. Nothing if the matcher fails in any other way.
std::optional<Curve> time_curve(const Matcher& matcher, std::string_view family,
                                const Settings& settings) {
  const double limit = time_limit(settings);
  Curve curve{matcher.name, {}};
  for (std::size_t n = 2; n <= last_n; n += settings.small ? 12 : 2) {
    const Outcome outcome =
        run_in_child([&] { return time_match(matcher, make_problem(family, n), limit); });
    if (outcome.end == Outcome::End::timed_out) break;
    if (!outcome.succeeded()) return std::nullopt;
    curve.points.push_back({static_cast<double>(n), std::stod(outcome.output)});
  }
  return curve;
}

std::string describe_end(const std::optional<Curve>& curve) {
  if (!curve) return "FAILED";
  if (curve->points.empty()) return "none";
  const Point& last = curve->points.back();
  return std::to_string(static_cast<int>(last.n)) + " in " + duration(last.seconds);
}

bool large_count(const Settings& settings) {
  const Problem problem = make_problem(optional_as, settings.scaled(10'000));
  const Stopwatch stopwatch;
  const bool right = settings.compile(problem.pattern).full_match(problem.text);
  print_paragraph("brzo compiles and matches " + code(problem.pattern) + " in " +
                  duration(stopwatch.seconds()) + (right ? "." : ", but FAILED to say yes."));
  return right;
}

}  // namespace

bool backtracking(const Settings& settings) {
  const auto rows = settings.choose(families);
  print_heading("Against backtracking",
                "The largest n, up to 50, that each matcher finishes within " +
                    duration(time_limit(settings)) +
                    ", and the time for that one match. The text is n times `a`. For all patterns "
                    "but the first, a `!` follows it, so that the match fails.");
  const std::vector<Matcher> all = matchers(settings);
  std::vector<Table::Column> columns = {Table::label("Pattern", 14)};
  for (const Matcher& matcher : all) columns.push_back({matcher.name, 13});
  const Table table(columns);

  bool right = true;
  std::vector<Panel> panels;
  for (const std::string_view family : rows) {
    Panel& panel = panels.emplace_back(Panel{std::string(family), {}});
    std::vector<std::string> cells = {code(family)};
    for (const Matcher& matcher : all) {
      const std::optional<Curve> curve = time_curve(matcher, family, settings);
      if (!curve && matcher.name.starts_with("brzo")) right = false;
      cells.push_back(describe_end(curve));
      panel.curves.push_back(curve.value_or(Curve{matcher.name, {}}));
    }
    table.add(cells);
  }
  if (!settings.chart.empty()) {
    write_file(
        settings.chart,
        time_chart(
            "Time to match a text of n times a, which ends in ! for all patterns but the first",
            panels));
  }
  return large_count(settings) && right;
}

}  // namespace brzo::bench
