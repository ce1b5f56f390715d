// The fuzz targets without a fuzzer: on the inputs kept in fuzz/, and on seeded damaged ones.
#include "support/fuzz.hpp"

#include <filesystem>

#include "support/check.hpp"

namespace brzo::test {
namespace {

void try_target(std::string_view name, std::size_t trials) {
  const FuzzTarget& target = fuzz_target(name);
  const std::string kept = "fuzz/" + std::string(name);
  std::error_code none_kept;
  for (const auto& file :
       std::filesystem::directory_iterator(BRZO_TESTS_DIR "/" + kept, none_kept)) {
    const std::string path = kept + "/" + file.path().filename().string();
    CHECK_MESSAGE(target.check(read_file(path).value()) == "", path);
  }
  run_trials(trials, [&](Random& random) {
    const std::string whole = target.generate(random);
    Fault fault;
    for (int round = 0; round < 10 && fault.empty(); ++round) {
      std::string input = whole;
      char& byte = input[random.below(input.size())];
      const auto any = static_cast<int>(random.below(256));
      byte = static_cast<char>(random.pick({0, 0xFF, byte + 1, byte - 1, any}));
      fault = target.check(input);
    }
    return fault;
  });
}

TEST_CASE("a damaged pattern gives an error, or prints as it parsed") { try_target("parse", 300); }

TEST_CASE("a damaged pattern that parses has the oracle's answers") { try_target("match", 80); }

TEST_CASE("a crafted file is refused, or is safe to search with") { try_target("load", 150); }

}  // namespace
}  // namespace brzo::test
