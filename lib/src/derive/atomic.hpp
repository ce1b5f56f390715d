// Atomic groups as lookaheads: `(?>a|ab)` is `a|(?!a)ab`.
#pragma once

#include <vector>

#include "syntax/tree.hpp"

namespace brzo::derive {

// A tree with the same matches and groups, and no atomic node. No atomic group holds & or ~. Throws
// `too_large`.
syntax::Tree without_atomic_groups(syntax::Tree tree);

inline std::vector<syntax::Tree> without_atomic_groups(std::vector<syntax::Tree> trees) {
  for (syntax::Tree& tree : trees) tree = without_atomic_groups(std::move(tree));
  return trees;
}

}  // namespace brzo::derive
