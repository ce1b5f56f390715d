// Huge and deep patterns each give an answer or an error, on a small stack and in bounded memory.
#include "syntax/limits.hpp"

#include <pthread.h>

#include <algorithm>
#include <exception>

#include "memory/heap.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
namespace limits = syntax::limits;

// Sanitizers pad every frame, so the promise of 256 KB is tested by the builds without them.
constexpr std::size_t stack_bytes = BRZO_SANITIZED ? 8 << 20 : 256 << 10;
constexpr std::size_t heap_bytes = 700'000'000;
constexpr syntax::Limit boolean_depth{100, "nested & and ~"};
constexpr syntax::Limit expansion{2'000'000, "characters that counted repeats add"};

void confined(const std::function<void()>& action) {
  std::exception_ptr thrown;
  std::function<void()> task = [&] {
    try {
      if (watch_heap(action, {.bytes = heap_bytes}).ran_out) throw std::bad_alloc();
    } catch (...) {
      thrown = std::current_exception();
    }
  };
  const auto run = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread;
  REQUIRE(pthread_attr_init(&attributes) == 0);
  REQUIRE(pthread_attr_setstacksize(&attributes, stack_bytes) == 0);
  REQUIRE(pthread_create(&thread, &attributes, run, &task) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  if (thrown) std::rethrow_exception(thrown);
}

void check_refused(const std::function<void()>& action, const syntax::Limit& limit) {
  confined([&] {
    const Error error = error_of(action);
    CHECK(error.kind() == Error::Kind::too_large);
    CHECK_MESSAGE(says(error, show(limit.most) + " " + std::string(limit.what)),
                  quote(error.what()));
  });
}

std::string nested(std::string_view opening, std::string_view closing, std::size_t depth) {
  return repeated(opening, depth) + "a" + repeated(closing, depth);
}

std::vector<std::string> random_words(std::size_t count) {
  Random random(1);
  std::vector<std::string> words(count);
  for (std::string& word : words) {
    for (std::size_t size = random.between(6, 12); size > 0; --size) {
      word += static_cast<char>('a' + random.below(26));
    }
  }
  return words;
}

TEST_CASE("past a limit, the error names it") {
  constexpr Options textbook{.syntax = Syntax::textbook};
  check_refused([] { Regex(nested("(", ")", 200'000)); }, limits::nesting);
  check_refused([] { Regex(nested("(", ")", limits::nesting.most + 1)); }, limits::nesting);
  check_refused([&] { Regex(nested("", "*", 200'000), textbook); }, limits::height);
  check_refused([&] { Regex(nested("~", "", 200'000), textbook); }, limits::height);
  check_refused([] { Regex(std::string(64 << 20, 'a')); }, limits::pattern_bytes);
  check_refused([] { Regex("a{12345678901234567890}"); }, limits::count);
  check_refused([] { Regex(repeated("[\\w.]", 30'000)); }, limits::class_ranges);
  check_refused([] { Regex::many(std::vector<std::string>(1'000'001)); }, limits::patterns);
  check_refused([&] { Regex(nested("~", "", 101), textbook); }, boolean_depth);
  check_refused([] { Regex("(((a{1000}){1000}){1000}){1000}"); }, expansion);
  check_refused([] { Regex("((a*b?){1000}){900}"); },
                {200'000, "characters that a counted repeat of what may be empty adds"});
  const auto pile_up = [] {
    for (Expression pile = Expression::character('a');;) pile = ~pile;
  };
  check_refused(pile_up, limits::height);
}

TEST_CASE("a 500 KB literal gives answers") {
  std::string literal;
  for (const std::string& word : random_words(56'000)) literal += word;
  for (const std::string& pattern : {literal, repeated("a", 500'000)}) {
    confined([&] {
      const Regex regex(pattern);
      CHECK(regex.full_match(pattern));
      CHECK(regex.find(pattern.substr(0, 1000) + " " + pattern) ==
            Match{1001, 1001 + pattern.size(), 0});
    });
  }
}

TEST_CASE("100,000 words give answers, as alternatives and as a list") {
  const std::vector<std::string> words = random_words(100'000);
  const std::string text = "12 " + words[77'777] + ", " + words[5];
  confined([&] {
    std::string pattern = words[0];
    for (const std::string& word : words) pattern.append("|").append(word);
    CHECK(Regex(pattern).count(text) == 2);
  });
  confined([&] { CHECK(Regex::many(words).find(text).value().pattern == 77'777); });
}

TEST_CASE("large counts and long chains of options give answers") {
  confined([] { CHECK(Regex("(a?){10000}a{10000}").full_match(repeated("a", 15'000))); });
  confined([] { CHECK(Regex("a{100000}").full_match(repeated("a", 100'000))); });
  confined([] { CHECK(Regex("(?i)[\\w\\p{S}]{1,5000}x").find("- é+€X") == Match{2, 9, 0}); });
}

TEST_CASE("the largest counts and chains give answers") {
  for (const Case& subject :
       std::vector<Case>{{{"(a{1000}){1000}|b"}, {}, "aab"},
                         {{"(a{0,1000}){0,200}b"}, {}, "aab"},
                         {{"((a*b?){1000}){90}"}, {}, "aab"},
                         {{repeated("a?b?", 20'000)}, {}, "aab"},
                         {{repeated("(a?)", 5000) + "b"}, {}, "aab"},
                         {{repeated(".*&", 20'000) + "a*b"}, {.syntax = Syntax::boolean}, "aab"}}) {
    INFO(subject.patterns[0].substr(0, 50));
    confined([&] { CHECK(subject.compile().captures(subject.text).value()[0]->end == 3); });
  }
}

// Each job may pass a limit, but none may overflow the stack.
void try_everything(const Case& subject) {
  const Expression expression = Expression::parse(subject.patterns[0], subject.options);
  const bool wanted = subject.compile().full_match(subject.text);
  const auto agrees = [&](const std::function<bool()>& job) {
    return within_limits(job).value_or(wanted) == wanted;
  };
  const auto matches = [&](const Expression& other) {
    return other.compile({.table_bytes = 100'000}).full_match(subject.text);
  };
  CHECK(agrees([&] { return expression.derivative(subject.text).nullable(); }));
  CHECK(agrees([&] { return Oracle(expression, 100'000).full_match(subject.text); }));
  CHECK(agrees([&] { return matches(expression.reversed().reversed()); }));
  CHECK(agrees([&] { return matches(expression.standard_form()); }));
  CHECK(agrees([&] {
    return matches(Expression::parse(expression.to_string(), {.syntax = Syntax::boolean}));
  }));
  CHECK(agrees([&] { return overlap(expression, Expression::literal(subject.text)).yes; }));
  CHECK(agrees([&] {
    const Regex regex = Regex::load(subject.compile().save());
    regex.replace_all(subject.text, "$0");
    return regex.full_match(subject.text);
  }));
}

TEST_CASE("the deepest patterns fit a small stack") {
  constexpr Options small{.table_bytes = 100'000};
  constexpr Options textbook{.syntax = Syntax::textbook, .table_bytes = 100'000};
  const std::size_t depth = limits::nesting.most;
  for (const Case& subject :
       std::vector<Case>{{{nested("(", ")", depth)}, small, "a"},
                         {{nested("(", ")*", depth)}, small, "aa"},
                         {{nested("(b|c", "d)?", depth)}, small, "cbd"},
                         {{nested("(b|", "c?)+", depth)}, small, "ac"},
                         {{nested("~(b&", "c)", boolean_depth.most / 2)}, textbook, "ac"},
                         {{nested("", "?*", limits::height.most / 2 - 1)}, textbook, "aa"},
                         {{nested("~", "", boolean_depth.most)}, textbook, "b"}}) {
    INFO(subject.patterns[0].substr(0, 20));
    confined([&] { try_everything(subject); });
  }
}

TEST_CASE("a long text needs no deep stack") {
  const std::string text = repeated("ab", 100'000);
  confined([&] {
    CHECK(Oracle("(a|b)*").full_match(text));
    CHECK(Regex("(a|b)*(a|ab)").captures(text).value()[2] == Span{199'998, 199'999});
    CHECK(Expression::parse("(a|b)*b").derivative(text).nullable());
  });
}

}  // namespace
}  // namespace brzo::test
