// Switches that let tests and benchmarks turn each fast path off. No answer depends on them.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "scan/instruction_set.hpp"

namespace brzo::plan {

struct Tuning {
  bool prefilters = true;     // Jump to where a match may be, by vector.
  bool lanes = true;          // Walk several parts of the text at once.
  bool skips = true;          // Pass looping states by vector, and walk tiny tables by shifts.
  bool starts = true;         // Let the search table tell where a match starts.
  bool candidates = true;     // Try short walks from the prefilter's hits, before the search table.
  bool direct_groups = true;  // Write groups while walking, as long as all paths agree.
  bool nfa = true;            // Step an NFA, where a lazy DFA keeps filling cells.
  bool carrying = true;       // Keep lookaheads in the states, where they are decided in time.

  bool lazy_first = true;  // Try a lazy DFA for a long pattern, before masks.
  // The engines other than the search table.
  bool first_path = true;
  bool literals = true;
  bool counters = true;
  bool anchors = true;
  bool masks = true;
  bool rules = true;
  // Plan as if no table would fit, so that small patterns reach the engines for large ones.
  bool no_table_fits = false;
  scan::InstructionSet instruction_set = scan::best_instruction_set();

  // Pauses, windows and allowances are halved so many times, so that small texts reach what else
  // only large ones do.
  unsigned shrink = 0;
  // Without the ledger some searches are quadratic. Only the test of linear time turns it off.
  bool ledger = true;

  std::size_t shrunk(std::size_t bytes) const { return std::max<std::size_t>(bytes >> shrink, 1); }

  // Only the search table and its plain walk.
  static Tuning plain();
};

inline constexpr std::array<std::pair<std::string_view, bool Tuning::*>, 15> fast_paths{{
    {"prefilters", &Tuning::prefilters},
    {"lanes", &Tuning::lanes},
    {"skips", &Tuning::skips},
    {"starts", &Tuning::starts},
    {"candidates", &Tuning::candidates},
    {"direct_groups", &Tuning::direct_groups},
    {"nfa", &Tuning::nfa},
    {"carrying", &Tuning::carrying},

    {"lazy_first", &Tuning::lazy_first},
    {"first_path", &Tuning::first_path},
    {"literals", &Tuning::literals},
    {"counters", &Tuning::counters},
    {"anchors", &Tuning::anchors},
    {"masks", &Tuning::masks},
    {"rules", &Tuning::rules},
}};

inline Tuning Tuning::plain() {
  Tuning tuning;
  for (const auto& path : fast_paths) tuning.*path.second = false;
  return tuning;
}

}  // namespace brzo::plan
