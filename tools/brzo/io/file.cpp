// The system calls behind reading and writing files.
#include "io/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <optional>

#include "text/text.hpp"

namespace brzo::command {

FileError::FileError(std::string_view name, std::string_view cause)
    : std::runtime_error(visible(name).append(": ").append(visible(cause))) {}

FileError::FileError(std::string_view name, int error_number)
    : FileError(name, std::strerror(error_number)) {}

File::File(const std::string& path)
    : name_(path == "-" ? "<stdin>" : path),
      descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      owned_(path != "-") {
  if (descriptor_ < 0) throw FileError(path, errno);
  if (fstat(descriptor_, &stat_) != 0) stat_ = {};
}

File::~File() {
  if (owned_) close(descriptor_);
}

bool File::is_standard_output() const {
  static const std::optional<struct stat> output = [] {
    struct stat info {};
    return fstat(STDOUT_FILENO, &info) == 0 ? std::optional(info) : std::nullopt;
  }();
  return output && !is_stream() && stat_.st_dev == output->st_dev && stat_.st_ino == output->st_ino;
}

std::uint64_t File::position() const {
  return static_cast<std::uint64_t>(std::max<off_t>(lseek(descriptor_, 0, SEEK_CUR), 0));
}

void File::seek(std::uint64_t position) const {
  if (lseek(descriptor_, static_cast<off_t>(position), SEEK_SET) < 0) throw FileError(name_, errno);
}

std::size_t File::read(char* into, std::size_t size) const {
  for (;;) {
    const ssize_t got = ::read(descriptor_, into, size);
    if (got >= 0) return static_cast<std::size_t>(got);
    if (errno != EINTR) throw FileError(name_, errno);
  }
}

bool File::read_more(std::string& bytes) const {
  std::array<char, 64 << 10> piece;
  const std::size_t got = read(piece.data(), piece.size());
  bytes.append(piece.data(), got);
  return got > 0;
}

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

}  // namespace brzo::command
