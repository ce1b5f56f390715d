// Test cases that read a file from outside the repository, and are skipped where it is missing.
//
// Such a case has the file's name in its own, and tests/CMakeLists.txt makes it a test by itself.
#pragma once

#include <doctest/doctest.h>

#include <fstream>
#include <sstream>
#include <string>

namespace brzo::test {

// It decorates its case, as in `TEST_CASE("… of data.txt" * file)`.
struct OutsideFile {
  const char* path;

  template <class State>
  void fill(State& state) const {
    doctest::test_suite("outside").fill(state);
    doctest::skip(!std::ifstream(path)).fill(state);
  }

  // ctest runs the case even if it is to be skipped, and reads this failure as a skip. A case that
  // ctest cannot find by its name thus stays an error.
  std::string text() const {
    const std::ifstream file(path, std::ios::binary);
    if (!file) FAIL("skipped, for lack of ", std::string(path));
    std::ostringstream all;
    all << file.rdbuf();
    REQUIRE_MESSAGE(!all.str().empty(), std::string(path), " is empty");
    return all.str();
  }
};

}  // namespace brzo::test
