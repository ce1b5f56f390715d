// Regex::warnings: which patterns get one, and where.
#include "support/check.hpp"

namespace brzo::test {
namespace {

constexpr Options longest{.match_kind = MatchKind::leftmost_longest};
constexpr Options boolean{.syntax = Syntax::boolean};
constexpr Options textbook{.syntax = Syntax::textbook};
constexpr Options kleene{.syntax = Syntax::kleene};

// As "pattern:offset" for each.
std::string places_of(const Regex& regex) {
  std::string out;
  for (const Regex::Warning& warning : regex.warnings()) {
    out += (out.empty() ? "" : " ") + show(warning.pattern) + ":" + show(warning.offset);
  }
  return out;
}

struct Suspect {
  std::string_view pattern, places, words;
  Options options{};
};

constexpr Suspect suspects[] = {
    {"a{,2}", "0:1", "{0,2}"},
    {"a{,}", "0:1", "{0,}"},
    {R"(a(?=(\w+)))", "0:1", "quadratic"},
    {"(?<=(a)b*)c{,2}", "0:0 0:11", "no longest length"},
    {"(?=a{,2}(b).*)", "0:0 0:4", "no longest length"},
    {"é{1, 2}", "0:2", "{1,2}"},
    {"(?x)a { 3 }", "0:6", "{3}"},
    {"(a){\t3 ,}", "0:3", "{3,}"},
    {"a{9, 1}b{,999999999999}", "0:1 0:8", "not a count"},
    {R"(\<cat\>)", "0:0 0:5", "start of a word"},
    {R"(cat\>)", "0:3", "end of a word", {.unicode = false}},
    {R"(\b{start}a\b{end-half})", "0:0 0:10", "boundary"},
    {R"(a\B{wb})", "0:1", "\\B alone"},
    {"[a-z&&[^aeiou]]", "0:4", "intersection"},
    {"[a&&b][c&&d]", "0:2 0:8", "intersection", boolean},
    {"[a-z--[aeiou]]", "0:4", "difference"},
    {"[+--]", "0:2", "difference"},
    {R"([\w--_])", "0:3", "difference"},
    {"[a[bc]]", "0:2", "inner class"},
    {"[^[]", "0:2", "inner class"},
    {"[[.]", "0:1", "inner class"},
    {"[[=a=]]", "0:1", "[=...=]"},
    {"[[.hyphen.]]", "0:1", "ends the class"},
    {"a.*?b+?c{1,2}?", "0:2 0:5 0:8", "lazy", longest},
    {"(?U)a*b*?", "0:5", "lazy", longest},
    {"(?>a*?)b*?", "0:8", "lazy", longest},
    {"a&&b", "0:1", "empty", boolean},
    {"&&&", "0:0", "empty", boolean},
    {"&a|b&", "0:0 0:4", "empty", boolean},
    {"(a&)(b&|c)", "0:2 0:6", "empty", boolean},
    {"(a&b)&(?i)", "0:5", "empty", boolean},
    {"a∪b∩c", "0:1 0:5", "union", textbook},
    {"λ+ϵ", "0:0 0:3", "empty string", kleene},
    {"~Σ∗·a", "0:1 0:3 0:6", "any character", textbook},
};

TEST_CASE("what other tools read differently gets a warning at its place") {
  for (const Suspect& each : suspects) {
    INFO(each.pattern);
    const Regex regex(each.pattern, each.options);
    REQUIRE(places_of(regex) == each.places);
    const std::string message = regex.warnings()[0].message;
    CHECK_MESSAGE(message.find(each.words) != std::string::npos, message);
    CHECK(places_of(Regex::load(regex.save())) == each.places);
  }
}

TEST_CASE("what all tools read alike gets none") {
  const std::pair<std::string_view, Options> plain[] = {
      {R"(a{1,2}b{}c{ }d{x}e{1 2}f{1,2,3}g{,)", {}},
      {R"({,2}|a\{,2}[{,2}])", {}},
      {R"(<a>\\<[\<\>]\Q\<a{,2}\E(?#\<))", {}},
      {"(?x)a # \\< [[ {,2}", {}},
      {R"(\b{2}\b{}\b{a b}\b\{start})", {}},
      {R"([a&b-][-a][\&&][\--/][\[][[:alpha:]][\Q[&&--\E]--&&)", {}},
      {"a*?∪λ", {}},
      {"a*b{2}?", longest},
      {"(?U)a*+(?>(b*)c)(?=d*e)", longest},
      {R"(\R&\X\Z)", boolean},
      {"a&(|b)&()|(c|)", boolean},
      {R"(\∪\λ ε ∅ \< [[)", textbook},
  };
  for (const auto& [pattern, options] : plain) {
    CHECK_MESSAGE(places_of(Regex(pattern, options)) == "", pattern);
  }
}

TEST_CASE("a warning names its pattern among many") {
  const std::vector<std::string> patterns{"a", R"(b\>)", "c", "d{,2}"};
  CHECK(places_of(Regex::many(patterns)) == "1:1 3:1");
}

TEST_CASE("an escaped text gets no warning") {
  for (const Suspect& each : suspects) {
    const Regex regex(escape(each.pattern, each.options.syntax), each.options);
    CHECK_MESSAGE(places_of(regex) == "", each.pattern);
    CHECK(regex.full_match(each.pattern));
  }
}

}  // namespace
}  // namespace brzo::test
