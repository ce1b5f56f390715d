// Match.lastindex: the group that a match closed last.
//
// The spans mostly tell. In `((a)(b))(c)?` on `ab`, groups 1 and 3 end last, and of those, 1 has
// the later `)`. They do not tell for a group in a lookaround, nor for an empty one in a loop:
// `(?:()b|a())*` on `ab` closes 2 and then 1, both at index 1. There the oracle walks the match.
#pragma once

#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <optional>
#include <span>

#include "syntax/tree.hpp"

namespace brzo::python {

class LastGroup {
 public:
  LastGroup(std::string_view pattern, const Options& options);

  // The group's number, or 0 for none; nothing if the spans do not tell.
  std::optional<std::size_t> by_spans(std::span<const Span> groups) const;
  // The oracle gets steps in proportion to the text, and throws `too_large` if it needs more.
  std::size_t by_oracle(std::string_view text, const Span& match) const;

 private:
  struct Group {
    std::size_t rank = 0;  // Among the closing brackets.
    bool in_look = false, in_loop = false;
  };

  syntax::Tree tree_;
  std::vector<Group> groups_;
};

}  // namespace brzo::python
