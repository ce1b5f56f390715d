// Whole languages: the canonical DFA, and the questions that are answered with a witness.
#include <algorithm>
#include <map>
#include <set>

#include "charset/utf8.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
using Row = std::vector<std::optional<std::size_t>>;

Expression textbook(std::string_view pattern) {
  return Expression::parse(pattern, {.syntax = Syntax::textbook});
}

Row row_of(const Dfa& dfa, std::size_t state) {
  Row row;
  for (std::size_t each = 0; each < dfa.class_count(); ++each) row.push_back(dfa.next(state, each));
  return row;
}

// The classes, then each state's row, with a * if it accepts.
std::string table_of(const Dfa& dfa) {
  std::string out;
  for (std::size_t each = 0; each < dfa.class_count(); ++each) {
    for (const auto [first, last] : dfa.class_ranges(each)) out += show(Span{first, last}) + " ";
    out += "| ";
  }
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    out.append(show(row_of(dfa, state))).append(dfa.accepting(state) ? "*" : "");
  }
  return out;
}

bool accepts(const Dfa& dfa, std::string_view text) {
  const std::optional<std::size_t> state = state_after(dfa, text);
  return state && dfa.accepting(*state);
}

// Moore's refinement, with the dead state as one more state. It counts the blocks at the end.
std::size_t distinct_states(const Dfa& dfa) {
  const std::size_t dead = dfa.state_count();
  std::vector<std::size_t> block(dead + 1);
  for (std::size_t state = 0; state < dead; ++state) block[state] = dfa.accepting(state);
  for (std::size_t count = 0;;) {
    std::map<std::vector<std::size_t>, std::size_t> numbers;
    std::vector<std::size_t> refined;
    for (std::size_t state = 0; state <= dead; ++state) {
      std::vector<std::size_t> key{block[state]};
      for (const auto next : state < dead ? row_of(dfa, state) : Row(dfa.class_count())) {
        key.push_back(block[next.value_or(dead)]);
      }
      refined.push_back(numbers.emplace(key, numbers.size()).first->second);
    }
    if (std::exchange(count, numbers.size()) == numbers.size()) return count;
    block = refined;
  }
}

Fault unless_canonical(const Dfa& dfa) {
  std::size_t numbered = 1;
  std::vector<Row> columns(dfa.class_count());
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    if (state >= numbered) return "a state cannot be reached";
    for (std::size_t each = 0; each < dfa.class_count(); ++each) {
      const auto next = columns[each].emplace_back(dfa.next(state, each));
      if (next > numbered) return "the states are not numbered breadth first";
      if (next == numbered) ++numbered;
    }
  }
  columns.emplace_back(dfa.state_count());
  if (std::set(columns.begin(), columns.end()).size() < columns.size())
    return "a class is needless";
  for (std::size_t each = 1; each < dfa.class_count(); ++each) {
    if (dfa.class_ranges(each - 1)[0].first >= dfa.class_ranges(each)[0].first)
      return "class order";
  }
  if (table_of(dfa) == "[]") return "";
  return unless_equal("refining", distinct_states(dfa), dfa.state_count() + 1);
}

TEST_CASE("a(b*|bcb) has the six-state table") {
  const Dfa dfa(Expression::parse("a(b*|bcb)"));
  CHECK(table_of(dfa) ==
        "97-97 | 98-98 | 99-99 | "
        "[1 none none][none 2 none]*[none 3 4]*[none 3 none]*[none 5 none][none none none]*");
  CHECK(dfa.expression(3)->to_string() == "b*");
  CHECK_FALSE(dfa.expression(0, 2).has_value());
  CHECK_THROWS_AS(dfa.accepting(6), std::out_of_range);
  CHECK_THROWS_AS(dfa.next(0, 3), std::out_of_range);
  CHECK_THROWS_AS(dfa.class_ranges(3), std::out_of_range);
}

TEST_CASE("the empty language has one state, and the full one has no surrogates") {
  CHECK(table_of(Dfa(textbook("a*b & ba*a"))) == "[]");
  CHECK(table_of(Dfa(textbook("a + ~a"))) == "0-55295 57344-1114111 | [0]*");
  CHECK(table_of(Dfa(Expression::parse("(?s).*", {.unicode = false}))) == "0-255 | [0]*");
}

