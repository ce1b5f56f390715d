// A Python text as the engine reads it. Python counts characters, and the engine bytes of UTF-8.
//
// In `né 42` the digits are at index 3 and at offset 4. An offset becomes an index by counting
// from the last one, which costs less than the search that passed those bytes. An index becomes an
// offset by the *landmarks* of the text, so `match(text, pos)` takes the same time at any `pos`.
//
// ASCII and bytes are read where they lie. Any other str is converted once: Python keeps the
// result.
#pragma once

#include <brzo/match.hpp>
#include <optional>
#include <string_view>

#include "charset/utf8.hpp"
#include "units.hpp"

namespace brzo::python {

// What a pattern can search.
enum class TextKind : std::uint8_t {
  bytes,
  // The pattern cannot tell a lone surrogate from U+E000, which stands in for it.
  any_str,
  str_without_surrogates,
};

struct Landmarks;

// All those that were read to turn an index into an offset, so that a test can bound them.
std::size_t& characters_counted();

class Text {
 public:
  Text(nb::handle object, TextKind kind) : object_(nb::borrow(object)) {
    if (kind != TextKind::bytes && PyUnicode_Check(object.ptr()) &&
        PyUnicode_IS_COMPACT_ASCII(object.ptr())) {
      units_ = units_of(object);
      bytes_ = {static_cast<const char*>(units_.data), units_.size};
    } else {
      kind == TextKind::bytes ? read_bytes() : read_str(kind);
    }
  }

  nb::handle object() const { return object_; }
  std::array<nb::handle, 2> held() const { return {object_, buffer_ ? buffer_->obj : nullptr}; }
  const Units& units() const { return units_; }
  std::string_view bytes() const { return bytes_; }
  // Whether each index is its own offset.
  bool is_plain() const { return bytes_.size() == units_.size; }

  // The index is at most the number of units.
  std::size_t offset_of(std::size_t index) {
    if (index == 0 || is_plain()) return index;
    return index == units_.size ? bytes_.size() : far_offset_of(index);
  }

  // A str or bytes, by indexes.
  nb::object slice(std::size_t start, std::size_t end) const;

 private:
  struct Release {
    void operator()(Py_buffer* buffer) const;
  };

  void read_bytes();
  void read_str(TextKind kind);
  std::size_t far_offset_of(std::size_t index);

  nb::object object_;
  Units units_;
  std::string_view bytes_;
  std::unique_ptr<Py_buffer, Release> buffer_;
  std::shared_ptr<const Landmarks> landmarks_;
};

// As Text::slice. It converts no str.
inline nb::object slice_of(nb::handle object, std::size_t start, std::size_t end) {
  if (!PyUnicode_Check(object.ptr())) return Text(object, TextKind::bytes).slice(start, end);
  return checked(PyUnicode_Substring(object.ptr(), static_cast<Py_ssize_t>(start),
                                     static_cast<Py_ssize_t>(end)));
}

// The part of a text that a call searches, by its `pos` and `endpos`.
class Window {
 public:
  Window(Text& text, nb::handle first, nb::handle last)
      : pos(clipped(first, 0, text)),
        endpos(clipped(last, PY_SSIZE_T_MAX, text)),
        bytes(text.bytes().data(), text.offset_of(endpos)),
        from(text.offset_of(pos)),
        is_plain_(text.is_plain()),
        index_(pos),
        offset_(from) {}

  // It is quickest near the last offset that it was given.
  std::size_t index_at(std::size_t offset) {
    if (is_plain_ || offset == unset) return offset;
    const std::size_t last = std::exchange(offset_, offset);
    return offset >= last ? index_ += characters(last, offset) : index_ -= characters(offset, last);
  }

  static constexpr std::size_t unset = ~std::size_t{0};  // Both ends of a group that took no part.

  std::size_t pos, endpos;
  std::string_view bytes;  // Assertions see those before `from` too.
  std::size_t from;

 private:
  static std::size_t clipped(nb::handle argument, Py_ssize_t absent, const Text& text) {
    const Py_ssize_t index = std::max<Py_ssize_t>(index_of(argument, absent), 0);
    return std::min(static_cast<std::size_t>(index), text.units().size);
  }
  std::size_t characters(std::size_t start, std::size_t end) const;

  bool is_plain_;
  std::size_t index_, offset_;
};

// Lets other threads run for as long as it lasts, if the work is long enough. Taking the GIL back
// from a busy thread takes 5 ms, so a short call keeps it.
class Unlocked {
 public:
  static constexpr std::size_t long_text = 16 << 10;  // Bytes. Judged.

  explicit Unlocked(std::size_t bytes) {
    if (bytes >= long_text) release_.emplace();
  }

 private:
  std::optional<nb::gil_scoped_release> release_;
};

}  // namespace brzo::python
