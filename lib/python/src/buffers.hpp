// The buffers of an Arrow array, while they are being written.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace brzo::python {

// A bit for each row, in Arrow's order.
class Bits {
 public:
  Bits() : Bits(0) {}
  explicit Bits(std::size_t size, bool value = false)
      : size_(size), bytes_(size / 8 + 1, value ? 0xFF : 0) {}

  bool operator[](std::size_t row) const { return (bytes_[row / 8] >> row % 8 & 1) != 0; }
  void flip(std::size_t row) { bytes_[row / 8] ^= static_cast<std::uint8_t>(1U << row % 8); }
  // Takes its bits from others, from one of those on.
  void assign(const std::uint8_t* others, std::size_t first);
  std::size_t size() const { return size_; }
  std::size_t zeros() const;
  std::span<std::uint8_t> bytes() { return bytes_; }
  const void* data() const { return bytes_.data(); }

 private:
  std::size_t size_;
  std::vector<std::uint8_t> bytes_;
};

// Unlike a string it may be written past its end, and touches no page before it must.
class Bytes {
 public:
  static constexpr std::size_t stride = 64;

  Bytes() : Bytes(0) {}
  explicit Bytes(std::size_t room) { grow(room); }

  std::size_t size() const { return size_; }
  char* data() const { return data_.get(); }
  std::string_view view() const { return {data(), size_}; }
  void clear() { size_ = 0; }

  // Adds so many bytes, for the caller to write. A `stride` more may be overwritten.
  [[gnu::always_inline]] char* extend(std::size_t more) {
    if (more > room_ - size_) grow(std::max(2 * room_, size_ + more));
    return data() + std::exchange(size_, size_ + more);
  }
  // The bytes up to `readable` may be read. Up to the `Usual` size, a copy of just that size
  // needs no guess at the length.
  template <std::size_t Usual = stride>
  [[gnu::always_inline]] void append(std::string_view more, const char* readable) {
    char* const out = extend(more.size());
    if (more.size() <= Usual && readable - more.data() >= std::ptrdiff_t{Usual}) {
      std::memcpy(out, more.data(), Usual);
    } else if (!more.empty()) {
      std::memcpy(out, more.data(), more.size());
    }
  }
  const char* readable() const { return data() + room_ + stride; }

 private:
  struct Free {
    void operator()(char* bytes) const { std::free(bytes); }
  };

  void grow(std::size_t room);

  std::unique_ptr<char, Free> data_;
  std::size_t size_ = 0, room_ = 0;
};

// Integers or offsets. They have 32 bits each, until one needs more.
class Numbers {
 public:
  Numbers() = default;
  explicit Numbers(std::size_t room) : bytes_(4 * room) {}

  bool is_wide() const { return is_wide_; }
  std::size_t size() const { return bytes_.size() >> (is_wide_ ? 3 : 2); }
  const void* data() const { return bytes_.data(); }
  void widen();

  // Adds `value(at)` for each place before `end`. The last must be the greatest.
  template <class Value>
  [[gnu::noinline]] void fill_by(std::size_t end, Value value) {
    const std::size_t first = size();
    if (end <= first) return;
    if (value(end - 1) > std::numeric_limits<std::int32_t>::max()) widen();
    const auto fill_as = [&]<class Number>(Number) {
      auto* const out = reinterpret_cast<Number*>(bytes_.extend((end - first) * sizeof(Number)));
      for (std::size_t at = first; at < end; ++at) out[at - first] = static_cast<Number>(value(at));
    };
    is_wide_ ? fill_as(std::int64_t{}) : fill_as(std::int32_t{});
  }
  // The same for one value. It writes a whole stride at a time, since the count is hard to guess.
  [[gnu::always_inline]] void fill(std::size_t end, std::size_t value) {
    if (is_wide_ || value > std::numeric_limits<std::int32_t>::max())
      return fill_by(end, [value](std::size_t) { return value; });
    const std::size_t count = end - bytes_.size() / 4;
    auto* const out = reinterpret_cast<std::int32_t*>(bytes_.extend(4 * count));
    constexpr std::size_t first = 4, stride = Bytes::stride / 4;
    std::fill_n(out, first, static_cast<std::int32_t>(value));
    for (std::size_t at = first; at < count; at += stride)
      std::fill_n(out + at, stride, static_cast<std::int32_t>(value));
  }

 private:
  Bytes bytes_;
  bool is_wide_ = false;
};

}  // namespace brzo::python
