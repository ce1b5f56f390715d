// The oracle: its continuations, its rules for loops and invalid bytes, and its limits.
#include <doctest/doctest.h>

#include <brzo/brzo.hpp>

TEST_CASE("the oracle offers prefixes to a continuation in backtracking order") {
  std::string rests;
  CHECK_FALSE(brzo::Oracle("ab|a|abc").match("abc", [&](std::string_view rest) {
    rests.append(rest).append(",");
    return false;
  }));
  CHECK(rests == "c,bc,,");
}
