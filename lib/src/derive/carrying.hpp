// Which lookaheads a table carries in its states, so that the search never has to test them.
//
// After the `0` of `0123`, what is left of `(?!00)\d{4}` is (?!0)·\d{3}, and the `1` decides the
// lookahead. It is always decided before the match ends, so it is carried. That of `\d(?=px)` is
// not: after `1p`, a cell could not say whether `1` is a match. Its test is deferred to the search.
#pragma once

#include <span>
#include <vector>

#include "derive/symbols.hpp"

namespace brzo::derive {

struct Carrying {
  // None is carried.
  explicit Carrying(const Looks& looks)
      : carried(looks.all().size()), has_tests(!looks.all_near()) {}
  Carrying() = default;

  std::vector<bool> carried;  // By LookId.
  bool has_tests = false;     // Whether a table that reads forward may defer a test.
};

// It carries those that are always decided by the character after a match, if that takes few
// partial derivatives.
Carrying choose_carrying(std::span<const syntax::Tree> trees, const Symbols& symbols);

}  // namespace brzo::derive
