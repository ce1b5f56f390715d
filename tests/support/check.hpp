// What tests add to doctest: running seeded trials, catching errors and showing values.
//
// BRZO_TEST_SEED sets the first seed. With BRZO_TEST_SECONDS, each random test runs for that long
// and not for its fixed number of trials. BRZO_TEST_PERCENT scales that number.
#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <optional>
#include <string>

#include "support/compare.hpp"
#include "support/generate.hpp"

namespace brzo::test {

// Each trial has a seed of its own. The first fault fails the test, with that seed. So does
// the oracle giving up on more than `percent_unjudged` of the cases.
void run_trials(std::size_t count, const std::function<Fault(Random&)>& trial,
                std::size_t percent_unjudged = 25);
// The same for a property of generated cases; the case that fails is shrunk.
void check_property(std::size_t count, const std::function<Case(Random&)>& generate,
                    const Property& property, std::size_t percent_unjudged = 25);

// The Error that `action` throws. The test fails if there is none.
Error error_of(const std::function<void()>& action);
// Whether the message of the error holds these words.
bool says(const std::exception& error, std::string_view words);

std::string repeated(std::string_view piece, std::size_t times);
// Nothing if it cannot be opened. The path starts at the tests' folder.
std::optional<std::string> read_file(const std::string& path);

}  // namespace brzo::test

namespace doctest {
template <class Value>
struct StringMaker<std::optional<Value>> {
  static String convert(const std::optional<Value>& value) {
    return brzo::test::show(value).c_str();
  }
};
template <class Value>
struct StringMaker<std::vector<Value>> {
  static String convert(const std::vector<Value>& value) { return brzo::test::show(value).c_str(); }
};
}  // namespace doctest
