// The names of the flags are the dialect's.
#include "syntax/flags.hpp"

namespace brzo::syntax {
namespace {

// These say what a character is, and in Python a group has at most one.
constexpr Flags kinds_of_text = flag::ascii_cases | flag::unicode | flag::refused;

[[noreturn]] void no_flag(const ParseState& state) {
  std::string names;
  for (const FlagName& each : state.dialect->flags) {
    if (each.name.size() == 1 && each.flags != flag::refused)
      names.append(names.empty() ? "" : ", ").append(each.name);
  }
  names.replace(names.rfind(", "), 2, " and ");
  malformed(state.in.offset(),
            "expected a flag here, one of " + names + "; for a plain group, write (?:...)");
}

// Where flags reach the whole pattern, a group may not contradict itself or the kind of text.
void check_as_python(const ParseState& state, Flags on, Flags off, bool has_body,
                     std::size_t start) {
  if (!has_body && off != 0) malformed(start, "only a group turns flags off, as in (?-i:...)");
  if ((on & off) != 0) malformed(start, "a flag is turned both on and off here");
  if ((off & kinds_of_text) != 0) malformed(start, "the flags a, u and L cannot be turned off");
  const Flags kinds = (on | (has_body ? 0 : state.flags)) & kinds_of_text;
  if ((kinds & (kinds - 1)) != 0) malformed(start, "the flags a, u and L exclude one another");
  if ((on & (state.options.unicode ? flag::refused : flag::unicode)) != 0)
    malformed(start, "the flag u is only for Unicode text, and the flag L only for bytes");
}

struct Setting {
  std::string_view name;
  enum Effect : std::uint8_t {
    none,
    needs_unicode,
    wide_classes,
    crlf_breaks,
    any_breaks,
    refused
  } effect;
};
// Those that end in = take a number. Limits and optimisations change no match.
constexpr Setting settings[] = {{"UTF", Setting::needs_unicode},
                                {"UCP", Setting::wide_classes},
                                {"BSR_ANYCRLF", Setting::crlf_breaks},
                                {"BSR_UNICODE", Setting::any_breaks},
                                {"LF", Setting::none},
                                {"NO_AUTO_POSSESS", Setting::none},
                                {"NO_DOTSTAR_ANCHOR", Setting::none},
                                {"NO_JIT", Setting::none},
                                {"NO_START_OPT", Setting::none},
                                {"LIMIT_HEAP=", Setting::none},
                                {"LIMIT_MATCH=", Setting::none},
                                {"LIMIT_DEPTH=", Setting::none},
                                {"LIMIT_RECURSION=", Setting::none},
                                {"CR", Setting::refused},
                                {"CRLF", Setting::refused},
                                {"ANY", Setting::refused},
                                {"ANYCRLF", Setting::refused},
                                {"NUL", Setting::refused},
                                {"NOTEMPTY", Setting::refused},
                                {"NOTEMPTY_ATSTART", Setting::refused},
                                {"CASELESS_RESTRICT", Setting::refused},
                                {"TURKISH_CASING", Setting::refused}};

const Setting* take_setting(Reader& in) {
  for (const Setting& each : settings) {
    Reader ahead = in;
    if (!ahead.take("(*") || !ahead.take(each.name)) continue;
    if (each.name.ends_with('=') && !ahead.number(false)) continue;
    if (!ahead.take(")")) continue;
    in = ahead;
    return &each;
  }
  return nullptr;
}

}  // namespace

char32_t read_flags(ParseState& state, std::size_t start) {
  Reader& in = state.in;
  const Dialect& dialect = *state.dialect;
  const bool resets = dialect.has_group("^") && in.take("^");
  Flags flags = state.flags;
  if (resets) {
    flags &= ~(flag::ignore_case | flag::multi_line | flag::dot_all | flag::extended |
               flag::extended_classes | flag::only_named | flag::restricted_cases);
  }
  Flags on = 0;
  Flags off = 0;
  bool is_on = true;
  const bool takes_hyphens = dialect.reach == Dialect::Reach::new_group;
  for (bool needs_flag = dialect.reach != Dialect::Reach::rest_of_group;;) {
    if (in.done()) malformed(start, "this ( is never closed; end it with )");
    if (!needs_flag && (in.peek() == ':' || in.peek() == ')')) break;
    if ((is_on || takes_hyphens) && !resets && in.take("-")) {
      is_on = false;
      needs_flag = !dialect.bare_hyphen;
      continue;
    }
    const auto own = std::ranges::find_if(dialect.flags,
                                          [&](const FlagName& each) { return in.take(each.name); });
    if (own == dialect.flags.end()) no_flag(state);
    needs_flag = false;
    (is_on ? on : off) |= own->flags;
    // An x, on or off, ends an xx that an earlier group began.
    if (own->flags == flag::extended && (!is_on || (on & flag::extended_classes) == 0))
      flags &= ~flag::extended_classes;
    if (own->flags == flag::unicode) flags &= ~(flag::ascii_escapes | flag::ascii_cases);
    flags = is_on ? flags | own->flags : flags & ~own->flags;
    if (state.options.syntax == Syntax::boolean && (flags & flag::swap_greed) != 0)
      no_lazy_repeats(in.offset() - 1);
  }
  if (dialect.reach == Dialect::Reach::whole_pattern)
    check_as_python(state, on, off, in.peek() == ':', start);
  if (((on | off) & flag::refused) != 0)
    unsupported(start, "a flag for a locale, for graphemes or for the whole search",
                "leave it out");
  state.flags = flags;
  return in.character();
}

void read_settings(ParseState& state) {
  while (state.dialect->settings) {
    const std::size_t start = state.in.offset();
    const Setting* const setting = take_setting(state.in);
    if (setting == nullptr) return;
    const std::string written(state.in.since(start));
    const Setting::Effect effect = setting->effect;
    if (effect == Setting::refused)
      unsupported(start, "the setting " + written,
                  "leave it out; the option crlf ends lines at \\r too");
    if ((effect == Setting::needs_unicode || effect == Setting::wide_classes) &&
        !state.options.unicode)
      unsupported(start, written + " with unicode off", "turn unicode on");
    state.wide_classes = state.wide_classes || effect == Setting::wide_classes;
    if (effect == Setting::crlf_breaks || effect == Setting::any_breaks)
      state.only_crlf_breaks = effect == Setting::crlf_breaks;
  }
}

}  // namespace brzo::syntax
