// The tables that are handed over: those over bytes, and those of tokenizers.
#include <map>

#include "charset/utf8.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {

// All that the calls tell of a table.
std::string spelled(const Dfa& dfa) {
  std::string out = dfa.unicode() ? "code points" : "bytes";
  for (std::size_t id = 0; id < dfa.class_count(); ++id) {
    out += ';';
    for (const auto [first, last] : dfa.class_ranges(id))
      out.append(" ").append(std::to_string(first)).append("-") += std::to_string(last);
  }
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    out.append("\n") += show(dfa.rule(state));
    for (std::size_t id = 0; id < dfa.class_count(); ++id)
      out.append(" ") += show(dfa.next(state, id));
  }
  return out;
}

// By Moore's refinement, which shares nothing with the library's.
Fault check_minimal(const Dfa& dfa) {
  std::vector<std::size_t> blocks(dfa.state_count() + 1);  // The last is the dead state.
  for (std::size_t count = 0, before = 1; count != before;) {
    std::map<std::vector<std::size_t>, std::size_t> numbers;
    std::vector<std::size_t> finer;
    for (std::size_t state = 0; state < blocks.size(); ++state) {
      const bool is_dead = state == dfa.state_count();
      std::vector<std::size_t> key{!is_dead && dfa.accepting(state) ? *dfa.rule(state) + 1 : 0};
      for (std::size_t id = 0; id < dfa.class_count(); ++id)
        key.push_back(is_dead ? blocks.back()
                              : blocks[dfa.next(state, id).value_or(dfa.state_count())]);
      finer.push_back(numbers.try_emplace(key, numbers.size()).first->second);
    }
    blocks = finer;
    before = std::exchange(count, numbers.size());
    if (count == blocks.size() || dfa.state_count() == 1) return "";
  }
  return "two states act alike";
}

std::optional<std::size_t> rule_after(const Dfa& dfa, std::string_view text) {
  const std::optional<std::size_t> state = state_after(dfa, text);
  return state ? dfa.rule(*state) : std::nullopt;
}

TEST_CASE("the table over bytes is the one of the same language written in bytes") {
  const std::string tail = R"([\x80-\xBF])";
  const std::string any =
      R"(([\0-\x7F]|[\xC2-\xDF]T|(\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF]T|\xED[\x80-\x9F])T|)"
      R"((\xF0[\x90-\xBF]|[\xF1-\xF3]T|\xF4[\x80-\x8F])TT))";
  const std::string character = Regex("T").replace_all(any, tail);
  const std::pair<std::string, std::string> cases[] = {
      {"(?s).", character},
      {"(?s).*x", character + "*x"},
      {"[éя]x|я+", R"((\xC3\xA9|\xD1\x8F)x|(\xD1\x8F)+)"},
      {R"([\x{7FF}-\x{801}\x{D7FF}-\x{E000}\x{10FFFF}])",
       R"(\xDF\xBF|\xE0\xA0[\x80\x81]|\xED\x9F\xBF|\xEE\x80\x80|\xF4\x8F\xBF\xBF)"},
      {"[a-c]*", "[a-c]*"},
      {R"([^\s\S])", R"([^\s\S])"}};
  for (const auto& [pattern, in_bytes] : cases) {
    const Dfa bytes = Dfa(Expression::parse(pattern)).utf8();
    CHECK(spelled(bytes) == spelled(Dfa(Expression::parse(in_bytes, {.unicode = false}))));
    CHECK(spelled(bytes.utf8()) == spelled(bytes));
  }
}

TEST_CASE("the table over bytes of a wide class takes just the UTF-8 of its members") {
  const Regex regex(R"(\p{Ll}|\p{Han}x)");
  const Dfa bytes = Dfa(Expression::parse(regex.patterns()[0])).utf8();
  CHECK(check_minimal(bytes) == "");
  for (char32_t code = 0; code < 0x110400; code += code < 0x900 ? 1 : 37) {
    std::string text;
    charset::append_utf8(text, code);
    REQUIRE(rule_after(bytes, text).has_value() == regex.full_match(text));
    REQUIRE(rule_after(bytes, text + "x").has_value() == regex.full_match(text + "x"));
  }
}

