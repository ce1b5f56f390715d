// brzo.Pattern: a Regex, and what Python wants to know of it.
#pragma once

#include <brzo/regex.hpp>

#include "last_group.hpp"
#include "text.hpp"

namespace brzo::python {

struct Pattern {
  static inline PyTypeObject* type = nullptr;
  // None of its members can lead back to it.
  std::array<nb::handle, 0> held() const { return {}; }

  bool is_bytes() const { return kind == TextKind::bytes; }

  Regex regex;
  nb::object source;  // A str or bytes; of `many`, a tuple of them.
  long flags;
  TextKind kind;
  std::size_t most_groups = 1;  // In any of the patterns, counting group 0.
  // By pattern: the name of each group, or null; the number for each name; and what is made on
  // the first use of `lastindex`.
  std::vector<std::vector<nb::object>> names{};
  std::vector<nb::dict> numbers{};
  std::vector<std::unique_ptr<LastGroup>> last_groups{};
  bool went_far = true;  // The last search from inside a long text passed much of it.
};

// Throws TypeError if it is not one.
Pattern& pattern_of(nb::handle object);

// Adds the type, and the function that makes one.
void add_pattern(nb::module_& module);

// The methods that find all matches. See lists.cpp.
nb::object findall(nb::handle self, Pattern& pattern, const Arguments& arguments);
nb::object split(nb::handle self, Pattern& pattern, const Arguments& arguments);
nb::object sub(nb::handle self, Pattern& pattern, const Arguments& arguments);
nb::object subn(nb::handle self, Pattern& pattern, const Arguments& arguments);
// See scanner.cpp.
nb::object finditer(nb::handle self, Pattern& pattern, const Arguments& arguments);
void add_scanner(nb::module_& module);

}  // namespace brzo::python
