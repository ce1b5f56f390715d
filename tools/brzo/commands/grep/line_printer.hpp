// What brzo grep prints, byte for byte as ripgrep does when it writes to a pipe.
#pragma once

#include <brzo/regex.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"
#include "io/output.hpp"
#include "request.hpp"

namespace brzo::command {

class LinePrinter {
 public:
  // Throws if the replacement is malformed.
  LinePrinter(const Regex& regex, const GrepFlags& flags);

  void start_file(std::string_view name, bool with_name);
  // Places within one block must come in order.
  void start_block(const Block& block);
  void end_block();

  // Prints the selected lines that lie between these places of the block.
  void lines(std::size_t start, std::size_t end);
  // Prints a part of a line on a line of its own.
  void match(const Match& match);

  void count(std::uint64_t count);
  void file_name();
  void binary_match(std::uint64_t nul_offset);
  void flush() { out_.flush(); }

 private:
  void line(std::size_t start, std::string_view text);
  std::string_view mark_matches(std::string_view line);
  void prefix(std::size_t start, std::size_t extra_offset = 0);
  void highlighted(std::string_view text);
  std::size_t returns_before(std::size_t place);

  Regex regex_;
  const GrepFlags& flags_;
  bool colour_;
  bool marks_matches_;  // Whether printing a line takes knowing where its matches are.
  std::string fenced_format_;
  Output out_;

  std::string name_;  // With its colour.
  bool with_name_ = false;
  Block block_{};
  std::uint64_t line_number_ = 1;  // That of the place `counted_`.
  std::size_t counted_ = 0;
  std::size_t returns_passed_ = 0;
  std::string replaced_;
  std::vector<Span> marks_;
};

}  // namespace brzo::command
