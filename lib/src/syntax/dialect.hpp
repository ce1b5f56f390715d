// Where the syntaxes of backtracking engines differ. There is one parser, and a dialect is the
// table of its choices; nothing of it is left once the tree is built.
//
// `a{2}?` is a lazy count in PCRE2, and an optional one in Oniguruma: that is `repeats_stack`.
//
// The default of each choice is that of the perl and boolean syntaxes.
#pragma once

#include <brzo/options.hpp>
#include <cstdint>
#include <span>
#include <string_view>

#include "charset/unicode.hpp"

namespace brzo::syntax {

using Flags = std::uint32_t;
namespace flag {
inline constexpr Flags ignore_case = 1 << 0, multi_line = 1 << 1, dot_all = 1 << 2;
inline constexpr Flags extended = 1 << 3, extended_classes = 1 << 4;
inline constexpr Flags swap_greed = 1 << 5, only_named = 1 << 6, repeated_names = 1 << 7;
// Each of these keeps something to ASCII.
inline constexpr Flags ascii_digits = 1 << 8, ascii_spaces = 1 << 9, ascii_words = 1 << 10;
inline constexpr Flags ascii_posix = 1 << 11, ascii_posix_digits = 1 << 12, ascii_cases = 1 << 13;
inline constexpr Flags ascii_escapes = ascii_digits | ascii_spaces | ascii_words;
inline constexpr Flags restricted_cases = 1 << 14;  // As charset::Folding::restricted.
inline constexpr Flags unicode = 1 << 15;           // Undoes the flags for ASCII.
inline constexpr Flags refused = 1 << 16;           // The engine has this flag, and brzo does not.
}  // namespace flag

struct FlagName {
  std::string_view name;
  Flags flags;
};

// Whose definitions \d, \w, \s, POSIX classes and properties have: see named_classes.cpp.
enum class Classes : std::uint8_t { brzo, pcre2, python, oniguruma };

struct Dialect {
  std::string_view name = "perl";
  bool warns = true;  // Of what other tools read differently.

  // Escapes, by their letters. Any other letter is an error, unless `plain_letters`.
  std::string_view controls = "nrtfvae";
  std::string_view numbered = "xuoNc";  // These give a character by its number or its key.
  std::string_view class_escapes = "dDwWsShHVpP";
  std::string_view operators = "AzZbBRXNGKQgkC";  // These mean nothing in brackets.
  std::string_view plain_in_brackets{};
  bool plain_letters = false;
  bool escapes_any = false;  // A backslash may stand before what is not ASCII.
  enum class Numbers : std::uint8_t {
    braced,     // \xHH or \x{H…}, and \u likewise.
    spaced,     // \xH too, and blanks inside braces.
    fixed,      // No braces. \1 to \99 are references, and octal ends at \377.
    raw_bytes,  // With no braces, hex and octal give the bytes of UTF-8.
  } numbers = Numbers::braced;

  Classes classes = Classes::brzo;
  charset::Words words = charset::Words::unicode;
  charset::Folding folding = charset::Folding::simple, reference_folding = charset::Folding::simple;
  bool wide_classes = true;  // If not, \d, \w and \s are ASCII unless the pattern starts (*UCP).

  // Brackets.
  enum class Posix : std::uint8_t { lettered, eager, none } posix = Posix::lettered;
  bool nested_classes = false;     // [a[b]] is a union, and [a&&b] an intersection.
  bool hyphen_after_class = true;  // [\d-x] holds a hyphen, and is no error.

  // Anchors.
  bool ends_before_newline = false;  // $ holds before a \n that ends the text.
  bool starts_last_line = true;      // (?m)^ holds after it.
  bool z_is_last = false;            // \Z holds only at the very end, and \B not in an empty text.

  // Repeats.
  enum class Counts : std::uint8_t {
    strict,      // {n}, {n,} and {n,m}.
    open,        // {,m} too.
    blanks,      // {,m} too, and blanks around each number.
    open_twice,  // {,m} and {,} too.
  } counts = Counts::strict;
  std::uint32_t largest_count = 0;  // Past this a count is malformed; 0 if brzo's limit decides.
  // Repeats may follow one another. A count takes no + and, if it is fixed, no ?. One that is
  // backward is possessive.
  bool repeats_stack = false;
  bool marks_at_once = false;  // No comment or space may stand before a repeat's ? or +.
  enum class Anchors : std::uint8_t {
    repeat,
    repeat_in_groups,
    never_repeat
  } anchors = Anchors::repeat;
  // What a round of a repeat does that takes no character: see repeats.cpp.
  enum class EmptyRound : std::uint8_t {
    ends_loop,      // If it has no upper bound, and has had its least rounds.
    ends_optional,  // If that round was optional. A possessive repeat commits each round.
    may_end_any,
  } empty_round = EmptyRound::ends_loop;

  // Flags and comments.
  std::span<const FlagName> flags;
  Flags first_flags = 0;
  // Where the flags of (?i) reach.
  enum class Reach : std::uint8_t {
    rest_of_group,
    whole_pattern,  // So they must come first.
    new_group,      // `a(?i)b|c` is `a(?i:b|c)`.
  } reach = Reach::rest_of_group;
  bool bare_hyphen = false;                 // (?i-) is no error.
  std::string_view spaces = " \t\n\v\f\r";  // Those that the flag x passes over.
  bool wide_spaces = true;                  // And the rest of Unicode's Pattern_White_Space.
  // The comments in which a backslash hides the next character.
  bool escapes_in_comments = false, escapes_in_line_comments = false;

  // Groups, by what follows `(?`. `1` stands for a call by number, and `*` for (*name:…).
  std::string_view groups = "< ' P< P= P> & 1 | ^ * C";
  bool settings = false;  // The pattern may start with (*UCP) and the like.
  enum class Names : std::uint8_t { words, letters, identifiers, loose } names = Names::words;
  enum class References : std::uint8_t {
    any,        // To any group, in many spellings. A call captures nothing.
    closed,     // Only to a group that has closed.
    bracketed,  // \k and \g take <…> or '…'. A call captures, and any pattern is a condition.
  } references = References::any;
  // A lookbehind holds no lookahead, and tries its shortest match first.
  bool plain_lookbehinds = false;
  // There a conditional with one branch is taken to have that branch's length, even if it is empty.
  bool measures_conditionals = false;

  bool has_group(std::string_view opening) const;
};

const Dialect& dialect_of(Syntax syntax);

}  // namespace brzo::syntax
