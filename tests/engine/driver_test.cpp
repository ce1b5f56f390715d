// The driver, on texts of repeated near misses: right answers from every engine that it changes to,
// and linear time, by counting the bytes that are read. Only the checked build counts.
#include <brzo/brzo.hpp>
#include <map>

#include "support/check.hpp"
#include "tuning/reads.hpp"

namespace brzo::test {
namespace {

// Everyday parts, and those that read far: gaps, lookarounds and optional tails.
std::string far_reading_pattern(Random& random) {
  const auto near = [&] {
    return std::string(random.pick({"a", "b", "ab", "\\w", "\\w+", "\\d+", "[ab]+", " ", ".", "=",
                                    "\"[^\"]*\"", "\\s+", "a.{3}", "[ab]{2,5}", "\\b", "é", ""}));
  };
  const auto far = [&] {
    return std::string(random.pick({".*", ".+", ".*?", "[^z]*", ".{4,}", "(?:..)*", "[\\w ]*",
                                    "(?s:.*)", ".*a.{9}", "(?:[^z]|zz)*"})) +
           random.pick({";", "z", "Zebra", "$", "zb"});
  };
  const auto part = [&]() -> std::string {
    const std::size_t choice = random.below(16);
    if (choice < 7) return near();
    if (choice < 9) return "(" + near() + ")";
    if (choice < 11) return "(?:" + far() + ")?";
    if (choice < 12) return far();
    if (choice < 14) return random.pick({"(?=", "(?!"}) + far() + ")";
    if (choice < 15)
      return random.pick({"(?<=", "(?<!"}) + std::string(random.pick({"z.*", "a[^;]*"})) + ")";
    return "(?=" + near() + random.pick({"(?=", "(?!"}) + far() + "))";
  };
  std::string pattern;
  for (std::size_t branches = random.between(1, 3); branches > 0; --branches) {
    for (std::size_t parts = random.between(1, 3); parts > 0; --parts) pattern += part();
    if (branches > 1) pattern += '|';
  }
  return pattern;
}

// A few pieces again and again, and now and then what a pattern was waiting for.
std::string near_misses(Random& random, std::size_t size) {
  const auto piece = [&] {
    return random.pick({"a", "a", "b", "ab", " ", "12", "=", "\"", "-", "é"});
  };
  const auto ending = [&] { return random.pick({"", "", ";", "z", "Zebra", "\n", "z ", "zb"}); };
  std::string text = ending();
  for (std::size_t stretches = random.pick({1, 1, 2, 5}), done = 1; done <= stretches; ++done) {
    std::string unit;
    for (std::size_t pieces = random.between(1, 4); pieces > 0; --pieces) unit += piece();
    const bool is_random = random.percent(20);
    while (text.size() < size * done / stretches) text += is_random ? piece() : unit;
    text += ending();
  }
  return text;
}

Case near_miss_case(Random& random, std::size_t size) {
  Case subject{.options = {.match_kind = static_cast<MatchKind>(random.percent(25)),
                           .unicode = random.percent(70)}};
  subject.patterns.resize(random.pick({1, 1, 1, 1, 2, 9}));
  for (std::string& pattern : subject.patterns) pattern = far_reading_pattern(random);
  if (random.percent(25)) {
    // Where a match may be, or start, then depends on the last one.
    if (random.percent(50)) subject.options.syntax = Syntax::pcre2;
    std::string& pattern = subject.patterns[0];
    pattern.insert(0, random.pick({"\\G", "(?!\\G)", "(?<=\\G.)", "\\G.\\K", "", "|"}));
  }
  subject.text = near_misses(random, size);
  if (random.percent(70)) retune(random, subject);
  return subject;
}

TEST_CASE("texts of near misses have the right answers, whichever engines take turns") {
  check_property(
      700,
      [](Random& random) {
        Case subject = near_miss_case(random, random.pick({30, 90, 200}));
        subject.tuning.shrink = random.pick({6, 10, 12});
        return subject;
      },
      check_every_call);
}

TEST_CASE("an empty match after a long overshoot leaves the later matches right") {
  for (const MatchKind kind : {MatchKind::leftmost_first, MatchKind::leftmost_longest}) {
    for (const unsigned shrink : {0, 6, 12}) {
      for (const bool masks : {false, true}) {
        Case subject{.options = {.match_kind = kind}, .tuning = {.masks = masks, .shrink = shrink}};
        subject.patterns = {"b|a(?:.{4,}z)?|(?:.+z)?"};
        subject.text = "aaaaaaac" + repeated("a", 64);
        CHECK(check_every_call(subject) == "");
        subject.patterns = {"..[^z]+cz|c|a.|"};
        subject.text = "bbbcaaaaaabcaaaaaa";
        CHECK(check_every_call(subject) == "");
      }
    }
  }
}

TEST_CASE("a stream drops what no live thread needs, after an overshoot too") {
  StreamSearch search(Regex(R"(\w+\s\w+\s\w+;|<(?:.*>)?)"), 100'000);
  std::size_t count = search.feed(repeated("<", 40) + "\n").size();
  const std::string chunk = repeated("one two three\n", 1000);
  for (int round = 0; round < 30; ++round) count += search.feed(chunk).size();
  CHECK(count == 40);
}

TEST_CASE("a stream goes on past a lookahead whose thread has been outranked") {
  StreamSearch search(Regex("abc|b(?=(?s).*;)"), 10'000);
  std::size_t count = search.feed("ab").size();
  for (int round = 0; round < 100; ++round) count += search.feed("c" + repeated("x", 999)).size();
  CHECK(count == 1);
}

using Call = std::function<void(const Regex&, std::string_view)>;

Call in_chunks_of(std::size_t size) {
  return [size](const Regex& regex, std::string_view text) {
    StreamSearch search(regex);
    streamed(search, text, {size});
  };
}

Call patterns_in_chunks_of(std::size_t size) {
  return [size](const Regex& regex, std::string_view text) {
    StreamPatterns stream(regex);
    streamed(stream, text, {size});
  };
}

const std::map<std::string, Call> calls{
    {"count", [](const Regex& regex, std::string_view text) { regex.count(text); }},
    {"find", [](const Regex& regex, std::string_view text) { regex.find(text); }},
    {"full_captures", [](const Regex& regex, std::string_view text) { regex.full_captures(text); }},
    {"matching_patterns",
     [](const Regex& regex, std::string_view text) { regex.matching_patterns(text); }},
    {"find_all", [](const Regex& regex, std::string_view text) { collect(regex.find_all(text)); }},
    {"captures_all, by it++",
     [](const Regex& regex, std::string_view text) {
       const CapturesRange all = regex.captures_all(text);
       for (auto each = all.begin(); each != all.end();) each++;
     }},
    {"captures_all, with a copy that looks ahead",
     [](const Regex& regex, std::string_view text) {
       const CapturesRange all = regex.captures_all(text);
       for (auto each = all.begin(); each != all.end(); ++each) std::ranges::next(each);
     }},
    {"a stream of single bytes", in_chunks_of(1)},
    {"a stream of chunks of 64", in_chunks_of(64)},
    {"a stream of chunks of 1,000", in_chunks_of(1000)},
    {"a stream of one chunk", in_chunks_of(1 << 30)},
    {"a stream of patterns, by single bytes", patterns_in_chunks_of(1)},
    {"a stream of patterns, by chunks of 100", patterns_in_chunks_of(100)},
    {"a replacing stream",
     [](const Regex& regex, std::string_view text) {
       StreamReplace replace(regex, [](const Captures&, std::string_view) { return "-"; });
       streamed(replace, text, {7, 300});
     }},
};

// The first call that reads each byte too often. A quadratic one would do so a thousand times.
Fault check_reads(const Case& subject) {
  std::size_t most = 150;
  for (const std::string& pattern : subject.patterns) most += 3 * pattern.size();
  const Regex regex = subject.compile();
  for (const auto& [name, call] : calls) {
    const std::size_t before = tuning::bytes_read();
    call(regex, subject.text);
    const std::size_t each = (tuning::bytes_read() - before) / (subject.text.size() + 2000);
    if (each > most) return name + " read each byte " + std::to_string(each) + " times";
  }
  return "";
}

std::vector<Case> hard_cases() {
  Random random(1);
  std::string coins;
  while (coins.size() < 8000) coins += random.pick({'a', 'b', ' '});
  std::string branches = R"((?=(\w))\w(?:.*;)?)";
  for (int number = 0; number < 60; ++number)
    branches += "|key" + std::to_string(number) + ".{0,30}end";
  std::vector<Case> cases{
      {{".*[^A-Z]|[A-Z]"}, {}, repeated("A", 8000)},
      {{R"(\d+(?=.*Zebra))"}, {}, repeated("12" + repeated("-", 10), 1000) + "Zebra"},
      {{R"(\w+="[^"]*".*Exception)"}, {}, repeated("abc def ", 3000) + "Exception"},
      {{R"((\w+)(?=.*;))"}, {}, repeated("ab ", 3000) + ";"},
      {{R"(\w+@\w+|\d+|#\d+(?=.*;))"}, {}, repeated("a12 ", 3000)},
      {{R"(\w+(?!.*a.{16};))"}, {.table_bytes = 1 << 20}, coins + repeated("a", 17) + ";"},
      {{R"(a(?=(?:[^z]|zz)*;))"}, {}, repeated("a", 8000) + "z "},
      {{branches}, {}, repeated("ab ", 3000)},
  };
  for (const std::string pattern :
       {R"(\G(?:.*z|a))", R"(.*z|a|\Gb)", R"(\G.*z|b)", R"((?<=\G..)(?:.*z)?)", R"(\Gab|b.*z|b a)",
        R"(([ab])\K(?:.*z\1)?)", R"(\Gab |b[ab ]*|a)", "(?:.*z)?", "|.*z|a"})
    cases.push_back(
        {{pattern}, {.syntax = Syntax::pcre2}, repeated(pattern[2] == '(' ? "aaa" : "ab ", 2700)});
  // The end of a stream has four million free reads, which would hide the rest.
  for (Case& subject : cases) subject.tuning.shrink = 6;
  return cases;
}

TEST_CASE("searches that overshoot, look far or are copied take linear time" *
          doctest::skip(!checked_build)) {
  for (const Case& subject : hard_cases())
    CHECK_MESSAGE(check_reads(subject) == "", subject.patterns[0]);
}

TEST_CASE("without the ledger, the count of reads shows quadratic time" *
          doctest::skip(!checked_build)) {
  for (const std::size_t number : {0, 3}) {
    Case subject = hard_cases()[number];
    subject.text.erase(0, subject.text.size() - 3000);
    subject.tuning.ledger = subject.tuning.masks = false;
    CHECK_MESSAGE(check_reads(subject) != "", subject.patterns[0]);
  }
}

TEST_CASE("every call takes linear time on random near misses" * doctest::skip(!checked_build)) {
  run_trials(400, [](Random& random) {
    Case subject = near_miss_case(random, 6000);
    subject.options.table_bytes = std::max<std::size_t>(subject.options.table_bytes, 1 << 20);
    subject.tuning.shrink = random.pick({5, 6, 10});
    const Fault fault = check_reads(subject);
    subject.text = subject.text.substr(0, 20) + "..." + subject.text.substr(5990);
    return fault.empty() ? fault : describe(subject) + ": " + fault;
  });
}

TEST_CASE("tokens take linear time, where each rule overshoots" * doctest::skip(!checked_build)) {
  const Tokenizer tokenizer(
      {{"comment", R"((?s)/\*.*?\*/)"}, {"space", " ", true}, {"sign", "[/*]"}});
  const std::string text = repeated("/* ", 5000);
  const std::size_t before = tuning::bytes_read();
  CHECK(collect(tokenizer.tokens(text)).size() == 10'000);
  CHECK(tuning::bytes_read() - before < 20 * text.size());
}

}  // namespace
}  // namespace brzo::test
