// Reading and writing UTF-8. A byte that is part of no valid sequence is a unit of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace brzo::charset {

// What an invalid byte reads as: one past the last code point, so that no CharSet holds it.
inline constexpr char32_t invalid = 0x110000;

struct Decoded {
  char32_t character;
  std::uint32_t length;
};

constexpr bool is_continuation(std::uint8_t byte) { return (byte & 0xC0) == 0x80; }

// How long a sequence that starts with this byte would be; 1 if none can.
constexpr std::size_t sequence_length(std::uint8_t lead) {
  if (lead < 0xC2 || lead > 0xF4) return 1;
  if (lead < 0xE0) return 2;
  return lead < 0xF0 ? 3 : 4;
}

// The unit that starts at `at`, which is before `end`.
inline Decoded decode(const std::uint8_t* at, const std::uint8_t* end) {
  const char32_t lead = at[0];
  if (lead < 0x80) return {lead, 1};
  const std::ptrdiff_t room = end - at;
  if (lead < 0xC2 || room < 2 || !is_continuation(at[1])) return {invalid, 1};
  const char32_t two = (lead & 0x1F) << 6 | (at[1] & 0x3FU);
  if (lead < 0xE0) return {two, 2};
  if (room < 3 || !is_continuation(at[2])) return {invalid, 1};
  const char32_t three = two << 6 | (at[2] & 0x3FU);
  if (lead < 0xF0) {
    const bool valid = three >= 0x800 && (three < 0xD800 || three > 0xDFFF);
    return valid ? Decoded{three, 3} : Decoded{invalid, 1};
  }
  if (lead > 0xF4 || room < 4 || !is_continuation(at[3])) return {invalid, 1};
  const char32_t four = (three & 0x7FFF) << 6 | (at[3] & 0x3FU);
  return four >= 0x10000 && four < invalid ? Decoded{four, 4} : Decoded{invalid, 1};
}

// The unit that ends at `at`, which is a boundary after `begin`.
inline Decoded decode_before(const std::uint8_t* begin, const std::uint8_t* at) {
  if (at[-1] < 0x80) return {at[-1], 1};
  const std::uint8_t* lead = at - 1;
  while (lead > begin && at - lead < 4 && is_continuation(*lead)) --lead;
  const Decoded unit = decode(lead, at);
  return lead + unit.length == at ? unit : Decoded{invalid, 1};
}

// The start of the unit that holds the byte at `at`; `at` itself if it is a boundary.
inline const std::uint8_t* unit_start(const std::uint8_t* begin, const std::uint8_t* at,
                                      const std::uint8_t* end) {
  if (at == end || !is_continuation(*at)) return at;
  const std::uint8_t* lead = at;
  while (lead > begin && at - lead < 3 && is_continuation(*lead)) --lead;
  return lead + decode(lead, end).length > at ? lead : at;
}

inline const std::uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const std::uint8_t*>(text.data());
}

inline Decoded decode(std::string_view text, std::size_t at) {
  return decode(bytes_of(text) + at, bytes_of(text) + text.size());
}

inline Decoded decode_before(std::string_view text, std::size_t at) {
  return decode_before(bytes_of(text), bytes_of(text) + at);
}

// The same as `unit_start`, where `floor` is a boundary that is not after `at`.
inline std::size_t unit_start(std::string_view text, std::size_t floor, std::size_t at) {
  const std::uint8_t* begin = bytes_of(text);
  return static_cast<std::size_t>(unit_start(begin + floor, begin + at, begin + text.size()) -
                                  begin);
}

// The first boundary between units at or after `at`.
inline std::size_t next_boundary(std::string_view text, std::size_t at) {
  const std::uint8_t* begin = bytes_of(text);
  const std::uint8_t* start = unit_start(begin, begin + at, begin + text.size());
  if (start == begin + at) return at;
  return static_cast<std::size_t>(start - begin) + sequence_length(*start);
}

// How many bytes at the end of a text are a lead and fewer later bytes than it calls for.
inline std::size_t unfinished_bytes(std::string_view text) {
  for (std::size_t count = 1; count <= 3 && count <= text.size(); ++count) {
    const auto byte = static_cast<std::uint8_t>(text[text.size() - count]);
    if (!is_continuation(byte)) return sequence_length(byte) > count ? count : 0;
  }
  return 0;
}

constexpr std::size_t encoded_length(char32_t character) {
  if (character < 0x80) return 1;
  if (character < 0x800) return 2;
  return character < 0x10000 ? 3 : 4;
}

// Byte number `index` of a code point's encoding.
constexpr std::uint8_t encoded_byte(char32_t character, std::size_t index) {
  const std::size_t length = encoded_length(character);
  const char32_t bits = character >> 6 * (length - 1 - index);
  if (index > 0) return static_cast<std::uint8_t>(0x80 | (bits & 0x3F));
  return static_cast<std::uint8_t>(length == 1 ? bits : 0xF00U >> length | bits);
}

inline void append_utf8(std::string& text, char32_t character) {
  for (std::size_t index = 0; index < encoded_length(character); ++index) {
    text.push_back(static_cast<char>(encoded_byte(character, index)));
  }
}

}  // namespace brzo::charset
