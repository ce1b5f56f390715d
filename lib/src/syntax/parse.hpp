// Text to syntax tree.
#pragma once

#include <brzo/options.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/tree.hpp"
#include "syntax/warnings.hpp"

namespace brzo::syntax {

// Throws Error. Every option that bears on the language is applied in the tree.
Tree parse(std::string_view pattern, const Options& options);

// The same for a list, with the limits on size taken over all of it. An Error names its pattern.
std::vector<Tree> parse_many(std::span<const std::string> patterns, const Options& options);

// The warnings of a pattern that parses.
std::vector<Warning> warnings_of(std::string_view pattern, const Options& options);

inline bool takes_longest(const Options& options) {
  return options.syntax != Syntax::perl || options.match_kind == MatchKind::leftmost_longest;
}

}  // namespace brzo::syntax
