// Reads the parts of the perl syntax that stand for one character of a set.
#pragma once

#include <boost/container/flat_set.hpp>
#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <map>
#include <optional>

#include "charset/char_set.hpp"
#include "syntax/parse_state.hpp"

namespace brzo::syntax {

class ClassReader {
 public:
  // `ranges_read` counts toward limits::class_ranges.
  ClassReader(ParseState& state, std::size_t& ranges_read)
      : state_(state), in_(state.in), ranges_read_(ranges_read) {}

  // Whether \d, \p or the like comes next.
  bool at_class_escape() const;
  // Reads that, or a class in brackets.
  charset::CharSet read_class();

 private:
  using Ranges = boost::container::small_vector<charset::Range, 16>;

  // Those between brackets, or on one side of `&&`.
  struct Members {
    Ranges written, named;
    boost::container::flat_set<std::string_view> names;
  };

  charset::CharSet bracket_class(std::size_t depth);
  void add_member(Members& members, std::size_t depth);
  bool at_members_end(std::size_t ahead) const;
  std::optional<charset::CharSet> named_member();
  std::size_t posix_length() const;
  std::optional<charset::CharSet> posix_member();
  charset::Range range_member();
  char32_t member_character();
  void pass_ignored();
  charset::CharSet class_escape(bool in_brackets);
  charset::CharSet property_escape(std::size_t start, bool negated, bool in_brackets);
  charset::CharSet finished(const charset::CharSet& set, bool negated);

  ParseState& state_;
  Reader& in_;
  std::size_t& ranges_read_;
  std::map<std::string_view, charset::CharSet> folded_properties_;  // By name, as folding is slow.
  bool quoting_ = false;  // Between \Q and \E, in brackets.
};

}  // namespace brzo::syntax
