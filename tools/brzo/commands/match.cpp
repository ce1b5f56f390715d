// brzo match and brzo explain: whether whole strings match, and why.
#include <algorithm>
#include <brzo/oracle.hpp>

#include "io/input.hpp"
#include "io/output.hpp"
#include "patterns/alphabet.hpp"
#include "patterns/patterns.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

struct Matcher {
  std::vector<std::string> patterns;
  Options options;
  std::function<bool(std::string_view)> matches;
};

bool backtracks_to_match(const Expression& expression, std::string_view text) {
  try {
    return Oracle(expression).full_match(text);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::too_large) throw;
    throw std::runtime_error(std::string(error.what()) +
                             "; for an answer in linear time, pass --engine table");
  }
}

// The two slow engines build no table, so they take patterns that the table engine may not.
Matcher matcher_for(const Request& request) {
  Matcher matcher{request.patterns, request.options, {}};
  if (request.stored_regex || request.engine == Engine::table) {
    const Regex regex = regex_for(request);
    matcher = {{regex.patterns().begin(), regex.patterns().end()},
               regex.options(),
               [regex](std::string_view text) { return regex.full_match(text); }};
    if (request.engine == Engine::table) return matcher;
  }
  const std::vector<Expression> expressions = request.stored_regex
                                                  ? parse_each(matcher.patterns, matcher.options)
                                                  : expressions_for(request);
  matcher.matches = [expressions, engine = request.engine](std::string_view text) {
    return std::ranges::any_of(expressions, [&](const Expression& expression) {
      return engine == Engine::oracle ? backtracks_to_match(expression, text)
                                      : expression.derivative(text).nullable();
    });
  };
  return matcher;
}

}  // namespace

Status match(const Request& request) {
  const Matcher matcher = matcher_for(request);
  const Alphabet alphabet(request);
  Output out;
  bool all = true;
  const auto test = [&](std::string_view text) {
    const bool yes = alphabet.covers(text) && matcher.matches(text);
    all = all && yes;
    out << (yes ? "yes " : "no  ") << quote(text) << '\n';
    if (request.engine != Engine::table) out.flush();  // The next may be slow, or hit a limit.
  };
  std::ranges::for_each(request.operands, test);
  if (request.operands.empty()) {
    Input input(
        "-", {Input::Role::text, request.encoding, needs_utf8(matcher.patterns, matcher.options)});
    while (const auto block = input.next()) {
      for_each_line(block->text, test);
      out.flush();
    }
  }
  out.flush();
  return status_of(all);
}

Status explain(const Request& request) {
  const Options& options = request.options;
  Expression derivative = expressions_for(request)[0];
  const Alphabet alphabet(request);
  std::vector<std::vector<std::string>> rows{{"read", "accepts", "derivative"}};
  const auto add_row = [&](const std::string& read) {
    rows.push_back(
        {read, derivative.nullable() ? "yes" : "no", spelled(derivative, options.syntax)});
  };
  add_row("");
  for (const std::string_view character : characters(request.operands[0], options.unicode)) {
    derivative =
        alphabet.covers(character) ? derivative.derivative(character) : Expression::nothing();
    add_row(quote(character));
  }
  print(aligned(rows));
  return status_of(derivative.nullable());
}

}  // namespace brzo::command
