// The two parsers behind `parse`. Each reports to `warnings`, unless that is null.
#pragma once

#include <brzo/options.hpp>
#include <cstddef>
#include <string_view>

#include "syntax/tree.hpp"
#include "syntax/warnings.hpp"

namespace brzo::syntax {

// The perl syntax, its dialects, and the boolean syntax. `class_ranges` counts toward the limit of
// that name.
Tree parse_perl(std::string_view pattern, const Options& options, std::size_t& class_ranges,
                Warnings* warnings);

// The textbook and kleene syntaxes.
Tree parse_textbook(std::string_view pattern, const Options& options, Warnings* warnings);

inline bool is_textbook(Syntax syntax) {
  return syntax == Syntax::textbook || syntax == Syntax::kleene;
}

}  // namespace brzo::syntax
