// What libFuzzer calls. BRZO_FUZZ_TARGET in the environment names the target.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "support/fuzz.hpp"

namespace {

const brzo::test::FuzzTarget& target() {
  static const char* const name = std::getenv("BRZO_FUZZ_TARGET");
  return brzo::test::fuzz_target(name == nullptr ? "" : name);
}

}  // namespace

extern "C" {

std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t room);

int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const brzo::test::Fault fault = target().check({data, size});
  if (fault.empty()) return 0;
  std::fprintf(stderr, "fault: %s\n", fault.c_str());
  std::abort();
}

// Some inputs are made afresh, so no corpus is needed to start from.
std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t room, unsigned seed) {
  brzo::test::Random random(seed);
  if (random.percent(95)) return LLVMFuzzerMutate(data, size, room);
  return target().generate(random).copy(data, room);
}
}
