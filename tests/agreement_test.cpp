// The oracle, plain derivatives and the tables agree: on all small cases, and on random large ones.
#include "charset/utf8.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {

// Compiles each pattern once, and tries every call on every text.
void check_all(const std::vector<std::string>& patterns, const Options& options,
               const std::vector<std::string>& texts) {
  for (const std::string& pattern : patterns) {
    Case subject{{pattern}, options};
    const Regex regex = subject.compile();
    for (const std::string& text : texts) {
      subject.text = text;
      const Fault fault = difference(regex, text, oracle_answers(subject).value());
      REQUIRE_MESSAGE(fault.empty(), describe(subject), ": ", fault);
    }
  }
}

TEST_CASE("oracle, derivatives and table agree on every small pattern and short string") {
  const Grammar grammar{{"a", "b", "%", "@"}, {"(#)*", "~(#)"}, {"(##)", "(#+#)", "(#&#)"}};
  const std::vector<std::string> texts = all_strings({"a", "b"}, 4);
  for (const std::string& pattern : all_patterns(grammar, 5)) {
    const Expression expression = Expression::parse(pattern, {.syntax = Syntax::textbook});
    const Oracle oracle(expression);
    const Regex regex = expression.compile();
    // The text at `index` is the one at (index - 1) / 2 and one more letter.
    std::vector<Expression> derivatives{expression};
    for (std::size_t index = 0; index < texts.size(); ++index) {
      const std::string& text = texts[index];
      if (index > 0) derivatives.push_back(derivatives[(index - 1) / 2].derivative(text.back()));
      INFO(pattern, " on ", quote(text));
      const bool wanted = oracle.full_match(text);
      REQUIRE(derivatives[index].nullable() == wanted);
      REQUIRE(regex.full_match(text) == wanted);
    }
  }
}

TEST_CASE("every small pattern has the oracle's priorities and captures") {
  const Grammar grammar{
      {"a", "b", ""}, {"(#)*", "(#)*?", "(#)+", "(#)??", "(#){1,2}"}, {"##", "(?:#|#)"}};
  check_all(all_patterns(grammar, 4), {}, all_strings({"a", "b"}, 3));
  check_all(all_patterns(grammar, 3), {.match_kind = MatchKind::leftmost_longest},
            all_strings({"a", "b"}, 4));
}

TEST_CASE("every pair of nested or neighbouring counts has the oracle's answers") {
  std::vector<std::string> patterns;
  const std::vector<std::string> counts{"?", "*", "+?", "{2}", "{2,}", "{0,2}?", "{2,3}", "{3,4}"};
  for (const std::string& first : counts) {
    for (const std::string& second : counts) {
      for (const std::string body : {"a", "(?:|a)", "(?:a|aa)"}) {
        patterns.push_back(
            std::string("(?:").append(body).append(first).append(")").append(second));
        patterns.push_back(std::string(body).append(first).append(body).append(second));
      }
    }
  }
  check_all(patterns, {}, all_strings({"a"}, 7));
}

TEST_CASE("every small pattern of assertions has the oracle's answers") {
  const Grammar grammar{
      {"(?s:.)", "\\A", "\\z", "(?m:^)", "(?m:$)", "\\b", "\\B"}, {}, {"##", "#|#"}};
  const std::vector<std::string> texts = all_strings({"é", " ", "\r", "\n", "\xFF"}, 2);
  check_all(all_patterns(grammar, 3), {}, texts);
  check_all(all_patterns(grammar, 3), {.crlf = true}, texts);
}

Case tuned_case(Random& random, std::size_t most_text) {
  Case subject = random_case(random, random_options(random), most_text);
  retune(random, subject);
  return subject;
}

TEST_CASE("random patterns have the right answers on short texts") {
  check_property(
      2500, [](Random& random) { return tuned_case(random, 30); }, check_every_call);
}

TEST_CASE("random patterns have the right answers on texts that cross lanes and vector blocks") {
  check_property(
      400,
      [](Random& random) {
        return tuned_case(random, random.pick({300, 2000, 9000}));
      },
      check_every_call);
}

