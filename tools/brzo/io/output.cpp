// Writing, with every failure reported.
#include "io/output.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <string>
#include <utility>

#include "io/file.hpp"
#include "text/text.hpp"

namespace brzo::command {

WriteError::WriteError(int error_number)
    : std::runtime_error(std::string("cannot write the output: ") + std::strerror(error_number)),
      closed_pipe_(error_number == EPIPE) {}

void print(std::string_view text) {
  if (const int error = write_all(STDOUT_FILENO, text)) throw WriteError(error);
}

void print_error(std::string_view message) {
  std::string shown = "brzo: ";
  for (std::size_t start = 0; start <= message.size();) {
    const std::size_t end = std::min(message.find('\n', start), message.size());
    shown.append(visible(message.substr(start, end - start))).append("\n");
    start = end + 1;
  }
  write_all(STDERR_FILENO, shown);
}

void warn(std::string_view message) { print_error(std::string("warning: ").append(message)); }

Output& Output::operator<<(std::uint64_t number) {
  constexpr std::size_t most_digits = 20;
  if (buffer_.size() - size_ < most_digits) flush();
  char* const start = buffer_.data() + size_;
  size_ += static_cast<std::size_t>(std::to_chars(start, start + most_digits, number).ptr - start);
  return *this;
}

void Output::flush() { print({buffer_.data(), std::exchange(size_, 0)}); }

Output& Output::overflow(std::string_view text) {
  flush();
  if (text.size() < buffer_.size()) return *this << text;
  print(text);
  return *this;
}

}  // namespace brzo::command
