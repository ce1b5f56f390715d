// Writing a pattern into CSV so that a spreadsheet keeps it as text.
#pragma once

#include <string>

namespace brzo::command {

// A group means the same pattern in every syntax. So `=a`, which would be run as a formula, is
// written `(=a)`, and `0011` is written `((0011))`, since `(0011)` is how accountants write −11.
std::string csv_regex(std::string pattern);

// The same for a class in the heading, where a lone digit is left as it is: as a number, it still
// reads the same.
std::string csv_class(std::string pattern);

}  // namespace brzo::command
