// The limits on patterns. Passing one is a `too_large` error that names it.
#pragma once

#include <brzo/error.hpp>
#include <cstddef>
#include <string>
#include <string_view>

namespace brzo::syntax {

struct Limit {
  std::size_t most;
  std::string_view what;
  std::string_view remedy{};

  [[noreturn]] void fail(std::size_t offset = 0) const {
    throw Error(Error::Kind::too_large,
                ("this is past the limit of " + std::to_string(most) + " ")
                    .append(what)
                    .append("; ")
                    .append(remedy),
                offset);
  }
  void check(std::size_t amount, std::size_t offset = 0) const {
    if (amount > most) fail(offset);
  }
};

namespace limits {
inline constexpr Limit nesting{250, "nested groups", "leave out the groups that are not needed"};
inline constexpr Limit look_nesting{32, "nested lookarounds and atomic groups",
                                    "write some of them side by side"};
inline constexpr Limit class_nesting{32, "nested classes", "list their members in one"};
inline constexpr Limit count{100'000, "repeats in a count", "write a smaller count, or *"};
inline constexpr Limit patterns{1'000'000, "patterns", "split the list"};
// These two are taken over all the patterns of a list.
inline constexpr Limit pattern_bytes{std::size_t{8} << 20, "bytes of pattern",
                                     "split it into several lists"};
inline constexpr Limit class_ranges{16'000'000, "ranges of characters in classes",
                                    "use fewer Unicode classes, or (?a)"};
// A pass with small frames may recurse this deep on a stack of 256 KB.
inline constexpr Limit height{1024, "nested operators", "make the expression flatter"};
inline constexpr Limit operands{std::size_t{16} << 20, "operands in an expression",
                                "split the expression"};
}  // namespace limits

}  // namespace brzo::syntax
