// Escapes, widths and columns.
#include "text/text.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>
#include <cwctype>
#include <nlohmann/json.hpp>
#include <utility>

#include "text/survey.hpp"

namespace brzo::command {
namespace {

// The system's tables of characters serve only in a locale of UTF-8.
bool use_utf8_locale() {
  static const bool found = std::setlocale(LC_CTYPE, "C.UTF-8") != nullptr;
  return found;
}

// Controls, spaces that pass for the plain one, marks of direction, and the byte-order mark.
bool is_hidden(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0xA0) || code == 0xAD ||
         (code >= 0x2000 && code <= 0x200F) || (code >= 0x2028 && code <= 0x202F) ||
         (code >= 0x205F && code <= 0x206F) || code == 0xFEFF;
}

void append_visible(std::string& out, std::string_view character) {
  const char32_t code = code_of(character);
  if (code >= '\t' && code <= '\r') {
    out += {'\\', "tnvfr"[code - '\t']};
  } else if (character.size() == 1 && (code >= 0x80 || is_hidden(code))) {
    out.append("\\x").append(hexadecimal(code));
  } else if (is_hidden(code)) {
    out.append("\\x{").append(hexadecimal(code)).append("}");
  } else {
    out += character;
  }
}

}  // namespace

std::string_view take_character(std::string_view& text, bool unicode) {
  const std::size_t size = unicode ? std::max<std::size_t>(character_size(text), 1) : 1;
  const std::string_view character = text.substr(0, size);
  text.remove_prefix(size);
  return character;
}

std::string encoded(char32_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string out{static_cast<char>(0xFF80U >> more | code >> 6 * more)};
  while (more-- > 0) out += static_cast<char>(0x80 | (code >> 6 * more & 0x3F));
  return out;
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

bool is_in_class(char32_t code, const std::string& name) {
  use_utf8_locale();
  return std::iswctype(static_cast<std::wint_t>(code), std::wctype(name.c_str())) != 0;
}

char32_t code_of(std::string_view character) {
  char32_t code = static_cast<unsigned char>(character[0]);
  if (character.size() > 1) code &= 0x7FU >> character.size();
  for (const char byte : character.substr(1)) code = code << 6 | (byte & 0x3FU);
  return code;
}

bool is_character(std::string_view character, bool unicode) {
  return !unicode || character.size() > 1 || code_of(character) < 0x80;
}

std::vector<std::string_view> characters(std::string_view text, bool unicode) {
  std::vector<std::string_view> all;
  while (!text.empty()) all.push_back(take_character(text, unicode));
  return all;
}

std::string visible(std::string_view text, bool unicode) {
  std::string out;
  while (!text.empty()) append_visible(out, take_character(text, unicode));
  return out;
}

std::string quote(std::string_view text, bool unicode) {
  std::string out(1, '"');
  while (!text.empty()) {
    if (text[0] == '"' || text[0] == '\\') out += '\\';
    append_visible(out, take_character(text, unicode));
  }
  return out += '"';
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string hexadecimal(char32_t number) {
  std::string digits;
  for (; number != 0 || digits.size() < 2; number /= 16) digits += "0123456789ABCDEF"[number % 16];
  return {digits.rbegin(), digits.rend()};
}

std::size_t width(std::string_view text) {
  const bool knows_widths = use_utf8_locale();
  std::size_t total = 0;
  while (!text.empty()) {
    const auto code = static_cast<wchar_t>(code_of(take_character(text, true)));
    const int columns = knows_widths ? wcwidth(code) : 1;
    total += columns < 0 ? 1 : static_cast<std::size_t>(columns);
  }
  return total;
}

std::string shortened(std::string_view text, std::size_t most) {
  std::string out;
  for (; most > 0 && !text.empty(); --most) out += take_character(text, true);
  return text.empty() ? out : out + "…";
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], width(row[column]));
    }
  }
  std::string out;
  for (const auto& row : rows) {
    std::size_t padding = 0;
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (!row[column].empty()) out.append(std::exchange(padding, 0), ' ').append(row[column]);
      padding += widths[column] - width(row[column]) + 2;
    }
    out += '\n';
  }
  return out;
}

}  // namespace brzo::command