TEST_CASE("literals are found in long texts on every instruction set") {
  const auto generate = [](Random& random) {
    Case subject{
        .options = {.unicode = random.percent(70), .case_insensitive = random.percent(25)}};
    PatternWriter writer(random, subject.options);
    subject.patterns.resize(random.pick({1, 1, 1, 2, 5}));
    for (std::string& pattern : subject.patterns) pattern = writer.literals();
    subject.text = random_text(random, subject, random.below(3000));
    return subject;
  };
  check_property(150, generate, [](Case subject) {
    const Answers answers = right_answers(subject);
    for (const scan::InstructionSet set : scan::available_instruction_sets()) {
      subject.tuning.instruction_set = set;
      const Fault fault = difference(subject.compile(), subject.text, answers);
      if (!fault.empty()) return std::string(scan::name_of(set)) + ": " + fault;
    }
    return Fault();
  });
}

// A random path of up to `size` bytes through the DFA. It tends to stay with a class.
std::string walk(Random& random, const Dfa& dfa, std::size_t size) {
  const std::size_t stay = random.pick({0, 90, 99});
  std::string text;
  std::size_t taken = 0;
  for (std::size_t state = 0, tries = 0; text.size() < size && tries < 50; ++tries) {
    if (dfa.class_count() == 0) break;
    if (tries > 0 || !random.percent(stay)) taken = random.below(dfa.class_count());
    const std::optional<std::size_t> next = dfa.next(state, taken);
    if (!next) continue;
    const CharRange range =
        random.percent(80) ? dfa.class_ranges(taken)[0] : random.pick(dfa.class_ranges(taken));
    const char32_t character = random.pick({range.first, range.last});
    if (dfa.unicode()) {
      charset::append_utf8(text, character);
    } else {
      text += static_cast<char>(character);
    }
    state = *next;
    tries = 0;
  }
  return text;
}

TEST_CASE("long texts that match whole, or nearly, have the right answers") {
  const auto generate = [](Random& random) {
    Case subject = small_case(random, {.unicode = random.percent(60)}, 2);
    subject.patterns = {"(?:" + subject.patterns[0] + ")*(?:" + subject.patterns[1] + ")?"};
    retune(random, subject);
    const auto dfa = within_limits(
        [&] { return Dfa(Expression::parse(subject.patterns[0], subject.options), 100'000); });
    if (dfa) subject.text = walk(random, *dfa, random.below(12'000));
    if (!subject.text.empty() && random.percent(40)) {
      const std::size_t at = random.below(subject.text.size());
      subject.text[at] = random.pick({'a', '\n', '\x80'});
    }
    return subject;
  };
  check_property(100, generate, [](const Case& subject) {
    const Answers answers = right_answers(subject);
    const Regex regex = subject.compile();
    const bool whole =
        IncrementalMatch(regex).feed(subject.text) == IncrementalMatch::Status::matches;
    return difference(regex, subject.text, answers) +
           unless_equal("an incremental match", whole, answers.full_match);
  });
}

TEST_CASE("long lists of words, and very long words, have the right answers") {
  const auto generate = [](Random& random) {
    Case subject{.options = {.match_kind = static_cast<MatchKind>(random.percent(30)),
                             .unicode = random.percent(70),
                             .case_insensitive = random.percent(25),
                             .boundary = random.percent(85) ? Boundary::none : Boundary::word}};
    PatternWriter writer(random, subject.options);
    const std::string joint = random.pick({"|", "|", "", "in a list"});
    const std::string only = joint.empty() && random.percent(50) ? writer.word() : "";
    for (std::size_t words = random.between(100, 400); words > 0; --words) {
      const bool apart = subject.patterns.empty() || joint == "in a list";
      std::string& pattern = apart ? subject.patterns.emplace_back() : subject.patterns[0] += joint;
      pattern += only.empty() ? writer.word() : only;
    }
    retune(random, subject);
    subject.text = random_text(random, subject, random.below(joint.empty() ? 9000 : 2000));
    return subject;
  };
  check_property(25, generate, check_every_call);
}

TEST_CASE("a Regex gives the right answers whatever it has searched before") {
  run_trials(150, [](Random& random) {
    Case subject = tuned_case(random, 0);
    const Regex regex = subject.compile();
    for (int round = 0; round < 6; ++round) {
      subject.text = random_text(random, subject, random.skewed(1000));
      const Fault fault = difference(regex, subject.text, right_answers(subject));
      if (!fault.empty()) return describe(subject) + ": " + fault;
    }
    return Fault();
  });
}

}  // namespace
}  // namespace brzo::test
