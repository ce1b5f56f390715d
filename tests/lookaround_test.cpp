// Lookarounds and atomic groups in each kind of call, at their limits, and on texts long enough
// that a search changes its method.
#include "support/check.hpp"

namespace brzo::test {
namespace {

constexpr Options boolean{.syntax = Syntax::boolean};

std::vector<Match> found(std::string_view pattern, std::string_view text,
                         const Options& options = {}) {
  return collect(Regex(pattern, options).find_all(text));
}

TEST_CASE("a lookaround sees before the start of a search, and with within_line only the line") {
  CHECK(Regex("(?<=ab)c").find("abc", 2) == Match{2, 3, 0});
  CHECK(Regex("(?<=ab)c(?=de)").match_at("abcde", 2) == Match{2, 3, 0});
  CHECK(found("(?s)a(?=.*z)", "a\naz").size() == 2);
  CHECK(found("(?s)a(?=.*z)", "a\naz", {.within_line = true}) == std::vector<Match>{{2, 3, 0}});
}

TEST_CASE("a lookahead may pass a lookbehind at each character that it reads") {
  CHECK(found("a(?=(?:(?<!za)a)*$)", "aaaa").size() == 4);
}

TEST_CASE("a possessive loop may have very many empty paths") {
  CHECK(found(R"((?:(?:\b|a|$|){3}(?:^|$|){40})*+b)", "ab") ==
        collect(Oracle(R"((?:(?:\b|a|$|){3}(?:^|$|){40})*+b)").find_all("ab")));
  CHECK(Regex("((((?!)|){6}){4})*+").full_match(""));
}

TEST_CASE("a group in a lookahead is unset if another branch has the match") {
  const Case subject{
      {"(?=())|."}, {.match_kind = MatchKind::leftmost_longest}, "b", {.no_table_fits = true}};
  CHECK(check_every_call(subject) == "");
}

TEST_CASE("the lookarounds of a rule see all that a stream of replacements has been fed") {
  const Regex regex = Case{{"((?<=x.*))y|y"}, {}, "", {.no_table_fits = true}}.compile();
  StreamReplace replace(
      regex, [](const Captures& groups, std::string_view) { return groups[1] ? "1" : "0"; });
  CHECK(streamed(replace, "yxyyyyyyyyy", {1}) == "0x111111111");
}

TEST_CASE("a rule with lookaheads is proved equivalent to one with & and ~") {
  const auto parse = [](std::string_view pattern) { return Expression::parse(pattern, boolean); };
  const Expression looking = Expression::parse(R"((?=.*\d)(?!.*pw).{8,})");
  CHECK(equivalent(looking, parse(R"(.*\d.*&~(.*pw.*)&.{8,})")).yes);
  CHECK_FALSE(equivalent(looking, parse(R"(.*\d.*&.{8,})")).yes);
  CHECK(equivalent(parse("[ab]*(?<=ab)"), parse("[ab]*ab")).yes);
  CHECK(equivalent(parse("(?>a|ab)c"), parse("ac")).yes);
}

TEST_CASE("a token's lookahead is trailing context") {
  const Tokenizer lexer({{"call", R"([a-z]+(?= *\())"}, {"name", "[a-z]+"}, {"other", "."}});
  std::vector<std::size_t> rules;
  for (const Match& token : lexer.tokens("f (x)")) rules.push_back(token.pattern);
  CHECK(rules == std::vector<std::size_t>{0, 2, 2, 1, 2});
}

TEST_CASE("a match in a stream waits only for what its lookahead needs") {
  StreamSearch search(Regex(R"(\d+(?=\s*px))"));
  CHECK(search.feed("12  p").empty());
  CHECK(search.feed("x").size() == 1);
  CHECK(search.feed(" 3 e ").empty());
  CHECK(search.settled() > 8);
}

TEST_CASE("only a group in a lookaround of unbounded length gets a warning") {
  for (const std::string_view pattern :
       {"(?=(a{1,9}))", "(a+)(?=b+)", "(?!(a+))", "(?=(a)(?=.*z))"})
    CHECK_MESSAGE(Regex(pattern).warnings().empty(), pattern);
}

TEST_CASE("& and ~ may stand in a lookaround, but not in an atomic group") {
  CHECK(found(R"((?=\w+&~(if))\b\w\w)", "if", boolean).size() == 1);
  CHECK(found("(?>(?=a.&.b).)b", "ab", boolean).size() == 1);
  for (const auto& [pattern, offset] :
       {std::pair{"x(?>a&.)", 1U}, {"~(a)*+", 4U}, {"(b|(a&.))++", 9U}}) {
    const Error error = error_of([&, written = pattern] { Regex(written, boolean); });
    CHECK(error.kind() == Error::Kind::unsupported);
    CHECK(error.offset() == offset);
  }
}

TEST_CASE("lookarounds and atomic groups have limits, which the error names") {
  const auto refusal = [](const std::string& pattern) {
    Error error = error_of([&] { Regex{pattern}; });
    CHECK(error.kind() == Error::Kind::too_large);
    return error;
  };
  CHECK(Regex(repeated("(?=a", 32) + repeated(")", 32)).contains(repeated("a", 32)));
  CHECK(says(refusal(repeated("(?=a", 33) + repeated(")", 33)), "32 nested lookarounds"));
  CHECK(says(refusal(repeated("(?!ab).", 10'001)), "10000 lookarounds"));
  CHECK(says(refusal("(?>(?:a|ab){50000}c)"), "atomic groups"));
}

// A pattern over two letters, in which most operators are lookarounds, atomic groups and repeats.
std::string tangle(Random& random, std::size_t size, bool is_boolean) {
  if (size <= 1)
    return random.pick({"a", "a", "b", "b", ".", ".", ".*", "a*", "^", "$", "\\b", "ab", ""});
  if (random.percent(45)) {
    const std::size_t first = random.between(1, size - 1);
    const std::string left = tangle(random, first, is_boolean);
    const std::string right = tangle(random, size - first, is_boolean);
    if (random.percent(70)) return left + right;
    return "(?:" + left + (is_boolean && random.percent(50) ? "&" : "|") + right + ")";
  }
  const std::string_view form = random.pick<std::string_view>(
      {"(?=#)", "(?=#)", "(?!#)", "(?<=#)", "(?<!#)", "(#)", "(?:#)*", "(?:#)+", "(?:#){1,2}",
       is_boolean ? "~(#)" : "(?>#)", is_boolean ? "(#)" : "(?:#)*+",
       is_boolean ? "(?:#)?" : "(?:#)*?"});
  return std::string(form).replace(form.find('#'), 1, tangle(random, size - 1, is_boolean));
}

TEST_CASE("tangles of lookarounds have the right answers, in a stream and as a DFA too") {
  const auto generate = [](Random& random) {
    Case subject{.options = random.percent(15) ? boolean : Options{}};
    if (random.percent(15)) subject.options.match_kind = MatchKind::leftmost_longest;
    subject.patterns.resize(random.pick({1, 1, 1, 2}));
    for (std::string& pattern : subject.patterns)
      pattern = tangle(random, random.between(3, 12), subject.options.syntax == Syntax::boolean);
    if (random.percent(50)) retune(random, subject);
    for (std::size_t size = random.pick({3, 6, 12, 90}); size > 0; --size)
      subject.text += random.pick({"a", "a", "a", "b", "b", " ", "\n"});
    return subject;
  };
  check_property(2000, generate, [](const Case& subject) {
    const std::optional<Answers> answers = oracle_answers(subject);
    const std::optional<Regex> regex = within_limits([&] { return subject.compile(); });
    if (!answers || !regex) return Fault();
    StreamSearch search(*regex);
    const bool is_whole =
        IncrementalMatch(*regex).feed(subject.text) == IncrementalMatch::Status::matches;
    return difference(*regex, subject.text, *answers) +
           unless_equal("an incremental match", is_whole, answers->full_match) +
           unless_equal("a stream", streamed(search, subject.text, {1, 2, 30}),
                        matches_of(*answers));
  });
}

// Each way of testing takes over only after many tests.
TEST_CASE("patterns that ask at most places have the right answers on long texts") {
  constexpr std::string_view patterns[] = {
      "a(?=(?:ab|b)+c)",           R"(\w(?=(?:\w{3})+\b))",
      R"((?<!\bab )\w+)",          "(?<=[ab]{2}é?)[^a]",
      "(?<=a[^a]{40})(b)",         R"((?m) (?=(?:[^c\n]*c[^c\n]*c)*[^c\n]*$))",
      "(?s)a(?=[^c]*cb)",          "(?=(a[ab]+))",
      "(?=(a)(b|c)*a)ab",          R"((?s)(?<!c.*)(a)(?!.*\n\n))",
      "a(?=b(?<!aab)[^c]*c)|b++a", "(?s)(?<=^(?:(?!.{0,9}cc).)*)a",
      "(?s)b(?<=c(?:..)*)",        R"(\s+(?!\S)|\s*\n|\w+(?:ab)?)"};
  const auto generate = [&](Random& random) {
    Case subject{.patterns = {std::string(random.pick(patterns))}};
    if (random.percent(50)) retune(random, subject);
    const std::size_t rarity = random.pick({4, 30, 1000});
    for (std::size_t size = random.pick({300, 3000, 20'000}); subject.text.size() < size;) {
      subject.text += random.below(rarity) == 0 ? random.pick({"c", "\n", "é"})
                                                : random.pick({"a", "b", "ab", " "});
    }
    return subject;
  };
  check_property(
      120, generate,
      [](const Case& subject) {
        const Regex regex = subject.compile();
        const Answers answers = right_answers(subject);
        StreamSearch search(regex);
        return difference(regex, subject.text, answers) +
               unless_equal("a stream", streamed(search, subject.text, {900, 1, 70}),
                            matches_of(answers));
      },
      40);
}

}  // namespace
}  // namespace brzo::test
