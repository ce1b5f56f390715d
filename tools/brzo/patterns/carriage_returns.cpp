// Asking a pattern's language whether it looks for a carriage return.
//
// Every named class, such as `\s`, `\R` or `.`, treats `\r` as it does the form feed. So a pattern
// means the `\r` itself only if it tells the two apart.
#include "patterns/carriage_returns.hpp"

#include <algorithm>
#include <brzo/dfa.hpp>
#include <brzo/language.hpp>
#include <memory>
#include <optional>

#include "patterns/alphabet.hpp"
#include "patterns/patterns.hpp"

namespace brzo::command {
namespace {

// Whether some character or class of the pattern has just one of `\r` and `\f`. This builds no
// automaton. The two are neighbours, so such a class is printed with one of them at the end of a
// range, however it was written.
bool may_single_out_return(const std::string& pattern, const Options& options) {
  if (is_plain_strings(pattern, options.syntax)) return false;
  static const Regex class_or_escape(R"(\[(?:\\.|[^\]\\])*\]|\\.)", {.unicode = false});
  const Options plain{.syntax = options.syntax, .unicode = options.unicode};
  const std::string printed = Expression::parse(pattern, plain).to_string();
  for (const Match& piece : class_or_escape.find_all(printed)) {
    if (!holds_any(piece.in(printed), {"\\r", "\\f"})) continue;
    const Expression set = Expression::parse(piece.in(printed), {.unicode = options.unicode});
    if (set.derivative(U'\r').nullable() != set.derivative(U'\f').nullable()) return true;
  }
  return false;
}

bool matches_only_with_return(const Expression& holders) {
  const Expression with_return = Expression::parse(R"((?s).*\r.*)", {.unicode = holders.unicode()});
  return is_subset(holders, with_return, check_table_bytes).yes;
}

// Whether some text holds no match, and gains one from a last `\r` but not from a last `\f`.
bool gains_by_last_return(const Expression& holders) {
  const Dfa dfa(holders, check_table_bytes);
  const auto accepts_after = [&](std::size_t state, char32_t character) {
    const std::optional<std::size_t> next = next_state(dfa, state, character);
    return next && dfa.accepting(*next);
  };
  for (std::size_t state = 0; state < dfa.state_count(); ++state) {
    if (!dfa.accepting(state) && accepts_after(state, '\r') && !accepts_after(state, '\f')) {
      return true;
    }
  }
  return false;
}

// The same question about one line, which ends with its `\r`.
bool gains_by_last_return(const Regex& regex, std::string_view line) {
  if (!regex.contains(line)) return false;
  line.remove_suffix(1);
  return !regex.contains(line) && !regex.contains(std::string(line) + '\f');
}

// `unknown` is for a pattern that names a `\r`, and whose DFA is too large to tell why.
enum class Wish { none, sometimes, always, unknown };

Wish wish_for_return(const std::string& pattern, const Options& options) {
  try {
    if (!may_single_out_return(pattern, options)) return Wish::none;
  } catch (const Error&) {
    return Wish::none;  // It is too large to print.
  }
  try {
    const Expression holders = texts_that_hold(pattern, options);
    if (matches_only_with_return(holders)) return Wish::always;
    return gains_by_last_return(holders) ? Wish::sometimes : Wish::none;
  } catch (const Error&) {
    return Wish::unknown;
  }
}

ReturnUse decide_use(const Regex& regex) {
  std::vector<std::string> seekers, unknown;
  bool always = true;
  for (const std::string& pattern : regex.patterns()) {
    const Wish wish = wish_for_return(pattern, regex.options());
    if (wish != Wish::none) (wish == Wish::unknown ? unknown : seekers).push_back(pattern);
    always = always && wish == Wish::always;
  }
  if (always || (seekers.empty() && unknown.empty())) return {always, nullptr};
  const auto compiled = [&](const std::vector<std::string>& patterns) {
    return patterns.empty() ? std::nullopt : std::optional(Regex::many(patterns, regex.options()));
  };
  return {false, [seeking = compiled(seekers), unsure = compiled(unknown)](std::string_view line) {
            return (seeking && seeking->contains(line)) ||
                   (unsure && gains_by_last_return(*unsure, line));
          }};
}

}  // namespace

std::function<const ReturnUse&()> use_of_returns(const Regex& regex) {
  return [regex, use = std::make_shared<std::optional<ReturnUse>>()]() -> const ReturnUse& {
    if (!*use) *use = decide_use(regex);
    return **use;
  };
}

bool ignores_carriage_return(const Regex& regex) {
  const Options& options = regex.options();
  return options.boundary != Boundary::line &&
         std::ranges::all_of(regex.patterns(), [&](const std::string& pattern) {
           return is_plain_strings(pattern, options.syntax);
         });
}

}  // namespace brzo::command
