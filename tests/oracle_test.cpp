// The oracle: its continuations, its rules for loops and invalid bytes, and its limits.
#include "support/check.hpp"

namespace brzo::test {
namespace {

std::string all_matches(std::string_view pattern, std::string_view text,
                        const Options& options = {}) {
  return show(Oracle(pattern, options).find_all(text));
}

std::string first_groups(std::string_view pattern, std::string_view text,
                         const Options& options = {}) {
  return show(groups_of(Oracle(pattern, options).captures(text)).value().spans);
}

TEST_CASE("the oracle offers prefixes to a continuation in backtracking order") {
  std::string rests;
  CHECK_FALSE(Oracle("ab|a|abc").match("abc", [&](std::string_view rest) {
    rests.append(rest).append(",");
    return false;
  }));
  CHECK(rests == "c,bc,,");
  CHECK(Oracle("a*").match("aaab", [](std::string_view rest) { return rest == "ab"; }));
}

TEST_CASE("an empty iteration ends a loop") {
  CHECK_FALSE(Oracle("(%*)*", {.syntax = Syntax::textbook}).full_match("a"));
  CHECK(first_groups("(|a)*", "aa") == "[0-0 0-0]");
  CHECK(first_groups("(a|)*", "aa") == "[0-2 2-2]");
  CHECK(first_groups("(a*)+b", "aab") == "[0-3 2-2]");
}

TEST_CASE("the longest match has the captures of the first path that covers it") {
  CHECK(first_groups("(a|ab)(c|bcd)?(d*)", "abcd", {.match_kind = MatchKind::leftmost_longest}) ==
        "[0-4 0-1 1-4 4-4]");
  CHECK(first_groups("(a)((b)&b)~((c))(d)", "abd", {.syntax = Syntax::boolean}) ==
        "[0-3 0-1 1-2 none none 2-3]");
}

TEST_CASE("a positive lookaround keeps the groups of its first path, and a negative one none") {
  CHECK(first_groups("(?=(a+?)(a*))a", "aaa") == "[0-1 0-1 1-3]");
  CHECK(first_groups("(?!(a)b)(a)", "aba") == "[2-3 none 2-3]");
  CHECK(first_groups("(?!(?!(a)))a", "a") == "[0-1 none]");
  CHECK(first_groups("(?=(a))b|a", "a") == "[0-1 none]");
  CHECK(first_groups("(?:(?=(a)|b).)+", "aab") == "[0-3 1-2]");
}

TEST_CASE("a lookbehind takes its branches in order, and each from its earliest start") {
  CHECK(first_groups("(?<=(a+?))b", "aaab") == "[3-4 0-3]");
  CHECK(first_groups("(?<=(a)|(ba))c", "bac") == "[2-3 1-2 none]");
  CHECK(first_groups("(?<=(?:(a)|(ba)))c", "bac") == "[2-3 none 0-2]");
  CHECK(first_groups("(?<=(.{1,2}))c", "aé€c") == "[6-7 1-6]");
}

TEST_CASE("a lookaround sees the whole text, or with within_line the line") {
  CHECK(Oracle("(?<=a)b").find("ab", 1) == Match{1, 2, 0});
  CHECK(all_matches("(?<=a(?=bc)\\B)b", "abc ab") == "[1-2#0]");
  CHECK(all_matches("(?<=a++)a", "aa") == "[]");
  CHECK(all_matches("(?<!(?s).)a",
                    "\xFF"
                    "aa") == "[1-2#0]");
  CHECK(all_matches("(?<!\\s)a(?![^x])", "a\na\n a", {.within_line = true}) == "[0-1#0 2-3#0]");
  CHECK(all_matches("a\\Z|b\\R", "a\nb\nc", {.within_line = true}) == "[0-1#0]");
  CHECK(all_matches("(?<=^a*)b", "cb\r\nab", {.crlf = true, .within_line = true}) == "[5-6#0]");
}

TEST_CASE("a lookbehind of bounded length takes the same steps however long the text is") {
  CHECK(Oracle("(?<=a{1,3})b", {}, 100).find(repeated("a", 5000) + "b", 5000).has_value());
}

TEST_CASE("an atomic group commits to its first path, where the longest match is taken too") {
  const Options longest{.match_kind = MatchKind::leftmost_longest};
  CHECK(all_matches("(?>a|ab)", "ab", longest) == "[0-1#0]");
  CHECK(all_matches("(?>a+?)", "aa", longest) == "[0-1#0 1-2#0]");
  CHECK(all_matches("a|(?>a+)", "aa", longest) == "[0-2#0]");
  CHECK(first_groups("(?>(a)|(ab))c|(ab)", "abc") == "[0-2 none none 0-2]");
  const Expression lazy = Expression::parse("(?>(?:|a)b*?)c?");
  for (const Expression& same :
       {lazy.standard_form(), Expression::parse(lazy.to_string(), {.syntax = Syntax::boolean})}) {
    CHECK(Oracle(same).find_all("abc") == Oracle(lazy).find_all("abc"));
  }
}

TEST_CASE("the alternatives of a branch reset share their groups") {
  CHECK(first_groups("(?|(a)(b)|(c))+(d)", "abcd") == "[0-4 2-3 1-2 3-4]");
}

TEST_CASE("an invalid byte matches nothing, is no word character, and stops no search") {
  CHECK(all_matches("(?s).+", "a\xE2\x82z") == "[0-1#0 3-4#0]");
  CHECK(all_matches("", "\xE2\x82") == "[0-0#0 1-1#0 2-2#0]");
  CHECK(all_matches("\\b", "a\xFF\xC3\xA9") == "[0-0#0 1-1#0 2-2#0 4-4#0]");
  CHECK(all_matches("~@", "a\xFFz", {.syntax = Syntax::textbook}) == "[0-1#0 2-3#0]");
}

TEST_CASE("a search from inside a character starts after it, and sees the text before") {
  CHECK(Oracle("").find("€a", 1) == Match{3, 3, 0});
  CHECK(Oracle("").find("a", 2) == std::nullopt);
  CHECK(Oracle("^a|\\ba").find("aa a", 1) == Match{3, 4, 0});
}

TEST_CASE("within_line and boundary confine a match") {
  CHECK(all_matches("\\A[^x]+\\z", "ab\ncx\nd", {.within_line = true}) == "[0-2#0 6-7#0]");
  CHECK(all_matches("a$", "a\r\na", {.crlf = true, .within_line = true}) == "[0-1#0 3-4#0]");
  CHECK(all_matches("a|ab|-", "ab é- -", {.boundary = Boundary::word}) == "[0-2#0 7-8#0]");
  CHECK(all_matches("a|ab", "ab\nabc\na", {.boundary = Boundary::line}) == "[0-2#0 7-8#0]");
}

TEST_CASE("the oracle names the limit at which it gives up") {
  const Error steps =
      error_of([] { Oracle("(a+)+", {}, 5000).full_match(repeated("a", 40) + "!"); });
  CHECK(steps.kind() == Error::Kind::too_large);
  CHECK(says(steps, "5000 steps"));
  const Oracle nested(repeated("~", 100) + "a", {.syntax = Syntax::textbook});
  CHECK(says(error_of([&] { nested.full_match("a"); }), "nested & and ~"));
}

}  // namespace
}  // namespace brzo::test
