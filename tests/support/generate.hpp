// Random and exhaustive patterns, options and texts.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "support/case.hpp"
#include "support/random.hpp"

namespace brzo::test {

// Every option that bears on what matches.
Options random_options(Random& random);
// The same, in a syntax that has counts.
Options options_with_counts(Random& random);
// Sets what no answer may depend on: the fast paths, the sizes of pauses, the instruction set and
// `table_bytes`.
void retune(Random& random, Case& subject);

// Writes patterns over a few characters of its own choice, so that their parts overlap.
class PatternWriter {
 public:
  // If `portable`, it keeps to what PCRE2 reads as brzo does under the flag `a`; and RE2 as well,
  // unless it is one of the writers that use lookarounds, as about a third do.
  PatternWriter(Random& random, const Options& options, bool portable = false);

  // Any mix of operators, with about `size` leaves.
  std::string expression(std::size_t size);
  // Words, or a list of them, with small expressions around: what literal filters look for.
  std::string literals();
  // A shape that is hard on tables or on iteration.
  std::string awkward();
  // Classes with counts around the sizes of words and vectors, between short words.
  std::string counted();
  // An expression, literals or an awkward shape.
  std::string any();
  // A literal of a few characters.
  std::string word();

 private:
  bool textbook() const;
  std::string enclosed(const std::string& inner);
  std::string group(std::size_t size);
  std::string lookaround(std::size_t size);
  std::string lookbehind_body(std::size_t size);
  std::string beyond_re2();
  std::string factor(std::size_t size);
  std::string leaf();
  std::string literal(char32_t character) const;
  std::string named_class();
  std::string bracket_class();
  std::string repeated(const std::string& body);

  Random& random_;
  Options options_;
  bool portable_;
  std::u32string characters_;
  bool looks_;  // Whether it writes lookarounds, atomic groups, and all else that RE2 lacks.
  std::size_t names_ = 0;
  std::size_t resets_ = 0;  // The branch resets that are open, in which no group gets a name.
};

// About `size` bytes of matches, near misses, runs and noise; if not `valid`, broken UTF-8 too.
std::string random_text(Random& random, const Case& subject, std::size_t size, bool valid = false);

// One pattern or several under these options, with a text of up to `most_text` bytes or so.
Case random_case(Random& random, const Options& options, std::size_t most_text);
// The same with `count` small patterns, whose tables are small too.
Case small_case(Random& random, const Options& options, std::size_t count = 1);
// Patterns that compile, and are dense in \G, \K, backreferences, conditionals and calls.
Case construct_case(Random& random, std::size_t most_text);
// So many rules, of which most have a literal.
Case rule_set(Random& random, std::size_t rules);

// Every string of up to `length` of the pieces, the shortest first.
std::vector<std::string> all_strings(const std::vector<std::string>& pieces, std::size_t length);

// Operators are written with `#` for each operand, as in `(#|#)`.
struct Grammar {
  std::vector<std::string> leaves, unary, binary;
};
// Every pattern of up to `size` leaves and operators.
std::vector<std::string> all_patterns(const Grammar& grammar, std::size_t size);

}  // namespace brzo::test
