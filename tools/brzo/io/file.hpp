// Files as plain bytes.
#pragma once

#include <cstddef>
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
  // Whether reading may have to wait for another program.
  bool is_stream() const { return is_stream_; }
  // Whether this is the regular file that standard output goes to.
  bool is_standard_output() const;
  // Gives what there is without waiting for more; 0 only at the end.
  std::size_t read(char* into, std::size_t size) const;
  // Appends to `bytes` what one read gives, and says whether that was anything.
  bool read_more(std::string& bytes) const;

 private:
  std::string name_;
  int descriptor_;
  bool owned_;
  bool is_stream_ = true;
};

// Writes all the bytes. Returns 0, or the number of the error.
int write_all(int descriptor, std::string_view bytes);

}  // namespace brzo::command
