// What the scans over a search table have at hand. It is the same for every text.
#pragma once

#include "plan/analysis.hpp"
#include "search/run.hpp"

namespace brzo::search::search_table {

struct Setting {
  explicit Setting(const plan::Analysis& own);

  // The start of a match that ends at `end`, where the search table could tell only that it is not
  // before `floor`. `last_end` is that of the match before.
  std::size_t find_start(std::string_view text, std::size_t floor, std::size_t end,
                         std::size_t last_end, Answers* answers) const;
  // The start of the character that holds `at`, which is not before the boundary `floor`.
  std::size_t boundary(std::string_view text, std::size_t floor, std::size_t at) const {
    return first_wide == 0x80 ? charset::unit_start(text, floor, at) : at;
  }

  const plan::Analysis& analysis;
  const table::Tables& tables;
  const scan::Kernels& kernels;
  const plan::Prefilter* prefilter;  // Null if there is none.
  const std::uint8_t* skipped;       // As plan::Recipe has it.
  unsigned first_wide;
  std::size_t least, most;  // The bytes in a match.
  bool looks;               // There is a lookaround.
  bool tokens;
  bool nullable;  // A match may be empty.
  bool anchored;  // A match can start only where the search does.
};

}  // namespace brzo::search::search_table
