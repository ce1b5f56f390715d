// Patterns that are plain strings, or lists of them.
#pragma once

#include <brzo/options.hpp>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::plan {

// Strings in order of priority. None is empty.
struct Literals {
  std::string bytes;
  std::vector<std::uint32_t> ends;
  std::vector<std::uint32_t> patterns;  // The pattern that each comes from.
  bool folds = false;                   // ASCII letters match in either case.
  Boundary boundary = Boundary::none;

  std::size_t size() const { return ends.size(); }
  std::string_view operator[](std::size_t at) const {
    const std::size_t start = at == 0 ? 0 : ends[at - 1];
    return std::string_view(bytes).substr(start, ends[at] - start);
  }
  std::size_t longest() const;
};

// The strings that the trees match, if each is plainly one string or a choice among some.
std::optional<Literals> literals_of(std::span<const syntax::Tree> trees);
// The same for patterns without groups. It keeps no tree, and makes none for ordinary characters.
std::optional<Literals> literals_of(std::span<const std::string> patterns, const Options& options);

}  // namespace brzo::plan
