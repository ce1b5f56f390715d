// Nothing that a user wrote can end a comment or a string, or be read as a name of a form.
#include "commands/dump/c_text.hpp"

#include <algorithm>
#include <span>

#include "text/text.hpp"

namespace brzo::command {
namespace {

constexpr std::string_view header_opening = R"(#ifndef BRZO_@NAME@_H
#define BRZO_@NAME@_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define BRZO_CAST(type, value) static_cast<type>(value)
#else
#define BRZO_CAST(type, value) ((type)(value))
#endif

)";

std::string braced(std::span<const std::size_t> numbers, std::size_t indent) {
  constexpr std::size_t per_line = 16;
  std::string out(1, '{');
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    if (index > 0) out += ',';
    if (index % per_line == 0 && numbers.size() > per_line) {
      out.append("\n").append(indent + 2, ' ');
    } else if (index > 0) {
      out += ' ';
    }
    out += std::to_string(numbers[index]);
  }
  return out += '}';
}

}  // namespace

std::string filled(std::string_view form, const std::map<std::string_view, std::string>& values) {
  std::string out;
  for (std::size_t open = 0; (open = form.find('@')) != std::string_view::npos;) {
    const std::size_t close = form.find('@', open + 1);
    out.append(form.substr(0, open)).append(values.at(form.substr(open + 1, close - open - 1)));
    form.remove_prefix(close + 1);
  }
  return out.append(form);
}

std::string c_header(std::string_view form, std::map<std::string_view, std::string> values) {
  values.emplace("OPENING", filled(header_opening, values));
  values.emplace("CLOSING", "#undef BRZO_CAST\n#endif\n");
  return filled(form, values);
}

std::string comment_text(std::string_view pattern) {
  constexpr std::size_t most = 500;  // C promises lines of 4095 characters only.
  std::string out;
  char before = 0;
  for (const char byte : quote(pattern.substr(0, most), false)) {
    const std::string pair{before, byte};
    const bool risky = pair == "*/" || pair == "/*" || pair == "??";
    out += risky ? std::string("\\x") += hexadecimal(static_cast<char32_t>(byte)) : pair.substr(1);
    before = out.back();
  }
  return pattern.size() > most ? out + "..." : out;
}

std::string c_array(std::string_view name, const Numbers& numbers, std::size_t columns) {
  const std::size_t largest = std::ranges::max(numbers);
  std::string out = "  static const ";
  out += largest <= 0xFF ? "uint8_t " : largest <= 0xFFFF ? "uint16_t " : "uint32_t ";
  out.append(name).append("[");
  if (columns == 0) {
    return out + std::to_string(numbers.size()) + "] = " + braced(numbers, 2) + ";\n";
  }
  out += std::to_string(numbers.size() / columns) + "][" + std::to_string(columns) + "] = {\n";
  for (std::size_t start = 0; start < numbers.size(); start += columns) {
    out.append("    ").append(braced({&numbers[start], columns}, 4)).append(",\n");
  }
  return out + "  };\n";
}

std::string c_string(std::string_view text) {
  std::string out(1, '"');
  for (const unsigned char byte : text.substr(0, 500)) {
    if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?') {
      out += static_cast<char>(byte);
    } else {
      out += '\\';
      for (const int shift : {6, 3, 0}) out += static_cast<char>('0' + (byte >> shift & 7));
    }
  }
  return out += '"';
}

}  // namespace brzo::command
