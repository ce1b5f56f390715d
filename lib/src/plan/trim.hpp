// To say only whether a pattern matches somewhere, its ends can be cut down.
//
// A text has a match of `.*a\w+` just if it has one of `a\w`. The second has a small table, and its
// matches start at its literal.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::plan {

// A tree with no groups, which has a match from some place on just if `tree` has.
syntax::Tree trimmed(const syntax::Tree& tree);

}  // namespace brzo::plan
