// brzo match: whether whole strings match, by any of three engines.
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
  if (request.saved_regex || request.engine == Engine::table) {
    const Regex regex = regex_for(request);
    matcher = {{regex.patterns().begin(), regex.patterns().end()},
               regex.options(),
               [regex](std::string_view text) { return regex.full_match(text); }};
    if (request.engine == Engine::table) return matcher;
  }
  const std::vector<Expression> expressions = request.saved_regex
                                                  ? parse_each(matcher.patterns, matcher.options)
                                                  : expressions_for(request);
  if (request.engine == Engine::derivative && !std::ranges::all_of(expressions, has_derivatives)) {
    throw std::runtime_error(
        "--engine derivative cannot follow a lookbehind of more than one character; pass --engine "
        "table or --engine oracle");
  }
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

}  // namespace brzo::command
