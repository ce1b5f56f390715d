// Byte-order marks, and iconv.
#include "encoding.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdint>
#include <stdexcept>

#include "text.hpp"

namespace brzo::command {
namespace {
using namespace std::string_view_literals;

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
constexpr std::array<ByteOrderMark, 5> marks{{{"\xEF\xBB\xBF", "UTF-8"},
                                              {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                              {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                              {"\xFF\xFE", "UTF-16LE"},
                                              {"\xFE\xFF", "UTF-16BE"}}};

bool failed(iconv_t converter) { return reinterpret_cast<std::intptr_t>(converter) == -1; }

// iconv knows LATIN1 but not Latin-1.
std::string letters_and_digits(std::string_view name) {
  std::string out;
  for (const unsigned char each : name) {
    if (std::isalnum(each) != 0) out += static_cast<char>(std::toupper(each));
  }
  return out;
}

}  // namespace

std::optional<ByteOrderMark> find_mark(std::string_view start) {
  for (const ByteOrderMark& mark : marks) {
    if (start.starts_with(mark.bytes)) return mark;
  }
  return std::nullopt;
}

bool may_grow_into_mark(std::string_view start) {
  return std::ranges::any_of(marks, [&](const ByteOrderMark& mark) {
    return start.size() < mark.bytes.size() && mark.bytes.starts_with(start);
  });
}

// In UTF-16, NUL is hardly ever the low byte of a unit, and is the high byte of all ASCII.
std::optional<std::string_view> suspect_utf16(std::string_view start) {
  start = start.substr(0, 512);
  if (start.size() < 4 || start.find('\0') == std::string_view::npos) return std::nullopt;
  const std::size_t units = start.size() / 2;
  for (const std::size_t high : {1, 0}) {
    std::size_t ascii = 0, newlines = 0, odd = 0;
    for (std::size_t at = 0; at < 2 * units; at += 2) {
      const char low_byte = start[at + 1 - high];
      const bool is_ascii = start[at + high] == '\0';
      ascii += is_ascii ? 1 : 0;
      newlines += is_ascii && low_byte == '\n' ? 1 : 0;
      odd += low_byte == '\0' || (low_byte == '\n' && !is_ascii) ? 1 : 0;
    }
    if (16 * odd < ascii && (newlines > 0 || 4 * ascii > 3 * units)) {
      return high == 1 ? "UTF-16LE" : "UTF-16BE";
    }
  }
  return std::nullopt;
}

bool is_plain_utf16(std::string_view encoding) { return letters_and_digits(encoding) == "UTF16"; }

Decoder::Decoder(const std::string& encoding)
    : encoding_(encoding), converter_(iconv_open("UTF-8", encoding.c_str())) {
  const std::string name = letters_and_digits(encoding);
  if (failed(converter_) && !name.empty()) converter_ = iconv_open("UTF-8", name.c_str());
  if (failed(converter_)) {
    throw std::runtime_error("this system does not know the encoding " + quote(encoding) +
                             "; try latin1, windows-1252 or utf-16, or see `iconv -l`");
  }
  if (name.starts_with("UTF16") || name.starts_with("UCS2")) unit_ = 2;
  if (name.starts_with("UTF32") || name.starts_with("UCS4")) unit_ = 4;
}

Decoder::~Decoder() { iconv_close(converter_); }

std::size_t Decoder::decode(std::string& bytes, bool last, char* into, std::size_t size) {
  constexpr std::string_view replacement = "\xEF\xBF\xBD";
  char* from = bytes.data();
  std::size_t left = bytes.size();
  std::size_t room = size;
  while (iconv(converter_, &from, &left, &into, &room) == static_cast<std::size_t>(-1)) {
    if (errno == E2BIG || (errno == EINVAL && !last) || room < replacement.size()) break;
    met_invalid_ = true;
    const std::size_t skipped = errno == EINVAL ? left : std::min(left, unit_);
    from += skipped;
    left -= skipped;
    into += replacement.copy(into, room);
    room -= replacement.size();
  }
  // Some converters hold a letter back, in case an accent follows.
  if (last && left == 0) iconv(converter_, nullptr, nullptr, &into, &room);
  bytes.erase(0, bytes.size() - left);
  return size - room;
}

}  // namespace brzo::command
