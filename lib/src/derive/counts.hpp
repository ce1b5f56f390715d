// Finding the terms that another holds by its counts alone.
//
// After some `b`s, (.*b?){9}c has the partial derivatives .*b?·(.*b?){8}·c, the same with {7}, and
// so on. The first matches all that the others do. If those stayed, a table would have a state for
// each choice of them that some text leads to.
#pragma once

#include "derive/terms.hpp"

namespace brzo::derive {

// What a term with `has_rounds` is compared by.
struct Outline {
  std::uint64_t shape = 0;                     // A hash of all but the counts.
  std::uint32_t outermost = 0, innermost = 0;  // The rounds that those counts have left.
};
Outline outline_of(const Terms& terms, TermId term, std::size_t& work);

// u·r{a,b}·t holds u·r{c,d}·t if d ≤ b, and a ≤ c or r is nullable.
bool holds_by_counts(const Terms& terms, TermId wide, TermId narrow);

// Each ∅ in the list ends a tier, within which the order must not matter. A term is dropped for one
// of its own tier, or of an earlier one.
void drop_held_by_counts(const Terms& terms, TermList& list, std::size_t& work);

}  // namespace brzo::derive
