// One const value serves many threads, from its very first call on.
#include <latch>
#include <thread>

#include "support/check.hpp"

namespace brzo::test {
namespace {
constexpr std::size_t thread_count = 4;

// Starts the job on all the threads at once, and gives their faults.
Fault on_threads(const std::function<Fault(std::size_t thread)>& job) {
  std::array<Fault, thread_count> faults;
  std::latch ready(thread_count);
  std::vector<std::thread> threads;
  threads.reserve(thread_count);
  for (std::size_t index = 0; index < thread_count; ++index) {
    threads.emplace_back([&, index] {
      ready.arrive_and_wait();
      faults[index] = fault_of({}, [&](const Case&) { return job(index); });
    });
  }
  for (std::thread& thread : threads) thread.join();
  Fault all;
  for (const Fault& fault : faults) all += fault;
  return all;
}

Fault check_shared(const Case& subject) {
  const Answers answers = right_answers(subject);
  const Regex regex = subject.compile();
  return on_threads([&](std::size_t number) {
    if (number == 1) regex.prepare();
    StreamSearch search(regex);
    StreamPatterns patterns(regex);
    const bool whole =
        IncrementalMatch(regex).feed(subject.text) == IncrementalMatch::Status::matches;
    regex.table_info();
    regex.save();
    return difference(regex, subject.text, answers) +
           unless_equal("an incremental match", whole, answers.full_match) +
           unless_equal("a stream of patterns", streamed(patterns, subject.text, {40}),
                        answers.matching_patterns) +
           unless_equal("a stream", streamed(search, subject.text, {40}), matches_of(answers));
  });
}

TEST_CASE("threads compile at the same time") {
  CHECK(on_threads([](std::size_t) {
          return check_every_call({{"(?i)\\b(\\w+)\\s\\p{Greek}\\d"}, {}, "été Σ1"});
        }) == "");
}

TEST_CASE("threads share a Regex whose tables are complete") {
  const auto generate = [](Random& random) {
    return random_case(random, random_options(random), 600);
  };
  check_property(40, generate, check_shared);
}

TEST_CASE("threads share a Regex whose tables grow") {
  const auto generate = [](Random& random) {
    Case subject = random_case(random, random_options(random), 200);
    subject.options.table_bytes = random.pick({0, 2000});
    return subject;
  };
  check_property(40, generate, check_shared);
}

TEST_CASE("a growing Regex outlives its threads, and they outlive it") {
  const Case subject{{"([ab]*)a[ab]{12}c"}, {.table_bytes = 3000}, repeated("abbabaabbbaabac", 8)};
  const Answers answers = right_answers(subject);
  const Regex shared = subject.compile();
  for (int round = 0; round < 3; ++round) {
    CHECK(on_threads([&](std::size_t) {
            Fault fault = difference(shared, subject.text, answers);
            // The next Regex may well lie where this one did.
            fault +=
                unless_equal("another", Regex("[ab]*b[ab]{12}", subject.options).count("c"), {});
            return fault + difference(subject.compile(), subject.text, answers);
          }) == "");
  }
}

TEST_CASE("a search that one thread began goes on in another") {
  const Regex regex("[ab]*a[ab]{12}c|a", {.table_bytes = 3000});
  const std::string text = repeated("abbabaabbbaabab", 40);
  const MatchRange range = regex.find_all(text);
  auto at = range.begin();
  IncrementalMatch progress(regex);
  progress.feed(text);
  std::size_t count = 0;
  std::thread([&] {
    for (; at != range.end(); ++at) ++count;
    progress.feed(repeated("a", 13) + "c");
  }).join();
  CHECK(count == 7 * 40);
  CHECK(progress.status() == IncrementalMatch::Status::matches);
}

TEST_CASE("threads share a Tokenizer, an Expression, a Dfa and an Oracle") {
  const Tokenizer tokenizer({{"word", "\\w+"}, {"space", " ", true}, {"if", "if"}});
  const Expression expression = Expression::parse("a(b*|bcb)");
  const Dfa dfa(expression);
  const Oracle oracle(expression);
  CHECK(on_threads([&](std::size_t) {
          return unless_equal<std::size_t>("tokens", collect(tokenizer.tokens("a é b")).size(), 3) +
                 unless_equal<std::size_t>("warnings", tokenizer.warnings().size(), 1) +
                 unless_equal(
                     "a state",
                     equivalent(dfa.expression(3).value(), expression.derivative("abb")).yes,
                     true) +
                 unless_equal("the oracle", oracle.full_match("abcb"), true);
        }) == "");
}

}  // namespace
}  // namespace brzo::test
