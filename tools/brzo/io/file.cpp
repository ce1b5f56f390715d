// The system calls behind reading and writing files.
#include "io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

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
  struct stat facts {};
  if (fstat(descriptor_, &facts) == 0) is_stream_ = !S_ISREG(facts.st_mode);
}

File::~File() {
  if (owned_) close(descriptor_);
}

bool File::is_standard_output() const {
  struct stat input {};
  struct stat output {};
  return fstat(STDOUT_FILENO, &output) == 0 && S_ISREG(output.st_mode) &&
         fstat(descriptor_, &input) == 0 && input.st_dev == output.st_dev &&
         input.st_ino == output.st_ino;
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
