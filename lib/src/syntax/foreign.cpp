// The tables of refused groups and escapes.
#include "syntax/foreign.hpp"

namespace brzo::syntax {
namespace {

struct ForeignGroup {
  std::string_view opening, construct, instead;
};
// By what follows `(?`.
constexpr ForeignGroup foreign_groups[] = {
    {"|", "a branch reset (?|...)", "write (?:...), and give each group its own number"},
    {"(", "a conditional group (?(...)...)", "write the cases as alternatives"},
    {"'", "the spelling (?'name'...)", "write (?<name>...)"},
    {"P=", "a backreference (?P=name)", "capture both parts, and compare them afterward"},
    {"P>", "recursion (?P>name)", ""},
    {"&", "recursion (?&name)", ""},
    {"R", "recursion (?R)", ""},
    {"C", "a callout (?C)", ""},
    {"^", "the flag reset (?^)", "write (?-imsx)"},
};

struct ForeignEscape {
  char32_t letter;
  std::string_view construct, instead;
  // What to write in brackets; empty if the escape is no character, and so has no place there.
  std::string_view instead_in_brackets{};
};
// Each remedy serves with `unicode` on or off, and under any flags.
constexpr ForeignEscape foreign_escapes[] = {
    {'C', "\\C, any byte,", "turn unicode off, and write (?s:.)"},
    {'G', "\\G, the end of the last match,", "use a Tokenizer, or \\A on the rest of the text"},
    {'H', "\\H", R"(write [^\t\p{Zs}])", R"(write \P{White_Space}\n-\r\x85\p{Zl}\p{Zp})"},
    {'K', "\\K, which resets the match's start,", "put the part that you want in a group"},
    {'N', "\\N", "write [^\\n], or \\x{...} for a named character"},
    {'R', "\\R, any line end,", R"(write (?:\r\n|[\n-\r\x85\p{Zl}\p{Zp}]))"},
    {'V', "\\V", R"(write [^\n-\r\x85\p{Zl}\p{Zp}])", R"(write \P{White_Space}\t\p{Zs})"},
    {'X', "\\X, a grapheme cluster,", "\\PM\\pM* comes close"},
    {'Z', "\\Z", "write \\z for the very end, or \\n?\\z to allow a final newline"},
    {'c', "a control escape \\c", "write \\xHH", "write \\xHH"},
    {'g', "a backreference or subroutine call \\g", ""},
    {'h', "\\h", R"(write [\t\p{Zs}])", R"(write \t\p{Zs})"},
    {'k', "a backreference \\k", "capture both parts, and compare them afterward"},
    {'o', "an octal escape \\o", "write \\x{...}", "write \\x{...}"},
    {'u', "\\u", "write \\x{...}", "write \\x{...}"},
};

}  // namespace

void refuse_foreign_group(const Reader& in, std::size_t start) {
  for (const ForeignGroup& group : foreign_groups) {
    if (in.rest().starts_with(group.opening)) unsupported(start, group.construct, group.instead);
  }
  if (is_digit(in.peek(in.peek() == '+' || in.peek() == '-' ? 1 : 0))) {
    unsupported(start, "recursion into a numbered group");
  }
}

void refuse_foreign_escape(char32_t letter, std::size_t start, bool in_brackets) {
  for (const ForeignEscape& escape : foreign_escapes) {
    if (escape.letter != letter) continue;
    if (!in_brackets) unsupported(start, escape.construct, escape.instead);
    if (escape.instead_in_brackets.empty()) return;
    unsupported(start, escape.construct, escape.instead_in_brackets);
  }
}

}  // namespace brzo::syntax
