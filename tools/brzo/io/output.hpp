// Standard output and standard error.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace brzo::command {

class WriteError : public std::runtime_error {
 public:
  explicit WriteError(int error_number);
  // Whether the reader has gone, as `head` does. That deserves no message.
  bool closed_pipe() const { return closed_pipe_; }

 private:
  bool closed_pipe_;
};

// Writes to standard output at once, or throws `WriteError`.
void print(std::string_view text);
// Writes to standard error, after the command's name. All that could steer a terminal is escaped,
// but for the newlines that part the message's own lines.
void print_error(std::string_view message);
void warn(std::string_view message);

// Gathers small pieces for `print`. Its owner calls `flush` last, since that may throw.
class Output {
 public:
  Output& operator<<(std::string_view text) {
    if (text.size() > buffer_.size() - size_) return overflow(text);
    std::memcpy(buffer_.data() + size_, text.data(), text.size());
    size_ += text.size();
    return *this;
  }
  Output& operator<<(char byte) { return *this << std::string_view(&byte, 1); }
  Output& operator<<(std::uint64_t number);
  void flush();

 private:
  Output& overflow(std::string_view text);

  std::size_t size_ = 0;
  std::array<char, 64 << 10> buffer_;
};

}  // namespace brzo::command
