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

// Calls `step(number)` for each of so many patterns. If they are a list, an Error names its
// pattern.
template <class Step>
void for_each_pattern(std::size_t count, bool is_list, Step step) {
  for (std::size_t number = 0; number < count; ++number) {
    try {
      step(number);
    } catch (const Error& error) {
      if (!is_list) throw;
      throw Error(error.kind(), error.what(), error.offset(), number);
    }
  }
}

// The warnings of a pattern that parses.
std::vector<Warning> warnings_of(std::string_view pattern, const Options& options);

// Whether another engine defines it.
inline bool is_dialect(Syntax syntax) { return syntax >= Syntax::pcre2; }
inline bool is_backtracking(Syntax syntax) { return syntax == Syntax::perl || is_dialect(syntax); }

inline bool takes_longest(const Options& options) {
  return !is_backtracking(options.syntax) || options.match_kind == MatchKind::leftmost_longest;
}

// Whether an iteration looks for a longer match at the place of an empty one, and takes an empty
// match at the end of a longer one.
inline bool retries(const Options& options) {
  return options.syntax == Syntax::pcre2 || options.syntax == Syntax::python;
}

}  // namespace brzo::syntax
