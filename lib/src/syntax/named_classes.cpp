// Each engine builds its classes from Unicode's properties, and each in its own way.
#include "syntax/named_classes.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;
using charset::Range;

// \h and \v. They are fixed lists, whatever the flags and Unicode's version.
constexpr Range horizontal_spaces[] = {{'\t', '\t'},     {' ', ' '},       {0xA0, 0xA0},
                                       {0x1680, 0x1680}, {0x180E, 0x180E}, {0x2000, 0x200A},
                                       {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}};
constexpr Range vertical_spaces[] = {{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}};

// A formula is names of properties and code points in hex, of which those after a - are taken out.
CharSet evaluated(std::string_view formula) {
  CharSet set;
  while (!formula.empty()) {
    std::string_view term = formula.substr(0, formula.find(' '));
    formula.remove_prefix(std::min(formula.size(), term.size() + 1));
    const bool is_out = term.starts_with('-');
    term.remove_prefix(is_out ? 1 : 0);
    const auto number = [&](std::size_t at) {
      return static_cast<char32_t>(std::stoul(std::string(term.substr(at, 4)), nullptr, 16));
    };
    const CharSet own = is_digit(static_cast<char32_t>(term[0]))
                            ? CharSet(number(0), number(term.size() - 4))
                            : *charset::property(term);
    set = is_out ? set - own : set | own;
  }
  return set;
}

struct Formula {
  std::string_view name, formula;
};

std::optional<CharSet> find(std::span<const Formula> formulas, std::string_view name) {
  const auto own = std::ranges::find(formulas, name, &Formula::name);
  return own == formulas.end() ? std::nullopt : std::optional(evaluated(own->formula));
}

// The POSIX classes beyond ASCII.
constexpr Formula pcre2_posix[] = {{"alnum", "L N"},
                                   {"alpha", "L"},
                                   {"blank", "0009 Zs 180E"},
                                   {"cntrl", "Cc"},
                                   {"digit", "Nd"},
                                   {"graph", "L M N P S Cf -061C -180E -2066-2069"},
                                   {"lower", "Ll"},
                                   {"print", "L M N P S Cf Zs -061C -2066-2069"},
                                   {"punct", "P 0021-002F 003A-0040 005B-0060 007B-007E"},
                                   {"space", "WSpace 180E"},
                                   {"upper", "Lu"},
                                   {"word", "L N Mn Pc"},
                                   {"xdigit", "Hex"}};
constexpr Formula oniguruma_posix[] = {{"alnum", "Alpha Nd"}, {"alpha", "Alpha"},
                                       {"blank", "0009 Zs"},  {"cntrl", "Cc"},
                                       {"digit", "Nd"},       {"graph", "Assigned -WSpace -Cc"},
                                       {"lower", "Lower"},    {"print", "Assigned -WSpace -Cc Zs"},
                                       {"punct", "P S"},      {"space", "WSpace"},
                                       {"upper", "Upper"},    {"word", "Alpha M Nd Pc"}};
// The properties that an engine adds to Unicode's.
constexpr Formula pcre2_properties[] = {{"xan", "L N"},
                                        {"xps", "WSpace 180E"},
                                        {"xsp", "WSpace 180E"},
                                        {"xwd", "L N Mn Pc"},
                                        {"xuc", "Any -0000-009F 0024 0040 0060"}};
constexpr Formula oniguruma_properties[] = {
    {"newline", "000A"}, {"posixpunct", "P S"}, {"punct", "P"}};

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

// The flags that keep a POSIX class to ASCII.
Flags ascii_flags(Classes classes, std::string_view name) {
  if (classes == Classes::pcre2)
    return name == "digit" || name == "xdigit" ? flag::ascii_posix_digits : flag::ascii_posix;
  return flag::ascii_posix | (name == "digit"   ? flag::ascii_digits
                              : name == "space" ? flag::ascii_spaces
                              : name == "word"  ? flag::ascii_words
                                                : 0);
}

