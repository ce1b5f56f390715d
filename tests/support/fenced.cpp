#include "support/fenced.hpp"

#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <doctest/doctest.h>

namespace brzo::test {

#if defined(_WIN32)
Fenced::Fenced(std::size_t size) : page_(4096), size_((size / page_ + 1) * page_) {
  void* const all = VirtualAlloc(nullptr, size_ + 2 * page_, MEM_RESERVE, PAGE_NOACCESS);
  REQUIRE(all != nullptr);
  begin_ = static_cast<char*>(all) + page_;
  REQUIRE(VirtualAlloc(begin_, size_, MEM_COMMIT, PAGE_READWRITE) != nullptr);
}

Fenced::~Fenced() { VirtualFree(begin_ - page_, 0, MEM_RELEASE); }
#else
Fenced::Fenced(std::size_t size)
    : page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))), size_((size / page_ + 1) * page_) {
  void* const all = mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  REQUIRE(all != MAP_FAILED);
  begin_ = static_cast<char*>(all) + page_;
  REQUIRE(mprotect(begin_, size_, PROT_READ | PROT_WRITE) == 0);
}

Fenced::~Fenced() { munmap(begin_ - page_, size_ + 2 * page_); }
#endif

}  // namespace brzo::test
