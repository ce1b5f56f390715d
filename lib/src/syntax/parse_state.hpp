// What all the parts of the perl parser share: its place, its flags and its dialect.
#pragma once

#include "syntax/dialect.hpp"
#include "syntax/reader.hpp"
#include "syntax/warnings.hpp"

namespace brzo::syntax {

inline bool is_one_of(char32_t character, std::string_view some) {
  return character < 0x100 && some.find(static_cast<char>(character)) != std::string_view::npos;
}

struct ParseState {
  const Options& options;
  const Dialect* dialect;
  Reader in;
  Flags flags;
  Warnings* warnings;  // Null unless what other tools read differently is to be reported.
  bool wide_classes = dialect->wide_classes;
  bool only_crlf_breaks = false;  // For \R.

  bool has(Flags some) const { return (flags & some) != 0; }
  // Whether a class goes beyond ASCII, unless one of these flags is on.
  bool is_wide(Flags ascii) const { return options.unicode && wide_classes && !has(ascii); }
  charset::Folding folding(charset::Folding wide) const {
    using enum charset::Folding;
    if (!has(flag::ignore_case)) return none;
    if (!options.unicode || has(flag::ascii_cases)) return ascii;
    return has(flag::restricted_cases) ? restricted : wide;
  }
  charset::Folding folding() const { return folding(dialect->folding); }

  void pass_blanks() {
    while (in.take(" ") || in.take("\t")) {
    }
  }
};

}  // namespace brzo::syntax
