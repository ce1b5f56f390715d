// Many texts at once, as data engines hold them.
#pragma once

#include <brzo/export.h>

#include <brzo/regex.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace brzo {

/// Texts, its *rows*, that it does not own. Each row is searched as a text of its own.
class BRZO_API Column {
 public:
  /// Rows that lie end to end, as in Arrow: row i runs from `offsets[i]` to `offsets[i + 1]`.
  /// Offsets that fall, or lie outside the buffer, throw `std::invalid_argument`.
  Column(std::string_view buffer, std::span<const std::int32_t> offsets);
  Column(std::string_view buffer, std::span<const std::int64_t> offsets);
  /// Rows that lie anywhere.
  explicit Column(std::span<const std::string_view> rows) : size_(rows.size()), views_(rows) {}

  template <detail::TemporaryString Text, class Offsets>
  Column(Text&&, const Offsets&) = delete;

  /// The number of rows.
  std::size_t size() const { return size_; }

 private:
  friend struct detail::Access;

  std::size_t size_;
  std::string_view buffer_;
  // All but one of these are empty.
  std::span<const std::int32_t> narrow_;
  std::span<const std::int64_t> wide_;
  std::span<const std::string_view> views_;
};

/// These write what `Regex::contains` or `Regex::full_match` gives for each row. That of row i is
/// bit i % 8 of `bits[i / 8]`, as in Arrow, and the rest of the last byte is zero. Fewer than
/// `(column.size() + 7) / 8` bytes throw `std::invalid_argument`.
BRZO_API void contains(const Regex& regex, const Column& column, std::span<std::uint8_t> bits);
BRZO_API void full_match(const Regex& regex, const Column& column, std::span<std::uint8_t> bits);

}  // namespace brzo
