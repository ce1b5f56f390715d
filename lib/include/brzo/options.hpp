// How a pattern is read, and how much memory its tables may take.
#pragma once

#include <cstddef>

namespace brzo {

/// The notation of a pattern.
enum class Syntax {
  perl,       ///< The dialect that RE2 and PCRE2 share.
  boolean,    ///< perl, with intersection `r&s` and complement `~(r)`.
  textbook,   ///< The notation of automata courses: `+` is union, `@` is ∅ and `%` is ε.
  kleene,     ///< textbook, with `0` for ∅ and `1` for ε.
  pcre2,      ///< A pattern means what it does in PCRE2 10.47, with `PCRE2_UTF`.
  python,     ///< The same for Python 3.13's `re`.
  oniguruma,  ///< The same for Oniguruma 6.9.10, as TextMate grammars use it.
};

/// Which match wins among those that start leftmost.
enum class MatchKind {
  leftmost_first,    ///< The one that backtracking finds first.
  leftmost_longest,  ///< The longest.
};

/// What must surround a match.
enum class Boundary {
  none,  ///< Anything.
  word,  ///< No word character on either side, as with `grep -w`.
  line,  ///< The two ends of a line, as with `grep -x`.
};

/// Set these by name, as in `{.case_insensitive = true}`. New members come at the end.
struct Options {
  Syntax syntax = Syntax::perl;
  /// The boolean, textbook and kleene syntaxes always take the longest match.
  MatchKind match_kind = MatchKind::leftmost_first;
  /// If false, pattern and text are bytes, and classes are ASCII.
  bool unicode = true;
  bool case_insensitive = false;
  /// If true, `\r\n` and `\r` end a line too, for `.` and for `(?m)^` and `$`.
  bool crlf = false;
  /// The most that this regex's tables take for each searching thread, however many iterators and
  /// streams that thread has open.
  std::size_t table_bytes = std::size_t{16} << 20;
  /// If true, the constructor finishes every table or throws `too_large`.
  bool require_full_table = false;
  /// If true, each line is searched as a text of its own: no match holds a line end, and
  /// `^ $ \A \z` hold at the ends of every line.
  bool within_line = false;
  Boundary boundary = Boundary::none;

  friend bool operator==(const Options&, const Options&) = default;
};

}  // namespace brzo
