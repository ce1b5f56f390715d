// Writing patterns with \G, \K, backreferences, conditionals and calls.
#include "support/generate.hpp"

namespace brzo::test {
namespace {

// Writes patterns that are dense in those constructs, over few letters.
class ConstructWriter {
 public:
  ConstructWriter(Random& random, Syntax syntax) : random_(random), syntax_(syntax) {}

  std::string expression(std::size_t size, bool in_look = false) {
    std::string out;
    while (size > 0) {
      const std::size_t part = 1 + random_.skewed(size - 1) + (size > 2 && random_.percent(30));
      out += factor(std::min(part, size), in_look);
      size -= std::min(part, size);
      if (size > 0 && random_.percent(22)) out += "|";
    }
    return random_.percent(6) ? random_.pick({"|" + out, out + "|"}) : out;
  }

 private:
  std::string number() { return std::to_string(random_.between(1, groups_)); }

  std::string leaf(bool in_look) {
    const std::size_t choice = random_.below(100);
    if (choice < 22 && groups_ > 0) {
      const std::string opening = random_.percent(75) ? "(?:\\" : "(?i:\\";
      return opening + number() + ")";
    }
    if (choice < 27 && groups_ > 0) return "\\g<" + number() + ">";
    if (choice >= 27 && choice < 39)
      return random_.pick({"\\G", "\\G", "(?!\\G)", "(?<=\\G.)", "(?<!\\G.{1,2})"});
    if (choice >= 39 && choice < 45 && !in_look) return "\\K";
    if (choice >= 45 && choice < 52) return random_.pick({"\\b", "\\B", "^", "$", "(?m:^)", "\\Z"});
    return random_.pick({"a", "a", "b", "b", "A", "é", "[ab]", "[aAé]", ".", " ", "\\n"});
  }

  std::string group(std::size_t size, bool in_look) {
    const std::size_t choice = random_.below(100);
    if (choice < 12) {
      const std::string test = groups_ > 0 && random_.percent(70)
                                   ? number()
                                   : random_.pick({"?=", "?!", "?<="}) + expression(1, true);
      const std::string yes = expression(size / 2, in_look);
      return "(?(" + test + ")(?:" + yes + ")|(?:" + expression(size / 2, in_look) + "))";
    }
    if (choice < 27) {
      const std::string opening = random_.pick({"(?=", "(?=", "(?!", "(?<=", "(?<!"});
      return opening + expression(size, true) + ")";
    }
    const std::string opening = choice < 35 ? "(?>" : choice < 50 ? "(?:" : "(";
    const std::string body = expression(size, in_look);
    groups_ += opening == "(" ? 1 : 0;
    return opening + body + ")";
  }

  std::string factor(std::size_t size, bool in_look) {
    std::string atom = size > 1 || random_.percent(35) ? group(size, in_look) : leaf(in_look);
    if (syntax_ == Syntax::boolean && random_.percent(8)) return "~(" + leaf(true) + ")" + atom;
    if (random_.percent(68)) return atom;
    const std::string repeat = random_.pick({"?", "?", "?", "*", "+", "{2}", "{0,2}", "{1,3}"});
    return "(?:" + atom + ")" + repeat +
           (syntax_ == Syntax::boolean ? "" : random_.pick({"", "", "", "?", "+"}));
  }

  Random& random_;
  Syntax syntax_;
  std::size_t groups_ = 0;
};

}  // namespace

Case construct_case(Random& random, std::size_t most_text) {
  Case subject{.options = random_options(random)};
  subject.options.syntax =
      random.pick({Syntax::perl, Syntax::perl, Syntax::pcre2, Syntax::pcre2, Syntax::boolean});
  for (std::size_t count = random.pick({1, 1, 1, 2, 4}); subject.patterns.size() < count;) {
    subject.patterns.push_back(
        ConstructWriter(random, subject.options.syntax).expression(random.between(1, 6)));
    if (std::holds_alternative<Error>(Regex::try_many(subject.patterns, subject.options)))
      subject.patterns.pop_back();
  }
  const std::string_view filler = random.pick({"a", "a", "b", "x", "\xFF"});
  for (std::size_t size = random.below(most_text + 1); subject.text.size() < size;)
    subject.text +=
        random.percent(25) ? filler : random.pick({"a", "a", "a", "b", "b", "A", "é", " ", "\n"});
  return subject;
}

}  // namespace brzo::test
