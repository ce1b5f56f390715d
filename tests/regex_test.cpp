// Regex as a user meets it: ranges, names, replacing, splitting, lists of patterns and table
// limits.
#include <algorithm>
#include <ranges>

#include "support/check.hpp"

namespace brzo::test {
namespace {
using Patterns = std::vector<std::string>;
using Pieces = std::vector<std::string_view>;

static_assert(std::ranges::input_range<MatchRange> && std::ranges::input_range<CapturesRange>);
static_assert(std::ranges::viewable_range<MatchRange>);

// How many of the calls whose result points into the text take this kind of text.
template <class Text>
constexpr int borrowing_calls = requires(Regex regex) {
  regex.find_all(std::declval<Text>());
} + requires(Regex regex) { regex.captures_all(std::declval<Text>()); } + requires(Regex regex) {
  regex.split(std::declval<Text>());
} + requires(Tokenizer rules) { rules.tokens(std::declval<Text>()); } + requires(Match match) {
  match.in(std::declval<Text>());
} + requires(Span span) { span.in(std::declval<Text>()); };
static_assert(borrowing_calls<std::string> == 0 && borrowing_calls<const std::string> == 0);
static_assert(borrowing_calls<std::string&> == 6 && borrowing_calls<const std::string&> == 6);
static_assert(borrowing_calls<std::string_view> == 6 && borrowing_calls<const char*> == 6);

TEST_CASE("a range outlives its Regex, and can be walked again") {
  const std::string text = repeated("ab 12 ", 100);
  const MatchRange numbers = Regex("\\d+").find_all(text);
  CHECK(std::ranges::distance(numbers) == 100);
  CHECK(std::ranges::all_of(numbers, [&](const Match& match) { return match.in(text) == "12"; }));
  std::string letters;
  for (const Captures& groups : Regex("(?<x>[a-z])\\d").captures_all("a1 b c2")) {
    letters += groups["x"]->in("a1 b c2");
  }
  CHECK(letters == "ac");
}

TEST_CASE("two iterators over one Regex do not disturb each other") {
  const Regex regex("[ab]*a[ab]{12}c", {.table_bytes = 2000});
  const std::string text = repeated("babbabaababbaac bbaaabbbababbabc ", 50);
  const MatchRange range = regex.find_all(text);
  auto second = range.begin();
  for (const Match& match : range) {
    REQUIRE(regex.find(text, match.start) == match);
    REQUIRE(*second == match);
    ++second;
  }
  CHECK(second == range.end());
  CHECK(regex.count(text) == Oracle("[ab]*a[ab]{12}c").find_all(text).size());
}

TEST_CASE("a Regex that was moved from still works") {
  Regex first("a+");
  const Regex second = std::move(first);  // NOLINT(performance-move-const-arg)
  CHECK(first.count("a aa") == 2);        // NOLINT(bugprone-use-after-move)
  CHECK(second.count("a aa") == 2);
}

TEST_CASE("groups are found by number and by name, also after the Regex is gone") {
  const Captures date =
      Regex("(?<year>\\d{4})-(?P<month>\\d\\d)(-\\d\\d)?").captures("in 2024-05").value();
  CHECK(date.size() == 4);
  CHECK(date[0] == Span{3, 10});
  CHECK(date["year"] == Span{3, 7});
  CHECK(date["month"] == date[2]);
  CHECK(date[3] == std::nullopt);
  CHECK(date[4] == std::nullopt);
  CHECK(date["day"] == std::nullopt);
  CHECK(date[""] == std::nullopt);
}

TEST_CASE("any number of groups capture") {
  for (const std::size_t groups : {15, 16, 17, 70, 300}) {
    CHECK(check_every_call({{repeated("(a|bb)", groups)}, {}, repeated("abb", groups)}) == "");
    CHECK(check_every_call({{repeated("(a)?", groups) + "b"}, {}, "aab b"}) == "");
  }
}

TEST_CASE("a format refers to groups by number and by name") {
  const Regex regex("(?<key>\\w+)=(\\d+)?");
  CHECK(regex.replace_all("a=1, b=", "$2:${key}") == "1:a, :b");
  CHECK(regex.replace_all("a=1", "${2}0 $$1 $0\\") == "10 $1 a=1\\");
  CHECK(regex.replace_first("a=1, b=2", "$1") == "a, b=2");
  CHECK(regex.replace_all("none", "$1") == "none");
  CHECK(Regex("x*").replace_all("éxa", "-") == "-é-a-");
}

TEST_CASE("a bad reference is an error, whether or not the text matches") {
  const Regex regex("(?<key>a)");
  for (const std::string format : {"$", "$x", "$2", "$10", "${2}", "${}", "${key", "${nonesuch}",
                                   "$18446744073709551617", "${-1}"}) {
    INFO(format);
    CHECK(error_of([&] { regex.replace_all("a", format); }).kind() == Error::Kind::syntax);
    CHECK(error_of([&] { regex.replace_first("b", format); }).kind() == Error::Kind::syntax);
  }
}

TEST_CASE("a callback gives each replacement, and may use the same Regex or throw") {
  const Regex regex("(\\d)+");
  const std::string_view text = "1 22 333";
  const auto length = [&](const Captures& groups) {
    return show(regex.captures(groups[0]->in(text)).value()[1]->end);
  };
  CHECK(regex.replace_all(text, length) == "1 2 3");
  CHECK(regex.replace_first(text, [](const Captures&) { return "$1"; }) == "$1 22 333");
  const auto refuse = [](const Captures&) -> std::string { throw std::domain_error("no"); };
  CHECK_THROWS_AS(regex.replace_all(text, refuse), std::domain_error);
  CHECK(regex.count(text) == 3);
}

TEST_CASE("split gives one more piece than there are matches") {
  CHECK(Regex(", *").split("a, b,,c,") == Pieces{"a", "b", "", "c", ""});
  CHECK(Regex(",").split("") == Pieces{""});
  CHECK(Regex("").split("aé") == Pieces{"", "a", "é", ""});
}

TEST_CASE("an escaped literal matches itself and nothing else, in every syntax") {
  Patterns literals{"", "ε∅é", "a{2}", "(?i)a", "\\Qa\\E", "a b#c\n"};
  for (int byte = 0; byte < 128; ++byte) literals.emplace_back(2, static_cast<char>(byte));
  for (const Syntax syntax : {Syntax::perl, Syntax::boolean, Syntax::textbook, Syntax::kleene}) {
    for (const std::string& literal : literals) {
      for (const bool unicode : {true, false}) {
        INFO(quote(literal));
        const Oracle oracle(escape(literal, syntax), {.syntax = syntax, .unicode = unicode});
        CHECK(oracle.full_match(literal));
        CHECK_FALSE(oracle.full_match("aa") != (literal == "aa"));
      }
    }
  }
  CHECK(Oracle("(?x)" + escape("a b#c\n")).full_match("a b#c\n"));
  CHECK(Oracle(escape("\xFF.\xC3"), {.unicode = false}).full_match("\xFF.\xC3"));
}

TEST_CASE("many gives each match's pattern, and that pattern's groups") {
  const Regex regex = Regex::many(Patterns{"(?<n>\\d+)", "(a)(?<n>b)", "b", "z"});
  CHECK(show(collect(regex.find_all("ab 12"))) == "[0-2#1 3-5#0]");
  CHECK(show(groups_of(regex.captures("ab"))) == "[0-2 0-1 1-2]#1");
  CHECK(regex.replace_all("ab 12 z", "<${n}$2>") == "<bb> <12> <>");
  CHECK(show(regex.matching_patterns("ab 12")) == "[0 1 2]");
  CHECK(regex.patterns().size() == 4);
}

TEST_CASE("a list may be empty, or hold a pattern twice") {
  CHECK(check_every_call({{}, {}, "ab"}) == "");
  CHECK(check_every_call({{"a", "", "a"}, {}, "ab"}) == "");
}

TEST_CASE("an error in a list says which pattern") {
  const Patterns patterns{"a", "b", "cd("};
  const Error error = error_of([&] { Regex::many(patterns); });
  CHECK(error.pattern() == std::size_t{2});
  CHECK(error.offset() == 2);
  CHECK(std::get<Error>(Regex::try_many(patterns)).pattern() == std::size_t{2});
}

TEST_CASE("try_compile returns the Regex or the error") {
  const Options options{.case_insensitive = true};
  const Regex regex = std::get<Regex>(Regex::try_compile("a", options));
  CHECK(regex.full_match("A"));
  CHECK(regex.options() == options);
  const Error error = std::get<Error>(Regex::try_compile("(a)\\1"));
  CHECK(error.kind() == Error::Kind::unsupported);
  CHECK_FALSE(error.pattern().has_value());
}

TEST_CASE("tables of up to a few thousand states are complete, Unicode's classes too") {
  for (const std::string pattern : {"\\b\\w{12,}\\b", "\\p{L}{8,13}", "[ab]*a[ab]{10}"}) {
    INFO(pattern);
    const TableInfo info = Regex(pattern).table_info();
    CHECK(info.complete);
    CHECK(info.states > 10);
    CHECK(info.bytes > info.states);
    CHECK(Regex(pattern, {.require_full_table = true}).table_info().complete);
  }
}

TEST_CASE("a table past its budget grows within table_bytes, or is refused") {
  Case subject{{"[ab]*a[ab]{30}c"}, {.table_bytes = 100'000}};
  const Regex regex = subject.compile();
  Random random(1);
  while (subject.text.size() < 30'000) subject.text += random.pick({'a', 'b'});
  subject.text += repeated("a", 31) + "c";
  CHECK(regex.find(subject.text) == Match{0, subject.text.size(), 0});
  CHECK_FALSE(regex.table_info().complete);
  CHECK(regex.table_info().bytes <= subject.options.table_bytes);

  subject.options.require_full_table = true;
  const Error error = error_of([&] { subject.compile(); });
  CHECK(error.kind() == Error::Kind::too_large);
  CHECK(says(error, "table_bytes"));
}

TEST_CASE("require_full_table gives complete tables with the right answers, or too_large") {
  const auto generate = [](Random& random) {
    Case subject = small_case(random, random_options(random));
    retune(random, subject);
    subject.options.require_full_table = true;
    return subject;
  };
  check_property(300, generate, [](const Case& subject) {
    const std::optional<Regex> regex = within_limits([&] { return subject.compile(); });
    if (!regex || !subject.options.require_full_table) return Fault();
    const Fault fault = difference(*regex, subject.text, right_answers(subject));
    return fault + unless_equal("complete", regex->table_info().complete, true);
  });
}

}  // namespace
}  // namespace brzo::test
