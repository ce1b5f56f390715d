// How the work of taking derivatives grows with a pattern. It is counted, and never timed.
#include <algorithm>
#include <bit>

#include "derive/derivatives.hpp"
#include "derive/lower.hpp"
#include "support/check.hpp"
#include "syntax/parse.hpp"

namespace brzo::test {
namespace {

// Copies of a piece, with a different number for the `#` in each.
std::string numbered(std::string_view piece, std::size_t count) {
  std::string all;
  for (std::size_t number = 0; number < count; ++number)
    all += std::string(piece).replace(piece.find('#'), 1, std::to_string(number));
  return all;
}

// A pattern with a count for its `#`.
std::string counted(std::string_view pattern, std::size_t count) {
  return std::string(pattern).replace(pattern.find('#'), 1, std::to_string(count));
}

struct Effort {
  std::size_t lookarounds = 0;  // In the rewritten pattern.
  std::size_t work = 0;         // As charged to a table's budget.
  std::size_t new_terms = 0;
  std::size_t widest = 0;  // The most partial derivatives in one state.
};

// Of stepping a pattern from the start of an ASCII text, with every lookahead carried.
Effort effort(const std::string& pattern, std::string_view text) {
  const syntax::Tree tree = derive::lowerable(syntax::parse(pattern, {}));
  const derive::Symbols symbols({&tree, 1}, true);
  derive::Derivatives derivatives({symbols, true});
  std::vector<derive::TermId> state{derive::lower(derivatives.terms(), tree, 0, {})};
  const std::size_t own_terms = derivatives.terms().size();
  const std::vector<charset::CharSet> classes = symbols.alphabet().members();
  Effort result{.lookarounds = symbols.lookarounds().all().size()};
  derive::Side before = symbols.side(symbols.end());
  for (const char character : text) {
    const auto holds_it = [&](const charset::CharSet& set) { return set.contains(character); };
    const auto symbol = derive::ClassId(std::ranges::find_if(classes, holds_it) - classes.begin());
    derive::Form form;
    derivatives.linear_form(state, symbols.context(before, symbols.after()[symbol]), form);
    state.clear();
    for (const derive::Entry& entry : form.entries) {
      if (entry.set != derive::done && symbols.alphabet().contains(entry.set, symbol))
        state.push_back(entry.partial);
    }
    before = symbols.side(symbol);
    result.widest = std::max(result.widest, state.size());
  }
  result.work = derivatives.work();
  result.new_terms = derivatives.terms().size() - own_terms;
  return result;
}

TEST_CASE("the work that is charged covers every term that is made") {
  for (const std::string& pattern :
       {numbered("(?=.*word#)", 200) + ".*", numbered("(?!.*word#).", 200),
        std::string(R"((?>.{1,100}\.)com)"), std::string(R"((?>(?:\w+\.){1,20}c)om)")}) {
    const Effort spent = effort(pattern, "word1.word2.com");
    CHECK(spent.new_terms > 20);
    CHECK_MESSAGE(spent.work >= derive::cost::new_entry * spent.new_terms, pattern);
  }
}

TEST_CASE("a step through a row of lookaheads takes work in proportion to the row") {
  for (const std::string_view piece : {"(?=.*word#)", "(?!.*word#)", "(?=.*a)(?!.*word#)"}) {
    const Effort small = effort("^" + numbered(piece, 250) + ".*", "a word");
    const Effort large = effort("^" + numbered(piece, 1000) + ".*", "a word");
    CHECK_MESSAGE(large.work <= 5 * small.work, piece);
    CHECK_MESSAGE(large.new_terms <= 5 * small.new_terms, piece);
  }
}

TEST_CASE("a long row of lookarounds is tested as one") {
  for (const std::string& pattern :
       {"^" + numbered("(?!.*word#)", 1000), numbered(R"((?!.*\b#\b))", 1000),
        numbered("(?<!#px)", 1000), numbered("(?=.*word#)|", 1000) + "x"})
    CHECK(effort(pattern, "").lookarounds == 1);
}

TEST_CASE("a count in an atomic group takes a lookahead for each bit of the count") {
  for (const std::string_view pattern :
       {R"((?>.{1,#}\.)com)", R"((?>.{1,#}?\.)com)", R"((?>(\w{0,#})\d)x)", ".{1,#}+com"}) {
    for (const std::size_t count : {255, 1000, 50'000}) {
      CHECK_MESSAGE(effort(counted(pattern, count), "").lookarounds <= std::bit_width(count),
                    pattern);
    }
    const std::string_view text = "www.example1.com";
    CHECK_MESSAGE(
        effort(counted(pattern, 1000), text).work <= 4 * effort(counted(pattern, 250), text).work,
        pattern);
  }
}

TEST_CASE("a step through a count of what may be empty does not pass through every round") {
  const std::string text = repeated("ab", 200);
  for (const std::string_view pattern :
       {"(a?b?){#}c", "(a*b*){#}c", "(?:a|b|){#}c", "(a?b?){0,#}?c", "(a?b?){#,}c"}) {
    const Effort large = effort(counted(pattern, 60'000), text);
    CHECK_MESSAGE(large.work == effort(counted(pattern, 1000), text).work, pattern);
    CHECK_MESSAGE(large.widest <= 4, pattern);
  }
}

TEST_CASE("a count of what may be empty gives states in proportion to the count") {
  for (const std::string_view pattern : {"~((?:[ab]*c?){#}c)", "(.*a){1,4}&(?:.*b?){#}c",
                                         "(?:(?:.*b?){#}c){2,3}", "((?:.*b?){#}c){2,3}"}) {
    for (const std::size_t count : {20, 200}) {
      const Options options{
          .syntax = Syntax::boolean, .table_bytes = count * 2048, .require_full_table = true};
      CHECK_NOTHROW_MESSAGE(Regex(counted(pattern, count), options), pattern);
    }
  }
}

Case case_with_rounds(Random& random) {
  Case subject;
  Options& options = subject.options;
  options.syntax = random.pick({Syntax::perl, Syntax::perl, Syntax::boolean});
  options.match_kind = random.pick({MatchKind::leftmost_first, MatchKind::leftmost_longest});
  const bool is_boolean = options.syntax == Syntax::boolean;
  const bool may_be_lazy = !is_boolean && options.match_kind == MatchKind::leftmost_first;

  const auto filled = [](std::string shape, const std::string& part) {
    return shape.replace(shape.find('#'), 1, part);
  };
  const auto count_of = [&](const std::string& body) {
    const char* const shape = random.pick({"(#){3}", "(?:#){4}", "(#){0,4}", "(?:#){1,3}"});
    return filled(shape, body) + (may_be_lazy && random.below(4) == 0 ? "?" : "");
  };
  std::string part = count_of(random.pick(
      {"a*b?", "a?b?c?", "ab|a|", "(a+)|b*", "[ab]*c?", "(?:aa)*b?", R"(a+b?|\b)", "a*b|$"}));
  if (random.below(3) == 0) part = count_of(part + random.pick({"c", "c?"}));
  subject.patterns = {filled(is_boolean
                                 ? random.pick({"#c", "~(#c)", "(.*a)&#", "(a~(#))c"})
                                 : random.pick({"#c", "(|[ab]*)#(c)", "a(?=#c)", "(?<=c#)."}),
                             part)};
  for (std::size_t left = random.between(4, 20); left > 0; --left)
    subject.text += random.pick({'a', 'b', 'b', 'c'});
  retune(random, subject);
  return subject;
}

TEST_CASE("dropping what a larger count holds changes no answer") {
  // A thread that started later has more rounds left, and yet must not replace the first.
  CHECK(Regex("(?:b?c?){5}c", {.match_kind = MatchKind::leftmost_longest}).find("bbbccccccc") ==
        Match{0, 7, 0});
  check_property(500, case_with_rounds, check_every_call);
}

TEST_CASE("patterns with large counts and long rows have the right answers") {
  const std::string line = "see www.example.com";
  CHECK(Regex(R"((?>.{1,1000}\.)com)").find(line) == Match{0, line.size(), 0});
  CHECK_FALSE(Regex(R"((?>.{1,1000}\.)com)").contains(line + ". "));
  CHECK(Regex(R"((?>.{1,255}\.)com)").find(repeated("x", 300) + ".com") == Match{45, 304, 0});

  const Regex clean("^" + numbered("(?!.*word#;)", 1000));
  CHECK(clean.contains("a word1000; and word999"));
  CHECK_FALSE(clean.contains("a word1000; and word999;"));

  const std::string text = repeated("ab", 200) + "c";
  CHECK(groups_of(Regex("(a?b?){90000}c").captures(text)) ==
        Groups{0, {Span{0, 401}, Span{400, 400}}});
  CHECK(groups_of(Regex("(a?b?){150}c").captures(text)) ==
        Groups{0, {Span{100, 401}, Span{398, 400}}});
}

}  // namespace
}  // namespace brzo::test
