// Byte-order marks, and iconv.
#include "io/encoding.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "text/text.hpp"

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

// The bytes that a newline takes, of which every character takes a multiple. The second newline is
// measured, since a byte-order mark may come before the first.
std::size_t code_unit_size(const std::string& encoding) {
  iconv_t encoder = iconv_open(encoding.c_str(), "UTF-8");
  if (failed(encoder)) return 1;
  std::array<char, 16> out{};
  std::size_t room = 0;
  for (char newline : {'\n', '\n'}) {
    char* from = &newline;
    char* into = out.data();
    std::size_t left = 1;
    room = out.size();
    iconv(encoder, &from, &left, &into, &room);
  }
  iconv_close(encoder);
  return std::max<std::size_t>(out.size() - room, 1);
}

// Empty if the bytes are not valid.
std::string decoded(iconv_t converter, std::string bytes) {
  std::array<char, 32> out{};
  char* from = bytes.data();
  char* into = out.data();
  std::size_t left = bytes.size(), room = out.size();
  const bool valid = iconv(converter, &from, &left, &into, &room) != static_cast<std::size_t>(-1);
  iconv(converter, nullptr, nullptr, &into, &room);
  return {out.data(), valid ? out.size() - room : 0};
}

// iconv reads the bytes of `\` and `~` in Shift_JIS as `¥` and `‾`, and the first in Johab as `₩`.
// That is how their fonts draw them, but paths, programs and the web's standard all mean ASCII.
// The national sets of seven bits do mean the currency, and have no character of two bytes.
std::vector<Decoder::Misreading> misreadings_of_ascii(iconv_t converter) {
  const std::string backslash = decoded(converter, "\\");
  if ((backslash != "¥" && backslash != "₩") || decoded(converter, "\x88\xA1").empty()) return {};
  std::vector<Decoder::Misreading> found{{backslash, '\\'}};
  if (decoded(converter, "~") == "‾") found.push_back({"‾", '~'});
  return found;
}

// Corrects a text in place, and returns its new size.
std::size_t corrected(char* text, std::size_t size, const Decoder::Misreading& misreading) {
  std::size_t kept = 0;
  for (std::string_view rest(text, size); !rest.empty();) {
    const std::size_t good = std::min(rest.find(misreading.read), rest.size());
    std::memmove(text + kept, rest.data(), good);
    kept += good;
    if (good == rest.size()) break;
    text[kept++] = misreading.meant;
    rest.remove_prefix(good + misreading.read.size());
  }
  return kept;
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
  const std::string name = failed(converter_) ? letters_and_digits(encoding) : encoding;
  if (failed(converter_) && !name.empty()) converter_ = iconv_open("UTF-8", name.c_str());
  if (failed(converter_)) {
    throw std::runtime_error("this system does not know the encoding " + quote(encoding) +
                             "; try latin1, windows-1252 or utf-16, or see `iconv -l`");
  }
  unit_ = code_unit_size(name);
  if (unit_ == 1) misreadings_ = misreadings_of_ascii(converter_);
}

Decoder::~Decoder() { iconv_close(converter_); }

// Most converters stop before what is invalid, but some stop after it, as glibc's CP949 does. So a
// unit is skipped only once the converter has failed to read anything from it.
std::size_t Decoder::decode(std::string& bytes, bool last, char* into, std::size_t size) {
  constexpr std::string_view replacement = "\xEF\xBF\xBD";
  char* const start = into;
  char* from = bytes.data();
  std::size_t left = bytes.size();
  std::size_t room = size;
  while (left > 0 && room > replacement.size()) {
    const std::size_t left_before = left;
    room -= replacement.size();  // Kept back, so that a fault can always be marked.
    const bool stopped =
        iconv(converter_, &from, &left, &into, &room) == static_cast<std::size_t>(-1);
    room += replacement.size();
    if (left < left_before) just_replaced_ = false;
    if (!stopped || errno == E2BIG || (errno == EINVAL && !last)) break;
    met_invalid_ = true;
    if (!just_replaced_) {
      into += replacement.copy(into, room);
      room -= replacement.size();
    }
    just_replaced_ = left < left_before;
    const std::size_t skipped = just_replaced_ ? 0 : std::min(left, unit_);
    from += skipped;
    left -= skipped;
  }
  // Some converters hold a letter back, in case an accent follows.
  if (last && left == 0) iconv(converter_, nullptr, nullptr, &into, &room);
  bytes.erase(0, bytes.size() - left);
  std::size_t written = size - room;
  for (const Misreading& each : misreadings_) written = corrected(start, written, each);
  return written;
}

}  // namespace brzo::command
