// The strings that a small group can match, in the order of its paths.
//
// `(a?b?)` has `ab`, `a`, `b` and the empty string. `(a?a?)` has `aa`, `a` and the empty string: a
// second path to `a` could only fail where the first has.
#pragma once

#include "rewrite/unfold.hpp"

namespace brzo::rewrite {

struct Spelling {
  Nodes path;  // It has no choice, and holds the groups and tests on the way.
  Nodes text;  // A set for each character. Where every reference folds case, so does that.
  Memory memory;
  bool is_sure = true;  // It has no test.
};

// Throws `unsupported` if there are over 256 strings.
std::vector<Spelling> spellings_of(Draft& draft, Unfolder& unfolder, syntax::NodeId group,
                                   const Memory& memory);

}  // namespace brzo::rewrite
