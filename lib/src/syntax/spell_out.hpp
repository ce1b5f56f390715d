// Assertions that not every syntax has, as lookarounds.
//
// Python's `\b` has its own word characters `W`. In any syntax it is
// `(?<=W)(?!W)|(?<!W)(?=W)`.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::syntax {

// If `all`, only \A, \z and \G are left. If not, so is whatever the perl syntax has.
Tree with_assertions_spelled_out(Tree tree, bool all);

}  // namespace brzo::syntax