// It has a category only by its short name, and a script's name means the script's extensions too.
std::optional<CharSet> pcre2_property(const ParseState& state, std::string_view name,
                                      std::size_t start) {
  std::string key = charset::loose(name);
  std::erase_if(key, [](char each) { return pcre2_name_fillers.find(each) != std::string::npos; });
  const std::size_t sign = key.find_first_of("=:");
  const std::string kind = sign == std::string::npos ? "" : key.substr(0, sign);
  const std::string value = key.substr(sign + 1);
  if (is_among(kind, {"bc", "bidiclass"}) || is_among(key, {"incb"}))
    unsupported(start, "this property", "write its characters as ranges");
  if (is_among(kind, {"sc", "script"})) return charset::property("sc=" + value);
  if (!is_among(kind, {"", "scx", "scriptextensions"})) return std::nullopt;
  if (const auto script = charset::property("sc=" + value))
    return *script | *charset::property("scx=" + value);
  if (!kind.empty()) return std::nullopt;
  if (state.has(flag::ignore_case) && is_among(key, {"lu", "ll", "lt"}))
    return charset::property("lc");
  if (auto category = charset::property("gc=" + key))
    return key.size() <= 2 ? category : std::nullopt;
  if (auto own = find(pcre2_properties, key)) return own;
  return is_among(key, {"assigned", "hyphen", "word"}) ? std::nullopt
                                                       : charset::property(key + "=yes");
}

// Its ASCII encoding has only the POSIX classes, each in one spelling.
std::optional<CharSet> oniguruma_property(const ParseState& state, std::string_view name,
                                          bool in_brackets, std::size_t start) {
  const std::string key = charset::loose(name);
  if (!state.options.unicode) {
    return is_among(name, {"Alnum", "Alpha", "ASCII", "Blank", "Cntrl", "Digit", "Graph", "Lower",
                           "Print", "Punct", "Space", "Upper", "Word", "XDigit"})
               ? charset::posix_class(key)
               : std::nullopt;
  }
  if (key == "word") return escaped_class(state, 'w', in_brackets);
  if (auto own = find(oniguruma_properties, key)) return own;
  if (auto own = posix_class(state, key)) return own;
  if (key.find_first_of("=:&") != std::string::npos) return std::nullopt;
  std::optional<CharSet> set = key.starts_with("is") ? std::nullopt : charset::property(key);
  if (!set && key.starts_with("in"))
    unsupported(start, "a block", "write its range, as in [\\x{400}-\\x{4FF}]");
  if (!set && key.starts_with("other"))
    unsupported(start, "this property", "write its characters as ranges");
  return set;
}

}  // namespace

CharSet escaped_class(const ParseState& state, char32_t letter, bool in_brackets) {
  const Classes classes = state.dialect->classes;
  const bool is_oniguruma = classes == Classes::oniguruma;
  if (letter == 'h' && is_oniguruma) return *charset::posix_class("xdigit");
  if (letter == 'h' || letter == 'v')
    return (letter == 'h' ? CharSet(horizontal_spaces) : CharSet(vertical_spaces)) &
           CharSet::all(state.options.unicode);
  const Flags also = is_oniguruma ? flag::ascii_posix : 0;
  if (letter == 'd') return charset::digit(state.is_wide(flag::ascii_digits | also));
  if (letter == 'w') {
    if (!state.is_wide(flag::ascii_words | also)) return charset::word(false);
    // In brackets it lacks the numbers of Latin-1.
    const CharSet& words = charset::word(state.dialect->words);
    return is_oniguruma && in_brackets ? words & charset::word(true) : words;
  }
  if (!state.is_wide(flag::ascii_spaces | also)) return charset::space(false);
  if (classes == Classes::python) return charset::space(true) | CharSet(0x1C, 0x1F);
  return classes == Classes::pcre2 ? charset::space(true) | CharSet(0x180E) : charset::space(true);
}

std::optional<CharSet> posix_class(const ParseState& state, std::string_view name) {
  const Classes classes = state.dialect->classes;
  if (classes != Classes::brzo && state.is_wide(ascii_flags(classes, name))) {
    const auto formulas =
        classes == Classes::pcre2 ? std::span<const Formula>(pcre2_posix) : oniguruma_posix;
    if (auto set = find(formulas, name)) return set;
  }
  const std::optional<CharSet> set = charset::posix_class(name);
  const bool folds = state.has(flag::ignore_case) && classes != Classes::oniguruma;
  return set && folds ? charset::fold_case(*set, false) : set;
}

CharSet property(const ParseState& state, std::string_view name, bool in_brackets,
                 std::size_t start) {
  const Classes classes = state.dialect->classes;
  const std::optional<CharSet> set = classes == Classes::brzo ? charset::property(name)
                                     : classes == Classes::pcre2
                                         ? pcre2_property(state, name, start)
                                         : oniguruma_property(state, name, in_brackets, start);
  if (!set) {
    malformed(start,
              "unknown property; name a category, script or binary property, as in "
              "\\p{Lu}, \\p{Greek} or \\p{Emoji}");
  }
  return *set;
}

}  // namespace brzo::syntax
