// What an error or a warning tells its reader to write does what the message says.
#include "support/check.hpp"

namespace brzo::test {
namespace {

constexpr Options bytes{.unicode = false};
constexpr Options longest{.match_kind = MatchKind::leftmost_longest};
constexpr Options boolean{.syntax = Syntax::boolean};
constexpr Options textbook{.syntax = Syntax::textbook};

// The message for `faulty` holds `advice`. The pattern `mended` follows that advice, gets no
// message, and first finds `found` in `text`.
struct Remedy {
  std::string_view faulty, advice, mended, text, found;
  Options options{};
  std::optional<Options> mended_options{};
};

constexpr Remedy remedies[] = {
    // Characters that are operators.
    {"a(", R"(write \()", R"(a\()", "a(", "a("},
    {"a)", R"(write \))", R"(a\))", "a)", "a)"},
    {"a[", R"(write \[)", R"(a\[)", "a[", "a["},
    {"*a", R"(write \*)", R"(\*a)", "*a", "*a"},
    {"{2}", R"(write \{)", R"(\{2})", "{2}", "{2}"},
    {"a\\", R"(write \\)", R"(a\\)", "a\\", "a\\"},
    {R"(\y)", R"(write \\)", R"(\\y)", "\\y", "\\y"},
    {"~a", R"(write \~)", R"(\~a)", "~a", "~a", boolean},
    {"a{b", R"(write \{)", R"(a\{b)", "a{b", "a{b", textbook},
    {"a\\", R"(write \\)", R"(a\\)", "a\\", "a\\", textbook},
    {R"([a-\d])", R"(write \-)", R"([a\-\d]+)", "ba-1", "a-1"},
    {"[z-a]", R"(write \-)", R"([z\-a]+)", "ba-z", "a-z"},
    // Other malformed patterns.
    {"[z-a]", "lower end first", "[a-z]", "-m", "m"},
    {"a{3,2}", "smaller number first", "a{2,3}", "aaaa", "aaa"},
    {"a{2}{3}", "put the first in (?:...)", "(?:a{2}){3}", "aaaaaaa", "aaaaaa"},
    {"[:alpha:]", "write [[:alpha:]]", "[[:alpha:]]", ":z", "z"},
    {R"(\é)", "leave this backslash out", "é", "é", "é"},
    {"(?x)\\\u2028", "in brackets", "(?x)[\u2028]", "a\u2028", "\u2028"},
    {R"(\xA)", R"(\x0A or \x{3B1})", R"(\x0A\x{3B1})", "\nα", "\nα"},
    {"\\u3B1", "\\u000A or \\u{3B1}", "\\u000A\\u{3B1}", "\nα", "\nα"},
    {R"(\o101)", R"(\o{101})", R"(\o{101})", "A", "A"},
    {R"(\c)", R"(\cA)", R"(\cA)", "A\1", "\1"},
    {R"(\N{U+})", R"(\N{U+3B1})", R"(\N{U+3B1})", "α", "α"},
    {"(?<n>a)|(?<n>b)", "put (?J) first", "(?J)(?<n>a)|(?<n>b)", "b", "b"},
    {"(?|(?<m>a)|(?<n>b))", "give them one", "(?|(?<n>a)|(?<n>b))", "b", "b"},
    {R"(\p{X})", R"(\p{Lu}, \p{Greek} or \p{Emoji})", R"(\p{Lu}\p{Greek}\p{Emoji})", "Aα😀",
     "Aα😀"},
    {R"(\x{D83D}\x{DE00})", "the code point", R"(\x{1F600})", "😀", "😀"},
    {"\xE9", "turn unicode off", "\xE9", "a\xE9", "\xE9", {}, bytes},
    {"~(?i)", "~((?i)abc)", "~((?i)abc)", "ABC", "AB", boolean},
    {"a+", "% is the empty string", "b(a+%)", "bb", "b", textbook},
    {".*?x", "~((?s).*x.*)x", "~((?s).*x.*)x", "a\nbx\ncx", "a\nbx", boolean},
    {".*?x", "(?>.*?x)", "(?>.*?x)", "axbx", "ax", boolean},
    // Constructs of other dialects.
    {R"(\C)", "(?s:.)", "(?s:.)+", "\n\xFF", "\n\xFF", {}, bytes},
    {"(?*ab)..", "write (?=...)", "(?=ab)..", "aab", "ab"},
    {"(?<*a).", "write (?<=...)", "(?<=a).", "bac", "c"},
    {R"(\N{DIGIT ONE})", R"(\x{...})", R"(\x{31})", "1", "1"},
    {R"(\N{,2})", R"(\N{0,2})", R"(\N{0,2})", "abc", "ab"},
    {"<(?R)?>", "write the group out", "<(?:<>)?>", "<<>>", "<<>>"},
    {"(<(?1)?>)", "write the group out", "(<(?:<>)?>)", "<<>>", "<<>>"},
    {R"((\d)\1)", "[0-9]", R"(([0-9])\1)", "122", "22"},
    {R"((a|ab)+\1)", R"((?:a|ab)*(a|ab)\1)", R"((?:a|ab)*(a|ab)\1)", "aabab", "aabab"},
    {R"((?<=\Ga*)b)", R"(write \K)", R"(\Ga*\Kb)", "aab", "b"},
    {R"((?<=(a|bc))\1)", "a lookbehind for each length", R"((?<=(a))\1|(?<=(bc))\2)", "bcbc", "bc"},
    {"a(?C1)b", "leave it out", "ab", "ab", "ab"},
    // Warnings: the other tools' meaning, and then this one.
    {"a{,2}", "write {0,2}", "a{0,2}", "aaa", "aa"},
    {"a{1, 2}", "write {1,2}", "a{1,2}", "aaa", "aa"},
    {"a{,2}", R"(\{)", R"(a\{,2})", "a{,2}", "a{,2}"},
    {R"(\<cat.)", R"(write \b)", R"(\bcat.)", "scat1 cat2", "cat2"},
    {R"(.cat\>)", R"(write \b)", R"(.cat\b)", "1cats 2cat", "2cat"},
    {R"(\<a)", "character, <", "<a", "<a", "<a"},
    {R"(\b{start}a.)", R"(\b alone)", R"(\ba.)", "ba1 a2", "a2"},
    {R"(\b{start})", R"(\b\{)", R"(\b\{start})", "a{start}", "{start}"},
    {"[a-f&&d-z]", "[...]&[...]", "[a-f]&[d-z]", "aze", "e", {}, boolean},
    {"[a&&]", "one &", "[a&]+", "a&", "a&"},
    {"[a-z--aeiou]", "[...]&[^...]", "[a-z]&[^aeiou]", "a1b", "b", {}, boolean},
    {"[+--]", R"(\-)", R"([+-\-]+)", "+,-.", "+,-"},
    {"[a[bc]]", "in one class", "[abc]+", "[abc]", "abc"},
    {"[a[]", R"(write \[)", R"([a\[]+)", "a[", "a["},
    {"[[=e=]]", "list the characters", "[eé]+", "=eé", "eé"},
    {".*?x", "[^x]*x", "[^x]*x", "a\nbx\ncx", "a\nbx", longest},
    {R"(/\*.*?\*/)", "(?>.*?x)", R"(/\*(?>.*?\*/))", "/* a */ x /* b */", "/* a */", longest},
    {"a.&&.b", "write r&s", "a.&.b", "aab", "ab", boolean},
    {"a&&b", R"(\&)", R"(a\&\&b)", "a&&b", "a&&b", boolean},
    {"a∪b", "write +", "a+b", "b", "b", textbook},
    {"a.∩.b", "write &", "a.&.b", "aab", "ab", textbook},
    {"aλb", "write %", "a%b", "ab", "ab", textbook},
    {"aϵb", "write %", "a%b", "ab", "ab", {.syntax = Syntax::kleene}},
    {"aΣ", "write .", "a.", "a\n", "a\n", textbook},
    {"a·b", "leave it out", "ab", "ab", "ab", textbook},
    {"a∗", "write *", "a*", "aa", "aa", textbook},
    {"a∪b", R"(write \∪)", R"(a\∪b)", "a∪b", "a∪b", textbook},
};

// The error, or else the first warning, or else nothing.
std::string message_for(std::string_view pattern, const Options& options) {
  const std::variant<Regex, Error> result = Regex::try_compile(pattern, options);
  if (const Error* const error = std::get_if<Error>(&result)) return error->what();
  const std::vector<Regex::Warning> warnings = std::get<Regex>(result).warnings();
  return warnings.empty() ? "" : warnings[0].message;
}

TEST_CASE("a pattern mended as its message says finds what was meant") {
  for (const Remedy& each : remedies) {
    const std::string message = message_for(each.faulty, each.options);
    INFO(each.faulty, ": ", message);
    CHECK(message.find(each.advice) != std::string::npos);
    const Options options = each.mended_options.value_or(each.options);
    REQUIRE(message_for(each.mended, options) == "");
    const std::optional<Match> match = Regex(each.mended, options).find(each.text);
    REQUIRE(match.has_value());
    CHECK(match->in(each.text) == each.found);
  }
}

TEST_CASE("each backreference is told to capture both parts, which can then be compared") {
  for (const char* const faulty :
       {R"((\w+) \1)", R"((\w+) \g1)", R"((?<n>\w+) \k<n>)", R"((?<n>\w+) (?P=n))"}) {
    CHECK_MESSAGE(message_for(faulty, {}).find("capture both parts") != std::string::npos, faulty);
  }
  const std::string_view text = "to to";
  const Captures both = Regex(R"((\w+) (\w+))").captures(text).value();
  CHECK(both[1]->in(text) == both[2]->in(text));
}

TEST_CASE("the matches that have the group are those that skipping would leave") {
  CHECK(message_for(R"("\w*"(*SKIP)(*FAIL)|\w+)", {}).find("write x|(r)") != std::string::npos);
  const std::string_view text = R"(a "b" c)";
  std::string kept;
  for (const Captures& each : Regex(R"("\w*"|(\w+))").captures_all(text)) {
    if (each[1]) kept += each[1]->in(text);
  }
  CHECK(kept == "ac");
}

TEST_CASE("the references offered for a stray dollar work") {
  const Regex regex("(?<name>a)");
  CHECK(says(error_of([&] { regex.replace_all("a", "$x"); }), "$1, ${name}, or $$"));
  CHECK(regex.replace_all("a", "$1, ${name}, or $$") == "a, a, or $");
}

}  // namespace
}  // namespace brzo::test
