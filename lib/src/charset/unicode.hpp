// The named sets of characters, and case folding.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "charset/char_set.hpp"

namespace brzo::charset {

// \w, \d and \s: as in UTS #18 if `unicode`, else ASCII.
const CharSet& word(bool unicode);
const CharSet& digit(bool unicode);
const CharSet& space(bool unicode);

// Beyond ASCII, engines differ on what a word character is. The first is `word(true)`.
enum class Words : std::uint8_t { unicode, pcre2, python, oniguruma };
const CharSet& word(Words words);

// The characters that show when printed alone: letters, numbers, punctuation and symbols.
const CharSet& visible();

// Of the tables: 170000 is 17.0.0.
std::uint32_t unicode_version();

// The names of properties ignore case, spaces, `_` and `-`. This is a name without those.
std::string loose(std::string_view name);
// The set that \p{name} stands for, unless it is denied.
std::optional<CharSet> property(std::string_view name);
// The binary property that a name such as `Alphabetic=No` denies.
std::optional<std::string_view> denied_property(std::string_view name);

// The set that [[:name:]] stands for, which is always ASCII.
std::optional<CharSet> posix_class(std::string_view name);

// Which characters count as the same, where case is ignored.
enum class Folding : std::uint8_t {
  none,
  ascii,
  simple,        // Unicode's simple case folding.
  restricted,    // That, but nothing in ASCII is the same as anything beyond it.
  dotless,       // Simple folding, and Turkish İ and ı are both `i`.
  by_lowercase,  // Those with one lower case: so İ is `i`, but ſ is not `s`.
};

// The set with every character that is the same as one of its members.
CharSet fold_case(const CharSet& set, Folding folding);
inline CharSet fold_case(const CharSet& set, bool unicode) {
  return fold_case(set, unicode ? Folding::simple : Folding::ascii);
}

}  // namespace brzo::charset
