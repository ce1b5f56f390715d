// Grapheme clusters and script extensions, against Unicode's own files.
#include "charset/unicode.hpp"

#include <sstream>

#include "charset/utf8.hpp"
#include "outside_file.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
using charset::CharSet;

// `marked` is as in Unicode's GraphemeBreakTest.txt: code points, with ÷ at each break.
void check_clusters(const std::string& marked) {
  static const Oracle clusters("\\X");
  std::istringstream in(marked);
  std::string text;
  std::vector<Match> wanted;
  for (std::string word; in >> word && word != "#";) {
    if (word == "÷" && !text.empty()) {
      wanted.push_back({wanted.empty() ? 0 : wanted.back().end, text.size(), 0});
    } else if (word != "÷" && word != "×") {
      charset::append_utf8(text, static_cast<char32_t>(std::stoul(word, nullptr, 16)));
    }
  }
  CHECK_MESSAGE(clusters.find_all(text) == wanted, marked);
}

TEST_CASE("a grapheme cluster ends where UAX #29 has a break") {
  for (const char* const marked :
       {"000D × 000A ÷ 0301 ÷ 0600 ÷ 000A ÷ 0600 × 0600 × 0061 × 0301 ÷",
        "1F1E9 × 1F1EA ÷ 1F1EB × 1F1F7 ÷ 1F1EE ÷",
        "1100 × 1100 × 1161 × 11A8 ÷ 1100 × AC01 ÷ 1161 ÷",
        "1F469 × 1F3FD × 200D × 1F680 ÷ 0061 × 200D ÷ 1F680 ÷",
        "0915 × 093C × 094D × 200D × 0937 × 094D × 092E × 0940 ÷ 0915 ÷",
        "0915 × 094D × 200C ÷ 0937 × 093C ÷ 0915 × 094D ÷ 0061 × 094D ÷ 0915 ÷"}) {
    check_clusters(marked);
  }
}

constexpr OutsideFile grapheme_breaks{"/usr/share/unicode/auxiliary/GraphemeBreakTest.txt"};

TEST_CASE("grapheme clusters are those of GraphemeBreakTest.txt" * grapheme_breaks) {
  std::istringstream file(grapheme_breaks.text());
  for (std::string line; std::getline(file, line);) {
    // Before Unicode 17, U+2701 was a pictograph.
    if (line.starts_with("÷") && line.find("2701") == std::string::npos) check_clusters(line);
  }
}

constexpr OutsideFile script_extensions{"/usr/share/unicode/ScriptExtensions.txt"};

// The file may be of an older Unicode than the tables, which list more.
TEST_CASE("a character in ScriptExtensions.txt has those scripts in place of its own" *
          script_extensions) {
  const Regex entry(R"((?m)^(\w+)(?:\.\.(\w+))? *; ([\w ]+?) #)"), blank(" ");
  const std::string text = script_extensions.text();
  const CharSet unlisted = *charset::property("scx=Common") | *charset::property("scx=Inherited");
  std::size_t entries = 0;
  for (const Captures& found : entry.captures_all(text)) {
    const auto code = [&](Span digits) {
      return static_cast<char32_t>(std::stoul(std::string(digits.in(text)), nullptr, 16));
    };
    const CharSet listed(code(*found[1]), code(found[2].value_or(*found[1])));
    INFO(found[0]->in(text));
    CHECK((listed & unlisted).empty());
    for (const std::string_view script : blank.split(found[3]->in(text))) {
      CHECK((listed - charset::property(std::string("scx=").append(script)).value()).empty());
    }
    ++entries;
  }
  CHECK(entries > 100);
}

}  // namespace
}  // namespace brzo::test
