// Writing any bytes so that people can read them and programs take them as text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace brzo::command {

// The characters of a text. A byte that is not UTF-8 is one too, as is every byte without
// `unicode`.
std::vector<std::string_view> characters(std::string_view text, bool unicode = true);
// Takes the first of them from a text that is not empty.
std::string_view take_character(std::string_view& text, bool unicode);
// False for a byte that is not UTF-8, unless `unicode` is off.
bool is_character(std::string_view character, bool unicode);
// The number of one of those characters.
char32_t code_of(std::string_view character);
// The UTF-8 of a code point.
std::string encoded(char32_t code);
bool is_ascii(std::string_view text);
// Whether the system counts a character in a POSIX class, such as "alpha".
bool is_in_class(char32_t code, const std::string& name);

// The text with `\n`, `\xFF` or `\x{200B}` for what would not show or would steer a terminal.
std::string visible(std::string_view text, bool unicode = true);
// The same in double quotes, with `\"` and `\\`, so that one text gives one spelling.
std::string quote(std::string_view text, bool unicode = true);
// A JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);
// At least two upper-case digits.
std::string hexadecimal(char32_t number);

// The columns that visible text takes on a terminal.
std::size_t width(std::string_view text);
// The text, or its first `most` characters and an ellipsis.
std::string shortened(std::string_view text, std::size_t most);
// Lines in which the cells of each column start at one place.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

}  // namespace brzo::command
