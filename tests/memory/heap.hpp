// Watching and failing the allocations of the whole program. One thread allocates at a time.
#pragma once

#include <cstddef>
#include <functional>

namespace brzo::test {

struct HeapUse {
  std::size_t allocations = 0;
  std::size_t peak_bytes = 0;  // Above what was held at the start.
  bool ran_out = false;        // Whether the action threw std::bad_alloc.
};

struct HeapLimit {
  std::size_t allocations = ~std::size_t{0};
  std::size_t bytes = ~std::size_t{0};
};

// Runs the action, and fails each allocation past the limit.
HeapUse watch_heap(const std::function<void()>& action, HeapLimit limit = {});

}  // namespace brzo::test
