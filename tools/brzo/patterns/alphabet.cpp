// Reading an alphabet, and catching the usual slips in one.
#include "patterns/alphabet.hpp"

#include <algorithm>
#include <brzo/regex.hpp>
#include <vector>

#include "io/output.hpp"
#include "patterns/patterns.hpp"
#include "text/text.hpp"

namespace brzo::command {

bool holds(std::span<const CharRange> ranges, char32_t code) {
  return std::ranges::any_of(
      ranges, [code](CharRange range) { return range.first <= code && code <= range.last; });
}

std::optional<std::size_t> next_state(const Dfa& dfa, std::size_t state, char32_t code) {
  for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
    if (holds(dfa.class_ranges(char_class), code)) return dfa.next(state, char_class);
  }
  return std::nullopt;
}

Expression one_of(std::span<const CharRange> ranges, bool unicode) {
  std::string pattern = "[";
  for (const auto [first, last] : ranges) {
    pattern.append("\\x{").append(hexadecimal(first)).append("}-\\x{");
    pattern.append(hexadecimal(last)).append("}");
  }
  return Expression::parse(pattern + "]", {.unicode = unicode});
}

Alphabet::Alphabet(const Request& request) : unicode_(request.options.unicode) {
  if (!request.alphabet) return;
  const std::string& given = *request.alphabet;
  for (const std::string_view character : characters(given, unicode_)) {
    if (!is_character(character, unicode_)) {
      throw std::runtime_error("--alphabet: " + quote(given) +
                               " is not valid UTF-8; for an alphabet of bytes, pass --bytes");
    }
    members_.insert(code_of(character));
  }
  if (members_.empty()) {
    throw std::runtime_error("--alphabet is empty; list its characters, as in --alphabet 01");
  }
  if (const auto range = Regex("[0-9A-Za-z]-[0-9A-Za-z]", {.unicode = false}).find(given)) {
    warn("--alphabet: " + quote(range->in(given)) +
         " is three characters, not a range; list every character, and put - last");
  }
  if (Regex("[0-9A-Za-z], ?[0-9A-Za-z]", {.unicode = false}).contains(given)) {
    warn("--alphabet: the comma in " + quote(given) +
         " is one of the characters; write them side by side, as in --alphabet 01, and to keep "
         "the comma, put it last");
  }
  for (const std::string& pattern : request.patterns)
    warn_of_missing_character(pattern, request.options);
}

// Over the alphabet 01, the 2 of `0|1|2` deserves a warning, but not the 2 of `\d{2}`. To tell them
// apart, this looks at the character's class in the DFA: it warns only if every member of that
// class is written in the pattern or is in the alphabet.
void Alphabet::warn_of_missing_character(const std::string& pattern, const Options& options) const {
  const std::vector<std::string_view> written = characters(pattern, unicode_);
  std::set<char32_t> known = members_;
  for (const std::string_view character : written) known.insert(code_of(character));
  const auto is_known = [&](CharRange range) {
    while (range.first <= range.last && known.contains(range.first)) ++range.first;
    return range.first > range.last;
  };
  try {
    const Dfa dfa(Expression::parse(pattern, options), check_table_bytes);
    for (std::size_t char_class = 0; char_class < dfa.class_count(); ++char_class) {
      const std::span<const CharRange> ranges = dfa.class_ranges(char_class);
      const auto missing = std::ranges::find_if(written, [&](std::string_view character) {
        const char32_t code = code_of(character);
        return !members_.contains(code) && holds(ranges, code);
      });
      if (missing == written.end() || !std::ranges::all_of(ranges, is_known)) continue;
      return warn(quote(*missing, unicode_) + " is in the pattern " +
                  quote(shortened(pattern, 60)) +
                  " but not in --alphabet, so it matches nothing; if it should, add it there");
    }
  } catch (const Error&) {
    // A large pattern goes unchecked, and the command reports a faulty one.
  }
}

bool Alphabet::covers(std::string_view text) const {
  return members_.empty() ||
         std::ranges::all_of(characters(text, unicode_), [this](std::string_view character) {
           return is_character(character, unicode_) && members_.contains(code_of(character));
         });
}

Expression Alphabet::restricted(const Expression& expression) const {
  if (members_.empty()) return expression;
  std::vector<CharRange> ranges;
  ranges.reserve(members_.size());
  for (const char32_t member : members_) ranges.push_back({member, member});
  return expression & one_of(ranges, unicode_).star();
}

}  // namespace brzo::command
