// The tables of refused verbs, groups and escapes.
#include "syntax/foreign.hpp"

namespace brzo::syntax {
namespace {

struct Foreign {
  // The dialect has it if it has a group, or an escape, that is written as `kin`.
  std::string_view opening, kin, construct, instead;
};
// By what follows `(?`.
constexpr Foreign foreign_groups[] = {
    {"C", "C", "a callout (?C)", "leave it out, and check each match afterward"},
    {"{", "{", "a callout (?{...})", "leave it out, and check each match afterward"},
    {"*", "*", "a non-atomic lookahead (?*...)", "write (?=...)"},
    {"<*", "*", "a non-atomic lookbehind (?<*...)", "write (?<=...)"},
    {"[", "*", "an extended class (?[...])", "write a lookahead, as in (?![aeiou])[a-z]"},
    {"~", "~", "an absent group (?~...)",
     "write (?:(?!...).)*, or a complement in the boolean syntax"},
};
constexpr Foreign foreign_escapes[] = {
    {"\\C", "C", "\\C, any byte,", "turn unicode off, and write (?s:.)"},
    {"\\y", "y", "\\y, a boundary between graphemes,", "match whole ones with \\X"},
    {"\\Y", "Y", "\\Y, a place inside a grapheme,", "match whole ones with \\X"},
};

bool is_listed(std::string_view name, std::string_view list) {
  return list.find(std::string(1, ' ').append(name).append(" ")) != std::string_view::npos;
}

}  // namespace

void refuse_verb(const ParseState& state, std::string_view name, std::size_t start) {
  const bool has_verbs = state.dialect->has_group("*");
  if (has_verbs &&
      is_listed(name, " napla naplb non_atomic_positive_lookahead non_atomic_positive_lookbehind "))
    unsupported(start, "a non-atomic lookaround", "write (?=...) or (?<=...)");
  if (has_verbs && is_listed(name, " sr asr scs script_run atomic_script_run scan_substring "))
    unsupported(start, "a script run or a scan of a group", "check each match afterward");
  const bool is_known =
      has_verbs ? is_listed(name, "  MARK ACCEPT COMMIT PRUNE SKIP THEN F FAIL ")
                : is_listed(name, " MISMATCH ERROR COUNT TOTAL_COUNT CMP MAX SKIP FAIL ");
  // The perl syntax has no settings, which are in capitals as verbs are.
  const bool may_be_setting = has_verbs && !state.dialect->settings && name < "a";
  if (!is_known && !may_be_setting)
    malformed(start, "there is no verb or group of this name; for the character, write \\*");
  unsupported(start, "a verb (*...)",
              "for x(*SKIP)(*FAIL)|r write x|(r), and keep the matches that have the group; for a "
              "setting such as (*UCP), take the pcre2 syntax");
}

void refuse_foreign_group(const ParseState& state, std::size_t start) {
  for (const Foreign& group : foreign_groups) {
    if (state.in.rest().starts_with(group.opening) && state.dialect->has_group(group.kin))
      unsupported(start, group.construct, group.instead);
  }
}

void refuse_foreign_escape(const ParseState& state) {
  for (const Foreign& escape : foreign_escapes) {
    if (state.in.rest().starts_with(escape.opening) &&
        state.dialect->operators.find(escape.kin) != std::string_view::npos)
      unsupported(state.in.offset(), escape.construct, escape.instead);
  }
}

}  // namespace brzo::syntax
