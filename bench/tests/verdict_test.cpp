// The verdict of the `linear` benchmark, on made-up times.
#include "growth/verdict.hpp"

#include <doctest/doctest.h>

#include <vector>

namespace brzo::bench {
namespace {

const std::vector<Growth> linear_calls{{1e-3, 1e-2}, {2e-6, 2e-6}, {0.5, 11}};

TEST_CASE("a row passes if its answers are right and every call grows about linearly") {
  CHECK(fault_of_row(true, linear_calls).empty());
  CHECK(fault_of_row(false, linear_calls) == "wrong count");
}

TEST_CASE("a row fails if any one call is steep, or has no time") {
  for (const Growth steep : {Growth{1e-3, 1e-1}, Growth{1e-6, 45e-6}, Growth{0, 1}, Growth{0, 0}}) {
    for (std::size_t call = 0; call < linear_calls.size(); ++call) {
      std::vector<Growth> calls = linear_calls;
      calls[call] = steep;
      CHECK(fault_of_row(true, calls) == "too steep");
    }
  }
}

}  // namespace
}  // namespace brzo::bench
