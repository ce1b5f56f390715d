// Calls, such as `(?1)`, and what may not be done with them.
#pragma once

#include <vector>

#include "syntax/tree.hpp"

namespace brzo::syntax {

// By number, the group that a call goes to: the first of that number.
std::vector<NodeId> called_groups(const Tree& tree);

// Throws if a call recurses, or takes a group to a place where it could not have been written.
void check_calls(const Tree& tree);

}  // namespace brzo::syntax
