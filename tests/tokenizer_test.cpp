// Tokenizer: which rule wins, where input is refused, and which rules are useless.
#include <algorithm>

#include "support/check.hpp"

namespace brzo::test {
namespace {
using Rules = std::vector<Tokenizer::Rule>;

// The tokens, and then where the input was refused.
std::string tokens_of(const Tokenizer& tokenizer, std::string_view text) {
  std::string out;
  try {
    for (const Match& token : tokenizer.tokens(text)) {
      out += tokenizer.rules()[token.pattern].name + quote(token.in(text));
    }
  } catch (const TokenError& error) {
    out += "!" + show(error.offset());
  }
  return out;
}

// The same by `next`.
std::string tokens_one_by_one(const Tokenizer& tokenizer, std::string_view text) {
  std::string out;
  try {
    for (auto token = tokenizer.next(text, 0); token; token = tokenizer.next(text, token->end)) {
      out += tokenizer.rules()[token->pattern].name + quote(token->in(text));
    }
  } catch (const TokenError& error) {
    out += "!" + show(error.offset());
  }
  return out;
}

std::string warnings_of(const Tokenizer& tokenizer) {
  std::string out;
  for (const Tokenizer::Warning& warning : tokenizer.warnings()) {
    out += show(warning.rule) + "esa"[static_cast<int>(warning.kind)];
  }
  return out;
}

// Every third rule is skipped.
Tokenizer tokenizer_of(const Case& subject) {
  Rules rules;
  for (const std::string& pattern : subject.patterns) {
    rules.push_back({show(rules.size()), pattern, rules.size() % 3 == 2});
  }
  return Tokenizer(rules, subject.options);
}

TEST_CASE("the longest match wins, then the earlier rule") {
  const Tokenizer tokenizer(
      Rules{{"if", "if"}, {"name", "\\w+"}, {"op", "=|=="}, {"", " +", true}});
  CHECK(tokens_of(tokenizer, " if iffy==é ") == R"(if"if"name"iffy"op"=="name"\303\251")");
  CHECK(tokens_of(tokenizer, "") == "");
}

TEST_CASE("a rule in the boolean syntax ends a comment at the first mark") {
  const Tokenizer tokenizer(Rules{{"comment", R"(/\*~((?s).*\*/.*)\*/)"}, {"other", "(?s)."}},
                            {.syntax = Syntax::boolean});
  CHECK(tokens_of(tokenizer, "/*a\n**/b*/") == R"(comment"/*a\n**/"other"b"other"*"other"/")");
}

TEST_CASE("input that no rule matches is an error with its line and column, after its tokens") {
  const Tokenizer tokenizer(Rules{{"word", "\\w*"}, {"space", "\\s", true}});
  CHECK(tokens_of(tokenizer, "a b?c") == R"(word"a"word"b"!3)");
  CHECK(tokens_of(tokenizer, "\xFF") == "!0");
  std::optional<TokenError> error;
  try {
    collect(tokenizer.tokens("a\r\n\néя ?"));
  } catch (const TokenError& thrown) {
    error = thrown;
  }
  REQUIRE(error.has_value());
  CHECK(error->line() == 3);
  CHECK(error->column() == 4);
  CHECK(says(*error, "line 3"));
}

TEST_CASE("next gives the token at a place, past those that are skipped") {
  const Tokenizer tokenizer({{"first", "^a"}, {"word", "\\w+"}, {"space", " ", true}},
                            {.require_full_table = true});
  CHECK(tokenizer.next("a a ", 0) == Match{0, 1, 0});
  CHECK(tokenizer.next("a a ", 1) == Match{2, 3, 1});
  for (const std::size_t at : {3, 4, 5}) CHECK(tokenizer.next("a a ", at) == std::nullopt);
  CHECK_THROWS_AS(tokenizer.next("a ?", 1), TokenError);
}

TEST_CASE("braces give a list of rules, even of one") {
  CHECK(tokens_of(Tokenizer({{"word", "\\w+"}}), "ab") == R"(word"ab")");
  CHECK(Tokenizer({{"a", "a", true}}).rules()[0].skip);
  CHECK(Tokenizer({{"a", "a"}, {"b", "b"}}).rules().size() == 2);
  CHECK(Tokenizer{{{"a", "a"}, {"b", "b"}}}.rules().size() == 2);
}

TEST_CASE("a malformed rule is named by its number") {
  const Error error = error_of([] { Tokenizer(Rules{{"good", "a"}, {"bad", "b("}}); });
  CHECK(error.pattern() == std::size_t{1});
  CHECK(error.offset() == 1);
}

TEST_CASE("rules that can never make a token are reported") {
  const Tokenizer tokenizer(Rules{{"name", "[a-z]+"},
                                  {"if", "if"},
                                  {"blank", "x{0}"},
                                  {"digit", "[0-9]"},
                                  {"either", "[a-z0-9]?"},
                                  {"two", "[0-9]{1,2}"}});
  CHECK(warnings_of(tokenizer) == "1s2e4s");
  CHECK(tokenizer.warnings()[0].message.find("if") != std::string::npos);
  // Each of these makes tokens where what surrounds it suits.
  CHECK(warnings_of(Tokenizer(Rules{{"first", "^a"}, {"any", "a"}, {"inner", "\\Bb"}})) == "");
}

TEST_CASE("a rule that other tools read differently gets a warning") {
  const Tokenizer tokenizer(
      Rules{{"a", "a"}, {"comment", R"(/\*.*?\*/)"}, {"again", "a|[^\\s\\S]{,2}"}});
  CHECK(warnings_of(tokenizer) == "1a2a2s");
  CHECK(tokenizer.warnings()[0].message.starts_with("rule comment, at offset 4: the longest"));
}

Fault check_warnings(const Case& subject) {
  std::string wanted;
  Expression earlier = Expression::epsilon();
  for (std::size_t rule = 0; rule < subject.patterns.size(); ++rule) {
    const Expression own = Expression::parse(subject.patterns[rule], subject.options);
    if (is_subset(own, earlier)) {
      wanted += show(rule) + (is_subset(own, Expression::epsilon()) ? "e" : "s");
    }
    earlier = earlier | own;
  }
  return unless_equal("warnings", warnings_of(tokenizer_of(subject)), wanted);
}

TEST_CASE("the warnings on random rules are those that the language questions give") {
  const auto generate = [](Random& random) {
    return small_case(random, {.syntax = Syntax::textbook}, 4);
  };
  check_property(200, generate, [](const Case& subject) {
    return within_limits([&] { return check_warnings(subject); }).value_or("");
  });
}

std::string oracle_tokens(const Case& subject) {
  Options options = subject.options;
  options.match_kind = MatchKind::leftmost_longest;
  const Oracle oracle = Oracle::many(subject.patterns, options, 20'000);
  std::string out;
  for (std::size_t at = 0; at < subject.text.size();) {
    const std::optional<Match> token = oracle.find(subject.text, at);
    if (!token || token->start != at || token->end == at) return out + "!" + show(at);
    if (token->pattern % 3 != 2) out += show(token->pattern) + quote(token->in(subject.text));
    at = token->end;
  }
  return out;
}

TEST_CASE("random rules give the oracle's tokens") {
  const auto generate = [](Random& random) {
    const Options options = random_options(random);
    Case subject = small_case(random, options, random.between(1, 5));
    if (random.percent(80))
      subject.patterns.emplace_back(options.syntax < Syntax::textbook ? "(?s)." : ".");
    retune(random, subject);
    const std::size_t size = random.pick({10, 30, 1500});
    subject.text = random_text(random, subject, size, random.percent(80));
    return subject;
  };
  check_property(500, generate, [](const Case& subject) {
    const auto wanted = within_limits([&] { return oracle_tokens(subject); });
    if (!wanted) return Fault();
    const Tokenizer tokenizer = tokenizer_of(subject);
    return unless_equal("tokens", tokens_of(tokenizer, subject.text), *wanted) +
           unless_equal("next", tokens_one_by_one(tokenizer, subject.text), *wanted);
  });
}

TEST_CASE("a rule that looks to the end of the text for every token changes no answer") {
  const Tokenizer tokenizer(Rules{{"long", "a*b"}, {"short", "a"}});
  const std::string text = repeated("a", 300'000);
  CHECK(collect(tokenizer.tokens(text)).size() == text.size());
}

}  // namespace
}  // namespace brzo::test
