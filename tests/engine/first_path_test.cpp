// The first path and the gate, on lines: against the oracle, with every set of vector kernels, and
// with nothing readable on either side of the text.
#include "api/shared_regex.hpp"
#include "support/check.hpp"
#include "support/fenced.hpp"

namespace brzo::test {
namespace {

// Runs, separators and choices, as in patterns that parse a line.
std::string line_pattern(Random& random, bool unicode, std::size_t depth = 0) {
  const auto count = [&] {
    return std::string(random.pick({"", "*", "+", "?", "{2}", "{0,3}", "{2,70}", "{3,}"}));
  };
  const auto inner = [&] { return line_pattern(random, unicode, depth + 1); };
  std::string pattern;
  for (std::size_t parts = random.between(1, depth == 0 ? 5 : 2); parts > 0; --parts) {
    const std::size_t choice = random.below(depth < 2 ? 20 : 12);
    if (choice < 6) {
      const std::string rounds = count();
      pattern += unicode && random.percent(30)
                     ? random.pick({"[а-я]", "[^я]", "\\pL", "[^，;]"})
                     : random.pick({"\\w", "\\S", ".", "[^;]", "\\d", "[ab]", "\\s", "(?s:.)"});
      pattern += rounds + (!rounds.empty() && random.percent(25) ? "?" : "");
    } else if (choice < 10) {
      pattern += random.pick({";", " ", "=", "a", "ab", "(?i:ab)", "ab=12;ab=12", "я"});
    } else if (choice < 12) {
      pattern += random.pick({"^", "$", "\\b", "\\B", "(?m:$)", "(?<!a)", "(?!\\d)", "(?<=ab|;)",
                              "(?:^|;)", "(?! |a+=)"});
    } else if (choice < 15) {
      pattern += "(" + inner() + ")";
    } else if (choice < 17) {
      const std::string other = random.percent(30) ? random.pick({"[^;a]", "\\d", "."}) : inner();
      pattern += "(" + inner() + "|" + other + ")" + count();
    } else if (choice < 18) {
      pattern += "(?:" + inner() + ";)" + random.pick({"*", "+?", "{2,60}", "{0,50}?"});
    } else {
      pattern += random.pick({"(?=", "(?!", "(?>"}) + inner() + ")";
    }
  }
  return pattern;
}

TEST_CASE("patterns that parse a line have the right answers") {
  const auto generate = [](Random& random) {
    Case subject{.options = {.unicode = random.percent(60)}};
    subject.patterns = {line_pattern(random, subject.options.unicode)};
    if (random.percent(40)) retune(random, subject);
    subject.tuning.first_path = true;
    subject.tuning.instruction_set = random.pick(scan::available_instruction_sets());
    const bool is_valid = random.percent(80);
    for (const std::size_t size = random.pick({3, 12, 30, 62, 130, 600});
         subject.text.size() < size;) {
      const std::string piece =
          random.pick({"a", "ab", "12", ";", " ", "=", "я", "ш", "，", "中", "😀", "\n"});
      subject.text += repeated(piece, random.percent(8) ? random.below(40) : 1);
      if (!is_valid && random.percent(5)) subject.text += random.pick({"\x80", "\xD0", "\xE4\xB8"});
    }
    return subject;
  };
  Fenced memory(4000);
  check_property(1500, generate, [&](const Case& subject) {
    const Regex regex = subject.compile();
    const Answers answers = right_answers(subject);
    const Fault fault = difference_in_place(regex, memory.at_back(subject.text), answers);
    return fault + difference_in_place(regex, memory.at_front(subject.text), answers);
  });
}

TEST_CASE("a wide count is a run that stops at its bound") {
  const Regex regex(R"re(note"([^"]{1,8192})")re");
  CHECK(detail::Access::shared(regex)->plan().engines.front() == plan::Engine::first_path);
  CHECK(regex.captures("note\"" + repeated("я", 8192) + '"').value()[1] == Span{5, 5 + 2 * 8192});
  CHECK_FALSE(regex.contains("note\"" + repeated("я", 8193) + '"'));
}

TEST_CASE("a repeated group that takes a run holds its last character") {
  const Regex quoted(R"re("([^"\\]|\\.)*")re");
  CHECK(quoted.captures(R"("a\"bcя")").value()[1] == Span{6, 8});
  CHECK(quoted.captures(R"("ab\"")").value()[1] == Span{3, 5});
  CHECK_FALSE(quoted.captures(R"("ab "")", 4).value()[1].has_value());
}

TEST_CASE("a start that fails rules out only the part of a run that its bound reaches") {
  CHECK(Regex("([a-z]{1,3})\\W").find("ab0abcde;") == Match{5, 9, 0});
  CHECK(Regex("([a-z]{3})[a-z]?\\W").find("ab;abcde;") == Match{4, 9, 0});
}

TEST_CASE("a branch that is anchored matches at its edge, whatever the others start with") {
  CHECK(Regex("(?:^|[,;])(\\w)").find("ab,c") == Match{0, 1, 0});
  CHECK(Regex("(?<=a)(?=;)|$").find("b;b;") == Match{4, 4, 0});
}

TEST_CASE("a path with more choices than it can note leaves the match to the table") {
  const std::string text = repeated("ab", 200) + "c";
  const std::optional<Captures> found = Regex("(a|ab|b)+?.*?(ab)*c").captures(text);
  CHECK(found.value()[0] == Span{0, 401});
  CHECK(Regex(R"(^(?:(\w+?)b)*c)").captures(text).value()[1] == Span{398, 399});
}

TEST_CASE("a search changes to the spare prefilter, and loses no match by that") {
  const std::string text = repeated(repeated("an Android Build ", 100) + "IS 7 Android Build ", 5);
  for (const char* pattern : {R"(IS \d+ Android Build)", R"(IS.{0,300} Android Build)"}) {
    for (const unsigned shrink : {0, 3})
      CHECK(check_every_call({{pattern}, {}, text, {.shrink = shrink}}) == "");
  }
}

TEST_CASE("a short literal among long ones is found at the very end of a text") {
  const Regex regex("#|203\\.0\\.113");
  for (std::size_t size = 0; size < 140; ++size)
    CHECK(regex.find(repeated("2", size) + "#") == Match{size, size + 1, 0});
}

TEST_CASE("names are told apart by their middles, and by their lengths") {
  const std::string text = "abcd";
  const Captures found =
      Regex("(?<address_1_of_the_peer>a)(?<address_2_of_the_peer>b)(?<aa>c)(?<aaa>d)")
          .captures(text)
          .value();
  CHECK(found.text("address_2_of_the_peer", text) == "b");
  CHECK(found.text("aaa", text) == "d");
  CHECK_FALSE(found["address_3_of_the_peer"].has_value());
  CHECK_FALSE(found["a"].has_value());
}

}  // namespace
}  // namespace brzo::test
