// The cases in conformance/, and other people's in ../shared, under every configuration.
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/check.hpp"

namespace brzo::test {
namespace {
using Json = nlohmann::json;

std::size_t test_percent() {
  const char* const percent = std::getenv("BRZO_TEST_PERCENT");
  return percent == nullptr ? 100 : std::stoul(percent);
}

// The place of a name among those of an enumeration's values.
template <class Enum>
Enum value_named(const std::string& name, std::initializer_list<std::string_view> names) {
  const auto* found = std::ranges::find(names, name);
  REQUIRE_MESSAGE(found != names.end(), "unknown value ", name);
  return static_cast<Enum>(found - names.begin());
}

Case case_of(const Json& row) {
  Case subject{.text = row.value("text", "")};
  const Json& pattern = row.at("pattern");
  subject.patterns = pattern.is_array() ? pattern.get<std::vector<std::string>>()
                                        : std::vector{pattern.get<std::string>()};
  const std::string hex = row.value("text_hex", "");
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    subject.text += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
  }
  subject.options = {
      .syntax = value_named<Syntax>(row.value("syntax", "perl"),
                                    {"perl", "boolean", "textbook", "kleene"}),
      .match_kind = value_named<MatchKind>(row.value("match_kind", "leftmost_first"),
                                           {"leftmost_first", "leftmost_longest"}),
      .unicode = row.value("unicode", true),
      .case_insensitive = row.value("case_insensitive", false),
      .crlf = row.value("crlf", false),
      .within_line = row.value("within_line", false),
      .boundary = value_named<Boundary>(row.value("boundary", "none"), {"none", "word", "line"})};
  return subject;
}

std::vector<std::optional<Span>> spans_of(const Json& list) {
  std::vector<std::optional<Span>> spans;
  for (const Json& ends : list) {
    spans.push_back(ends.is_null() ? std::nullopt : std::optional(Span{ends.at(0), ends.at(1)}));
  }
  return spans;
}

template <class Compile>
void check_row(const Json& row, Compile compile) {
  const Case subject = case_of(row);
  INFO(row.value("name", row.value("source", "")), ": ", describe(subject));
  if (row.contains("error")) {
    CHECK(error_of([&] { compile(subject); }).kind() ==
          value_named<Error::Kind>(row.at("error"), {"syntax", "unsupported", "too_large"}));
    return;
  }
  REQUIRE((row.contains("full_match") || row.contains("first") || row.contains("all")));
  const auto engine = compile(subject);
  if (row.contains("full_match")) {
    CHECK(engine.full_match(subject.text) == row.at("full_match").get<bool>());
  }
  if (row.contains("first")) {
    CHECK(groups_of(engine.captures(subject.text)).value_or(Groups{}).spans ==
          spans_of(row.at("first")));
  }
  if (row.contains("all")) {
    std::vector<std::optional<Span>> all;
    for (const Match& match : engine.find_all(subject.text)) {
      all.emplace_back(Span{match.start, match.end});
    }
    CHECK(all == spans_of(row.at("all")));
  }
}

// Checks `percent` of the rows, evenly spread.
void check_lines(const std::string& lines, std::size_t percent,
                 const std::function<void(const Json&)>& check) {
  std::istringstream in(lines);
  std::size_t number = 0;
  for (std::string line; std::getline(in, line); ++number) {
    if (number * percent % 100 < percent) check(Json::parse(line));
  }
}

void for_each_row(const std::function<void(const Json&)>& check) {
  for (const std::string name : {"textbook", "pitfalls", "dialect"}) {
    check_lines(read_file("conformance/" + name + ".jsonl").value(), 100, check);
  }
  // The suites are large, so slow builds run a part of them, as they do of random trials.
  for (const auto& [name, percent] : {std::pair<std::string, std::size_t>{"public", 100},
                                      {"lookaround", 100},
                                      {"suites", test_percent()}}) {
    const std::string path = "../shared/conformance/" + name + ".jsonl";
    if (const auto lines = read_file("../" + path)) {
      check_lines(*lines, percent, check);
    } else {
      MESSAGE("skipped ", path, ", which is not there");
    }
  }
}

void check_rows(const std::function<Regex(const Case&)>& compile) {
  for_each_row([&](const Json& row) { check_row(row, compile); });
}

TEST_CASE("the oracle conforms") {
  std::size_t too_slow = 0;
  for_each_row([&](const Json& row) {
    if (!row.value("oracle", true)) return;
    // The suites' cases have no names, and do not say where backtracking takes too long.
    if (row.contains("name")) {
      return check_row(row,
                       [](const Case& one) { return Oracle::many(one.patterns, one.options); });
    }
    try {
      check_row(row,
                [](const Case& one) { return Oracle::many(one.patterns, one.options, 1'000'000); });
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::too_large) throw;
      ++too_slow;
    }
  });
  CHECK(too_slow <= 1);
}

TEST_CASE("a default Regex conforms") {
  check_rows([](const Case& each) {
    return each.patterns.size() == 1 ? Regex(each.patterns[0], each.options)
                                     : Regex::many(each.patterns, each.options);
  });
}

TEST_CASE("a Regex with its fast paths off conforms") {
  check_rows([](const Case& each) {
    return detail::compile_tuned(each.patterns, each.options, plan::Tuning::plain());
  });
}

TEST_CASE("a Regex with tiny tables conforms") {
  check_rows([](Case each) {
    each.options.table_bytes = 256;
    return each.compile();
  });
}

TEST_CASE("a saved and loaded Regex conforms") {
  check_rows([](const Case& each) { return Regex::load(each.compile().save()); });
}

TEST_CASE("every call agrees with the oracle on the conformance cases") {
  for_each_row([](const Json& row) {
    if (row.contains("error")) return;
    const Case subject = case_of(row);
    CHECK_MESSAGE(fault_of(subject, check_every_call) == "", describe(subject));
  });
}

}  // namespace
}  // namespace brzo::test
