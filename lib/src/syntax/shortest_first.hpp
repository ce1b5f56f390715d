// Oniguruma's lookbehinds, which try their shortest match first where the length varies.
//
// Only a group can tell. A tree's lookbehind tries its branches in order, so the branches are
// written out by length: `(?<=(^|a)b)` is `(?<=(^)b|(a)b)`.
#pragma once

#include <span>
#include <vector>

#include "syntax/lengths.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::syntax {

// Those of the lookbehind at `offset`. Throws `unsupported` where no such branches can be had.
std::vector<NodeId> shortest_first(std::span<const NodeId> branches, TreeBuilder& out,
                                   LengthsOf& lengths, std::size_t offset);

}  // namespace brzo::syntax
