// The parsers: what each construct means, and the kind, place and advice of each error.
#include "charset/unicode.hpp"
#include "charset/utf8.hpp"
#include "support/check.hpp"
#include "syntax/parse.hpp"

namespace brzo::test {
namespace {
using namespace std::string_view_literals;
using charset::CharSet;
constexpr Error::Kind malformed = Error::Kind::syntax;
constexpr Error::Kind unsupported = Error::Kind::unsupported;
constexpr Error::Kind too_large = Error::Kind::too_large;

constexpr Options bytes{.unicode = false};
constexpr Options boolean{.syntax = Syntax::boolean};
constexpr Options textbook{.syntax = Syntax::textbook};

struct Meaning {
  std::string_view pattern, matches, misses;
  Options options{};
};

constexpr Meaning meanings[] = {
    {"a{,2}", "a{,2}", "a"},
    {"a{1", "a{1", "a"},
    {"a{1, 2}", "a{1, 2}", "a"},
    {"}]&~", "}]&~", ""},
    {"a(?#one)+", "aa", "a+"},
    {"(?x) a b # c \n \\  [ ] +", "ab   ", "a b  "},
    {"(?x)a\u0085\u200E\u200F\u2028\u2029+[\u2028]\u00A0", "aa\u2028\u00A0", "a\u2028"},
    {"(?x)Å", "Å", "\xC3", bytes},
    {"(?xix)[a b](?-xx) ", "  ", "a"},
    {"(?ixx)a b", "AB", "A B"},
    {"(?xx)[a \tb]+", "ab", "a b"},
    {"(?xx)[a\t]", "a", "\t"},
    {"(?xx)[\n#]+", "\n#", " "},
    {R"((?xx)[\ ][\Q \E][ \t])", "  \t", "   "},
    {"(?xx)[ a - c ]", "b", "-"},
    {"(?xx)[a - ]+", "a-", " "},
    {"(?xx)[ ^ ] a]", " ", "]"},
    {"(?xx)(?x)[a b]", " ", "c"},
    {"(?xx)(?-x)[a b] ", "  ", "a"},
    {"(?xx-x)[a b] ", "  ", "a"},
    {"(?xxix)(?s)[a b]", "B", " "},
    {"(?xx:[a b])[a b]", "a ", " a"},
    {"(?i)a(?-i)b", "Ab", "AB"},
    {"(a(?i)b|c)d", "Cd", "CD"},
    {"(?i-s:a.).", "Abc", "A\nc"},
    {"(?s).", "\n", ""},
    {"a(?)b", "ab", "b"},
    {".", "\r", "\n"},
    {".", "a", "\r", {.crlf = true}},
    {"a$\n?", "a", "a\n"},
    {"(?m)a$\n^", "a\n", "a"},
    {"\\n\\r\\t\\f\\v\\a\\e\\0", "\n\r\t\f\v\a\x1B\0"sv, ""},
    {"\\x41\\x{3B1}\\xE9", "Aαé", "Aα\xE9"},
    {"\\xE9.", "\xE9\xFF", "éa", bytes},
    {"\\012\\101", "\nA", "\\012"},
    {"\\Qa.*\\E+", "a.**", "aa"},
    {"\\Q(", "(", ""},
    {"\\_\\-\\ ", "_- ", ""},
    {"[]a]+", "]a", "["},
    {"[^]a]", "\n", "]"},
    {"[a-]+", "a-", "b"},
    {"[\\d-z]+", "1-z", "y"},
    {"[a-c-e]+", "b-e", "d"},
    {"[\\Qa-c]\\E]+", "a-c]", "b"},
    {R"([\Q\E\Q\E^a])", "b", "a"},
    {R"([\Q\E^\Q\E]])", "^", "]"},
    {R"([\Q^\Ea]+)", "^a", "b"},
    {R"((a)[\1][\18]+[\9])",
     "a\1\18"
     "9",
     "aa89"},
    {"[[a]+", "[a", "]"},
    {"[[:alpha:][:digit:]]+", "a1", "é"},
    {"[[:^alpha:]]", "é", "a"},
    {"\\w+", "aé_\u0301\u0663\u200D", "²"},
    {"\\d", "\u0663", "½"},
    {"\\s+", "\v\u0085\u00A0\u2028", "\u200B"},
    {"(?a)\\w", "a", "é"},
    {"(?a)\\D", "\u0663", "3"},
    {"\\W", "\xE9", "a", bytes},
    {"a\\b.", "a→", "aé"},
    {"(?a)a\\b.", "aé", "ab"},
    {"\\pL\\PL", "я1", "яя"},
    {"\\p{Lu}\\p{lowercase letter}", "Яя", "яЯ"},
    {"\\p{Script=Greek}\\p{sc:grek}\\p{GREEK}", "αβγ", "αβc"},
    {"\\p{^Greek}\\P{^Greek}", "aα", "αα"},
    {"\\p{White_Space}\\p{Emoji}\\p{Any}", " 😀\n", " a\n"},
    {"\\pL", "a", "\xE9", bytes},
    {"(?i)k", "\u212A", "x"},
    {"(?i)σ+", "Σσς", "s"},
    {"(?i)ß", "ẞ", "ss"},
    {"(?i)i", "I", "İ"},
    {"(?i)[^k]", "x", "\u212A"},
    {"(?i)\\P{Lu}", "1", "a"},
    {"(?i)a\\xE9", "A\xE9", "A\xC9", bytes},
    {R"(\u0041\u{3B1}\uD83D\uDE00[\uD83D\uDE01-\uD83D\uDE02])", "Aα😀😂", "Aα😀😀"},
    {R"(\u00411\u00E9)", "A1\xE9", "A1é", bytes},
    {R"(\cA\cz\c?\c;[\c@\cI]\o{101}[\o{60}][\b])", "\1\x1A\x7F{\tA0\b", "\1\x1A\x7F{\tA0b"},
    {R"(\h+)", "\t \u00A0\u180E\u3000", "\n"},
    {R"((?a)\h[\h]\H[^\H])", "\u00A0 \n\t", "\u00A0  \t"},
    {R"(\h\R)", "\xA0\x85", "\xC2\xA0\x85", bytes},
    {R"(\V[\V][^\V])", "a\t\u2028", "\va\n"},
    {R"((?s)\N{2}\N{U+3B1}[\N{U+41}])", "a\rαA", "a\nαA"},
    {R"(\N)", "a", "\r", {.crlf = true}},
    {R"(\R{4})", "\r\r\n\v\u2029", "\r\n\r\n"},
    {R"(\R\n)", "\n\n", "\r\n"},
    {R"((?ixU)\R \X a)", "\r\ne\u0301\u0301A", "\r\n\u0301"},
    {R"(\X\X)", "\r\n\xCC", "\r\n", bytes},
    {R"(a\Z\s*)", "a\n", "a\n\n"},
    {R"((?m)a\Z\s*)", "a", "a\r\n"},
    {R"(a\Z\s*)", "a\r\n", "a\n\r", {.crlf = true}},
    {R"(a\r\Z\n?)", "a\r", "a\r\n", {.crlf = true}},
    {R"(\p{Han}\p{Sidetic})", "\U0002EBF0\U00010940", "a\U00010940"},
    {R"(\p{scx=Katakana}+)", "コーヒー", "こ"},
    {R"(\p{Katakana})", "コ", "ー"},
    {R"(\p{Script_Extensions:Ogham}\p{scx=Zyyy})", "ᚁ1", "a1"},
    {R"(\p{scx=Common})", "1", "ー"},
    {R"(\p{scx=Inherited})", "\u200D", "\u3099"},
    {R"(\p{sc=Common}\p{sc=Inherited})", "ー\u3099", "コ\u3099"},
    {R"(\p{gcb=LV}\p{Grapheme_Cluster_Break=Extend}\p{InCB=Linker})", "가\u0301\u094D",
     "각\u0301\u094D"},
    {R"((?i)\p{Greek})", "\u00B5", "m"},
    {R"(\p{Greek})", "\u03BC", "\u00B5"},
    {R"(\p{IsGreek}\p{is_Lu}\p{IsAlphabetic})", "αAb", "aAb"},
    {R"(\p{Alphabetic=No}\P{Alpha=F}\p{Alpha:yes})", "1ab", "aab"},
    {R"((?i)\p{Lowercase=No})", "1", "A"},
    {R"(\p{gc=No})", "½", "a"},
    {"(?=ab)a.", "ab", "ac"},
    {"(?!ab)a.", "ac", "ab"},
    {".*(?<=a.*b)", "acb", "cb"},
    {".*(?<!a|bc)", "b", "bc"},
    {"(?=a)*(?!b){2}.", "c", "b"},
    {"(?>a|ab)c?", "ac", "abc"},
    {"a{1,2}+a", "aaa", "aa"},
    {"(?U)a++a?+b*+", "aab", ""},
    {"(?x)a+ +a?", "aa", ""},
    {"(?>.*?b).", "abb", "abbb", boolean},
    {"(?=.a&b.)..", "ba", "aa", boolean},
    {"a|b&c", "a", "b", boolean},
    {"a.&.b", "ab", "aa", boolean},
    {"~(a)*", "aa", "a", boolean},
    {"~(a)", "\n", "\xFF", boolean},
    {"\\&\\~[&~]", "&~&", "", boolean},
    {"a + b c", "bc", "aa", textbook},
    {"~a b", "bb", "ab", textbook},
    {"~~a{ 2 , 3 }", "aaa", "a", textbook},
    {"(a+∅)ε%\\%\\ [", "a% [", "a", textbook},
    {"(0+1)a\\1", "a1", "0a1", {.syntax = Syntax::kleene}},
    {"(?s).*", "a", "a\nb", {.within_line = true}},
    {"~(a)", "b", "\n", {.syntax = Syntax::boolean, .within_line = true}},
};

TEST_CASE("each construct means what the syntax reference says") {
  for (const Meaning& each : meanings) {
    INFO(each.pattern);
    const Oracle oracle(each.pattern, each.options);
    CHECK(oracle.full_match(each.matches));
    CHECK_FALSE(oracle.full_match(each.misses));
  }
}

struct Mistake {
  std::string_view pattern;
  Error::Kind kind;
  std::size_t offset;
  std::string_view words;
  Options options{};
};

constexpr Mistake mistakes[] = {
    {"ab(c(d)", malformed, 2, "never closed"},
    {"é)", malformed, 2, "closes no group"},
    {"a[bc", malformed, 1, "never closed"},
    {"a[]", malformed, 1, "never closed"},
    {"a(?#b", malformed, 1, "comment"},
    {"a(?i", malformed, 1, "never closed"},
    {"a|*", malformed, 2, "nothing here to repeat"},
    {"({2})", malformed, 1, "nothing here to repeat"},
    {"a*{2}", malformed, 2, "cannot follow a repeat"},
    {"a{3,2}", malformed, 1, "backward"},
    {"[0z-a]", malformed, 2, "backward"},
    {"[a-\\d]", malformed, 2, "cannot end in a class"},
    {"a[:alpha:]", malformed, 1, "[[:alpha:]]"},
    {"[[:alfa:]]", malformed, 1, "unknown POSIX class"},
    {"a\\p{Nonesuch}", malformed, 1, "unknown property"},
    {"a\\p{L", malformed, 1, "never closed"},
    {"a\\p", malformed, 1, "unknown property"},
    {"a\\", malformed, 1, "ends in a backslash"},
    {"a\\y", malformed, 1, "\\y"},
    {"a\\é", malformed, 1, "leave this backslash out"},
    {"a\\x4", malformed, 1, "two hex digits"},
    {"\\x{}", malformed, 0, "two hex digits"},
    {"\\x{100000041}", malformed, 0, "10FFFF"},
    {"\\x{D800}", malformed, 0, "surrogate"},
    {"\\x{100}", malformed, 0, "byte", bytes},
    {"ab\xFF", malformed, 2, "not valid UTF-8"},
    {"(?iz)", malformed, 3, "expected a flag"},
    {"(?i-)", malformed, 4, "expected a flag"},
    {"(?<1a>b)", malformed, 3, "name"},
    {"(?<>b)", malformed, 3, "name"},
    {"(?P<a", malformed, 5, "name"},
    {"(?<n>a)(?<n>b)", malformed, 10, "earlier group"},
    {"(?J:(?<n>a))(?'n'b)", malformed, 15, "(?J)"},
    {"(?|(?<m>a)|(?<n>b))", malformed, 14, "two names"},
    {"(?'n>a)", malformed, 4, "ends at '"},
    {"a(?<=b", malformed, 1, "never closed"},
    {"a*+?", malformed, 3, "cannot follow a repeat"},
    {"a*?+", malformed, 3, "cannot follow a repeat"},
    {"a\\u041", malformed, 1, "four hex digits"},
    {"a\\u{}", malformed, 1, "four hex digits"},
    {"a\\uD83D\\u0041", malformed, 1, "surrogate"},
    {"a\\uDE00", malformed, 1, "surrogate"},
    {"\\u0100", malformed, 0, "byte", bytes},
    {"a\\o101", malformed, 1, "in braces"},
    {"a\\o{8}", malformed, 1, "octal digits"},
    {"a\\c", malformed, 1, "printable ASCII"},
    {"a\\cé", malformed, 1, "printable ASCII"},
    {"a\\N{U+}", malformed, 1, "hex digits"},
    {"a\\N{DIGIT ONE}", unsupported, 1, "named character"},
    {"[\\R]", malformed, 1, "\\R means nothing here"},
    {"[\\N]", malformed, 1, "\\N means nothing here"},
    {"\\p{Greek=No}", malformed, 0, "unknown property"},
    {"\\p{Alphabetic=Maybe}", malformed, 0, "unknown property"},
    {"(?>a)b*?", malformed, 7, "lazy", boolean},
    {"a~b", malformed, 1, "~ needs (", boolean},
    {"a*?", malformed, 2, "lazy", boolean},
    {"(?U)a*", malformed, 2, "lazy", boolean},
    {"a+", malformed, 2, "+ is union", textbook},
    {"a()", malformed, 2, "missing", textbook},
    {"a~", malformed, 2, "missing", textbook},
    {"a{b}", malformed, 1, "a count is", textbook},
    {"(a+)\\1", unsupported, 4, "backreference"},
    {"(?<n>a+)\\k<n>", unsupported, 8, "backreference"},
    {"(?P<n>a+)(?P=n)", unsupported, 9, "backreference"},
    {"a(?R)", unsupported, 1, "recursion"},
    {"(a(?-1))", unsupported, 2, "recursion"},
    {"(?(1)a|b)", malformed, 0, "no group"},
    {"(*SKIP)", unsupported, 0, "verb"},
    {"(?=a\\K)b", unsupported, 4, "\\K"},
    {"(?xx)[ ]", malformed, 5, "never closed"},
    {"(?<n>a)[\\k<n>]", malformed, 8, "\\k means nothing here"},
    {"[\\Z]", malformed, 1, "\\Z means nothing here"},
    {"a{100001}", too_large, 1, "100000"},
    {"a{1,18446744073709551617}", too_large, 1, "100000"},
};

TEST_CASE("an error has a kind, an offset and words that help") {
  for (const Mistake& each : mistakes) {
    INFO(each.pattern);
    const Error error = error_of([&] { Expression::parse(each.pattern, each.options); });
    CHECK(error.kind() == each.kind);
    CHECK(error.offset() == each.offset);
    CHECK_MESSAGE(says(error, each.words), std::string(error.what()));
    CHECK_FALSE(error.pattern().has_value());
  }
}

TEST_CASE("groups get their numbers and names") {
  const auto names_of = [](std::string_view pattern) {
    return show(syntax::parse(pattern, {}).group_names);
  };
  using Names = std::vector<std::string>;
  CHECK(names_of("(?'a'.)(?!(?<b>.)(.))(?P<c>.)") == show(Names{"", "a", "b", "", "c"}));
  CHECK(names_of("(?n)(.)(?<a>.)(?-n)(.)") == show(Names{"", "a", ""}));
  CHECK(names_of("(?<a>.)(?J)(?<a>.)") == show(Names{"", "a", "a"}));
  CHECK(names_of("(?|(?<a>.)|(?<a>.)(.|(.))|(.))(?<b>.)") == show(Names{"", "a", "", "", "b"}));
  CHECK(names_of("(?|(?|(.)|(.))(?<a>.)|(.))(?<b>.)") == show(Names{"", "", "a", "b"}));
}

TEST_CASE("lookarounds and atomic groups nest 32 deep, and no deeper") {
  for (const auto& [opening, closing] :
       {std::pair{"(?=", ")"}, {"(?<!(", "))"}, {"(?>b|", ")"}, {"(?:", ")++"}}) {
    const auto nested = [&, open = opening, close = closing](std::size_t depth) {
      return repeated(open, depth) + "a" + repeated(close, depth);
    };
    CHECK_NOTHROW(Expression::parse(Expression::parse(nested(32) + nested(32)).to_string()));
    const Error error = error_of([&] { Expression::parse(nested(33)); });
    CHECK(error.kind() == too_large);
    CHECK(says(error, "32 nested lookarounds"));
  }
  CHECK(error_of([] { Expression::parse(repeated("(", 250) + "\\X"); }).offset() == 250);
}

TEST_CASE("an escaped text keeps the characters that the flag x passes over") {
  const std::string text = "a \u0085\u200E\u200F\u2028\u2029#b";
  CHECK(Oracle("(?x)" + escape(text)).full_match(text));
  CHECK(Oracle("(?x)" + escape(text), bytes).full_match(text));
}

TEST_CASE("an empty quote between two parts of a pattern changes nothing") {
  const std::string plain = "[^]a-c]+?[^^]";
  for (std::size_t place = 0; place <= plain.size(); ++place) {
    const std::string quoted = std::string(plain).insert(place, "\\Q\\E");
    for (const std::string& text : all_strings({"^", "]", "b", "-", "x"}, 3)) {
      CHECK_MESSAGE(Oracle(quoted).find(text) == Oracle(plain).find(text), quoted, " on ", text);
    }
  }
}

TEST_CASE("a damaged pattern parses, or gives an error that points into it") {
  run_trials(5000, [](Random& random) {
    const Options options = random_options(random);
    std::string pattern = PatternWriter(random, options).expression(4);
    const std::size_t at = random.below(pattern.size());
    pattern[at] = random.pick("\\()[]{}^-:?*+|&~<>#,0PQEpxucoN=!'\xC3");
    if (random.percent(30)) pattern.resize(at + 1);
    try {
      Expression::parse(pattern, options);
    } catch (const Error& error) {
      if (error.offset() > pattern.size()) return quote(pattern) + ": the offset is past the end";
    }
    return Fault();
  });
}

TEST_CASE("union, intersection and difference of sets go by membership") {
  run_trials(1000, [](Random& random) {
    const auto some_set = [&] {
      std::vector<charset::Range> ranges(random.below(5));
      for (charset::Range& range : ranges) {
        range.first = static_cast<char32_t>(random.below(24));
        range.last = range.first + static_cast<char32_t>(random.below(6));
      }
      return CharSet(ranges);
    };
    const CharSet one = some_set();
    const CharSet other = some_set();
    for (char32_t member = 0; member < 32; ++member) {
      const bool first = one.contains(member);
      const bool second = other.contains(member);
      if ((one | other).contains(member) != (first || second)) return "union";
      if ((one & other).contains(member) != (first && second)) return "intersection";
      if ((one - other).contains(member) != (first && !second)) return "difference";
    }
    return ((one - other) | (one & other)) == one ? "" : "equal sets have unequal ranges";
  });
}

TEST_CASE("case folding parts the characters into classes, and a range folds as its members do") {
  std::size_t with_partners = 0;
  for (char32_t first = 0; first < 0x1F000; first += 61) {
    CharSet joined;
    for (char32_t character = first; character < first + 61; ++character) {
      const CharSet folded = charset::fold_case(CharSet(character), true);
      joined = joined | folded;
      if (folded.size() == 1) continue;
      ++with_partners;
      REQUIRE(charset::fold_case(CharSet(folded.ranges().front().first), true) == folded);
      REQUIRE(charset::fold_case(CharSet(folded.ranges().back().last), true) == folded);
    }
    REQUIRE(charset::fold_case(CharSet(first, first + 60), true) == joined);
  }
  CHECK(with_partners > 2800);
}

TEST_CASE("the general categories part the characters") {
  CharSet all;
  std::size_t total = 0;
  for (const char* name : {"L", "M", "N", "P", "S", "Z", "C"}) {
    all = all | charset::property(name).value();
    total += charset::property(name)->size();
  }
  CHECK(all == CharSet::all(true));
  CHECK(total == all.size());
}

TEST_CASE("every code point is read back as it was written, and no surrogate is") {
  for (char32_t character = 0; character < charset::invalid + 64; ++character) {
    std::string text;
    charset::append_utf8(text, character);
    const bool valid = character < 0xD800 || (character > 0xDFFF && character < charset::invalid);
    const char32_t read = charset::decode(text, 0).character;
    if (read != (valid ? character : charset::invalid)) FAIL(quote(text));
  }
}

TEST_CASE("broken UTF-8 falls into the same units forward and backward") {
  for (const std::string& text : all_strings({"a", "\x80", "\xA0", "\xC2", "\xE0", "\xF0"}, 5)) {
    for (std::size_t at = 0; at < text.size();) {
      const charset::Decoded unit = charset::decode(text, at);
      const std::size_t end = at + unit.length;
      REQUIRE(charset::decode_before(text, end).character == unit.character);
      while (at < end) REQUIRE(charset::next_boundary(text, ++at) == end);
    }
  }
}

}  // namespace
}  // namespace brzo::test
