// Regex::save and Regex::load, which trusts nothing.
#include <algorithm>

#include "support/check.hpp"
#include "support/fuzz.hpp"

namespace brzo::test {
namespace {

bool is_refused(std::string_view bytes) {
  const std::vector<char> block(bytes.begin(), bytes.end());
  return error_of([&] {
           Regex::load({block.data(), block.size()});
         }).kind() == Error::Kind::bad_table;
}

TEST_CASE("a loaded Regex has the same patterns, options and answers, and saves the same bytes") {
  const auto generate = [](Random& random) {
    const Options options = random_options(random);
    Case subject = random_case(random, options, random.pick({20, 20, 1500}));
    subject.options.table_bytes = random.pick({1 << 20, 1 << 20, 3000});
    return subject;
  };
  check_property(300, generate, [](const Case& subject) -> Fault {
    const Regex regex = subject.compile();
    const std::string bytes = regex.save();
    const Regex loaded = Regex::load(bytes);
    if (!std::ranges::equal(loaded.patterns(), subject.patterns)) return "the patterns changed";
    if (loaded.options() != subject.options) return "the options changed";
    if (subject.compile().save() != bytes) return "compiling again gave other bytes";
    const Fault fault = difference(loaded, subject.text, right_answers(subject));
    return fault.empty() && loaded.save() != bytes ? "saving after use gave other bytes" : fault;
  });
}

TEST_CASE("a compiled Expression can be saved") {
  const Expression expression = Expression::range('a', 'z').star() & ~Expression::literal("if");
  const Regex loaded = Regex::load(expression.compile().save());
  CHECK(loaded.full_match("iffy"));
  CHECK_FALSE(loaded.full_match("if"));
}

TEST_CASE("a truncated, lengthened or damaged file is refused") {
  const std::string bytes = Regex("(a|bc)+d", {.unicode = false}).save();
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    INFO("at byte ", at);
    REQUIRE(is_refused(bytes.substr(0, at)));
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(damaged[at] ^ 1 << at % 8);
    REQUIRE(is_refused(damaged));
  }
  CHECK(is_refused(bytes + '\0'));
  CHECK(is_refused("(a|bc)+d is a pattern, not a stored regex"));
}

TEST_CASE("a file that is cut short or lengthened is refused even with its checksum mended") {
  const std::string body = without_checksum(Regex("(a|bc)+d", {.unicode = false}).save());
  REQUIRE(Regex::load(with_checksum(body)).full_match("abcd"));
  for (std::size_t size = 0; size < body.size(); ++size) {
    REQUIRE_MESSAGE(is_refused(with_checksum(body.substr(0, size))), size);
  }
  CHECK(is_refused(with_checksum(body + '\0')));
}

TEST_CASE("a file of a newer format is refused, and the error says so") {
  std::string body = without_checksum(Regex("a").save());
  ++body[8];  // The version follows the eight bytes of the mark.
  const Error error = error_of([&] { Regex::load(with_checksum(body)); });
  CHECK(error.kind() == Error::Kind::bad_table);
  CHECK(says(error, "newer"));
}

TEST_CASE("a file whose tables have another layout is compiled again") {
  const Case subject{{"(a|bc)+d"}, {}, "xabcd ad"};
  const std::string bytes = subject.compile().save();
  // The layout's number follows the last pattern.
  const std::size_t layout = bytes.find(subject.patterns[0]) + subject.patterns[0].size();
  const Regex regex = Regex::load(with_checksum(bytes.substr(0, layout) + "unknown tables"));
  CHECK(difference(regex, subject.text, right_answers(subject)) == "");
  CHECK(regex.save() == bytes);
}

TEST_CASE("a file opens even if its tables no longer fit, as require_full_table asks") {
  Case subject{{"((?:a|b)*)a(a|b){5}"}, {.require_full_table = true}, "xbbaababbab a"};
  std::string body = without_checksum(subject.compile().save());
  subject.options.table_bytes = 0x800;
  CHECK(error_of([&] { subject.compile(); }).kind() == Error::Kind::too_large);
  constexpr std::size_t table_bytes_at = 20;
  body.replace(table_bytes_at, 4, std::string{0, 8, 0, 0});

  const Regex regex = Regex::load(with_checksum(body));
  CHECK(regex.options() == subject.options);
  subject.options.require_full_table = false;
  const Answers answers = right_answers(subject);
  CHECK(difference(regex, subject.text, answers) == "");
  CHECK(difference(Regex::load(regex.save()), subject.text, answers) == "");
}

// The files are never to be written again: they stand for those that users have.
TEST_CASE("a file of each layout loads") {
  const Case subject{{R"((?<user>\w+)@(\w+))", R"(\d{2,4}$)"},
                     {.case_insensitive = true, .crlf = true},
                     "to Zoë@home, at 1230"};
  for (const char* const name : {"stored/version1.brzo", "stored/layout2.brzo"}) {
    INFO(name);
    const Regex regex = Regex::load(read_file(name).value());
    CHECK(std::ranges::equal(regex.patterns(), subject.patterns));
    CHECK(regex.options() == subject.options);
    CHECK(difference(regex, subject.text, right_answers(subject)) == "");
  }
}

TEST_CASE("a file of each dialect loads, and keeps its meaning") {
  struct Stored {
    std::string name;
    Syntax syntax;
    std::string text;
    std::string_view match;
  };
  for (const Stored& stored : {
           Stored{"stored/pcre2.brzo", Syntax::pcre2, "x +ab- -cd-", "-cd-"},
           Stored{"stored/python.brzo", Syntax::python, "qabcxy", "bcxy"},
           Stored{"stored/oniguruma.brzo", Syntax::oniguruma, "no\nc0g", "c0g"},
       }) {
    INFO(stored.name);
    const Regex regex = Regex::load(read_file(stored.name).value());
    CHECK(regex.options() == Options{.syntax = stored.syntax});
    CHECK(regex.find(stored.text).value().in(stored.text) == stored.match);
    const Case subject{{regex.patterns()[0]}, regex.options(), stored.text};
    CHECK(difference(regex, subject.text, right_answers(subject)) == "");
  }
}

}  // namespace
}  // namespace brzo::test
