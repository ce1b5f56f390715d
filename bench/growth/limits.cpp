// Outsize patterns. Each must give an answer or an error, under caps on time, memory and stack.
#include <iostream>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

constexpr Caps caps{.seconds = 5, .bytes = 700'000'000, .stack_bytes = 256 << 10};
constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";

// The text either is one match, or holds none.
struct Problem {
  std::string pattern, text;
  bool matches;
};

struct Case {
  std::string name;
  // Called in the child, so that its memory counts there alone.
  std::function<Problem()> make_problem;
  bool must_answer = false;
};

Problem nested_groups(std::size_t depth) {
  return {std::string(depth, '(') + 'a' + std::string(depth, ')'), "a", true};
}

Problem literal(std::size_t length) {
  const std::string text = random_text(letters, length);
  return {text, text, true};
}

Problem alternatives(std::size_t count) {
  std::vector<std::string> words;
  for (unsigned i = 1; i <= count; ++i) words.push_back(random_text(letters, 6 + i % 7, i));
  return {join(words, "|"), words.back(), true};
}

std::vector<Case> cases(const Settings& settings) {
  const auto fixed = [](const Problem& problem) { return [problem] { return problem; }; };
  const auto optionals = [&] {
    return Problem{repeated("a?b?", settings.scaled(20'000)), repeated("ab", 100), true};
  };
  return {
      {"200,000 nested groups", [&] { return nested_groups(settings.scaled(200'000)); }},
      {"`(((a{1000}){1000}){1000}){1000}`",
       fixed({"(((a{1000}){1000}){1000}){1000}", std::string(1000, 'a'), false})},
      {"a 500 KB literal", [&] { return literal(settings.scaled(500'000)); }, true},
      {"`a?b?` 20,000 times", optionals},
      {"100,000 alternative words", [&] { return alternatives(settings.scaled(100'000)); }, true},
      {"a 64 MB pattern", [&] { return literal(settings.scaled(64'000'000)); }},
      {R"(`(?i)[\w\p{S}]{1,5000}x`)",
       fixed({R"((?i)[\w\p{S}]{1,5000}x)", repeated("é+", settings.scaled(1000)) + 'X', true})},
      {"a count of twenty digits", fixed({"a{99999999999999999999}", "a", false})},
  };
}

// Prints what came of it, and returns the exit status.
int attempt(const Case& row, const Settings& settings) {
  const auto [pattern, text, matches] = row.make_problem();
  try {
    const Regex regex = settings.compile(pattern);
    const bool right = regex.full_match(text) == matches && regex.count(text) == (matches ? 1 : 0);
    std::cout << (right ? "the right answer" : "a wrong answer");
    return right ? 0 : 1;
  } catch (const Error& error) {
    std::cout << error.what();
    return row.must_answer || error.kind() != Error::Kind::too_large ? 1 : 0;
  }
}

}  // namespace

bool limits(const Settings& settings) {
  const auto rows = settings.choose(cases(settings), &Case::name);
  print_heading("Limits",
                "Each pattern is compiled, matched and searched for, in a process that has 5 s, "
                "700 MB of address space and a 256 KB stack." +
                    std::string(settings.small ? " The sizes are cut to a hundredth." : ""));
  const Table table({Table::label("Pattern", 33), {"Time"}, {"Peak"}, Table::label("Result", 48)});
  bool right = true;
  for (const Case& row : rows) {
    const Outcome outcome = run_in_child([&] { return attempt(row, settings); }, caps);
    right &= table.add_checked(outcome.succeeded(),
                               {row.name, duration(outcome.seconds), size(outcome.peak_bytes),
                                outcome.output.empty() ? outcome.describe() : outcome.output});
  }
  return right;
}

}  // namespace brzo::bench
