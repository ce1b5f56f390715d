// A derivative as a pattern of its own.
//
// The derivative of `a\b.` by `a` is `\b.`, in which `\b` looks back at the `a`. By itself that
// pattern would match `x`, though `a\b.` does not match `ax`. So the result is a class of the
// characters that are in `.` and not in `\w`.
#pragma once

#include <optional>

#include "derive/terms.hpp"

namespace brzo::derive {

// Whether a term holds a lookbehind that may need more of the text than its last character.
bool looks_far_behind(const Terms& terms, TermId term);

// A tree that matches, as a whole text, just what `term` matches from after a character of side
// `before` to the end of the text. Nothing if it has more than `max_nodes` nodes, or
// `looks_far_behind`.
std::optional<syntax::Tree> standalone(const Terms& terms, TermId term, Side before,
                                       std::size_t max_nodes);

}  // namespace brzo::derive
