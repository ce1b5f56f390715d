// Replaces operator new and operator delete. A block's size is kept just before it.
#include "memory/heap.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

namespace {
using brzo::test::HeapLimit;
using brzo::test::HeapUse;

struct Watch {
  HeapLimit limit;
  std::size_t held_at_start;
  HeapUse use{};
};

// operator new takes no context, so these two are global.
std::size_t held = 0;
Watch* watch = nullptr;

constexpr std::align_val_t usual{alignof(std::max_align_t)};

std::size_t header_size(std::align_val_t alignment) {
  return static_cast<std::size_t>(std::max(alignment, usual));
}

void* allocate(std::size_t size, std::align_val_t alignment) noexcept {
  if (watch != nullptr) {
    const std::size_t bytes = std::max(held + size, watch->held_at_start) - watch->held_at_start;
    if (++watch->use.allocations > watch->limit.allocations) return nullptr;
    if (bytes > watch->limit.bytes) return nullptr;
    watch->use.peak_bytes = std::max(watch->use.peak_bytes, bytes);
  }
  const std::size_t header = header_size(alignment);
  void* block = nullptr;
  if (posix_memalign(&block, header, header + size) != 0) return nullptr;
  held += size;
  std::memcpy(block, &size, sizeof size);
  return static_cast<char*>(block) + header;
}

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void release(void* memory, std::align_val_t alignment) noexcept {
  if (memory == nullptr) return;
  void* const block = static_cast<char*>(memory) - header_size(alignment);
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  held -= size;
  std::free(block);
}

}  // namespace

// Sanitizers bring their own version of each form, so none can be left to call another.
using std::align_val_t;
using std::nothrow_t;
using std::size_t;
void* operator new(size_t size) { return or_throw(allocate(size, usual)); }
void* operator new[](size_t size) { return or_throw(allocate(size, usual)); }
void* operator new(size_t size, align_val_t to) { return or_throw(allocate(size, to)); }
void* operator new[](size_t size, align_val_t to) { return or_throw(allocate(size, to)); }
void* operator new(size_t size, const nothrow_t&) noexcept { return allocate(size, usual); }
void* operator new[](size_t size, const nothrow_t&) noexcept { return allocate(size, usual); }
void operator delete(void* memory) noexcept { release(memory, usual); }
void operator delete[](void* memory) noexcept { release(memory, usual); }
void operator delete(void* memory, size_t) noexcept { release(memory, usual); }
void operator delete[](void* memory, size_t) noexcept { release(memory, usual); }
void operator delete(void* memory, align_val_t to) noexcept { release(memory, to); }
void operator delete[](void* memory, align_val_t to) noexcept { release(memory, to); }
void operator delete(void* memory, size_t, align_val_t to) noexcept { release(memory, to); }
void operator delete[](void* memory, size_t, align_val_t to) noexcept { release(memory, to); }

namespace brzo::test {

HeapUse watch_heap(const std::function<void()>& action, HeapLimit limit) {
  struct Scope : Watch {
    ~Scope() { watch = nullptr; }
  } scope{{limit, held}};
  watch = &scope;
  try {
    action();
  } catch (const std::bad_alloc&) {
    scope.use.ran_out = true;
  }
  return scope.use;
}

}  // namespace brzo::test
