// Atomic groups as lookaheads: `(?>a|ab)` is `a|(?!a)ab`.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::derive {

// A tree with the same matches and groups, and no atomic node. No atomic group holds & or ~. Throws
// `too_large`.
syntax::Tree without_atomic_groups(syntax::Tree tree);

}  // namespace brzo::derive
