// Seeded trials, and small helpers for tests.
#include "support/check.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iterator>

namespace brzo::test {
namespace {

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* const text = std::getenv(name);
  if (text == nullptr) return otherwise;
  const std::string digits = text;
  const bool is_number = !digits.empty() && digits.find_first_not_of("0123456789") == digits.npos;
  REQUIRE_MESSAGE(is_number, std::string(name), " must be a whole number");
  return std::stoull(digits);
}

}  // namespace

void run_trials(std::size_t count, const std::function<Fault(Random&)>& trial,
                std::size_t percent_unjudged) {
  using Clock = std::chrono::steady_clock;
  const std::uint64_t first = setting("BRZO_TEST_SEED", 1);
  const std::uint64_t seconds = setting("BRZO_TEST_SECONDS", 0);
  count = std::max<std::size_t>(count * setting("BRZO_TEST_PERCENT", 100) / 100, 1);
  const auto deadline = Clock::now() + std::chrono::seconds(seconds);
  std::uint64_t done = 0;
  for (; seconds > 0 ? Clock::now() < deadline : done < count; ++done) {
    INFO("BRZO_TEST_SEED=", first + done);
    Random random(first + done);
    const Fault fault = trial(random);
    REQUIRE_MESSAGE(fault.empty(), fault);
  }
  CHECK(check_share_of_oracle(percent_unjudged) == "");
  if (seconds > 0) MESSAGE(done, " trials from seed ", first, " found no fault");
}

void check_property(std::size_t count, const std::function<Case(Random&)>& generate,
                    const Property& property, std::size_t percent_unjudged) {
  run_trials(
      count,
      [&](Random& random) {
        const Case subject = generate(random);
        INFO(describe(subject).substr(0, 1000));  // Shown if the trial crashes.
        const Fault fault = fault_of(subject, property);
        // About one random pattern in 300,000 has nested counts in an atomic group that pass a
        // limit.
        const bool is_too_large = fault.starts_with("threw: this is past the limit") &&
                                  fault.find("atomic groups") != Fault::npos;
        if (fault.empty() || is_too_large) return Fault();
        const Case smallest = shrink(subject, property);
        const Fault smaller_fault = fault_of(smallest, property);
        return describe(smallest) + ": " + (smaller_fault.empty() ? fault : smaller_fault);
      },
      percent_unjudged);
}

Error error_of(const std::function<void()>& action) {
  std::optional<Error> thrown;
  try {
    action();
  } catch (const Error& error) {
    thrown = error;
  }
  REQUIRE_MESSAGE(thrown.has_value(), "no Error was thrown");
  return *thrown;
}

bool says(const std::exception& error, std::string_view words) {
  return std::string_view(error.what()).find(words) != std::string_view::npos;
}

std::string repeated(std::string_view piece, std::size_t times) {
  std::string out;
  out.reserve(piece.size() * times);
  for (; times > 0; --times) out += piece;
  return out;
}

std::optional<std::string> read_file(const std::string& path) {
  std::ifstream file(BRZO_TESTS_DIR "/" + path, std::ios::binary);
  if (!file) return std::nullopt;
  return std::string(std::istreambuf_iterator<char>(file), {});
}

}  // namespace brzo::test
