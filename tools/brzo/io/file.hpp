// Files as plain bytes.
#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace brzo::command {

// A fault of one file. Its message starts with the file's name.
class FileError : public std::runtime_error {
 public:
  FileError(std::string_view name, std::string_view cause);
  FileError(std::string_view name, int error_number);
};

// A file that is open for reading. The path "-" is standard input.
class File {
 public:
  explicit File(const std::string& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const std::string& name() const { return name_; }
  int descriptor() const { return descriptor_; }
  bool is_standard_input() const { return !owned_; }
  // Whether reading may have to wait for another program.
  bool is_stream() const { return !S_ISREG(stat_.st_mode); }
  // Whether this is the regular file that standard output goes to.
  bool is_standard_output() const;
  // The size of a regular file when it was opened.
  std::uint64_t first_size() const { return static_cast<std::uint64_t>(stat_.st_size); }

  // Where the next read starts, in a file that is no stream.
  std::uint64_t position() const;
  void seek(std::uint64_t position) const;
  // Gives what there is without waiting for more; 0 only at the end.
  std::size_t read(char* into, std::size_t size) const;
  // Appends to `bytes` what one read gives, and says whether that was anything.
  bool read_more(std::string& bytes) const;

 private:
  std::string name_;
  int descriptor_;
  bool owned_;
  struct stat stat_ {};
};

// Writes all the bytes. Returns 0, or the number of the error.
int write_all(int descriptor, std::string_view bytes);

}  // namespace brzo::command
