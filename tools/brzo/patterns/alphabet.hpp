// --alphabet: the characters that strings are made of.
#pragma once

#include <brzo/dfa.hpp>
#include <brzo/expression.hpp>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "request.hpp"

namespace brzo::command {

bool holds(std::span<const CharRange> ranges, char32_t code);
// Where a character leads from a state; nothing for the dead state.
std::optional<std::size_t> next_state(const Dfa& dfa, std::size_t state, char32_t code);
// Matches any one character of these ranges.
Expression one_of(std::span<const CharRange> ranges, bool unicode);

// Over an alphabet Σ, a pattern r stands for r & Σ*. Intersecting with Σ* commutes with every
// operator, so doing it once, last, narrows each `.` and each complement inside r.
class Alphabet {
 public:
  // Without --alphabet it has every character. Warns if a pattern names one that it lacks.
  explicit Alphabet(const Request& request);

  // Whether it has every character of a text.
  bool covers(std::string_view text) const;
  Expression restricted(const Expression& expression) const;

 private:
  void warn_of_missing_character(const std::string& pattern, const Options& options) const;

  bool unicode_;
  std::set<char32_t> members_;  // Empty for every character.
};

}  // namespace brzo::command
