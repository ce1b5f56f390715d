// Input in pieces: IncrementalMatch, StreamSearch and StreamReplace, however the input is cut.
#include <algorithm>

#include "charset/utf8.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
using Status = IncrementalMatch::Status;

// The status after each byte: y for matches, ? for could_match and n for never.
std::string statuses(const Regex& regex, std::string_view text) {
  IncrementalMatch progress(regex);
  std::string out(1, "y?n"[static_cast<int>(progress.status())]);
  for (const char& byte : text) out += "y?n"[static_cast<int>(progress.feed({&byte, 1}))];
  return out;
}

TEST_CASE("an incremental match says whether the input matches, still could, or never can") {
  CHECK(statuses(Regex("\\d{2}(:\\d\\d)?"), "12:345") == "??y??yn");
  CHECK(statuses(Regex("a*"), "aba") == "yynn");
  CHECK(statuses(Regex("a\\bb"), "a") == "nn");
  CHECK(statuses(Regex("a.*b&a.*c|d", {.syntax = Syntax::boolean}), "a") == "?n");
}

TEST_CASE("an incremental match judges a part of a character by how it could go on") {
  CHECK(statuses(Regex("€*"), "€€") == "y??y??y");
  CHECK(statuses(Regex("€"), "é") == "?nn");
  CHECK(statuses(Regex("€"), "→") == "??nn");
  CHECK(statuses(Regex(".*"), "\xE2z") == "y?n");
  CHECK(statuses(Regex(".*"), "\xED\xA0") == "y?n");
  CHECK(statuses(Regex(".*", {.unicode = false}), "\xE2z") == "yyy");
}

TEST_CASE("a copy of an incremental match keeps its place, and outlives the Regex") {
  IncrementalMatch progress(Regex("ab|aé"));
  progress.feed("a");
  IncrementalMatch copy = progress;
  CHECK(progress.feed("\xC3") == Status::could_match);
  CHECK(copy.feed("b") == Status::matches);
  CHECK(copy.feed("") == Status::matches);
  copy = progress;
  CHECK(copy.feed("\xA9") == Status::matches);
  CHECK(progress.feed("b") == Status::never);
}

TEST_CASE("an incremental match keeps its place while a lazy DFA starts afresh") {
  const Regex regex("[ab]*a[ab]{20}", {.table_bytes = 3000});
  Random random(1);
  std::array<std::string, 2> texts;
  std::array progress{IncrementalMatch(regex), IncrementalMatch(regex)};
  for (std::size_t round = 0; round < 600; ++round) {
    std::string& text = texts[round % 2];
    text += random.pick({'a', 'b'});
    const bool wanted = text.size() > 20 && text[text.size() - 21] == 'a';
    REQUIRE(progress[round % 2].feed({&text.back(), 1}) ==
            (wanted ? Status::matches : Status::could_match));
    REQUIRE(regex.full_match(text) == wanted);
  }
}

