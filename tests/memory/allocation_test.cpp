// What takes no memory, what takes flat memory, and what is left when there is none.
#include "memory/heap.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {

std::string random_letters(std::size_t size) {
  Random random(size);
  std::string text;
  while (text.size() < size) text += random.pick({'a', 'b'});
  return text;
}

// Fails the first allocation of `action`, then the second, and so on until it gets through.
void fail_in_turn(const std::function<void()>& prepare, const std::function<void()>& action,
                  const std::function<void()>& check) {
  std::size_t allowed = 0;
  for (;; allowed += 1 + allowed / 12) {
    INFO("after ", allowed, " allocations");
    prepare();
    const HeapUse use = watch_heap(action, {.allocations = allowed});
    check();
    if (use.allocations <= allowed) break;
  }
  CHECK(allowed > 0);
}

TEST_CASE("an allocation failure in a search leaves the Regex usable") {
  const std::string letters = random_letters(60);
  const std::string words = letters + " " + letters;
  for (const Case& subject : std::vector<Case>{
           {{"(a|ab)(c|bcd)(d*)", "(?<word>\\pL+)é"}, {}, "abcd café abc"},
           {{"([ab]*)a([ab]{9})\\b"}, {.table_bytes = 3000}, words},
           {{"([ab]*)a([ab]{9})\\b"}, {.table_bytes = 30'000}, words},
           {{"(.*a.{6}&~(.*bbb.*))"}, {.syntax = Syntax::boolean, .table_bytes = 3000}, letters},
           {{"(a*b)|(a)"}, {}, repeated("a", 400)}}) {
    INFO(describe(subject));
    const Answers answers = right_answers(subject);
    std::optional<Regex> regex;
    const auto search = [&] {
      regex->full_match(subject.text);
      regex->matching_patterns(subject.text);
      regex->replace_all(subject.text, "$1");
      IncrementalMatch(*regex).feed(subject.text);
      regex->full_captures(subject.text);
      regex->captures_at(subject.text, 1);
      StreamReplace(*regex, "$1").feed(subject.text);
      StreamPatterns(*regex).feed(subject.text);
      regex->prepare();
    };
    fail_in_turn([&] { regex = subject.compile(); }, search,
                 [&] { REQUIRE(difference(*regex, subject.text, answers) == ""); });
  }
}

TEST_CASE("an allocation failure in compiling or loading throws, and spoils nothing later") {
  const Case subject{{"(?i)(\\w+)@(one|two)\\b", "\\d{2,4}"}, {}, "é@Two 123"};
  const Answers answers = right_answers(subject);
  std::optional<Regex> regex;
  fail_in_turn(
      [&] { regex.reset(); }, [&] { regex = Regex::load(subject.compile().save()); },
      [&] {
        REQUIRE(difference(regex ? *regex : subject.compile(), subject.text, answers) == "");
      });
  CHECK(regex.has_value());
}

TEST_CASE("searching a short text allocates nothing") {
  for (const std::string pattern :
       {"needle", "(\\w+)@(\\w+)", "^(\\d+)-(\\d+)$", "(a|ab)(c|bcd)"}) {
    const Regex regex(pattern);
    const auto search = [&] {
      for (const std::string_view text : {"a needle for me@home, abcd", "12-345"}) {
        regex.full_match(text);
        regex.contains(text);
        regex.find(text);
        regex.count(text);
        regex.captures(text);
        regex.captures_at(text, 2);
        regex.full_captures(text);
      }
    };
    search();  // The first call may build a table.
    CHECK_MESSAGE(watch_heap(search).allocations == 0, pattern);
  }
}

TEST_CASE("a growing table scans in flat memory") {
  constexpr std::size_t table_bytes = 200'000;
  const std::string text = random_letters(100'000) + repeated("a", 31) + "c";
  std::size_t count = 0;
  const HeapUse use = watch_heap(
      [&] { count = Regex("[ab]*a[ab]{30}c", {.table_bytes = table_bytes}).count(text); });
  CHECK(count == 1);
  CHECK(use.peak_bytes < 3 * table_bytes);
}

TEST_CASE("open iterators and streams share one lazy DFA") {
  constexpr std::size_t table_bytes = 400'000;
  const std::string text = repeated(random_letters(300) + repeated("a", 31) + "c", 20);
  const Regex regex = detail::compile_tuned(std::vector<std::string>{"[ab]*a[ab]{30}c"},
                                            {.table_bytes = table_bytes}, {.masks = false});
  const MatchRange all = regex.find_all(text);
  std::vector<MatchRange::iterator> iterators;
  std::vector<StreamSearch> streams;
  const HeapUse use = watch_heap([&] {
    for (int round = 0; round < 12; ++round) {
      iterators.push_back(std::ranges::next(all.begin(), 8));
      streams.emplace_back(regex).feed(std::string_view(text).substr(0, 3000));
    }
  });
  CHECK(iterators.back()->end == 9 * 332);
  CHECK(use.peak_bytes < 3 * table_bytes / 2);
}

TEST_CASE("the patterns of a list share its table_bytes") {
  constexpr std::size_t table_bytes = 1'000'000;
  const std::string text = random_letters(3000);
  const Regex regex =
      detail::compile_tuned(std::vector<std::string>(30, "([ab]*a[ab]{30})c"),
                            {.table_bytes = table_bytes}, {.prefilters = false, .masks = false});
  const HeapUse use = watch_heap([&] {
    for (std::size_t pattern = 0; pattern < 30; ++pattern) regex.captures_of(pattern, text);
  });
  CHECK(use.peak_bytes < 2 * table_bytes);
}

TEST_CASE("a stream holds a burst of matches once") {
  constexpr std::size_t count = 300'000;
  const std::string chunk = repeated("a", count) + "\n";
  StreamSearch search(Regex(R"(\w(?!.*;))"));
  std::size_t found = 0;
  const HeapUse use = watch_heap([&] { found = search.feed(chunk).size(); });
  CHECK(found == count);
  CHECK(use.peak_bytes < 3 * count * sizeof(StreamMatch) / 2);
}

TEST_CASE("the open streams of a set are small, and do not grow with the input") {
  std::vector<std::string> rules{R"(BEGIN[\s\S]{64,}?END)"};
  for (int rule = 0; rule < 200; ++rule)
    rules.push_back("\\w{0,50}?key" + std::to_string(7919 * rule) + "\\s*=.{0,30}[0-9a-f]{32}");
  const Regex regex = Regex::many(rules);
  const std::string chunk = repeated("some key7919 = not a secret;\n", 50);
  const auto bytes_each = [&]<class Stream>(std::vector<Stream> streams, std::string_view first) {
    const auto open = [&] {
      streams.emplace_back(regex).feed(first);
      for (int round = 0; round < 30; ++round) streams.back().feed(chunk);
    };
    open();  // The first builds tables.
    return watch_heap([&] {
             for (int count = 0; count < 10; ++count) open();
           }).peak_bytes /
           10;
  };
  CHECK(bytes_each(std::vector<StreamPatterns>(), "BEGIN") < 6000);
  CHECK(bytes_each(std::vector<StreamSearch>(), "") < 16'000);
}

TEST_CASE("streams take flat memory") {
  const std::string chunk = repeated("some wörds and 12 numbers ", 400);
  const Regex regex("\\d+|<[^>]*>");
  StreamSearch search(regex);
  IncrementalMatch progress(Regex("[\\w ]*"));
  StreamReplace replace(regex, "#");
  std::size_t count = 0, written = 0;
  const HeapUse use = watch_heap([&] {
    for (int round = 0; round < 500; ++round) {
      count += search.feed(chunk).size();
      written += replace.feed(chunk).size();
      progress.feed(chunk);
    }
  });
  CHECK(count == 400 * 500);
  CHECK(written == (chunk.size() - 400) * 500);
  CHECK(progress.status() == IncrementalMatch::Status::matches);
  CHECK(use.peak_bytes < 20 * chunk.size());
}

}  // namespace
}  // namespace brzo::test
