// The shell's wildcards, over the characters of UTF-8 whatever the locale.
#pragma once

#include <string_view>

namespace brzo::command {

// Whether a whole name matches. `*` is any characters, `?` is one, `[…]` is one of a set, and `\`
// makes the next one plain. `/` and a leading `.` are not special. A byte that is not UTF-8 counts
// as a character.
bool glob_matches(std::string_view glob, std::string_view name);

}  // namespace brzo::command
