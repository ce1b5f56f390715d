// The named sets of characters, and case folding.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "charset/char_set.hpp"

namespace brzo::charset {

// \w, \d and \s: as in UTS #18 if `unicode`, else ASCII.
const CharSet& word(bool unicode);
const CharSet& digit(bool unicode);
const CharSet& space(bool unicode);

// The characters that show when printed alone: letters, numbers, punctuation and symbols.
const CharSet& visible();

// Of the tables: 170000 is 17.0.0.
std::uint32_t unicode_version();

// The set that \p{name} stands for, unless it is denied.
std::optional<CharSet> property(std::string_view name);
// The binary property that a name such as `Alphabetic=No` denies.
std::optional<std::string_view> denied_property(std::string_view name);

// The set that [[:name:]] stands for, which is always ASCII.
std::optional<CharSet> posix_class(std::string_view name);

// The set with every character that folds as one of its members does: by simple case folding if
// `unicode`, else for ASCII letters only.
CharSet fold_case(const CharSet& set, bool unicode);

}  // namespace brzo::charset
