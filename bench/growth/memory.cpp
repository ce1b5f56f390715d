// A pattern whose DFA has 2^31 states scans ever more random text in the same memory.
#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

constexpr std::string_view pattern = "[ab]*a[ab]{30}c";
// Without a `c` now and then, a literal filter would leave the table nothing to do.
constexpr std::size_t spacing = 1000;

std::size_t expected_matches(std::string_view text) {
  std::size_t matches = 0;
  for (std::size_t c = spacing; c < text.size(); c += spacing) matches += text[c - 31] == 'a';
  return matches;
}

}  // namespace

bool memory(const Settings& settings) {
  std::string text = random_text("ab", settings.scaled(4'000'000));
  for (std::size_t c = spacing; c < text.size(); c += spacing) text[c] = 'c';
  print_heading("Bounded memory", code(pattern) + " on random text, with a `table_bytes` of " +
                                      size(Options{}.table_bytes) +
                                      ". The peak is of resident memory, less the text.");
  const Table table({{"Text"}, {"Matches"}, {"ns a byte"}, {"Tables"}, {"Peak"}});
  const std::size_t before = peak_bytes();
  const Regex regex = settings.compile(pattern);
  bool right = true;
  for (const std::size_t part : {64, 16, 4, 1}) {
    const std::string_view prefix(text.data(), text.size() / part);
    const Stopwatch stopwatch;
    const std::size_t matches = regex.count(prefix);
    const double seconds = stopwatch.seconds();
    const std::size_t tables = regex.table_info().bytes;
    right &= table.add_checked(
        matches == expected_matches(prefix) && tables <= Options{}.table_bytes,
        {size(prefix.size()), std::to_string(matches), nanoseconds_per_byte(seconds, prefix.size()),
         size(tables), size(peak_bytes() - before)});
  }
  return right;
}

}  // namespace brzo::bench
