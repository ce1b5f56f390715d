// Which lookaheads a table carries in its states, and so never asks about.
//
// In `(?!0)\d{4}` the lookahead is decided before the match ends. In `\d(?=px)` it is not, and a
// cell could not say whether there is a match.
#pragma once

#include <span>
#include <vector>

#include "derive/symbols.hpp"

namespace brzo::derive {

struct Carrying {
  // None is carried.
  explicit Carrying(const Looks& looks) : carried(looks.all().size()), asks(!looks.all_near()) {}
  Carrying() = default;

  std::vector<bool> carried;  // By LookId.
  bool asks = false;          // Whether a table that reads forward may have a question.
};

// It carries those that are always decided by the character after a match, if that takes few rests.
Carrying choose_carrying(std::span<const syntax::Tree> trees, const Symbols& symbols);

}  // namespace brzo::derive
