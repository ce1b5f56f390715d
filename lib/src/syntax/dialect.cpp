// The four tables. tests/peers compares the last three with the engines that they are named for.
#include "syntax/dialect.hpp"

namespace brzo::syntax {
namespace {
using namespace flag;
using charset::Folding;
using charset::Words;

// Of two names that start alike, the longer comes first.
constexpr FlagName perl_flags[] = {{"i", ignore_case},    {"m", multi_line},
                                   {"s", dot_all},        {"xx", extended | extended_classes},
                                   {"x", extended},       {"n", only_named},
                                   {"J", repeated_names}, {"U", swap_greed},
                                   {"a", ascii_escapes}};
constexpr FlagName pcre2_flags[] = {{"i", ignore_case},
                                    {"m", multi_line},
                                    {"s", dot_all},
                                    {"xx", extended | extended_classes},
                                    {"x", extended},
                                    {"n", only_named},
                                    {"J", repeated_names},
                                    {"U", swap_greed},
                                    {"r", restricted_cases},
                                    {"aD", ascii_digits},
                                    {"aS", ascii_spaces},
                                    {"aW", ascii_words},
                                    {"aP", ascii_posix | ascii_posix_digits},
                                    {"aT", ascii_posix_digits},
                                    {"a", ascii_escapes | ascii_posix | ascii_posix_digits}};
constexpr FlagName python_flags[] = {{"i", ignore_case},
                                     {"m", multi_line},
                                     {"s", dot_all},
                                     {"x", extended},
                                     {"a", ascii_escapes | ascii_cases},
                                     {"u", unicode},
                                     {"L", refused}};
constexpr FlagName oniguruma_flags[] = {
    {"i", ignore_case},  {"m", dot_all},      {"x", extended},    {"W", ascii_words},
    {"D", ascii_digits}, {"S", ascii_spaces}, {"P", ascii_posix}, {"y{", refused},
    {"I", refused},      {"L", refused},      {"C", refused}};

constexpr Dialect perl{.flags = perl_flags};

constexpr Dialect pcre2{.name = "pcre2",
                        .warns = false,
                        .controls = "nrtfae",
                        .numbered = "xoNc",
                        .class_escapes = "dDwWsShHvVpP",
                        .operators = "AzZbBRXNGKQEgkC",
                        .plain_in_brackets = "gk",
                        .escapes_any = true,
                        .numbers = Dialect::Numbers::spaced,
                        .classes = Classes::pcre2,
                        .words = Words::pcre2,
                        .wide_classes = false,
                        .posix = Dialect::Posix::eager,
                        .hyphen_after_class = false,
                        .ends_before_newline = true,
                        .starts_last_line = false,
                        .counts = Dialect::Counts::blanks,
                        .largest_count = 65'535,
                        .anchors = Dialect::Anchors::repeat_in_groups,
                        .flags = pcre2_flags,
                        .bare_hyphen = true,
                        .spaces = " \t\n\v\f\r\x85",
                        .settings = true,
                        .names = Dialect::Names::letters,
                        .measures_conditionals = true};

constexpr Dialect python{.name = "python",
                         .warns = false,
                         .controls = "nrtfva",
                         .numbered = "xuUN",
                         .class_escapes = "dDwWsS",
                         .operators = "AZbB",
                         .escapes_any = true,
                         .numbers = Dialect::Numbers::fixed,
                         .classes = Classes::python,
                         .words = Words::python,
                         .folding = Folding::dotless,
                         .reference_folding = Folding::by_lowercase,
                         .posix = Dialect::Posix::none,
                         .hyphen_after_class = false,
                         .ends_before_newline = true,
                         .z_is_last = true,
                         .counts = Dialect::Counts::open_twice,
                         .marks_at_once = true,
                         .anchors = Dialect::Anchors::repeat_in_groups,
                         .empty_round = Dialect::EmptyRound::ends_optional,
                         .flags = python_flags,
                         .reach = Dialect::Reach::whole_pattern,
                         .wide_spaces = false,
                         .escapes_in_comments = true,
                         .escapes_in_line_comments = true,
                         .groups = "P< P=",
                         .names = Dialect::Names::identifiers,
                         .references = Dialect::References::closed};

constexpr Dialect oniguruma{.name = "oniguruma",
                            .warns = false,
                            .numbered = "xuocCM",
                            .class_escapes = "dDwWsShHpP",
                            .operators = "AzZbBRXNOGKgkyY",
                            .plain_letters = true,
                            .escapes_any = true,
                            .numbers = Dialect::Numbers::raw_bytes,
                            .classes = Classes::oniguruma,
                            .words = Words::oniguruma,
                            .nested_classes = true,
                            .hyphen_after_class = false,
                            .starts_last_line = false,
                            .counts = Dialect::Counts::open,
                            .largest_count = 100'000,
                            .repeats_stack = true,
                            .marks_at_once = true,
                            .anchors = Dialect::Anchors::never_repeat,
                            .empty_round = Dialect::EmptyRound::may_end_any,
                            .flags = oniguruma_flags,
                            .first_flags = multi_line | repeated_names,
                            .reach = Dialect::Reach::new_group,
                            .bare_hyphen = true,
                            .spaces = " \t\n\f\r",
                            .wide_spaces = false,
                            .escapes_in_comments = true,
                            .groups = "< ' ~ {",
                            .names = Dialect::Names::loose,
                            .references = Dialect::References::bracketed,
                            .plain_lookbehinds = true};

}  // namespace

bool Dialect::has_group(std::string_view opening) const {
  for (std::string_view left = groups; !left.empty();) {
    const std::string_view first = left.substr(0, left.find(' '));
    if (first == opening) return true;
    left.remove_prefix(std::min(left.size(), first.size() + 1));
  }
  return false;
}

const Dialect& dialect_of(Syntax syntax) {
  return syntax == Syntax::pcre2       ? pcre2
         : syntax == Syntax::python    ? python
         : syntax == Syntax::oniguruma ? oniguruma
                                       : perl;
}

}  // namespace brzo::syntax
