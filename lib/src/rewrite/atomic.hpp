// Atomic groups as lookaheads.
//
// `(?>a|ab)c` does not match `abc`: the group commits to `a`, and is not tried again when `c`
// fails. Derivatives follow all paths at once, and cannot commit. So each choice gets a guard, a
// test that no earlier choice would have got to the end of the group. That gives `(?:a|(?!a)ab)c`,
// in which only one path leaves the group.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::rewrite {

// A tree with the same matches and groups, and no atomic node. No atomic group holds & or ~. Throws
// `too_large`.
syntax::Tree without_atomic_groups(syntax::Tree tree);

}  // namespace brzo::rewrite
