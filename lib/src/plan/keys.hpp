// The keys of a rule: strings of which every match holds one, if ASCII letters are folded.
#pragma once

#include <string>
#include <vector>

#include "plan/reach.hpp"
#include "syntax/tree.hpp"

namespace brzo::plan {

struct Keys {
  std::vector<std::string> strings;  // Empty if none are rare enough to be worth looking for.
  // A key starts within scan::max_sequence bytes after what `before` reaches back from.
  Reach before;
  std::size_t most_before = 0;  // The most bytes from a match's start to its key's.
  double rarity = 0;            // Of the commonest, in bits.
};

Keys keys_of(const syntax::Tree& tree);

// Up to `most` more lists of strings. A match holds one of each list, and not just by holding a
// key.
std::vector<Keys> more_keys_of(const syntax::Tree& tree, const Keys& keys, std::size_t most);

}  // namespace brzo::plan
