// Patterns from arguments and files, and where each came from.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "request.hpp"

namespace brzo::command {

// A list may hold a million patterns, so it keeps nothing for each but its text.
class PatternList {
 public:
  // Starts with the request's arguments. Under -F, every pattern is escaped as it comes.
  explicit PatternList(const Request& request);

  // Adds the lines of a file, but for the blank ones; under -F, but for the empty ones.
  void add_file(const std::string& path);

  std::span<const std::string> patterns() const { return patterns_; }
  // "file:line", or empty for an argument.
  std::string location(std::size_t pattern) const;

 private:
  // Patterns that stand on consecutive lines of one file.
  struct Run {
    std::size_t first_pattern, file, first_line;
  };

  void add(std::string_view text);

  const Request& request_;
  std::vector<std::string> patterns_;
  std::vector<std::string> files_;  // Their names.
  std::vector<Run> runs_;
};

}  // namespace brzo::command
