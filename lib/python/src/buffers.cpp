// What the buffers do seldom.
#include "buffers.hpp"

#include <bit>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace brzo::python {
namespace {

// It may round the size up. Touching fresh memory costs more than most searches, unless it comes
// in large pages.
char* allocate(std::size_t& size) {
#ifdef MADV_HUGEPAGE
  if (constexpr std::size_t page = 2 << 20; size >= page / 2) {
    size = (size + page - 1) / page * page;
    void* const bytes = std::aligned_alloc(page, size);
    if (bytes != nullptr) madvise(bytes, size, MADV_HUGEPAGE);
    return static_cast<char*>(bytes);
  }
#endif
  return static_cast<char*>(std::malloc(size));
}

}  // namespace

void Bits::assign(const std::uint8_t* others, std::size_t first) {
  others += first / 8;
  const std::size_t shift = first % 8;
  for (std::size_t at = 0; 8 * at < size_; ++at) {
    const unsigned next = 8 * (at + 1) < size_ + shift ? others[at + 1] : 0;
    bytes_[at] = static_cast<std::uint8_t>((others[at] | next << 8) >> shift);
  }
}

std::size_t Bits::zeros() const {
  int ones = std::popcount(bytes_.back() & ((1U << size_ % 8) - 1));
  std::size_t zeros = size_ % 8 - static_cast<std::size_t>(ones);
  for (const std::uint8_t byte : std::span(bytes_).first(size_ / 8)) {
    if (byte != 0xFF) zeros += 8 - static_cast<std::size_t>(std::popcount(byte));
  }
  return zeros;
}

void Bytes::grow(std::size_t room) {
  std::unique_ptr<char, Free> grown(allocate(room += stride));
  if (!grown) throw std::bad_alloc();
  if (size_ > 0) std::memcpy(grown.get(), data(), size_);
  data_ = std::move(grown);
  room_ = room - stride;
}

void Numbers::widen() {
  if (is_wide_) return;
  const std::span narrow(static_cast<const std::int32_t*>(data()), size());
  Bytes wide;
  std::ranges::copy(narrow, reinterpret_cast<std::int64_t*>(wide.extend(8 * narrow.size())));
  bytes_ = std::move(wide);
  is_wide_ = true;
}

}  // namespace brzo::python
