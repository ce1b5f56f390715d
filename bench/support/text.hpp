// Getting texts to search: from files, from Debian's packages, or made up.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace brzo::bench {

// Something that a benchmark needs is not on this machine, so it is skipped.
class Unavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// These throw Unavailable.
std::string read_file(const std::string& path);
// What a program in `folder` prints. `command` is its name and arguments, with spaces between.
std::string command_output(const std::string& folder, std::string_view command);
// A text that workloads/text can print, such as "english".
std::string sample_text(std::string_view name);

// A file that was asked for is not just skipped: this throws a plain error.
std::string read_required_file(const std::string& path);

// The file appears whole or not at all.
void write_file(const std::string& path, std::string_view text);

// A temporary folder, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string path_of(const std::string& name) const { return path_ + '/' + name; }
  // Returns the new file's path.
  std::string write(const std::string& name, std::string_view text) const;

 private:
  std::string path_;
};

std::vector<std::string> split(std::string_view text, char separator);
// Without their "\n" or "\r\n".
std::vector<std::string_view> lines_of(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string repeated(std::string_view text, std::size_t times);
// The same on every run and platform.
std::string random_text(std::string_view alphabet, std::size_t length, unsigned seed = 1);

}  // namespace brzo::bench
