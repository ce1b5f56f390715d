// Each engine, on random patterns made to reach it, against the oracle or the plain loop.
#include <algorithm>
#include <map>

#include "api/shared_regex.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
using plan::Engine;

Engine main_engine(const Regex& regex) { return detail::Access::shared(regex)->plan().main; }

TEST_CASE("the planner picks the engine that suits a pattern") {
  const std::map<std::string, Engine> wanted{
      {"Holmes|Watson", Engine::literal},    {"={40}>", Engine::long_literal},
      {R"([\w-]{48,300})", Engine::counter}, {R"(^(\w+): )", Engine::from_start},
      {R"(\w+$)", Engine::from_end},         {R"(\w+@\w+)", Engine::search_table},
      {"(?s)t.{34}Holmes", Engine::masks},
  };
  for (const auto& [pattern, engine] : wanted)
    CHECK_MESSAGE(main_engine(Regex(pattern)) == engine, pattern);
  std::vector<std::string> words(3000, "word");
  for (std::size_t at = 0; at < words.size(); ++at) words[at] += std::to_string(7919 * at);
  std::vector<std::string> rules(words.begin(), words.begin() + 30);
  for (std::string& rule : rules) rule += ".{0,50}=";
  CHECK(main_engine(Regex::many(words)) == Engine::literal_list);
  CHECK(main_engine(Regex::many(rules)) == Engine::rules);
}

TEST_CASE("counts around the size of a word have the right answers") {
  const auto generate = [](Random& random) {
    Case subject{.options = options_with_counts(random)};
    PatternWriter writer(random, subject.options);
    subject.patterns.resize(random.pick({1, 1, 1, 1, 2, 3}));
    for (std::string& pattern : subject.patterns) pattern = writer.counted();
    if (random.percent(50)) retune(random, subject);
    subject.text = random_text(random, subject, random.pick({100, 600, 3000}));
    return subject;
  };
  check_property(400, generate, check_every_call);
}

TEST_CASE("a search whose lazy DFA keeps filling cells goes on with the NFA") {
  const auto generate = [](Random& random) {
    Case subject = random_case(random, random_options(random), random.pick({40, 700}));
    subject.tuning = plan::Tuning::plain();
    subject.tuning.nfa = subject.tuning.no_table_fits = true;
    subject.tuning.shrink = random.pick({10, 12, 14});
    subject.options.table_bytes = random.pick({0, 600, 4000});
    return subject;
  };
  check_property(400, generate, check_every_call);
}

TEST_CASE("a long pattern tries a lazy DFA, and changes to masks if that keeps filling cells") {
  std::string pattern = "(a.{20}b)(?:";
  for (char letter = 'c'; letter <= 'z'; ++letter) pattern += std::string(12, letter) + "|";
  pattern += "(.))";
  CHECK(main_engine(Regex(pattern)) == Engine::search_table);
  const auto generate = [&](Random& random) {
    Case subject{.patterns = {pattern},
                 .options = {.table_bytes = random.pick({30'000U, 1U << 24})},
                 .tuning = {.shrink = 8}};
    while (subject.text.size() < 3000) subject.text += random.pick({"a", "b", "cccccc"});
    return subject;
  };
  check_property(4, generate, check_every_call);
}

TEST_CASE("a long count of one class passes over runs that are too short") {
  const Regex regex("[a-z]{48,50}");
  const std::string text = repeated(" " + std::string(47, 'a'), 3) + "aa";
  CHECK(collect(regex.find_all(text)) == std::vector<Match>{{97, 146, 0}});
}

TEST_CASE("a long string is found among near misses of itself") {
  const auto generate = [](Random& random) {
    std::string literal;
    while (literal.size() < 33 || random.percent(60)) {
      literal += repeated(random.pick({"a", "a", "ab", "q"}), 1 + random.skewed(60));
    }
    Case subject{.patterns = {literal}};
    subject.text = random_text(random, subject, random.below(2000));
    return subject;
  };
  check_property(100, generate, check_every_call);
}

TEST_CASE("sets of rules have the right answers") {
  check_property(
      60, [](Random& random) { return rule_set(random, random.between(8, 19)); }, check_every_call,
      50);
  check_property(
      4, [](Random& random) { return rule_set(random, random.between(100, 300)); },
      check_every_call);
}

TEST_CASE("captures_of gives what the pattern would give alone") {
  const auto generate = [](Random& random) {
    Case subject =
        random.percent(30) ? rule_set(random, 12) : random_case(random, random_options(random), 60);
    retune(random, subject);
    return subject;
  };
  check_property(150, generate, [](const Case& subject) {
    const Regex regex = subject.compile();
    Fault fault;
    for (std::size_t number = 0; number < subject.patterns.size() && fault.empty(); ++number) {
      const Answers alone =
          right_answers({{subject.patterns[number]}, subject.options, subject.text});
      std::optional<Groups> wanted;
      if (!alone.matches.empty()) wanted = {number, alone.matches[0].spans};
      fault =
          unless_equal("captures_of", groups_of(regex.captures_of(number, subject.text)), wanted);
    }
    return fault;
  });
}

TEST_CASE("captures_of knows its pattern's names, and refuses a number past the list") {
  const std::vector<std::string> rules{R"((?<word>\w+))", R"(v(?<major>\d+))"};
  const Regex regex = Regex::many(rules);
  CHECK((*regex.captures_of(1, "a v12"))["major"] == Span{3, 5});
  CHECK_FALSE((*regex.captures_of(1, "a v12"))["word"].has_value());
  CHECK_THROWS_AS(regex.captures_of(2, "a v12"), std::out_of_range);
}

TEST_CASE("deeply nested loops have their groups") {
  const std::size_t depth = 240;
  const Regex regex(repeated("(a|", depth) + "b" + repeated(")*", depth));
  const std::optional<Captures> found = regex.captures(repeated("ab", 50));
  REQUIRE(found.has_value());
  CHECK((*found)[0] == Span{0, 100});
  CHECK((*found)[1] == Span{100, 100});
}

}  // namespace
}  // namespace brzo::test
