// How many states a pattern has with and without simplification, and after minimising.
#include <array>

#include "benchmarks.hpp"
#include "growth/state_counts.hpp"
#include "support/report.hpp"

namespace brzo::bench {
namespace {

struct Case {
  std::string_view pattern;
  std::size_t minimal;  // Known from the language itself.
};

constexpr std::array cases = {
    Case{"a(b*|bcb)", 6},
    Case{"(a|b)*abb", 4},
    Case{"(a*)*", 1},
    Case{"(a*b*)*", 1},
    Case{"(a+)+", 2},
    Case{"(a|aa)+", 2},
    Case{"(a?){8}a{8}", 17},
    Case{"(0|1(01*0)*1)*", 3},
    Case{"[ab]*a[ab]{3}", 16},
    Case{"[ab]*a[ab]{8}", 512},
    Case{"walking|talking|walked|talked", 9},
    Case{R"([-+]?\d+(\.\d+)?([eE][-+]?\d+)?)", 8},
    Case{R"(/\*([^*]|\*+[^*/])*\*+/)", 5},
};

}  // namespace

bool states(const Settings& settings) {
  const auto rows = settings.choose(cases, &Case::pattern);
  const std::size_t limit = settings.small ? 1000 : 10'000;
  print_heading("States",
                "The derivatives of each pattern as the rules give them, with simplification, and "
                "after minimising. The dead state is not counted.");
  const Table table({Table::label("Pattern", 34), {"Unsimplified"}, {"Simplified"}, {"Minimal"}});
  bool right = true;
  for (const auto& [pattern, minimal] : rows) {
    const StateCounts counts = count_states(pattern, limit);
    right &= table.add_checked(
        counts.minimal == minimal,
        {code(pattern),
         counts.unsimplified ? std::to_string(*counts.unsimplified) : "> " + std::to_string(limit),
         std::to_string(counts.simplified), std::to_string(counts.minimal)});
  }
  return right;
}

}  // namespace brzo::bench