TEST_CASE("[ab]*a[ab]{k} has 2^(k+1) states, until that is too many") {
  const auto with = [](std::size_t k) { return Expression::parse("[ab]*a[ab]{" + show(k) + "}"); };
  for (std::size_t k = 0; k <= 11; ++k) CHECK(Dfa(with(k)).state_count() == std::size_t{2} << k);
  CHECK(error_of([&] { Dfa(with(30), 100'000); }).kind() == Error::Kind::too_large);
}

TEST_CASE("a random DFA is canonical, has the oracle's language, and depends on that alone") {
  const auto generate = [](Random& random) { return small_case(random, random_options(random)); };
  check_property(500, generate, [](const Case& subject) {
    if (subject.patterns.empty()) return Fault();
    const Expression expression = Expression::parse(subject.patterns[0], subject.options);
    const auto dfa = within_limits([&] { return Dfa(expression, 100'000); });
    const auto wanted =
        within_limits([&] { return Oracle(expression, 100'000).full_match(subject.text); });
    if (!dfa || !wanted) return Fault();
    Fault fault =
        unless_canonical(*dfa) + unless_equal("the DFA", accepts(*dfa, subject.text), *wanted);
    fault +=
        unless_equal("standard form", table_of(Dfa(expression.standard_form())), table_of(*dfa));
    for (std::size_t state = 0; state < dfa->state_count() && fault.empty(); ++state) {
      const std::optional<Expression> rest = dfa->expression(state);
      if (rest) fault = unless_equal("a state's regex", rest->nullable(), dfa->accepting(state));
    }
    return fault;
  });
}

TEST_CASE("the classic laws hold") {
  for (const auto& [left, right] :
       std::vector<std::pair<std::string, std::string>>{{"(a+b)+c", "a+(b+c)"},
                                                        {"a+a", "a"},
                                                        {"c(a+b)", "ca+cb"},
                                                        {"ε", "∅*"},
                                                        {"ε*", "ε"},
                                                        {"(a+b)*", "(a*b*)*"},
                                                        {"a(ba)*", "(ab)*a"},
                                                        {"~(a*+b)", "~(a*)&~b"},
                                                        {"(aa)*&(aaa)*", "(a{6})*"}}) {
    const Answer answer = equivalent(textbook(left), textbook(right));
    CHECK_MESSAGE(answer.yes, quote(left));
    CHECK(answer.witness == std::nullopt);
    CHECK(table_of(Dfa(textbook(left))) == table_of(Dfa(textbook(right))));
  }
}

TEST_CASE("each classic non-law has its shortest witness") {
  for (const auto& [left, right, witness] :
       std::vector<std::array<std::string, 3>>{{"aa", "a", "a"},
                                               {"a+bc", "(a+b)(a+c)", "a"},
                                               {"a∅", "a", "a"},
                                               {"a+ε", "a", ""},
                                               {"∅*", "∅", ""},
                                               {"é{0,40}", "é*", repeated("é", 41)}}) {
    const Answer answer = equivalent(textbook(left), textbook(right));
    CHECK_FALSE_MESSAGE(answer.yes, quote(left));
    CHECK(answer.witness == witness);
  }
}

TEST_CASE("a question stops at the first witness, or at its budget") {
  const Expression huge = Expression::parse("[ab]*a[ab]{30}");
  CHECK(equivalent(huge, huge | Expression::literal("bb"), 100'000).witness == "bb");
  const Expression same = Expression::parse("[ab]*a(?:[ab]{29}a|[ab]{29}b)");
  CHECK(error_of([&] { equivalent(huge, same, 100'000); }).kind() == Error::Kind::too_large);
}

// `shows` says whether a string that is, or is not, in each language settles the question.
Fault unless_settled(const Answer& answer, bool witness_means, const Expression& left,
                     const Expression& right, const Case& subject, bool (*shows)(bool, bool)) {
  const Oracle first(left, 200'000);
  const Oracle second(right, 200'000);
  const auto settles = [&](const std::string& text) {
    return shows(first.full_match(text), second.full_match(text));
  };
  if (answer.witness.has_value() != (answer.yes == witness_means)) return "yes and witness differ";
  if (answer.witness && !settles(*answer.witness)) return quote(*answer.witness) + " is no witness";
  const auto length = [&](std::string_view text) {
    return std::ranges::count_if(text, [&](std::uint8_t byte) {
      return !subject.options.unicode || !charset::is_continuation(byte);
    });
  };
  std::vector<std::string> texts = all_strings({"a", "b", " ", "\n"}, 3);
  texts.push_back(subject.text);
  for (const std::string& text : texts) {
    if (answer.witness && length(text) >= length(*answer.witness)) continue;
    if (settles(text)) return "it missed " + quote(text) + " and gave " + show(answer.witness);
  }
  return "";
}

TEST_CASE("on random pairs, each witness is true and no shorter one exists") {
  const auto generate = [](Random& random) {
    return small_case(random, random_options(random), 2);
  };
  check_property(300, generate, [](const Case& subject) {
    if (subject.patterns.size() < 2) return Fault();
    const Expression left = Expression::parse(subject.patterns[0], subject.options);
    const Expression right = Expression::parse(subject.patterns[1], subject.options);
    const auto check = [&](const Answer& answer, bool witness_means, bool (*shows)(bool, bool)) {
      return unless_settled(answer, witness_means, left, right, subject, shows);
    };
    const auto check_all = [&] {
      constexpr std::size_t budget = 1 << 20;
      const Answer same = equivalent(left, right, budget);
      return check(is_empty(left, budget), false, [](bool l, bool) { return l; }) +
             check(same, false, [](bool l, bool r) { return l != r; }) +
             check(is_subset(left, right, budget), false, [](bool l, bool r) { return l && !r; }) +
             check(overlap(left, right, budget), true, [](bool l, bool r) { return l && r; }) +
             unless_equal("equivalent", same.yes,
                          table_of(Dfa(left, budget)) == table_of(Dfa(right, budget))) +
             unless_equal("a subset of a union", is_subset(left, right | left, budget).yes, true);
    };
    return within_limits(check_all).value_or("");
  });
}

}  // namespace
}  // namespace brzo::test
