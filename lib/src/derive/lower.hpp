// Syntax trees to terms, and back.
//
// A term keeps only what its table needs. `(a+)a{2}` is lowered to a{3,} to find matches, and to
// tag(2)·a+·tag(3)·a{2} to find groups. To read the text backward, `ab+` is lowered to b+·a.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "derive/terms.hpp"
#include "syntax/tree.hpp"

namespace brzo::derive {

// What a term must keep of its tree.
struct Lowering {
  bool tags = false;      // The tags. Group g writes the slots 2g and 2g+1.
  bool backward = false;  // Concatenations are turned round. Assertions are left as they are.
  std::optional<syntax::NodeId> root{};  // If there is one, only this part of the tree.
};

// A path that passes a lookaround with groups in it writes the slot of its number, counted from
// here.
inline constexpr std::uint32_t first_look_slot = 1U << 28;

// What `lower` takes: the same patterns, through each step in rewrite/, for a search from the start
// of the text. Throws `too_large` if their derivatives could be too wide or too deep to take.
// If they are a list, an error in one of them names it.
std::vector<syntax::Tree> lowerable(std::vector<syntax::Tree> trees, bool is_list = false);
syntax::Tree lowerable(syntax::Tree tree);

// The term of tree `number` of those that the terms' Symbols were made from.
TermId lower(Terms& terms, const syntax::Tree& tree, std::size_t number, Lowering lowering);

// The tree of a term, unless written out it has more than `max_nodes` nodes.
std::optional<syntax::Tree> raise(const Terms& terms, TermId term, std::size_t max_nodes);

}  // namespace brzo::derive
