// What is valid in a pattern, but reads differently in other tools or may be slow. A parser that is
// given a Warnings tells it of each place where that may be so.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "syntax/reader.hpp"

namespace brzo::syntax {

struct Warning {
  std::size_t offset;
  std::string message;
};

// The characters that courses write for an operator or a constant, and that the textbook syntaxes
// take as themselves.
bool is_course_symbol(char32_t character);

// False if the pattern lacks every character that a warning needs, as most in a list of words do.
bool may_get_warning(std::string_view pattern, bool textbook);

// Each call that takes a Reader comes before the thing that it names is read.
class Warnings {
 public:
  // A `{` that follows something repeatable, and opens no count.
  void literal_brace(const Reader& in);
  // A backslash outside brackets.
  void escape(const Reader& in);
  // A `[` that opens a class, and then each of its characters and hyphens that is not quoted.
  void open_brackets() { brackets_reported_ = false; }
  void in_brackets(const Reader& in);
  // A repeat that is lazy, though the longest match is taken.
  void lazy_repeat(std::size_t offset);
  // The `(` of a lookaround of unbounded length that holds a group, once it has closed.
  void group_in_endless_lookaround(std::size_t offset);
  // In the boolean syntax: an `&`, the `(` of a group, and the end of an alternative.
  void intersection(std::size_t offset, bool after_nothing);
  void open_group() { last_and_.reset(); }
  void end_alternative(bool after_nothing);
  // An atom of the textbook syntaxes.
  void textbook_atom(const Reader& in);

  // In order of offset.
  std::vector<Warning> list() &&;

 private:
  void empty_operand(std::size_t offset);

  std::vector<Warning> list_;
  // One mistake gets one warning: a class has at most one, and so has a run of `&`.
  bool brackets_reported_ = false;
  struct And {
    std::size_t offset;
    bool reported;
  };
  std::optional<And> last_and_;  // The one whose second operand is being read.
};

}  // namespace brzo::syntax
