// The triggers of a rule: strings of which every match holds one, if ASCII letters are folded.
// Those of `(?i)gh[ps]_\w{36}` are `ghp_` and `ghs_`.
#pragma once

#include <string>
#include <vector>

#include "plan/reach.hpp"
#include "syntax/tree.hpp"

namespace brzo::plan {

struct Triggers {
  std::vector<std::string> strings;  // Empty if none are rare enough to be worth looking for.
  // A trigger starts within scan::max_sequence bytes after what `before` reaches back from.
  Reach before;
  std::size_t most_before = 0;  // The most bytes from a match's start to its trigger's.
  double rarity = 0;            // Of the commonest, in bits.
};

Triggers triggers_of(const syntax::Tree& tree);

// Up to `most` more lists of strings. A match holds one of each list, and not just by holding a
// trigger.
std::vector<Triggers> more_triggers_of(const syntax::Tree& tree, const Triggers& triggers,
                                       std::size_t most);

}  // namespace brzo::plan
