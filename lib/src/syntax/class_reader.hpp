// Reads the parts of the perl syntax that stand for one character: escapes and classes.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <map>
#include <optional>

#include "charset/char_set.hpp"
#include "syntax/reader.hpp"
#include "syntax/warnings.hpp"

namespace brzo::syntax {

// The flags of (?imsxnJUa).
struct Flags {
  bool ignore_case = false;
  bool multi_line = false;
  bool dot_all = false;
  bool extended = false;
  bool extended_classes = false;  // The flag xx.
  bool swap_greed = false;
  bool ascii = false;
  bool only_named = false;      // The flag n.
  bool repeated_names = false;  // The flag J.
};

class ClassReader {
 public:
  // `ranges_read` counts toward limits::class_ranges. `warnings` may be null.
  ClassReader(Reader& in, const Flags& flags, bool unicode, std::size_t& ranges_read,
              Warnings* warnings)
      : in_(in), flags_(flags), unicode_(unicode), ranges_read_(ranges_read), warnings_(warnings) {}

  // Whether one of \d \w \s \h \p, their capitals, or \V comes next.
  bool at_class_escape() const;
  // Reads that, or a class in brackets.
  charset::CharSet read_class();
  // Reads an escape that stands for one character, after `groups` groups have opened. In
  // brackets, where nothing refers to a group, there is no such number.
  char32_t character_escape(std::optional<std::size_t> groups);

 private:
  using Ranges = boost::container::small_vector<charset::Range, 16>;

  charset::CharSet bracket_class();
  std::optional<charset::CharSet> named_member();
  std::optional<charset::CharSet> posix_member();
  charset::Range range_member();
  char32_t member_character();
  void pass_ignored();
  charset::CharSet class_escape();
  charset::CharSet property(std::size_t start, bool negated);
  std::optional<char32_t> digits(char32_t base, std::size_t least, std::size_t most);
  std::optional<char32_t> braced_number(char32_t base, std::string_view opening = "{");
  std::optional<char32_t> numbered_character(char32_t letter, std::size_t start);
  std::optional<char32_t> utf16_character();
  bool at_backreference(std::size_t groups) const;
  char32_t checked(char32_t character, std::size_t start) const;
  charset::CharSet finished(const charset::CharSet& set, bool negated);

  Reader& in_;
  const Flags& flags_;
  bool unicode_;
  std::size_t& ranges_read_;
  Warnings* warnings_;
  std::map<std::string_view, charset::CharSet> folded_properties_;  // By name, as folding is slow.
  bool quoting_ = false;  // Between \Q and \E, in brackets.
};

}  // namespace brzo::syntax
