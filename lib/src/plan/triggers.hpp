// The triggers of a rule: short strings of which every match holds one, if ASCII letters are
// folded. Those of `gh[ps]_\w{36}` are `ghp_` and `ghs_`.
//
// A string that many rules hold is likely to be common in their texts, so `Mozilla.*Opera` gets
// `opera`.
#pragma once

#include <string>
#include <vector>

#include "plan/required_literals.hpp"

namespace brzo::plan {

inline constexpr std::size_t longest_trigger = 8;

struct Trigger {
  std::string key;
  // It lies so far into one of the required literals, which tells case and classes too.
  std::uint32_t literal, offset;
};

struct Triggers {
  std::vector<Trigger> list;  // Empty if none are rare enough to be worth looking for.
  scan::Sequences literals;
  Reach before;                 // Of the literals.
  std::size_t most_offset = 0;  // Of the triggers.
  double rate = 0;              // A guess at how many start at a byte of text.
  bool exact = false;           // The literals are the matches.

  // The most bytes from a match's start to its trigger's.
  std::size_t most_before() const { return before.most() + most_offset; }
};

Triggers triggers_of(const syntax::Tree& tree, const TriggerTerms& terms);
// Those in any required literal.
Triggers triggers_in(RequiredLiterals required, const Sharing& sharing);

}  // namespace brzo::plan
