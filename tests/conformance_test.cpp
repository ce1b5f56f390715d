// The cases in conformance/, and other people's in ../shared, under every configuration.
#include <cstdlib>
#include <sstream>

#include "outside_file.hpp"
#include "support/check.hpp"
#include "support/rows.hpp"

namespace brzo::test {
namespace {

std::size_t test_percent() {
  const char* const percent = std::getenv("BRZO_TEST_PERCENT");
  return percent == nullptr ? 100 : std::stoul(percent);
}

template <class Compile>
void check_row(const Json& row, Compile compile) {
  const Case subject = case_of(row);
  INFO(row.value("name", row.value("source", "")), ": ", describe(subject));
  if (const std::optional<Error::Kind> kind = error_of_row(row)) {
    CHECK(error_of([&] { compile(subject); }).kind() == *kind);
  } else {
    CHECK(difference(compile(subject), row) == "");
  }
}

using Rows = std::vector<Json>;

// Takes `percent` of the rows, evenly spread.
Rows rows_of(const std::string& lines, std::size_t percent = 100) {
  Rows rows;
  std::istringstream in(lines);
  std::size_t number = 0;
  for (std::string line; std::getline(in, line); ++number) {
    if (number * percent % 100 < percent) rows.push_back(Json::parse(line));
  }
  return rows;
}

void check_rows(const Rows& rows, const std::function<Regex(const Case&)>& compile) {
  for (const Json& row : rows) check_row(row, compile);
}

// Returns how many rows the oracle gave up on.
std::size_t check_oracle(const Rows& rows) {
  std::size_t too_slow = 0;
  for (const Json& row : rows) {
    if (!row.value("oracle", true)) continue;
    // The suites' cases have no names, and do not say where backtracking takes too long.
    if (row.contains("name")) {
      check_row(row, [](const Case& one) { return Oracle::many(one.patterns, one.options); });
      continue;
    }
    try {
      check_row(row,
                [](const Case& one) { return Oracle::many(one.patterns, one.options, 1'000'000); });
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::too_large) throw;
      ++too_slow;
    }
  }
  return too_slow;
}

void check_every_engine(const Rows& rows, std::size_t most_too_slow = 0) {
  SUBCASE("the oracle") { CHECK(check_oracle(rows) <= most_too_slow); }
  SUBCASE("a default Regex") {
    check_rows(rows, [](const Case& each) {
      return each.patterns.size() == 1 ? Regex(each.patterns[0], each.options)
                                       : Regex::many(each.patterns, each.options);
    });
  }
  SUBCASE("a Regex with its fast paths off") {
    check_rows(rows, [](const Case& each) {
      return detail::compile_tuned(each.patterns, each.options, plan::Tuning::plain());
    });
  }
  SUBCASE("a Regex with tiny tables") {
    check_rows(rows, [](Case each) {
      each.options.table_bytes = 256;
      return each.compile();
    });
  }
  SUBCASE("a saved and loaded Regex") {
    check_rows(rows, [](const Case& each) { return Regex::load(each.compile().save()); });
  }
  SUBCASE("every call, against the oracle") {
    for (const Json& row : rows) {
      if (row.contains("error")) continue;
      const Case subject = case_of(row);
      CHECK_MESSAGE(fault_of(subject, check_every_call) == "", describe(subject));
    }
  }
}

TEST_CASE("every engine conforms to the cases in this repository") {
  std::string lines;
  for (const std::string name : {"textbook", "pitfalls", "perl", "dialects"}) {
    lines += read_file("conformance/" + name + ".jsonl").value();
  }
  check_every_engine(rows_of(lines));
}

constexpr OutsideFile public_cases{BRZO_TESTS_DIR "/../../shared/conformance/public.jsonl"};
constexpr OutsideFile lookaround_cases{BRZO_TESTS_DIR "/../../shared/conformance/lookaround.jsonl"};
constexpr OutsideFile suites{BRZO_TESTS_DIR "/../../shared/conformance/suites.jsonl"};

TEST_CASE("every engine conforms to public.jsonl" * public_cases) {
  check_every_engine(rows_of(public_cases.text()));
}

TEST_CASE("every engine conforms to lookaround.jsonl" * lookaround_cases) {
  check_every_engine(rows_of(lookaround_cases.text()));
}

// The suites are large, so slow builds run a part of them, as they do of random trials.
TEST_CASE("every engine conforms to suites.jsonl" * suites) {
  check_every_engine(rows_of(suites.text(), test_percent()), 1);
}

}  // namespace
}  // namespace brzo::test
