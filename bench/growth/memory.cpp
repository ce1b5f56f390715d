// Patterns whose DFAs have millions of states scan ever more random text in the same memory.
#include <array>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

// Each matches an `a`, any 20 letters, and 12 `b`s.
struct Case {
  std::string_view name, pattern;
  Syntax syntax;
};

constexpr std::array cases = {
    Case{"count", "a[ab]{20}b{12}", Syntax::perl},
    Case{"boolean", "a.{20}b{12}&~(.*c.*)", Syntax::boolean},
    // Masks cannot stand for a complement that may start at several places.
    Case{"boolean/inside", "c?(a.{20}&~(.*c.*))b{12}", Syntax::boolean},
};

std::size_t expected_matches(std::string_view text) {
  std::size_t matches = 0;
  for (std::size_t at = 0; at + 33 <= text.size(); ++at) {
    if (text[at] != 'a' || text.substr(at + 21, 12) != "bbbbbbbbbbbb") continue;
    ++matches;
    at += 32;
  }
  return matches;
}

bool measure(const Case& row, std::string_view text, const Table& table, const Settings& settings) {
  const std::size_t before = peak_bytes();
  const Regex regex = settings.compile(row.pattern, {.syntax = row.syntax});
  bool right = true;
  for (const std::size_t part : {16, 4, 1}) {
    const std::string_view prefix = text.substr(0, text.size() / part);
    const Stopwatch stopwatch;
    const std::size_t matches = regex.count(prefix);
    const double seconds = stopwatch.seconds();
    const std::size_t tables = regex.table_info().bytes;
    right &= table.add_checked(
        matches == expected_matches(prefix) && tables <= Options{}.table_bytes,
        {std::string(row.name), code(row.pattern), size(prefix.size()),
         nanoseconds_per_byte(seconds, prefix.size()), size(tables), size(peak_bytes() - before)});
  }
  return right;
}

}  // namespace

bool memory(const Settings& settings) {
  const std::string text = random_text("ab", settings.scaled(16'000'000));
  print_heading("Bounded memory", "Random `a` and `b`, with a `table_bytes` of " +
                                      size(Options{}.table_bytes) +
                                      ". The peak is of resident memory, less the text.");
  const Table table({Table::label("Row", 14),
                     Table::label("Pattern", 26),
                     {"Text", 7},
                     {"ns a byte"},
                     {"Tables", 7},
                     {"Peak", 7}});
  bool right = true;
  for (const Case& row : cases)
    right &= run_aside([&] { return measure(row, text, table, settings); }, {.seconds = 120})
                 .succeeded();
  return right;
}

}  // namespace brzo::bench
