// Each fast path, on texts made to reach it, against the plain loop and the oracle: on every
// instruction set, at every alignment, and with the text against protected pages.
#include <algorithm>
#include <brzo/brzo.hpp>

#include "api/shared_regex.hpp"
#include "support/check.hpp"
#include "support/fenced.hpp"

namespace brzo::test {
namespace {

struct Path {
  std::string pattern;
  std::string_view plan;            // Words that show the path was picked.
  std::vector<std::string> pieces;  // The text is made of these.
};

Path word_list(std::size_t count, std::size_t shortest, std::string_view plan) {
  Random random(count);
  Path path{"", plan, {" ", " the quick ", "é"}};
  for (std::size_t number = 0; number < count; ++number) {
    std::string word;
    for (std::size_t left = shortest + random.below(6); left > 0; --left) {
      word.push_back(static_cast<char>('a' + random.below(26)));
    }
    path.pattern += (number == 0 ? "" : "|") + word;
    if (number < 8) path.pieces.push_back(number % 2 == 0 ? word : word.substr(0, word.size() - 1));
  }
  return path;
}

std::vector<Path> paths() {
  const std::string filler = "some other words ";
  return {
      {"Quixotic", "whole match, found by the values", {"Quixotic", "Quixoti", "Q", filler}},
      {"(?i)zebra crop|Jacob Green|queue jumper|vixen cub",
       "whole match, found by the low nibbles",
       {"ZEBRA CROP", "jacob green", "queue jumpe", "vixen cub", filler}},
      {"[#%@][0-9]+", "start, found by the nibbles", {"#", "%1", "23", "@", filler}},
      {R"((\w+)@(\w+))", "inside a match", {"@", "ab", "я", " ", filler}},
      {R"(\d\s+.{0,80}Result)", "inside a match", {"1", "   ", "Result", "\n", filler}},
      {"(?m)[ \t]+$", "inside a match", {" ", "\t", "\n", "words", "x"}},
      {"(?i)щука", "found by", {"ЩУКА", "щук", "а", "\xD1", " слова "}},
      word_list(100, 3, "every other pair of bytes"),
      word_list(120, 2, "by pairs of bytes"),
      word_list(100, 12, "hashing"),
      {R"(\b[a-z]+\b)", "filter: none", {"a", "bc", " ", "é", "_", "\xFF"}},
      {R"(\w+(?:-\w+-)?)",
       "filter: none",
       {"ab", "-", " ", "я", "中", "𝒜", "\xE4\xB8", "\x80", "\xED\xA0\x80"}},
      {"(?:[a-z]+ ){2}[a-z]{3}|[a-z]{5}", "reverse scan", {"a", "bc", " ", "."}},
      {R"re("([^"]*)"|/\*(.*?)\*/)re", "found by", {"\"", "/*", "*/", "é", filler, filler, filler}},
      {"(?m)^ *(#|$)", "inside a match", {"\n", " ", "#", filler}},
      {R"(^([^;]*);(.*?) (\w*)$)", "from the start", {";", " ", "é", filler}},
  };
}

std::string text_of(Random& random, const std::vector<std::string>& pieces, std::size_t size) {
  // Each stretch favours one piece, so that filters meet text that suits them and text that does
  // not.
  std::string text;
  while (text.size() < size) {
    const std::string& usual = random.pick(pieces);
    const std::size_t percent = random.pick({0, 70, 95});
    for (std::size_t left = random.below(size / 8 + 2); left > 0 && text.size() < size; --left) {
      text += random.percent(percent) ? usual : random.pick(pieces);
    }
  }
  return text.substr(0, size);
}

std::vector<Regex> on_every_instruction_set(const std::string& pattern) {
  std::vector<Regex> regexes;
  for (const scan::InstructionSet set : scan::available_instruction_sets()) {
    regexes.push_back(detail::compile_tuned({&pattern, 1}, {}, {.instruction_set = set}));
  }
  return regexes;
}

TEST_CASE("every fast path is right at every alignment, and reads only its text") {
  Random random(1);
  Fenced memory(20'000);
  for (const Path& path : paths()) {
    INFO(path.pattern);
    const std::vector<Regex> regexes = on_every_instruction_set(path.pattern);
    INFO(regexes[0].plan());
    CHECK(regexes[0].plan().find(path.plan) != std::string::npos);
    const Regex plain = detail::compile_tuned({&path.pattern, 1}, {}, plan::Tuning::plain());
    // A text that ends at a page's end starts at each alignment in turn, as its size goes up.
    for (const std::size_t least : {0, 64, 200, 900}) {
      for (std::size_t size = least; size < least + 64; ++size) {
        const std::string text = text_of(random, path.pieces, size);
        const std::vector<Match> wanted = collect(plain.find_all(text));
        for (const Regex& regex : regexes) {
          REQUIRE(collect(regex.find_all(memory.at_back(text))) == wanted);
          REQUIRE(regex.count(memory.at_front(text)) == wanted.size());
        }
      }
    }
    for (const std::size_t size : {40, 150, 3000, 16'000}) {
      const Case subject{.patterns = {path.pattern}, .text = text_of(random, path.pieces, size)};
      const Answers answers = oracle_answers(subject, 1'000'000'000).value();
      for (const Regex& regex : regexes) {
        REQUIRE(difference_in_place(regex, memory.at_back(subject.text), answers) == "");
        REQUIRE(difference_in_place(regex, memory.at_front(subject.text), answers) == "");
      }
    }
  }
}

TEST_CASE("a lone match is found at every offset, after no hits and after many") {
  Fenced memory(5000);
  for (const Regex& regex : on_every_instruction_set(R"(#Q\d+(?!\.\d))")) {
    for (const std::string& head : {std::string(), repeated("#Q1 ", 30)}) {
      for (std::size_t gap = 0; gap < 2600; ++gap) {
        const std::string text =
            head + std::string(gap, ' ') + "#Q7" + std::string(gap % 1300, ' ');
        REQUIRE(regex.count(memory.at_back(text)) == head.size() / 4 + 1);
      }
    }
  }
}

TEST_CASE("a long whole match is right by shifts, lanes and skips, wherever it fails") {
  const std::vector<Path> wholes{
      {"(?:(?:ab|b)(?:ab|b))*", "", {"abb", "bab", "bb"}},
      {R"((?:[a-f]{4,6};(?:[^;\n]*;){6}\n)*)", "", {"abcd;x;;;yy;;;\n", "abcdef;;;1;;;;\n"}},
      {R"re((?:"[^"]*",)*)re", "", {"\"" + repeated("long é text ", 30) + "\",", "\"\","}},
  };
  Random random(2);
  Fenced memory(500'000);
  for (const Path& path : wholes) {
    INFO(path.pattern);
    std::string text;
    while (text.size() < 450'000) text += random.pick(path.pieces);
    for (const Regex& regex : on_every_instruction_set(path.pattern)) {
      CHECK(regex.full_match(memory.at_back(text)));
      for (int round = 0; round < 6; ++round) {
        std::string spoiled = text;
        spoiled[random.below(text.size())] = path.pattern[3] == '"' ? '\xFF' : '\n';
        const Regex plain = detail::compile_tuned({&path.pattern, 1}, {}, plan::Tuning::plain());
        CHECK(regex.full_match(memory.at_front(spoiled)) == plain.full_match(spoiled));
      }
    }
  }
}

TEST_CASE("a long literal that overlaps itself is found, in one text and in a stream") {
  const Regex regex("(a{3000})b");
  const std::string text = std::string(10'000, 'a') + "b" + std::string(2999, 'a') + "b";
  const std::vector<Match> wanted{{7000, 10'001, 0}};
  CHECK(collect(regex.find_all(text)) == wanted);
  CHECK((*regex.captures(text))[1] == Span{7000, 10'000});
  StreamSearch search(regex);
  CHECK(streamed(search, text, {1, 700, 5000}) == wanted);
}

TEST_CASE("an anchor that is repeated no times anchors nothing") {
  CHECK(Regex("(|^){0}@").find("A@") == Match{1, 2, 0});
  CHECK(Regex("(^){0}@").find("A@") == Match{1, 2, 0});
}

TEST_CASE("equal choices count once") {
  CHECK(Regex("a|a").full_match("a"));
  CHECK(Regex("|").count("ab") == 3);
  const std::vector<std::string> patterns{"x", "ab", "ab"};
  CHECK(Regex::many(patterns).find("ab") == Match{0, 2, 1});
  CHECK(Regex::many(patterns).matching_patterns("ab") == std::vector<std::size_t>{1, 2});
}

}  // namespace
}  // namespace brzo::test
