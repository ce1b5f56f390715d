// Sets of rules as a scanner uses them: StreamPatterns, streams of hundreds of rules, and
// `prepare`.
#include <algorithm>

#include "api/shared_regex.hpp"
#include "support/check.hpp"
#include "tuning/reads.hpp"

namespace brzo::test {
namespace {
using Numbers = std::vector<std::size_t>;

Numbers fed(StreamPatterns& stream, std::string_view chunk) { return collect(stream.feed(chunk)); }

// Rules made from a few forms, as real lists are, so that many share their triggers or have none.
Case listed_rules(Random& random, std::size_t count) {
  Case subject{.options = {.match_kind = static_cast<MatchKind>(random.percent(20)),
                           .unicode = random.percent(50)}};
  const auto word = [&] {
    std::string letters;
    for (std::size_t left = random.between(2, 7); left > 0; --left)
      letters += random.pick({"a", "b", "k", "q", "z", "Z", "7", "é"});
    return letters;
  };
  std::vector<std::string> forms(random.between(1, 5));
  for (std::string& form : forms) {
    form =
        random.pick({"@", "(?i)@", R"(\b@\b)", R"(.*://(.*\.)?@\.com/)", R"((^|\.)@\.org$)",
                     "^/api/([^/]+)/@$", R"((?m)^(?=.*\b@\b)(?!.*@))", R"(\w{0,9}?@\s*=\s*\d{3})",
                     "Moz.{1,40}@.{0,700}@", R"(<a [^>]*@)", R"(-\s*@)", R"(\d{#}[a-k]{#}\b)",
                     "(?<=@ )@", "key=(?:@|[0-9]{#})", R"((?s)BEGIN.{#,}?@)", "@(?!;)"});
  }
  while (subject.patterns.size() < count) {
    std::string& pattern = subject.patterns.emplace_back();
    for (const char part : random.pick(forms))
      pattern += part == '@'   ? word()
                 : part == '#' ? show(random.between(1, 6))
                               : std::string{part};
  }
  for (std::size_t parts = random.pick({1, 3, 8}); parts > 0; --parts) {
    const Case some{{random.pick(subject.patterns)}, subject.options};
    subject.text += random_text(random, some, random.pick({20, 60, 200}));
    subject.text += repeated(random.pick({"\n", " ", "x", "-  "}), random.pick({0, 1, 1, 300}));
  }
  return subject;
}

Case any_rules(Random& random) {
  const std::size_t count = random.pick({2, 9, 12, 30, 30, 250});
  Case subject = random.percent(70) ? listed_rules(random, count)
                                    : rule_set(random, std::min<std::size_t>(count, 19));
  if (random.percent(60)) retune(random, subject);
  subject.options.table_bytes = random.pick({1 << 20, 4 << 20});
  return subject;
}

std::vector<Numbers> random_cuts(const Case& subject) {
  Random random(subject.text.size());
  return {{1}, {random.between(1, 90), random.below(40), 1}, {random.between(100, 900)}};
}

// One rule at a time, by the plain loop.
Numbers matching_alone(const Case& subject) {
  Numbers found;
  for (std::size_t rule = 0; rule < subject.patterns.size(); ++rule) {
    const Case alone{{subject.patterns[rule]}, subject.options, "", plan::Tuning::plain()};
    if (alone.compile().contains(subject.text)) found.push_back(rule);
  }
  return found;
}

TEST_CASE("a set says which of its rules match, however the input is cut") {
  check_property(60, any_rules, [](const Case& subject) {
    const Numbers wanted = matching_alone(subject);
    const Regex regex = subject.compile();
    Fault fault = unless_equal("matching_patterns", regex.matching_patterns(subject.text), wanted);
    StreamPatterns stream(regex);
    for (const Numbers& sizes : random_cuts(subject))
      fault +=
          unless_equal("chunks of " + show(sizes), streamed(stream, subject.text, sizes), wanted);
    return fault;
  });
}

// The matches that have been reported after each chunk.
Numbers counts_by_chunk(StreamSearch& search, std::string_view text, std::size_t size,
                        std::size_t piece) {
  Numbers counts;
  for (std::size_t at = 0, count = 0; at < text.size(); at += size) {
    const std::string_view chunk = text.substr(at, size);
    for (std::size_t part = 0; part < chunk.size(); part += piece)
      count += search.feed(chunk.substr(part, piece)).size();
    counts.push_back(count);
  }
  search.finish();
  return counts;
}

TEST_CASE("a set's stream gives the matches of find_all, and each as soon as byte by byte") {
  check_property(40, any_rules, [](const Case& subject) {
    const Regex regex = subject.compile();
    const std::vector<Match> wanted = collect(regex.find_all(subject.text));
    StreamSearch search(regex);
    Fault fault;
    for (const Numbers& sizes : random_cuts(subject))
      fault +=
          unless_equal("chunks of " + show(sizes), streamed(search, subject.text, sizes), wanted);
    // A stream with no credit reports late.
    if (subject.tuning.shrink > 0) return fault;
    return fault + unless_equal("the counts", counts_by_chunk(search, subject.text, 70, 70),
                                counts_by_chunk(search, subject.text, 70, 1));
  });
}

TEST_CASE("a pattern is reported once it is sure to match, and waits for no other") {
  const std::string token = "ghp_" + repeated("x", 36);
  StreamPatterns stream(Regex::many(
      {R"(BEGIN[\s\S]{64,}?END)", "ghp_[0-9a-zA-Z]{36}", R"(\d+\b)", "a(?=.*;)", "z$", "(?!x)y+"}));
  CHECK(fed(stream, "a BEGIN " + token.substr(0, 39)).empty());
  CHECK(fed(stream, "x") == Numbers{1});
  CHECK(fed(stream, token + " 12").empty());
  CHECK(fed(stream, " END y") == Numbers{0, 2, 5});
  CHECK(fed(stream, ";z") == Numbers{3});
  CHECK(collect(stream.finish()) == Numbers{4});
  CHECK(fed(stream, token) == Numbers{1});
}

TEST_CASE("a pattern with no lookaround is reported by the character after its match") {
  const auto generate = [](Random& random) { return listed_rules(random, random.pick({1, 20})); };
  check_property(60, generate, [](const Case& subject) {
    const Regex regex = subject.compile();
    StreamPatterns stream(regex);
    Numbers reported_at(subject.patterns.size(), subject.text.size());
    for (std::size_t at = 0; at < subject.text.size(); ++at) {
      for (const std::size_t rule : stream.feed(subject.text.substr(at, 1))) reported_at[rule] = at;
    }
    for (const std::size_t rule : regex.matching_patterns(subject.text)) {
      if (subject.patterns[rule].find("(?=") == std::string::npos &&
          reported_at[rule] > regex.captures_of(rule, subject.text).value()[0]->end + 3)
        return "pattern " + show(rule) + " came at " + show(reported_at[rule]);
    }
    return Fault();
  });
}

TEST_CASE("a rule reaches back past what a stream holds") {
  StreamPatterns stream(Regex::many({R"(-\s*Quuz)", "<[^>]*Zebra", "x.{0,900}Jazz"}));
  const std::string text = "<x-" + repeated(" ", 800) + "QuuzJazzZebra";
  for (const std::size_t size : {1, 7, 100, 803, 5000}) {
    CHECK(streamed(stream, text, {size}) == Numbers{0, 1, 2});
    CHECK(streamed(stream, text.substr(3), {size}).empty());
  }
}

TEST_CASE("a stream of patterns names its limit, and starts afresh after that or a move") {
  StreamPatterns stream(Regex::many({"a(?=.*;)", "b", "c.*d"}), 1000);
  CHECK(streamed(stream, "c" + repeated("x", 50'000) + "d", {64}) == Numbers{2});
  const Error error = error_of([&] { streamed(stream, "a" + repeated("x", 5000), {64}); });
  CHECK(error.kind() == Error::Kind::too_large);
  CHECK(says(error, "1000"));
  // What was found before the limit comes first.
  CHECK(fed(stream, "ab" + repeated("x", 5000)) == Numbers{1});
  CHECK(error_of([&] { stream.feed(""); }).kind() == Error::Kind::too_large);

  CHECK(fed(stream, ";c").empty());
  StreamPatterns moved = std::move(stream);
  CHECK(fed(moved, "d") == Numbers{2});
  CHECK(fed(stream, "d").empty());  // NOLINT(bugprone-use-after-move)
}

TEST_CASE("a set's streams read little more than a loop would, in feeds of one byte too" *
          doctest::skip(!checked_build)) {
  std::vector<std::string> rules(200);
  std::string text;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    rules[rule] = "[a-z]{0,50}?key" + show(7919 * rule) + R"(\s*=.{0,30}[0-9a-f]{32})";
    text += "some key" + show(7919 * rule) + " = not a secret;\n";
  }
  const Regex regex = Regex::many(rules);
  for (const std::size_t size : {1, 100, 1500}) {
    StreamPatterns patterns(regex);
    StreamSearch search(regex);
    const auto reads_each = [&](auto& stream) {
      const std::size_t before = tuning::bytes_read();
      CHECK(streamed(stream, text, {size}).empty());
      return (tuning::bytes_read() - before) / text.size();
    };
    CHECK(reads_each(patterns) < 100);
    CHECK(reads_each(search) < 4 * rules.size());
  }
}

TEST_CASE("prepare changes no answer, and not what save writes") {
  const auto generate = [](Random& random) {
    if (random.percent(20)) return any_rules(random);
    Case subject = random_case(random, random_options(random), 60);
    retune(random, subject);
    return subject;
  };
  check_property(
      100, generate,
      [](const Case& subject) {
        const Regex regex = subject.compile();
        regex.prepare();
        if (regex.save() != subject.compile().save()) return Fault("save wrote something else");
        return difference(regex, subject.text, right_answers(subject));
      },
      50);
}

TEST_CASE("after prepare, a set builds nothing to say which rules match") {
  std::vector<std::string> rules{R"(\d{3}-\d{4})", R"([A-Z]{2}\d{6})", "a.{0,50}b.{0,50}cd"};
  std::string text = "555-1234 AB123456 ";
  for (std::size_t rule = 0; rule < 40; ++rule) {
    rules.push_back("key" + show(7919 * rule) + R"(=\w{4}\b)");
    text += "key" + show(7919 * rule) + "=word ";
  }
  for (const bool prepares : {false, true}) {
    const Regex regex = Regex::many(rules);
    if (prepares) regex.prepare();
    const std::size_t before = regex.table_info().states;
    CHECK(regex.matching_patterns(text).size() == 42);
    CHECK((regex.table_info().states == before) == prepares);
  }
}

}  // namespace
}  // namespace brzo::test
