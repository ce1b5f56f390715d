// Finds the states of a lexer that a scanner need not tell apart until the token ends.
//
// For the rules `if|int` and `[a-z]+`, all states but the start accept, all take just the letters,
// and those lead to one another. Two or more such states are a *family*. Only ASCII counts.
#pragma once

#include <set>

#include "commands/dump/diagram.hpp"

namespace brzo::command {

using Bytes = std::set<std::size_t>;

struct Families {
  std::vector<std::optional<std::size_t>> of_state;
  std::vector<Bytes> bytes;  // By family: those that its states take.
};

// The diagram is over bytes. In `class_of`, one that has no class has a number past them all.
Families find_families(const Diagram& diagram, std::span<const std::size_t> class_of);

}  // namespace brzo::command
