// Expression: building, derivatives, reversal, standard form and printing, each against the oracle.
#include <algorithm>

#include "api/access.hpp"
#include "charset/utf8.hpp"
#include "support/check.hpp"
#include "syntax/fold.hpp"

namespace brzo::test {
namespace {

constexpr Options textbook{.syntax = Syntax::textbook};
const Expression a = Expression::character('a');
const Expression b = Expression::character('b');

// The strings of up to two of a and b that it matches.
std::string short_strings(const Expression& expression) {
  std::string out;
  for (const std::string& text : all_strings({"a", "b"}, 2)) {
    if (Oracle(expression).full_match(text)) out += quote(text);
  }
  return out;
}

Expression parsed(const Case& subject) {
  return Expression::parse(subject.patterns.empty() ? "a" : subject.patterns[0], subject.options);
}

Case any_small_case(Random& random) { return small_case(random, random_options(random)); }

// Assertions make the longest matches in a text tell more than a whole match does.
Fault unless_same_matches(const Expression& changed, const Case& subject) {
  const auto compare = [&] {
    return unless_equal("find_all", Oracle(changed, 100'000).find_all(subject.text),
                        Oracle(parsed(subject), 100'000).find_all(subject.text));
  };
  return within_limits(compare).value_or("");
}

Fault unless_same_verdict(const Expression& changed, std::string_view text, const Case& subject) {
  const auto compare = [&] {
    return unless_equal("full_match", Oracle(changed, 100'000).full_match(text),
                        Oracle(parsed(subject), 100'000).full_match(subject.text));
  };
  return within_limits(compare).value_or("");
}

std::vector<std::string> characters_of(const Case& subject) {
  std::vector<std::string> characters;
  for (std::size_t at = 0; at < subject.text.size(); at += characters.back().size()) {
    const std::size_t length =
        subject.options.unicode ? charset::decode(subject.text, at).length : 1;
    characters.push_back(subject.text.substr(at, length));
  }
  return characters;
}

Case valid_small_case(Random& random) {
  Case subject = any_small_case(random);
  subject.text = random_text(random, subject, random.below(6), true);
  return subject;
}

TEST_CASE("each way to build an expression gives its language") {
  CHECK(short_strings(Expression::nothing()) == "");
  CHECK(short_strings(Expression::epsilon()) == R"("")");
  CHECK(short_strings(Expression::range('b', 'z')) == R"("b")");
  CHECK(short_strings(Expression::literal("ba")) == R"("ba")");
  CHECK(short_strings(a | (b + a)) == R"("a""ba")");
  CHECK(short_strings(a.star()) == R"("""a""aa")");
  CHECK(short_strings(a.repeat(1, std::nullopt)) == R"("a""aa")");
  CHECK(short_strings((a | b).repeat(2, 2) & ~(a + a)) == R"("ab""ba""bb")");
}

TEST_CASE("what is no character, range or count is refused") {
  CHECK(error_of([] { Expression::character(0xD800); }).kind() == Error::Kind::syntax);
  CHECK(error_of([] { Expression::range('b', 'a'); }).kind() == Error::Kind::syntax);
  CHECK(error_of([] { Expression::literal("a\xFF"); }).offset() == 1);
  CHECK(error_of([] { a.repeat(2, 1); }).kind() == Error::Kind::syntax);
  CHECK(error_of([] { a.repeat(0, ~std::size_t{0}); }).kind() == Error::Kind::too_large);
}

TEST_CASE("bytes join with code points only where those are ASCII") {
  const Expression byte = Expression::parse("\\xFF", {.unicode = false});
  CHECK(Oracle(a + byte).full_match("a\xFF"));
  CHECK(error_of([&] { byte | Expression::literal("é"); }).kind() == Error::Kind::unsupported);
}

TEST_CASE("an expression is nullable just if the oracle matches the empty string") {
  check_property(2000, any_small_case, [](const Case& subject) {
    const Expression expression = parsed(subject);
    const auto wanted = within_limits([&] { return Oracle(expression, 100'000).full_match(""); });
    return wanted ? unless_equal("nullable", expression.nullable(), *wanted) : "";
  });
}

// The property, but that it holds too if an operation is refused for a pattern with a node of this
// kind.
Property unless_refused(syntax::Kind kind, const Property& property) {
  return [=](const Case& subject) {
    try {
      return property(subject);
    } catch (const Error& error) {
      const Expression expression = parsed(subject);
      const auto& nodes = detail::Access::tree(expression).nodes;
      const bool is_excused = std::ranges::count(nodes, kind, &syntax::Node::kind) > 0;
      if (error.kind() != Error::Kind::unsupported || !is_excused) throw;
      return Fault();
    }
  };
}

TEST_CASE("an operation that has no meaning for a construct says why") {
  const Error behind = error_of([] { Expression::parse("a(?<=ba)c").derivative('a'); });
  CHECK(behind.kind() == Error::Kind::unsupported);
  CHECK(says(behind, "lookbehind of more than one character"));
  CHECK(says(error_of([] { Expression::parse("(?>a|ab)c").reversed(); }), "atomic group"));
  CHECK(Expression::parse("(?=ab)..(?<=b)").derivative("ab").nullable());
  CHECK(Expression::parse("a(?=bc)").reversed().to_string() == "(?<=cb)a");
}

TEST_CASE("derivatives are simplified") {
  const Expression start = Expression::parse("a(b*+bcb)", textbook);
  CHECK(start.derivative("abb").to_string() == "b*");
  CHECK(start.derivative("abc").to_string() == "b");
  CHECK(start.derivative("abcb").to_string(Syntax::textbook) == "ε");
  CHECK(start.derivative('b').to_string(Syntax::textbook) == "∅");
  CHECK(Expression::parse("é{5,9}").derivative(U'é').to_string() == "é{4,8}");
}

TEST_CASE("the derivative by a prefix matches the rest just if the expression matches the whole") {
  check_property(
      1000, valid_small_case, unless_refused(syntax::Kind::look, [](const Case& subject) {
        const std::vector<std::string> characters = characters_of(subject);
        std::size_t cut = 0;
        for (const std::string& character : characters) {
          cut += character.size();
          const Expression derivative = parsed(subject).derivative(subject.text.substr(0, cut));
          const Fault fault = unless_same_verdict(derivative, subject.text.substr(cut), subject);
          if (!fault.empty()) return "after " + show(cut) + " bytes, " + fault;
        }
        return Fault();
      }));
}

TEST_CASE("a compiled expression finds the oracle's longest matches") {
  check_property(300, any_small_case, [](const Case& subject) {
    const Expression expression = parsed(subject);
    const auto wanted =
        within_limits([&] { return Oracle(expression, 100'000).find_all(subject.text); });
    if (!wanted) return Fault();
    const Regex regex = expression.compile();
    return unless_equal("find_all", collect(regex.find_all(subject.text)), *wanted);
  });
}

TEST_CASE("a reversed expression matches the reversed strings") {
  check_property(3000, valid_small_case,
                 unless_refused(syntax::Kind::atomic, [](const Case& subject) {
                   std::string backward;
                   for (const std::string& character : characters_of(subject))
                     backward.insert(0, character);
                   return unless_same_verdict(parsed(subject).reversed(), backward, subject);
                 }));
}

TEST_CASE("reversed CRLF anchors hold at the mirrored places") {
  for (const std::string& text : all_strings({"a", "\r", "\n"}, 3)) {
    for (const std::string& pattern : all_strings({".", "^", "$"}, 3)) {
      const Case subject{{"(?ms).?" + pattern}, {.crlf = true}, text};
      const std::string backward(text.rbegin(), text.rend());
      REQUIRE(unless_same_verdict(parsed(subject).reversed(), backward, subject) == "");
    }
  }
}

// Whether some star's body matches the empty string where its assertions hold.
bool has_nullable_star(const Expression& expression) {
  syntax::Tree tree = detail::Access::tree(expression);
  return std::ranges::any_of(tree.nodes, [&](const syntax::Node& node) {
    if (node.kind != syntax::Kind::repeat || node.max != syntax::unbounded) return false;
    tree.root = tree.child(node);
    const Oracle body(detail::Access::expression(std::make_shared<const syntax::Tree>(tree)));
    return std::ranges::any_of(std::array{"", "a", " ", "\n"}, [&](std::string_view text) {
      return body.match(text, [&](std::string_view rest) { return rest.size() == text.size(); });
    });
  });
}

Fault check_standard_form(const Case& subject) {
  const Expression standard = parsed(subject).standard_form();
  // The inside of an atomic group stays as it is.
  const auto& nodes = detail::Access::tree(standard).nodes;
  const bool has_atomic = std::ranges::count(nodes, syntax::Kind::atomic, &syntax::Node::kind) > 0;
  if (!has_atomic && has_nullable_star(standard)) return "a star has a nullable body";
  return unless_same_matches(standard, subject);
}

TEST_CASE("standard form keeps the language, and leaves no star a nullable body") {
  REQUIRE(has_nullable_star(Expression::parse("(?:a|\\b)*")));
  check_property(2000, any_small_case, check_standard_form);
  const Grammar grammar{
      {"a", "b", "%", "@"}, {"(#)*", "~(#)", "(#){2}"}, {"(##)", "(#+#)", "(#&#)"}};
  for (const std::string& pattern : all_patterns(grammar, 4)) {
    const Expression expression = Expression::parse(pattern, textbook);
    INFO(pattern);
    REQUIRE(short_strings(expression.standard_form()) == short_strings(expression));
    REQUIRE_FALSE(has_nullable_star(expression.standard_form()));
  }
}

TEST_CASE("printing uses parentheses only where precedence needs them") {
  for (const std::string pattern :
       {"a(?:b*|bcb)", "(?<n>a|b)+|b&~(c)|\\d{2,}", "[^a-z].\\.\\x00\\b"}) {
    CHECK(Expression::parse(pattern, {.syntax = Syntax::boolean}).to_string() == pattern);
  }
  CHECK(((a | Expression::epsilon()) + ~b).to_string(Syntax::kleene) == "(a+1)~b");
  CHECK(error_of([] { (a & b).to_string(Syntax::perl); }).kind() == Error::Kind::unsupported);
}

TEST_CASE("what is printed parses back to the same language, in each syntax that can say it") {
  check_property(1500, any_small_case, [](const Case& subject) {
    for (const Syntax syntax : {Syntax::boolean, Syntax::perl, Syntax::textbook, Syntax::kleene}) {
      std::string printed;
      try {
        printed = parsed(subject).to_string(syntax);
      } catch (const Error& error) {
        const bool excused =
            syntax != Syntax::boolean || subject.options.boundary == Boundary::word;
        if (error.kind() == Error::Kind::unsupported && excused) continue;
        throw;
      }
      const Options& old = subject.options;
      const Fault fault = unless_same_matches(
          Expression::parse(printed, {.syntax = syntax, .unicode = old.unicode, .crlf = old.crlf}),
          subject);
      if (!fault.empty()) return "printed as " + quote(printed) + ", " + fault;
    }
    return Fault();
  });
}

}  // namespace
}  // namespace brzo::test
