// What every match must contain, at its start, inside or at its end.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "scan/sequence.hpp"
#include "syntax/tree.hpp"

namespace brzo::search {

inline constexpr std::size_t any_length = ~std::size_t{0} / 4;

// A bound on some strings: their lengths in bytes, and the bytes that they hold.
struct Extent {
  std::size_t least = 0, most = 0;
  scan::ByteSet bytes;
};

struct Factors {
  Extent match;
  // Every match holds one of these, after a string within `before`. If none is known, it is empty.
  scan::Sequences sequences;
  Extent before;
  // The sequences are all the matches and only they, in order of priority.
  bool exact = false;
  // A guess at the steps of a plain walk that looking at each occurrence takes, per byte of text.
  double cost = 1;
};

Factors find_factors(std::span<const syntax::Tree> trees);

}  // namespace brzo::search
