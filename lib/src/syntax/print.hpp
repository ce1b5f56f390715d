// Syntax tree to text.
#pragma once

#include <brzo/options.hpp>
#include <string>

#include "syntax/tree.hpp"

namespace brzo::syntax {

// A pattern of the same language, to be parsed with the tree's `unicode`, and with `crlf` if the
// tree has CRLF anchors. Throws `unsupported` if the syntax cannot say it, and `too_large` if it
// would pass the limits on patterns.
std::string print(const Tree& tree, Syntax syntax);

}  // namespace brzo::syntax