TEST_CASE("a random table over bytes is minimal, and accepts what the regex does") {
  check_property(
      250, [](Random& random) { return small_case(random, {.syntax = Syntax::boolean}); },
      [](const Case& subject) -> Fault {
        const auto bytes = within_limits([&] {
          return Dfa(Expression::parse(subject.patterns[0], subject.options), 100'000).utf8();
        });
        if (!bytes) return "";
        const Regex regex = subject.compile();
        Fault fault = check_minimal(*bytes);
        const std::string_view text = subject.text;
        for (std::size_t at = 0; at < 120 && at / 12 <= text.size(); ++at) {
          const std::string_view part = text.substr(at / 12, at % 12);
          fault += unless_equal(quote(part), rule_after(*bytes, part).has_value(),
                                regex.full_match(part));
        }
        return fault;
      });
}

TEST_CASE("a state over bytes keeps its derivative, unless it is inside a character") {
  const Dfa bytes = Dfa(Expression::parse("éя")).utf8();
  CHECK(bytes.expression(*state_after(bytes, "é"))->to_string() == "я");
  CHECK(!bytes.expression(*state_after(bytes, "\xC3")));
  const Dfa small(Expression::parse(R"(\w{30})"), 200'000);
  CHECK(says(error_of([&] { small.utf8(); }), "table_bytes"));
}

TEST_CASE("a tokenizer's table is minimal, and names the earliest rule that matches") {
  const std::vector<std::string> patterns =
      all_patterns({{"a", "b", "é"}, {"(#)*", "(#)?"}, {"##", "(#|#)"}}, 4);
  const std::vector<std::string> texts = all_strings({"a", "b", "é"}, 3);
  run_trials(300, [&](Random& random) {
    std::vector<Tokenizer::Rule> rules(random.between(1, 4));
    std::vector<std::string> own;
    for (Tokenizer::Rule& rule : rules) rule.pattern = own.emplace_back(random.pick(patterns));
    const Dfa dfa{Tokenizer(rules)};
    const Regex regex = Regex::many(own);
    Fault fault = check_minimal(dfa) + check_minimal(dfa.utf8());
    for (const std::string& text : texts) {
      const auto found = text.empty() ? std::nullopt : regex.full_captures(text);
      const auto wanted = found ? std::optional(found->pattern()) : std::nullopt;
      fault += unless_equal(text, rule_after(dfa, text), wanted) +
               unless_equal(text, rule_after(dfa.utf8(), text), wanted);
    }
    return fault;
  });
  CHECK(Dfa(Tokenizer({{"r", "(b?a)*|c?(b?a)+"}})).state_count() == 4);
  CHECK(Dfa(Tokenizer({{"r", "a*"}, {"s", "ba+"}})).state_count() == 4);
  CHECK(Dfa(Tokenizer({{"r", "(b*a)*"}})).state_count() == 2);
  CHECK(Dfa(Tokenizer(std::vector<Tokenizer::Rule>())).state_count() == 1);
}

TEST_CASE("a tokenizer's table refuses a rule that looks outside its token") {
  for (const char* pattern : {"b\\b", "^b", "b(?=a)", "(?<!a)b", "b++", "a\\Kb"}) {
    const Error error = error_of([&] { Dfa{Tokenizer({{"a", "a"}, {"b", pattern}})}; });
    CHECK(error.kind() == Error::Kind::unsupported);
    CHECK(error.pattern() == 1);
  }
  CHECK(rule_after(Dfa(Tokenizer({{"a", "a"}, {"b", R"(\G(["'])x\1)"}})), "'x'") == 1);
}

}  // namespace
}  // namespace brzo::test
