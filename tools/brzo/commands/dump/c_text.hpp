// The pieces that generated C is made of.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace brzo::command {

using Numbers = std::vector<std::size_t>;

// Puts each value in place of its @NAME@, in one pass, so that no value is read as a name.
std::string filled(std::string_view form, const std::map<std::string_view, std::string>& values);

// The same for a whole header, whose values have its NAME. It also fills in @OPENING@ and
// @CLOSING@: the include guard, the includes, and a BRZO_CAST that suits both C and C++.
std::string c_header(std::string_view form, std::map<std::string_view, std::string> values);

// A quoted ASCII string in which nothing opens or closes a comment or makes a trigraph.
std::string comment_text(std::string_view pattern);
// A string literal, of the first 500 bytes.
std::string c_string(std::string_view text);
// A constant array of the smallest type, in rows if it has `columns`.
std::string c_array(std::string_view name, const Numbers& numbers, std::size_t columns = 0);

}  // namespace brzo::command
