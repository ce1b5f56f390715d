// Patterns whose match depends on where the search began, its *origin*.
//
// `\Ga|b` is `a|b` at the origin, and `b` anywhere else. Those two are its *variants*: plain
// patterns, of which the distance from the origin picks one. `(?<=\G..)c` is `(?<=..)c` two
// characters on, and nothing anywhere else.
//
// PCRE2 and Python give `|a` three matches in `a`. After an empty match they *retry*: they look for
// a longer one at the same place. That takes one more variant, with no empty path.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::rewrite {

// How the variants of a list of patterns are numbered.
struct Variants {
  // The one for any place that is not near the origin.
  static constexpr std::size_t far = 0;

  std::size_t patterns = 0;
  std::size_t near = 0;    // So many places, from the origin on, have one of their own.
  bool retries = false;    // The syntax does, and so it also takes an empty match after any other.
  bool has_retry = false;  // A retry may find a match.
  std::vector<bool> never_match{};  // By variant: it plainly matches nothing.

  std::size_t at(std::size_t distance) const { return distance < near ? 1 + distance : far; }
  std::size_t retry() const { return 1 + near; }
  std::size_t count() const { return 1 + near + (has_retry ? 1 : 0); }
};

struct VariantTrees {
  Variants variants;
  std::vector<syntax::Tree> trees;  // All the patterns of one variant, and then of the next.
};

struct Searching {
  bool retries = false, longest = false;
  bool is_list = false;  // An error names its pattern.
};

// Nothing if no match depends on the origin. Throws `unsupported` or `too_large`.
std::optional<VariantTrees> variants_of(std::span<const syntax::Tree> trees,
                                        const Searching& searching);

// The tree for a search from the start of the text, in which \G is \A.
syntax::Tree from_text_start(syntax::Tree tree);

}  // namespace brzo::rewrite
