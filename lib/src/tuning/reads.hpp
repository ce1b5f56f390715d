// The checked build counts the bytes of text that are read, so that a test can bound them with no
// clock. Each primitive that reads the text calls `count_reads`. The count is independent of the
// ledger, which it is there to check.
#pragma once

#include <cstddef>

#include "charset/checked.hpp"

namespace brzo::tuning {

// By the calling thread, so far. It stays zero unless this is the checked build.
inline std::size_t& bytes_read() {
  thread_local std::size_t count = 0;
  return count;
}

template <class Count>
void count_reads(Count bytes) {
  if constexpr (checked_build) bytes_read() += static_cast<std::size_t>(bytes);
}

}  // namespace brzo::tuning
