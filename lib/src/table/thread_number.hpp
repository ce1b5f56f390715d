// A small number for the calling thread, by which threads keep out of each other's cache lines.
#pragma once

#include <atomic>

namespace brzo::table {

// Threads get the numbers in turn, from 1.
inline unsigned thread_number() {
  static std::atomic<unsigned> last = 0;
  thread_local unsigned number = 0;
  if (number == 0) number = last.fetch_add(1, std::memory_order_relaxed) + 1;
  return number;
}

}  // namespace brzo::table
