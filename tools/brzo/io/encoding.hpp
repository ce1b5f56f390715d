// Telling what encoding a file is in, and turning that into UTF-8 with the system's iconv.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace brzo::command {

// The --encoding under which bytes are taken as they are, marks and line ends too.
inline constexpr std::string_view no_encoding = "none";

struct ByteOrderMark {
  std::string_view bytes, encoding;
};

// The mark that a file starts with.
std::optional<ByteOrderMark> find_mark(std::string_view start);
// Whether more bytes could change what `find_mark` says.
bool may_grow_into_mark(std::string_view start);
// "UTF-16LE" or "UTF-16BE", if the start of a file without a mark looks like one of them.
std::optional<std::string_view> suspect_utf16(std::string_view start);
// Whether a name is that of UTF-16 and leaves the byte order open.
bool is_plain_utf16(std::string_view encoding);

class Decoder {
 public:
  // A character that iconv gives for a byte of ASCII.
  struct Misreading {
    std::string read;
    char meant;
  };

  // Throws if iconv does not know the encoding.
  explicit Decoder(const std::string& encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  // Takes from the front of `bytes` what fits into `size` bytes of UTF-8, and returns how many of
  // those it wrote. Half a character stays, unless `last`. What is invalid becomes U+FFFD.
  std::size_t decode(std::string& bytes, bool last, char* into, std::size_t size);
  const std::string& encoding() const { return encoding_; }
  bool met_invalid() const { return met_invalid_; }

 private:
  std::string encoding_;
  iconv_t converter_;
  std::vector<Misreading> misreadings_;
  std::size_t unit_ = 1;  // The bytes to skip for something invalid.
  bool met_invalid_ = false;
  bool just_replaced_ = false;  // Whether the fault at the front of the bytes has its U+FFFD.
};

}  // namespace brzo::command
