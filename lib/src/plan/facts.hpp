// What the trees alone say of their matches, and of the tables that they would need.
#pragma once

#include <span>

#include "plan/extents.hpp"

namespace brzo::plan {

inline constexpr std::size_t end_slack = 2;  // A last \r\n.

struct Facts {
  Extent match = Extent::none();
  bool at_start = true;  // Every match starts at the start of the text.
  bool at_end = true;    // Every match ends at the end of the text.
  bool near_end = true;  // Or within `end_slack` bytes of it, as a match of `a\Z` does.
  // The characters and classes in the patterns, and how many more their counts add.
  double written = 0, counted = 0;
  // Guesses at the states that it takes to keep track of overlapping counts: where a match may
  // start anywhere, and where it starts at one place. In `a.{20}b` a search must know which of the
  // last 20 characters were `a`, so the first is about 2^20, and the second is 0.
  double search_growth = 0, anchored_growth = 0;

  bool boolean = false;      // There is an intersection or a complement.
  bool looks = false;        // There is a lookaround.
  bool look_groups = false;  // One holds a group.
  // The text that lookarounds may read before a match, and after it.
  Extent behind, ahead;

  double positions() const { return written + counted; }
};

Facts facts_of(std::span<const syntax::Tree> trees);

// Whether a pattern's counts leave it fit to share a table with others.
inline bool joins_well(const Facts& facts) {
  return facts.search_growth <= 50 && facts.counted <= 200;
}

}  // namespace brzo::plan
