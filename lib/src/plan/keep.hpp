// Where \K lies in a match, if the pattern alone says so.
//
// In `key=\K\w+` it is four bytes after the start of the path, and in `\w+\K;` one before the end.
// Otherwise it takes a walk over the match to find, as a group does.
#pragma once

#include <optional>
#include <span>

#include "syntax/tree.hpp"

namespace brzo::plan {

struct FixedKeep {
  bool from_end = false;
  std::size_t bytes = 0;

  std::size_t in(std::size_t start, std::size_t end) const {
    return from_end ? end - bytes : start + bytes;
  }
  friend bool operator==(const FixedKeep&, const FixedKeep&) = default;
};

// Nothing unless it is the same in all the trees.
std::optional<FixedKeep> fixed_keep(std::span<const syntax::Tree> trees);

}  // namespace brzo::plan
