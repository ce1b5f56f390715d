// The fuzz targets: properties of arbitrary bytes. libFuzzer runs them, and so do the tests.
#pragma once

#include <string>
#include <string_view>

#include "support/case.hpp"
#include "support/random.hpp"

namespace brzo::test {

struct FuzzTarget {
  std::string_view name;
  // An input that gets far into the code, for a fuzzer to change.
  std::string (*generate)(Random& random);
  Fault (*check)(std::string_view input);
};

// One of parse, load and match.
const FuzzTarget& fuzz_target(std::string_view name);

// A stored regex ends with a checksum of all before it.
std::string without_checksum(std::string_view bytes);
std::string with_checksum(std::string_view body);

}  // namespace brzo::test
