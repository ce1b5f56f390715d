// The tables of refused groups and escapes.
#include "syntax/foreign.hpp"

namespace brzo::syntax {
namespace {

struct ForeignGroup {
  std::string_view opening, construct, instead;
};
constexpr std::string_view instead_of_recursion =
    "write the group out, as many levels deep as you need";
// By what follows `(?`.
constexpr ForeignGroup foreign_groups[] = {
    {"(", "a conditional group (?(...)...)",
     "write the cases as alternatives, as in (a)b|c or (?=a)b|(?!a)c"},
    {"P=", "a backreference (?P=name)", instead_of_backreference},
    {"P>", "recursion (?P>name)", instead_of_recursion},
    {"&", "recursion (?&name)", instead_of_recursion},
    {"R", "recursion (?R)", instead_of_recursion},
    {"C", "a callout (?C)", "leave it out, and check each match afterward"},
    {"^", "the flag reset (?^)", "write (?-imnsx)"},
    {"*", "a non-atomic lookahead (?*...)", "write (?=...)"},
    {"<*", "a non-atomic lookbehind (?<*...)", "write (?<=...)"},
};

struct ForeignEscape {
  char32_t letter;
  std::string_view construct, instead;
};
constexpr ForeignEscape foreign_escapes[] = {
    {'C', "\\C, any byte,", "turn unicode off, and write (?s:.)"},
    {'G', "\\G, the end of the last match,", "call match_at with that offset, or use a Tokenizer"},
    {'K', "\\K, which resets the match's start,",
     "put the part that you want in a group, or what comes before it in (?<=...)"},
    {'N', "a named character \\N{...}", "write \\x{...}, or a count as in \\N{0,2}"},
    {'g', "a backreference or subroutine call \\g",
     "capture both parts, and compare them afterward; for a call, write the group out"},
    {'k', "a backreference \\k", instead_of_backreference},
};

}  // namespace

void refuse_verb(const Reader& in, std::size_t start) {
  if (in.peek() != '*' || (!is_letter(in.peek(1)) && in.peek(1) != ':')) return;
  // Verbs and settings are in capitals, and the long names of groups are not.
  if (in.peek(1) >= 'a') {
    unsupported(start, "a group spelled (*name:...)",
                "write (?=...), (?!...), (?<=...), (?<!...) or (?>...)");
  }
  unsupported(start, "a verb (*...)",
              "for (*FAIL) write (?!), and for x(*SKIP)(*FAIL)|r write x|(r) and keep the matches "
              "that have the group");
}

void refuse_foreign_group(const Reader& in, std::size_t start) {
  for (const ForeignGroup& group : foreign_groups) {
    if (in.rest().starts_with(group.opening)) unsupported(start, group.construct, group.instead);
  }
  if (is_digit(in.peek(in.peek() == '+' || in.peek() == '-' ? 1 : 0))) {
    unsupported(start, "recursion into a numbered group", instead_of_recursion);
  }
}

void refuse_foreign_escape(char32_t letter, std::size_t start) {
  for (const ForeignEscape& escape : foreign_escapes) {
    if (escape.letter == letter) unsupported(start, escape.construct, escape.instead);
  }
}

}  // namespace brzo::syntax
