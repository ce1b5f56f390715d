// How much more work two threads do than one, when they share a regex and the texts are short.
#include <array>
#include <atomic>
#include <brzo/oracle.hpp>
#include <thread>

#include "benchmarks.hpp"
#include "race/brzo_engine.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

struct Case {
  std::string_view name, pattern;
  Model model;
};

constexpr std::array cases = {
    Case{"contains/literal", "never|always", Model::grep},
    Case{"contains/classes", R"([A-Z][a-z]+ [a-z]{5,}\b)", Model::grep},
    Case{"contains/large", "[a-h][a-z ]{16,24}[w-y]", Model::grep},
    Case{"full_match", "[A-Z][a-z ,']*[.?!]", Model::full_match_lines},
    Case{"captures", R"((\w+)'(\w+))", Model::grep_captures},
    Case{"captures/named", R"((?<first>\w+) (?<second>\w+)$)", Model::grep_captures},
    Case{"captures/large", "([a-h])[a-z ]{16,24}([w-y])", Model::grep_captures},
};

// In these patterns every group takes part in every match.
std::uint64_t oracle_result(const Case& row, const Haystack& haystack) {
  const Oracle oracle(row.pattern, {.unicode = false});
  std::uint64_t sum = 0;
  for (const std::string_view line : haystack.lines) {
    if (row.model == Model::full_match_lines) {
      sum += oracle.full_match(line);
    } else if (const std::optional<Captures> first = oracle.captures(line)) {
      sum += row.model == Model::grep ? 1 : first->size() * oracle.find_all(line).size();
    }
  }
  return sum;
}

struct Scaling {
  double seconds_per_call;  // With one thread.
  double gain;
  bool right;
};

// Every thread makes so many passes that starting it, and growing its tables, count for little.
Scaling measure(const Searcher& search, const Haystack& haystack, std::uint64_t expected,
                const Settings& settings) {
  std::atomic<bool> right = search(haystack) == expected;
  const double pass = median_seconds({[&] { return search(haystack); }}, settings.seconds / 10)[0];
  const auto passes = static_cast<std::size_t>(settings.seconds / pass) + 1;
  const auto work = [&] {
    for (std::size_t i = 0; i < passes; ++i) {
      if (search(haystack) != expected) right = false;
    }
  };
  const auto in_threads = [&](std::size_t count) -> Task {
    return [&work, count] {
      std::vector<std::jthread> workers(count);
      for (std::jthread& worker : workers) worker = std::jthread(work);
      return count;
    };
  };
  const std::vector<double> seconds =
      median_seconds({in_threads(1), in_threads(2)}, settings.seconds, Clock::wall);
  return {seconds[0] / static_cast<double>(passes * haystack.lines.size()),
          2 * seconds[0] / seconds[1], right};
}

}  // namespace

bool threads(const Settings& settings) {
  const auto rows = settings.choose(cases, &Case::name);
  const std::string text = sample_text("english");
  Haystack haystack{text, lines_of(text)};
  haystack.lines.resize(std::min(haystack.lines.size(), settings.scaled(2000)));
  print_heading("Threads",
                "One call for each line of English, on one shared regex. The gain is the work of "
                "two threads over that of one. RE2 runs the rows that need no groups.");
  const Table table(
      {Table::label("Row", 16), Table::label("Tables", 9), {"A call"}, {"Gain"}, {"RE2's gain"}});
  bool right = true;
  for (const Case& row : rows) {
    const Query query{{std::string(row.pattern)}, row.model};
    const std::uint64_t expected = oracle_result(row, haystack);
    const BrzoEngine engine = BrzoEngine::compile(query, settings.tuning);
    const Scaling brzo = measure(engine.searcher(row.model), haystack, expected, settings);
    std::string re2_gain = absent;
    if (re2_peer().compile != nullptr && !query.wants_captures()) {
      const Scaling re2 = measure(re2_peer().compile(query), haystack, expected, settings);
      if (re2.right) re2_gain = figure(re2.gain);
    }
    right &= table.add_checked(
        brzo.right,
        {std::string(row.name), engine.regex.table_info().complete ? "complete" : "too large",
         duration(brzo.seconds_per_call), figure(brzo.gain), re2_gain});
  }
  const Searcher control = [](const Haystack& given) {
    std::uint64_t hash = 0;
    for (const std::string_view line : given.lines) hash += std::hash<std::string_view>{}(line);
    return hash;
  };
  print_paragraph("Hashing the lines, with no regex at all, gains " +
                  figure(measure(control, haystack, control(haystack), settings).gain) +
                  ". Well under 2, that means that two cores were not free.");
  if (re2_peer().compile == nullptr) print_paragraph("Skipped RE2: this build did not find it.");
  return right;
}

}  // namespace brzo::bench
