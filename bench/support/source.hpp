// The texts that a file of benchmarks names.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace brzo::bench {

// Where a text comes from.
struct Source {
  enum class Kind { text, file, command };
  Kind kind = Kind::text;
  std::string value;
  std::size_t repeat = 1;
  std::size_t first_line = 0;
  std::size_t end_line = SIZE_MAX;
};

// Fetches texts, and runs each command only once.
class Sources {
 public:
  // Files and commands lie beside the file at `path`.
  explicit Sources(const std::string& path);

  // May throw Unavailable.
  std::string text(const Source& source);

 private:
  std::string folder_;
  std::map<std::string, std::string> outputs_;
};

}  // namespace brzo::bench
