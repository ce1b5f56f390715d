// Looking at a large file through a memory mapping, which saves the copy that reading makes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "io/file.hpp"

namespace brzo::command {

// Maps a few megabytes at a time, so that the memory in use does not grow with the file. If another
// program cuts off the very bytes that are being looked at, the command ends with an error.
class FileWindow {
 public:
  static constexpr std::size_t view_size = 256 << 10;

  explicit FileWindow(const File& file);
  FileWindow(const FileWindow&) = delete;
  FileWindow& operator=(const FileWindow&) = delete;
  ~FileWindow() { unmap(); }

  // Up to `view_size` bytes from `position` on, valid until the next call. There are none at the
  // end of the file, or if it cannot be mapped. Throws `FileError` if the file has lost a part of
  // the last view.
  std::string_view view(std::uint64_t position);

 private:
  void unmap();

  const File& file_;
  char* mapping_ = nullptr;
  std::uint64_t start_ = 0;       // Its position in the file.
  std::uint64_t viewed_end_ = 0;  // Where the last view ends in the file.
};

}  // namespace brzo::command
