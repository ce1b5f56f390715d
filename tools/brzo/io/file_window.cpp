// mmap, and the signal that it brings with it.
#include "io/file_window.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <utility>

namespace brzo::command {
namespace {

// A mapping starts at a multiple of this, and so of a huge page, which one fault can map whole.
constexpr std::size_t stride = 4 << 20;
constexpr std::size_t mapping_size = stride + FileWindow::view_size;

void on_lost_page(int) {
  write_all(STDERR_FILENO,
            "brzo: a file shrank or became unreadable while it was being searched, so the output "
            "is incomplete; search it again\n");
  _exit(2);
}

}  // namespace

FileWindow::FileWindow(const File& file) : file_(file) { std::signal(SIGBUS, on_lost_page); }

void FileWindow::unmap() {
  if (mapping_ != nullptr) munmap(std::exchange(mapping_, nullptr), mapping_size);
}

std::string_view FileWindow::view(std::uint64_t position) {
  // A log may grow or be emptied at any time. What is cut from a mapped page reads as NULs.
  struct stat info {};
  if (fstat(file_.descriptor(), &info) != 0) return {};
  const auto file_size = static_cast<std::uint64_t>(info.st_size);
  if (file_size < viewed_end_) {
    throw FileError(file_.name(), "shrank while it was being searched; search it again");
  }
  if (position >= file_size) return {};

  const std::uint64_t start = position - position % stride;
  if (mapping_ == nullptr || start != start_) {
    unmap();
    void* const mapped = mmap(nullptr, mapping_size, PROT_READ, MAP_PRIVATE, file_.descriptor(),
                              static_cast<off_t>(start));
    if (mapped == MAP_FAILED) return {};
    mapping_ = static_cast<char*>(mapped);
    start_ = start;
  }
  viewed_end_ = std::min<std::uint64_t>(file_size, position + view_size);
  return {mapping_ + (position - start), static_cast<std::size_t>(viewed_end_ - position)};
}

}  // namespace brzo::command