// The DFA has no dead state, so input can still match just while a state is reached.
Fault check_statuses(const Case& subject) {
  Expression all = Expression::nothing();
  for (const std::string& pattern : subject.patterns) {
    all = all | Expression::parse(pattern, subject.options);
  }
  const auto dfa = within_limits([&] { return Dfa(all, 100'000); });
  if (!dfa) return "";
  const bool is_void = dfa->class_count() == 0 && !dfa->accepting(0);
  const Regex regex = subject.compile();
  const bool complete = regex.table_info().complete;
  const std::string got = statuses(regex, subject.text);
  std::string wanted;
  for (std::size_t size = 0; size <= subject.text.size(); ++size) {
    const std::string_view prefix = std::string_view(subject.text).substr(0, size);
    const auto state = is_void ? std::nullopt : state_after(*dfa, prefix);
    char status = !state ? 'n' : dfa->accepting(*state) ? 'y' : '?';
    // Here the prefix may end inside a character; and a lazy DFA may see `never` late.
    const bool inside = subject.options.unicode && size > 0 &&
                        charset::decode_before(prefix, size).character == charset::invalid;
    if (status == 'n' && got[size] == '?' && (inside || !complete)) status = '?';
    wanted += status;
  }
  if (wanted.find('n') < wanted.find_last_not_of('n') + 1) return "it came back from never: " + got;
  return unless_equal("byte by byte", got, wanted) +
         unless_equal("at once", IncrementalMatch(regex).feed(subject.text) == Status::matches,
                      wanted.back() == 'y');
}

TEST_CASE("an incremental match agrees with the DFA after every byte") {
  const auto generate = [](Random& random) {
    const Options options = random_options(random);
    Case subject = small_case(random, options, random.pick({1, 1, 2}));
    retune(random, subject);
    return subject;
  };
  check_property(800, generate, check_statuses);
}

TEST_CASE("a stream search gives the oracle's matches at every cut of short texts") {
  const auto generate = [](Random& random) {
    Case subject = random_case(random, random_options(random), 12);
    retune(random, subject);
    return subject;
  };
  check_property(700, generate, [](const Case& subject) {
    const std::vector<Match> wanted = matches_of(right_answers(subject));
    StreamSearch search(subject.compile());
    Fault fault = unless_equal("byte by byte", streamed(search, subject.text, {1}), wanted);
    for (std::size_t cut = 0; cut <= subject.text.size() && fault.empty(); ++cut) {
      fault = unless_equal("a cut at " + show(cut),
                           streamed(search, subject.text, {cut, 0, subject.text.size()}), wanted);
    }
    return fault;
  });
}

TEST_CASE("a stream search gives the matches of find_all at random cuts of long texts") {
  const auto generate = [](Random& random) {
    const Options options = random_options(random);
    Case subject = random_case(random, options, random.pick({300, 6000}));
    retune(random, subject);
    return subject;
  };
  check_property(250, generate, [](const Case& subject) {
    const Regex regex = subject.compile();
    const std::vector<Match> wanted = collect(regex.find_all(subject.text));
    Random random(subject.text.size());
    StreamSearch search(regex);
    for (const std::size_t longest : {7, 100, 3000}) {
      const std::vector<std::size_t> sizes{random.between(1, longest), random.below(longest),
                                           random.below(4)};
      Fault fault =
          unless_equal("chunks of " + show(sizes), streamed(search, subject.text, sizes), wanted);
      if (!fault.empty()) return fault;
    }
    return Fault();
  });
}

TEST_CASE("a stream search reports a match once it is certain, and no sooner") {
  StreamSearch search(Regex("\\d+"));
  CHECK(search.feed("a 12").empty());
  const auto found = search.feed("3 b 4");
  REQUIRE(found.size() == 1);
  CHECK(found[0] == StreamMatch{2, 5, 0});
  const auto last = search.finish();
  REQUIRE(last.size() == 1);
  CHECK(last[0] == StreamMatch{8, 9, 0});
}

TEST_CASE("a stream search needs no byte after a match that nothing can change") {
  const struct {
    std::string pattern, input, matches;
    std::size_t settled;
  } cases[]{{"password: ", "Your password: ", "[5-15#0]", 15},
            {"password: ", "Your name: ", "[]", 11},
            {"password: ", "Your pass", "[]", 5},
            {"(?m)^\\w+: ", "x\nlogin: ", "[2-9#0]", 9},
            {"a|ab", "a", "[0-1#0]", 1},
            {"ab|a", "a", "[]", 0},
            {"a\\b", "a", "[]", 0},
            {"a+?", "aa", "[0-1#0 1-2#0]", 2},
            {"", "a", "[0-0#0 1-1#0]", 1},
            {"é", "é\xC3", "[0-2#0]", 2},
            {"ab*c|b+d", "abbbd", "[1-5#0]", 5},
            {"a.{3}x|b.*y", "abbbbb", "[]", 1},
            {"^a", "bcd", "[]", 3},
            {"a.{20}b", repeated("a", 30) + "b", "[9-31#0]", 31},
            {repeated("xy", 20), repeated("xy", 21), "[0-40#0]", 40}};
  for (const auto& [pattern, input, wanted, settled] : cases) {
    for (const std::size_t size : {1, 100}) {
      StreamSearch search{Regex(pattern)};
      std::vector<Match> matches;
      for (std::size_t at = 0; at < input.size(); at += size) {
        for (const StreamMatch& match : search.feed(input.substr(at, size)))
          matches.push_back({match.start, match.end, match.pattern});
      }
      const std::string row = std::string(pattern).append(" on ").append(input).append(": ");
      CHECK(row + show(matches) + show(search.settled()) == row + wanted + show(settled));
    }
  }
}

TEST_CASE("a stream of replacements has the oracle's matches and groups, however it is cut") {
  const auto generate = [](Random& random) {
    const Options options = random_options(random);
    Case subject = random_case(random, options, random.pick({12, 12, 40, 1000}));
    retune(random, subject);
    return subject;
  };
  check_property(500, generate, [](const Case& subject) {
    const std::string_view text = subject.text;
    // Each group by its distance from the start of the match, since `searched` is only a piece.
    const auto describe_groups = [](const Groups& groups, std::string_view searched) {
      std::string out = "<" + show(groups.pattern);
      for (const std::optional<Span>& span : groups.spans)
        out += span ? " " + show(span->start - groups.spans[0]->start) + quote(span->in(searched))
                    : " -";
      return out + ">";
    };
    std::string wanted;
    std::size_t copied = 0;
    for (const Groups& groups : right_answers(subject).matches) {
      wanted.append(text.substr(copied, groups.spans[0]->start - copied))
          .append(describe_groups(groups, text));
      copied = groups.spans[0]->end;
    }
    wanted.append(text.substr(copied));

    const Regex regex = subject.compile();
    StreamReplace by_call(regex, [&](const Captures& groups, std::string_view searched) {
      return describe_groups(groups_of(groups), searched);
    });
    StreamReplace by_format(regex, "<$&>");
    for (const std::size_t size : {1, 3, 400}) {
      Fault fault =
          unless_equal("chunks of " + show(size), streamed(by_call, text, {size, 0}), wanted) +
          unless_equal("a format", streamed(by_format, text, {size}),
                       regex.replace_all(text, "<$0>"));
      if (!fault.empty()) return fault;
    }
    return Fault();
  });
}

TEST_CASE("a stream of replacements holds back only what is undecided") {
  StreamReplace secret(Regex("\\b(?<key>pin)=\\d{4}"), "${key}=****");
  CHECK(secret.feed("a spin=1234, a pi") == "a spin=1234, a ");
  CHECK(secret.feed("n=12") == "");
  CHECK(secret.feed("34") == "pin=****");
  CHECK(secret.feed(" pin=1") == " ");
  CHECK(secret.finish() == "pin=1");

  // This match is certain before its groups are.
  StreamReplace which(Regex("(a)\\b|(a)"), "$1/$2");
  CHECK(which.feed("a") == "");
  CHECK(which.feed("a") == "/a");
  CHECK(which.finish() == "a/");
}

TEST_CASE("a stream of replacements starts afresh after an error or a move") {
  CHECK(error_of([] { StreamReplace(Regex("a"), "$1"); }).kind() == Error::Kind::syntax);
  StreamReplace tags(Regex("<[^>]*>"), "!", 1000);
  CHECK(error_of([&] { streamed(tags, "<" + repeated("y", 5000), {64}); }).kind() ==
        Error::Kind::too_large);
  CHECK(tags.feed("y><") == "y>");
  StreamReplace moved = std::move(tags);
  CHECK(moved.feed(">") == "!");
  CHECK(tags.feed(">") == ">");  // NOLINT(bugprone-use-after-move)

  StreamReplace refuses(Regex("ab"), [](const Captures&, std::string_view) -> std::string {
    throw std::domain_error("no");
  });
  CHECK_THROWS_AS(refuses.feed("aba"), std::domain_error);
  CHECK(refuses.feed("b") == "b");
}

TEST_CASE("a stream search keeps only a pending match, and names its limit") {
  StreamSearch search(Regex("<[^>]*>"), 1000);
  const std::string text = repeated(repeated("x", 5000) + "<" + repeated("y", 500) + ">", 20);
  CHECK(streamed(search, text, {64}).size() == 20);
  CHECK(streamed(search, text, {30'000}).size() == 20);
  const Error error = error_of([&] { streamed(search, "<" + repeated("y", 5000), {64}); });
  CHECK(error.kind() == Error::Kind::too_large);
  CHECK(says(error, "1000"));
}

}  // namespace
}  // namespace brzo::test
