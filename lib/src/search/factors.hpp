// What every match must contain, at its start, inside or at its end.
#pragma once

#include <span>

#include "scan/sequence.hpp"
#include "search/reach.hpp"
#include "syntax/tree.hpp"

namespace brzo::search {

struct Factors {
  Extent match = Extent::none();
  // Every match holds one of these, after a string within `before`. If none is known, it is empty.
  scan::Sequences sequences;
  Reach before;
  // Some end with the line end that `$` looks at, for which the end of the text may stand.
  bool overhangs = false;
  // The sequences are all the matches and only they, in order of priority.
  bool exact = false;
  // A guess at the steps of a plain walk that looking at each occurrence takes, per byte of text.
  double cost = 1;
};

Factors find_factors(std::span<const syntax::Tree> trees);

}  // namespace brzo::search
