// Many lookarounds at one position, as one.
//
// `^(?!.*cat)(?!.*cow)(?!.*dog)` reads a line three times, each with a table of its own. It is the
// same as `^(?!.*(?:cat|cow|dog))`, which reads it once. Long rows are joined so:
//
//   (?!a)·(?!b) = (?!a|b)      (?=a)|(?=b) = (?=a|b)      x·a|x·b = x·(a|b)
//
// and the same for lookbehinds. The last holds because only whether a body matches counts, and not
// by which path; so a lookaround with a group in it is left alone.
#pragma once

#include "syntax/tree.hpp"

namespace brzo::rewrite {

// A tree with the same matches and groups.
syntax::Tree with_lookarounds_joined(syntax::Tree tree);

}  // namespace brzo::rewrite
