// The shortcuts that `derive` takes with counts and with rows of lookarounds, against the oracle.
// Each needs a shape that patterns made of any operators seldom have.
#include "support/check.hpp"

namespace brzo::test {
namespace {

std::string atom(Random& random) {
  return random.pick({"a",       "a",      "b",       ".",     "ab",     "a?",    "b?",
                      "a??",     "a*",     "b*?",     "[ab]+", "(a)",    "(b?)",  "()",
                      "(a|)",    "(|b)",   "\\b",     "\\B",   "$",      "(?=a)", "(?!ab)",
                      "(?=(b))", "(?<=a)", "(?<!ab)", "a?+",   "(a|ab)", "c",     ".{0,2}"});
}

std::string atoms(Random& random, std::size_t least, std::size_t most) {
  std::string all;
  for (std::size_t left = random.between(least, most); left > 0; --left) all += atom(random);
  return all;
}

std::string count(Random& random, std::size_t depth) {
  std::string text = random.pick({"(", "(?:"});
  text += depth > 0 && random.percent(20) ? count(random, depth - 1) : atoms(random, 1, 2);
  if (random.percent(25)) text += atom(random);
  if (random.percent(25)) text += "|" + atoms(random, 0, 2);
  const std::size_t least = random.pick({0, 0, 1, 2, 3, 5});
  const std::size_t most = least + random.pick({0, 1, 2, 3, 4, 6, 9});
  text += "){" + std::to_string(least) + "," + (random.percent(10) ? "" : std::to_string(most));
  return text + (random.percent(25) ? "}?" : "}");
}

std::string among_atoms(Random& random, const std::string& middle) {
  const std::string front = atoms(random, 0, 1);
  return front + middle + atoms(random, 0, 2);
}

std::string row(Random& random) {
  const bool is_choice = random.percent(35);
  const std::string usual = is_choice ? random.pick({"(?=", "(?<="}) : random.pick({"(?!", "(?<!"});
  const std::string front = random.pick({"", "", ".*", "a", "\\b"});
  const std::string back = random.pick({"", "", "b", "a*"});
  std::string all = "(?:";
  for (std::size_t left = random.between(8, 14); left > 0; --left) {
    all += random.percent(88) ? usual : random.pick({"(?=", "(?!", "(?<=", "(?<!"});
    all += front;
    for (std::size_t size = random.between(2, 4); size > 0; --size)
      all += random.pick({"a", "b", "c", " "});
    if (random.percent(10)) all += atom(random);
    all.append(back).append(is_choice && left > 1 ? ")|" : ")");
    if (random.percent(5)) all += random.pick({"\\B", "()", "."});
  }
  return all + (random.percent(20) ? ".)*" : ")");
}

void check_patterns(std::size_t trials, const std::function<std::string(Random&)>& write) {
  const auto generate = [&](Random& random) {
    Case subject{.patterns = {among_atoms(random, write(random))}};
    if (random.percent(20)) subject.options.match_kind = MatchKind::leftmost_longest;
    if (random.percent(50)) retune(random, subject);
    for (std::size_t size = random.pick({3, 6, 12, 30}); size > 0; --size)
      subject.text += random.pick({"a", "a", "b", "b", "ab", "ab", "c", " "});
    return subject;
  };
  check_property(trials, generate, [](const Case& subject) {
    const std::optional<Answers> answers = oracle_answers(subject);
    const std::optional<Regex> regex = within_limits([&] { return subject.compile(); });
    if (!answers || !regex) return Fault();
    StreamSearch search(*regex);
    return difference(*regex, subject.text, *answers) +
           unless_equal("a stream", streamed(search, subject.text, {1, 2, 30}),
                        matches_of(*answers));
  });
}

TEST_CASE("counts of what may be empty, or may be matched in several ways, keep their meaning") {
  check_patterns(1000, [](Random& random) { return count(random, 1); });
}

TEST_CASE("counts in atomic groups keep their meaning") {
  check_patterns(500, [](Random& random) {
    return "(?>" + among_atoms(random, count(random, random.percent(20) ? 1 : 0)) + ")";
  });
}

TEST_CASE("long rows of lookarounds keep their meaning") { check_patterns(300, row); }

}  // namespace
}  // namespace brzo::test
