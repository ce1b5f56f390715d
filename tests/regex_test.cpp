// Regex as a user meets it: ranges, names, replacing, splitting, lists of patterns and table
// limits.
#include <algorithm>
#include <ranges>
#include <set>
#include <sstream>

#include "support/check.hpp"

namespace brzo::test {
namespace {
using Patterns = std::vector<std::string>;
using Pieces = std::vector<std::string_view>;

static_assert(std::ranges::input_range<MatchRange> && std::ranges::input_range<CapturesRange>);
static_assert(std::ranges::viewable_range<MatchRange> && std::ranges::forward_range<Captures>);

// How many of the calls whose result points into the text take this kind of text.
template <class Text>
constexpr int borrowing_calls = requires(Regex regex) {
  regex.find_all(std::declval<Text>());
} + requires(Regex regex) { regex.captures_all(std::declval<Text>()); } + requires(Regex regex) {
  regex.split(std::declval<Text>());
} + requires(Tokenizer rules) { rules.tokens(std::declval<Text>()); } + requires(Match match) {
  match.in(std::declval<Text>());
} + requires(Span span) { span.in(std::declval<Text>()); } + requires(Regex regex) {
  regex.find_all(std::declval<Text>(), 1);
} + requires(Captures groups) { groups.text(0, std::declval<Text>()); } + requires(Regex regex) {
  regex.parse<int, std::string_view>(std::declval<Text>());
};
static_assert(borrowing_calls<std::string> == 0 && borrowing_calls<const std::string> == 0);
static_assert(borrowing_calls<std::string&> == 9 && borrowing_calls<const std::string&> == 9);
static_assert(borrowing_calls<std::string_view> == 9 && borrowing_calls<const char*> == 9);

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

TEST_CASE("a group's text is empty if it took no part, and an error if there is no such group") {
  const std::string_view text = "k=";
  const Captures pair = Regex("(?<key>\\w)=(?<value>\\d)?").captures(text).value();
  CHECK(pair.text(0, text) == "k=");
  CHECK(pair.text("key", text) == "k");
  CHECK(pair.text(2, text).empty());
  CHECK(pair.text("value", text).empty());
  CHECK_THROWS_AS(pair.text(3, text), std::out_of_range);
  CHECK_THROWS_AS(pair.text("kye", text), std::out_of_range);
  CHECK_THROWS_AS(pair.text("", text), std::out_of_range);
  CHECK(pair.expand("${key}:$2:$&:$$", text) == "k::k=:$");
  CHECK(says(error_of([&] { pair.expand("${kye}", text); }), "kye"));
  CHECK(error_of([&] { pair.expand("$3", text); }).kind() == Error::Kind::syntax);
}

TEST_CASE("a pattern lists the names of its groups") {
  const Regex regex = Regex::many({"(?<a>.)(.)(?<b>.)", "x"});
  CHECK(std::ranges::equal(regex.group_names(), Pieces{"", "a", "", "b"}));
  CHECK(std::ranges::equal(regex.group_names(1), Pieces{""}));
  CHECK(std::ranges::equal(Regex("x").group_names(), Pieces{""}));
  CHECK_THROWS_AS(regex.group_names(2), std::out_of_range);
}

TEST_CASE("a match and a span can be printed") {
  std::ostringstream out;
  out << Span{3, 7} << ' ' << Match{0, 1, 0} << ' ' << Match{3, 7, 2};
  CHECK(out.str() == "[3, 7) [0, 1) [3, 7) of pattern 2");
}

TEST_CASE("full_captures gives the path that covers the text, not the one that a search prefers") {
  CHECK(show(groups_of(Regex("\\d+\\.(htm|html)").full_captures("1.html"))) == "[0-6 2-6]#0");
  CHECK(show(groups_of(Regex::many({"a", "(a+?)", "(a)(a)"}).full_captures("aa"))) ==
        "[0-2 0-2]#1");
  CHECK_FALSE(Regex("(a)", {.within_line = true}).full_captures("a\na").has_value());
  CHECK_FALSE(Regex::many({}).full_captures("").has_value());
}

// The longest match from the start is whole if any is, and has the first such path and pattern.
TEST_CASE("full_captures agrees with the oracle on random patterns") {
  const auto generate = [](Random& random) {
    Case subject = random_case(random, random_options(random), 30);
    retune(random, subject);
    return subject;
  };
  std::size_t whole_matches = 0;
  check_property(600, generate, [&](const Case& subject) {
    Options longest = subject.options;
    longest.match_kind = MatchKind::leftmost_longest;
    const Oracle oracle = Oracle::many(subject.patterns, longest, 100'000);
    const Regex regex = subject.compile();
    Pieces texts{subject.text};
    for (const Match& match : regex.find_all(subject.text))
      texts.push_back(
          std::string_view(subject.text).substr(match.start, match.size() + texts.size() % 2));
    for (const std::string_view text : texts) {
      auto wanted = within_limits([&] { return groups_of(oracle.captures(text)); });
      if (!wanted) break;
      if (*wanted && (*wanted)->spans[0] != Span{0, text.size()}) wanted->reset();
      whole_matches += wanted->has_value() ? 1 : 0;
      Fault fault =
          unless_equal("on " + quote(text), groups_of(regex.full_captures(text)), *wanted);
      if (!fault.empty()) return fault;
    }
    return Fault();
  });
  CHECK(whole_matches > 0);
}

TEST_CASE("parse converts the groups of a whole match") {
  const Regex regex("(\\w+) (\\S+) (\\S+?)(?: (\\d*))?");
  const auto parse = [&](std::string_view text) {
    return regex.parse<std::string, int, double, std::optional<unsigned>>(text);
  };
  CHECK((parse("a -12 2.5e1 7") == std::tuple("a", -12, 25.0, 7U)));
  CHECK((parse("a +012 .5") == std::tuple("a", 12, 0.5, std::nullopt)));
  CHECK((regex.parse<std::string_view>("ab c d") == std::tuple("ab")));
  CHECK((Regex("(a)?(b)?").parse<std::string, std::optional<std::string>>("") ==
         std::tuple("", std::nullopt)));
  for (const std::string_view text :
       {"a 1", "a 1 1 1 ", "a 1x 1", "a 0x1 1", "a +-1 1", "a 1.0 1", "a ٣ 1", "a 2147483648 1",
        "a 1 1e999", "a 1 nan", "a 1 0x1", "a 1 1e", "a 1 .", "a 1 1 ", "a 1 1 4294967296"}) {
    INFO(text);
    CHECK_FALSE(parse(text).has_value());
  }
}

TEST_CASE("parse holds each number to its type, and the fields to the groups") {
  const Regex any("(.*)");
  CHECK((any.parse<std::int8_t>("-128") == std::tuple(-128)));
  CHECK((any.parse<std::uint64_t>("18446744073709551615") == std::tuple(~std::uint64_t{0})));
  CHECK_FALSE(any.parse<std::int8_t>("128").has_value());
  CHECK_FALSE(any.parse<unsigned>("-1").has_value());
  CHECK_FALSE(any.parse<std::int64_t>("9223372036854775808").has_value());
  CHECK_FALSE(any.parse<float>("1e39").has_value());
  CHECK_FALSE(Regex("(1)?").parse<int>("").has_value());
  CHECK_THROWS_AS((any.parse<int, int>("\n")), std::out_of_range);
}

TEST_CASE("many takes braces, and any range of strings or views") {
  const auto has_both = [](const Regex& regex) {
    return std::ranges::equal(regex.patterns(), Pieces{"a", "b"});
  };
  const Patterns strings{"a", "b"};
  CHECK(has_both(Regex::many({"a", "b"})));
  CHECK(has_both(Regex::many({strings[0], std::string_view("b")})));
  CHECK(has_both(Regex::many({{"a", "b"}})));
  CHECK(has_both(Regex::many({strings.data(), 2})));
  CHECK(has_both(Regex::many(std::array{"a", "b"})));
  CHECK(has_both(Regex::many(std::set<std::string_view>{"b", "a"})));
  CHECK(has_both(std::get<Regex>(Regex::try_many(Pieces{"a", "b"}))));
  CHECK(std::get<Error>(Regex::try_many({"a", "("})).pattern() == std::size_t{1});
  CHECK(Regex::many({}).patterns().empty());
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
  CHECK(regex.replace_all("a=1", "[$&]") == "[a=1]");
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
  const Error error = std::get<Error>(Regex::try_compile("(a+)\\1"));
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
