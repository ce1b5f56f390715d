// \G, \K, backreferences, conditionals and calls, and iteration with retries: in every call.
#include "support/check.hpp"

namespace brzo::test {
namespace {
using Matches = std::vector<Match>;

TEST_CASE("random patterns with the constructs have the oracle's answers in every call") {
  check_property(
      3000, [](Random& random) { return construct_case(random, 9); }, check_every_call);
}

TEST_CASE("so they have on longer texts, whichever engines take turns") {
  check_property(
      1000,
      [](Random& random) {
        Case subject = construct_case(random, random.pick({30, 150, 700}));
        retune(random, subject);
        return subject;
      },
      check_every_call);
}

TEST_CASE("a stream replaces as one text does, and a saved regex matches as it did") {
  const auto check = [](const Case& subject) {
    const Regex regex = subject.compile();
    const std::string format = regex.group_names().size() > 1 ? "<$1|$0>" : "<$0>";
    StreamReplace stream(regex, format);
    const std::string_view text = subject.text;
    return unless_equal("a stream", streamed(stream, text, {1, 1, 5, 2}),
                        regex.replace_all(text, format)) +
           difference(Regex::load(regex.save()), text, right_answers(subject));
  };
  check_property(
      700, [](Random& random) { return construct_case(random, 40); }, check);
}

TEST_CASE("whole matches, tables and expressions agree with the oracle") {
  const auto check = [](const Case& subject) {
    const Options& options = subject.options;
    const std::string& pattern = subject.patterns[0];
    const std::string& text = subject.text;
    const bool wanted = Oracle(pattern, options).full_match(text);
    const Regex regex(pattern, options);
    const Expression expression = Expression::parse(pattern, options);
    return unless_equal("full_captures", regex.full_captures(text).has_value(), wanted) +
           unless_equal("incrementally",
                        IncrementalMatch(regex).feed(text) == IncrementalMatch::Status::matches,
                        wanted) +
           unless_equal("an expression", expression.compile().full_match(text), wanted) +
           unless_equal("its complement", (~expression).compile().full_match(text),
                        Oracle(~expression).full_match(text));
  };
  check_property(
      700, [](Random& random) { return construct_case(random, 3); }, check);
}

TEST_CASE("\\G holds where the search began, and at the end of the last match") {
  const Regex regex(R"(\G\w+,)");
  CHECK(collect(regex.find_all("ab,c, d,")) == Matches{{0, 3, 0}, {3, 5, 0}});
  CHECK(collect(regex.find_all("ab,c, d,", 6)) == Matches{{6, 8, 0}});
  CHECK(regex.match_at("ab,c,", 1) == Match{1, 3, 0});
  CHECK(Regex(R"((?<=\G...))").split("abcdefgh") ==
        std::vector<std::string_view>{"abc", "def", "gh"});
  CHECK(Regex(R"(\G )", {.within_line = true}).replace_all("  a b\n c", "_") == "__a b\n_c");
}

TEST_CASE("\\K moves the start of a match, and not where the next search begins") {
  const Regex regex(R"(key=\K\w+)");
  CHECK(regex.replace_all("key=a key=bc", "***") == "key=*** key=***");
  CHECK(regex.match_at("key=a", 0) == Match{4, 5, 0});
  CHECK((*regex.full_captures("key=a"))[0] == Span{4, 5});
  CHECK(Regex::many({"x", R"(key=\K\w+)"}).captures_of(1, "x key=a")->operator[](0) == Span{6, 7});
  CHECK(collect(Regex(R"(a\K|b)").find_all("ab")) == Matches{{1, 1, 0}, {1, 2, 0}});
}

TEST_CASE("iterators are equal only at the same match, even if two matches have one span") {
  for (const std::string pattern : {R"(a\K|b)", R"(a\K|)", "|a"}) {
    const MatchRange range = Regex(pattern, {.syntax = Syntax::pcre2}).find_all("abaabababaabaaab");
    std::vector<MatchRange::iterator> places;
    for (auto at = range.begin(); at != range.end(); ++at) places.push_back(at);
    for (std::size_t at = 0; at < places.size(); ++at) {
      CHECK(std::ranges::count(places, places[at]) == 1);
      CHECK(std::next(range.begin(), static_cast<std::ptrdiff_t>(at)) == places[at]);
    }
  }
}

TEST_CASE("pcre2 and python look for a longer match after an empty one, and oniguruma does not") {
  for (const Syntax syntax : {Syntax::pcre2, Syntax::python}) {
    CHECK(collect(Regex("|a", {.syntax = syntax}).find_all("a")) ==
          Matches{{0, 0, 0}, {0, 1, 0}, {1, 1, 0}});
    CHECK(Regex("x*", {.syntax = syntax}).replace_all("axb", "-") == "-a--b-");
  }
  CHECK(Regex("x*", {.syntax = Syntax::oniguruma}).replace_all("axb", "-") == "-a-b-");
}

TEST_CASE("a stream gives a match of these as soon as it is certain") {
  for (const std::string pattern : {R"(\G\w+,)", R"(\w\K\w,)", R"((a)b,\1?+(?<=,)|cd,|ab,)"}) {
    StreamSearch search{Regex(pattern)};
    CHECK(search.feed("cd").empty());
    CHECK(search.feed(",").size() == 1);
    CHECK(search.settled() == 3);
  }
}

TEST_CASE("every token starts at the origin, and is reported from its \\K") {
  const Tokenizer tokenizer({{"never", R"((?!\G)a+)"}, {"word", R"(\Ga+)"}, {"tag", R"(#\Kb)"}});
  CHECK(collect(tokenizer.tokens("aa#ba")) == Matches{{0, 2, 1}, {3, 4, 2}, {4, 5, 1}});
  CHECK(tokenizer.next("aa#ba", 2) == Match{3, 4, 2});
  CHECK_THROWS_AS(collect(tokenizer.tokens("#b?")), TokenError);
}

TEST_CASE("a reference takes a group of 256 strings, and several take 4,096 combinations") {
  CHECK(Regex(R"((.)\1)", {.unicode = false}).find("abbc") == Match{1, 3, 0});
  CHECK(Regex(R"(([0-9a-f]{2})-\1)").contains("0a-0b-0b"));
  CHECK(Regex(R"((#{1,256})x\1$)").find("###x##") == Match{1, 6, 0});
  CHECK(Regex(R"((?i)<(textarea|blockquote)>.*</\1>)").contains("<TextArea></TEXTAREA>"));
  const Regex three(R"(([0-9a-f])([0-9a-f])([0-9a-f])\3\2\1)");
  CHECK(three.find("abcabc 1f22f1") == Match{7, 13, 0});
}

TEST_CASE("what is past a limit, or is not regular, is refused by name") {
  using enum Error::Kind;
  struct Refusal {
    std::string pattern;
    Error::Kind kind;
    std::string_view words;
  };
  std::string doubling = "(?<a0>xx)";
  for (int level = 1; level < 40; ++level) {
    const std::string call = "(?&a" + std::to_string(level - 1) + ")";
    doubling.append("(?<a")
        .append(std::to_string(level))
        .append(">")
        .append(call)
        .append(call)
        .append(")");
  }
  for (const auto& [pattern, kind, words] :
       std::vector<Refusal>{{R"((\w+) \1)", unsupported, "256 strings"},
                            {R"((#{0,256})\1)", unsupported, "256 strings"},
                            {R"(([a-q])([a-q])([a-q])\1\2\3)", unsupported, "4,096"},
                            {R"((?:\1|(a))+)", unsupported, "earlier round"},
                            {R"((a|ab)+\1)", unsupported, "loop"},
                            {R"((?<=(a|bc)d)\1)", unsupported, "varying length"},
                            {R"(\((?:a|(?R))\))", unsupported, "recursion"},
                            {R"((a(?2))(b(?1)?))", unsupported, "recursion"},
                            {R"((?<=\G.*)a)", unsupported, "unbounded"},
                            {R"((?<=\G.{256})a)", too_large, "255"},
                            {R"((?=a\K))", unsupported, "\\K"},
                            {R"((a\K)(?=(?1)))", unsupported, "\\K"},
                            {R"((a)\2)", syntax, "no group"},
                            {R"(\k<b>(?<a>a))", syntax, "no group named b"},
                            {R"((a)(?(1)b|c|d))", syntax, "two branches"},
                            {doubling, too_large, "calls"}}) {
    INFO(pattern);
    const Error error = error_of([&, &pattern = pattern] { const Regex regex(pattern); });
    CHECK(error.kind() == kind);
    CHECK_MESSAGE(says(error, words), std::string(error.what()));
  }
}

TEST_CASE("in a list, a refusal names its pattern") {
  for (const std::string second : {R"((a+)\1)", R"((?<=\G.*)a)"}) {
    CHECK(error_of([&] { Regex::many({std::string("a"), second}); }).pattern() == 1);
    CHECK(!error_of([&] { const Regex alone(second); }).pattern());
  }
}

TEST_CASE("an anchor that allows a last newline is still searched from the end") {
  for (const Syntax syntax : {Syntax::pcre2, Syntax::python}) {
    const Regex regex(R"(\w+\s*$)", {.syntax = syntax});
    CHECK(regex.plan().starts_with("strategy: from the end"));
    CHECK(regex.find("ab cd\n") == Match{3, 6, 0});
    CHECK(Regex(R"(\w+\s*?$)", {.syntax = syntax}).find("ab cd\n") == Match{3, 5, 0});
    CHECK(collect(Regex("$", {.syntax = syntax}).find_all("a\n")) == Matches{{1, 1, 0}, {2, 2, 0}});
  }
}

TEST_CASE("an expression keeps the language of each construct") {
  const auto same = [](std::string_view one, std::string_view other) {
    return equivalent(Expression::parse(one), Expression::parse(other));
  };
  CHECK(same(R"((["'])a\1)", R"("a"|'a')"));
  CHECK(same(R"(\Ga\Kb)", "ab"));
  CHECK(!same(R"((a|b)(?1))", R"((a|b)\1)"));
  CHECK(Expression::parse(R"(\Ga\Kb)").compile().find("xab", 1) == Match{2, 3, 0});
  CHECK(says(error_of([] { Expression::parse(R"(\Ga)").reversed(); }), "\\G"));
}

TEST_CASE("an expression prints, and a text is escaped, in each dialect") {
  const Expression expression = Expression::parse(R"((?m)^(?<n>\w{2}?\v[&\x{80}-\x{FFFF}]*)\b$)");
  std::string signs = "é\u2028";
  for (char each = 0; each < 127; ++each) signs += each;
  for (const Syntax syntax : {Syntax::pcre2, Syntax::python, Syntax::oniguruma}) {
    CHECK(equivalent(Expression::parse(expression.to_string(syntax), {.syntax = syntax}),
                     expression));
    CHECK(Regex("(?x)" + escape(signs, syntax), {.syntax = syntax}).full_match(signs));
    CHECK(Regex(escape(signs, syntax), {.syntax = syntax, .unicode = false}).full_match(signs));
  }
}

}  // namespace
}  // namespace brzo::test
