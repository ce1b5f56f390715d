// Switches that let tests and benchmarks turn each fast path off. No answer depends on them.
#pragma once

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
  bool leaps = true;          // Try a bare walk from a hit before setting up a search.
  bool direct_groups = true;  // Write groups while walking, as long as all paths agree.
  bool rest_sets = true;  // Step rests one by one, where a growing table is seldom of use twice.
  bool carrying = true;   // Keep lookaheads in the states, where they are decided in time.

  bool growing = true;  // Grow a table for a long pattern, before taking to masks.
  // The strategies other than the search table.
  bool literals = true;
  bool counters = true;
  bool anchors = true;
  bool masks = true;
  bool rules = true;
  // Plan as if no table would fit, so that small patterns reach the strategies for large ones.
  bool no_table_fits = false;
  scan::InstructionSet instruction_set = scan::best_instruction_set();

  // Whether a growing table has filled so many cells over so few bytes that it does not pay.
  bool gives_up_table(std::size_t fills, std::size_t bytes) const {
    return rest_sets && fills > (no_table_fits ? 4 : 10'000) && fills > bytes / 12;
  }

  // Only the search table and its plain walk.
  static Tuning plain();
};

inline constexpr std::array<std::pair<std::string_view, bool Tuning::*>, 14> fast_paths{{
    {"prefilters", &Tuning::prefilters},
    {"lanes", &Tuning::lanes},
    {"skips", &Tuning::skips},
    {"starts", &Tuning::starts},
    {"leaps", &Tuning::leaps},
    {"direct_groups", &Tuning::direct_groups},
    {"rest_sets", &Tuning::rest_sets},
    {"carrying", &Tuning::carrying},

    {"growing", &Tuning::growing},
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
