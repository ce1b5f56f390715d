// Replaces operator new and operator delete. A block's header lies just before it.
#include "memory/heap.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>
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

struct alignas(std::max_align_t) Header {
  void* block;
  std::size_t size;
};

void* allocate(std::size_t size, std::align_val_t alignment) noexcept {
  if (watch != nullptr) {
    const std::size_t bytes = std::max(held + size, watch->held_at_start) - watch->held_at_start;
    if (++watch->use.allocations > watch->limit.allocations) return nullptr;
    if (bytes > watch->limit.bytes) return nullptr;
    watch->use.peak_bytes = std::max(watch->use.peak_bytes, bytes);
  }
  const auto step = static_cast<std::size_t>(std::max(alignment, usual));
  std::size_t room = size + step - alignof(std::max_align_t);
  const Header header{std::malloc(sizeof(Header) + room), size};
  if (header.block == nullptr) return nullptr;
  held += size;
  void* memory = static_cast<Header*>(header.block) + 1;
  std::align(step, size, memory, room);
  std::memcpy(static_cast<Header*>(memory) - 1, &header, sizeof header);
  return memory;
}

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void release(void* memory) noexcept {
  if (memory == nullptr) return;
  Header header{};
  std::memcpy(&header, static_cast<Header*>(memory) - 1, sizeof header);
  held -= header.size;
  std::free(header.block);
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
void operator delete(void* memory) noexcept { release(memory); }
void operator delete[](void* memory) noexcept { release(memory); }
void operator delete(void* memory, size_t) noexcept { release(memory); }
void operator delete[](void* memory, size_t) noexcept { release(memory); }
void operator delete(void* memory, align_val_t) noexcept { release(memory); }
void operator delete[](void* memory, align_val_t) noexcept { release(memory); }
void operator delete(void* memory, size_t, align_val_t) noexcept { release(memory); }
void operator delete[](void* memory, size_t, align_val_t) noexcept { release(memory); }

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

// For c_test.c, which declares them.
extern "C" {
size_t heap_held() { return held; }
int heap_has_refused() {
  return watch != nullptr && watch->use.allocations > watch->limit.allocations;
}
int heap_run(void (*action)(), size_t allocations) {
  return brzo::test::watch_heap(action, {.allocations = allocations}).allocations > allocations;
}
}
