// The mirror image of a tree, without its groups.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::syntax {

// It matches a part of the reversed text just where `tree` matches that part of the text.
// Assertions are mirrored too, so they are to be tested on the reversed text as on any other.
// A CRLF anchor has no mirror among the assertions, and becomes a boolean formula of them.
// An atomic group has none at all, and throws `unsupported`.
Tree reversed(const Tree& tree);

}  // namespace brzo::syntax
