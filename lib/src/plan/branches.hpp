// Taking a long alternation apart, so that its branches can be searched as rules.
#pragma once

#include <vector>

#include "syntax/tree.hpp"

namespace brzo::plan {

// How many trees `branches_of` gives.
std::size_t count_branches(const syntax::Tree& tree);

// `\b(a|b|c)x` as `\b(a)x`, `\b(b)x` and `\b(c)x`: a list with the same matches, priorities and
// groups.
std::vector<syntax::Tree> branches_of(const syntax::Tree& tree);

}  // namespace brzo::plan
