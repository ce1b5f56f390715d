// What is known of each node by itself, before its steps are built.
#pragma once

#include <vector>

#include "scan/first_path/sets.hpp"
#include "syntax/tree.hpp"

namespace brzo::scan::first_path {

// A length or count with no bound. A few of them can be added with no overflow.
inline constexpr std::size_t endless = ~std::size_t{0} / 4;

struct Outline {
  Bytes first;                      // Of its matches that are not empty.
  std::size_t least = 0, most = 0;  // In characters.
  std::size_t nodes = 1;
  bool has_group = false;
};

// By node.
std::vector<Outline> outlines_of(const syntax::Tree& tree);

inline std::size_t most_of(const syntax::Node& repeat) {
  return repeat.max == syntax::unbounded ? endless : repeat.max;
}

inline std::size_t times(std::size_t length, std::size_t count) {
  return count > 0 && length > endless / count ? endless : length * count;
}

}  // namespace brzo::scan::first_path
