// Backreferences, conditionals and calls as plain patterns.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::rewrite {

// What becomes of the groups of a tree that has any of those.
enum class Groups : std::uint8_t { kept, dropped };

// A tree with the same matches, and none of those. Throws `unsupported` or `too_large`.
syntax::Tree without_references(syntax::Tree tree, Groups groups = Groups::kept);

}  // namespace brzo::rewrite
