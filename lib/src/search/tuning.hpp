// Switches that let tests and benchmarks turn each fast path off. No answer depends on them.
#pragma once

#include <brzo/options.hpp>
#include <brzo/regex.hpp>
#include <span>
#include <string>

#include "scan/instruction_set.hpp"

namespace brzo::search {

struct Tuning {
  bool filters = true;    // Skip to where a match may be, by vector.
  bool lanes = true;      // Walk several parts of the text at once.
  bool shortcuts = true;  // Small-table loops, skips over looping states, one-pass captures.
  scan::InstructionSet instruction_set = scan::best_instruction_set();

  static Tuning plain() { return {.filters = false, .lanes = false, .shortcuts = false}; }
};

Regex compile_tuned(std::span<const std::string> patterns, const Options& options,
                    const Tuning& tuning);

}  // namespace brzo::search
