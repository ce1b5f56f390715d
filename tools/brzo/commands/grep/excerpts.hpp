// The parts of a file that brzo grep prints: the selected lines, and the context around them.
#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "commands/grep/line_printer.hpp"
#include "io/input.hpp"

namespace brzo::command {

// Works out the numbers and offsets of lines. Places within one block must come in order.
class LineLocator {
 public:
  explicit LineLocator(const GrepFlags& flags) : flags_(flags) {}

  void start_file() { number_ = 1; }
  void start_block(const Block& block);
  void end_block() { number_at(block_.text.size()); }
  const Block& block() const { return block_; }

  // `text` lies in the block, and is a whole line or a part of one.
  Line line(std::string_view text);
  Line part(std::string_view text);

 private:
  std::uint64_t number_at(std::size_t place);
  std::size_t returns_before(std::size_t place);

  const GrepFlags& flags_;
  Block block_{};
  std::uint64_t number_ = 1;  // That of the line at `counted_`, if -n asks for it.
  std::size_t counted_ = 0;
  std::size_t returns_passed_ = 0;
};

// An excerpt is a run of adjacent printed lines. If context is asked for, `--` parts excerpts.
class Excerpts {
 public:
  Excerpts(LinePrinter& printer, const GrepFlags& flags);

  void start_file();
  void start_block(const Block& block);
  void end_block();

  // Prints the selected lines between these places of the block, and the context before them.
  void select(std::size_t start, std::size_t end);
  // Prints one match. It takes the place of `select`, where there is no context.
  void match(std::string_view text) { printer_.match(locator_.part(text)); }
  // Whether the context after the last selected line is unfinished.
  bool wants_more() const { return after_left_ > 0; }

 private:
  // A line that may turn out to be context. It outlives its block, so it owns its text.
  struct HeldLine {
    std::string text;
    Line line;
  };

  void pass_over(std::size_t end);

  LinePrinter& printer_;
  const GrepFlags& flags_;
  const std::uint64_t before_, after_;
  LineLocator locator_;

  std::size_t done_ = 0;  // The lines before this place of the block are printed, held or dropped.
  std::deque<HeldLine> held_;  // The unprinted lines just before `done_`, at most `before_`.
  std::uint64_t after_left_ = 0;
  bool printed_any_ = false;
  bool dropped_any_ = false;  // Since the last line that was printed.
};

}  // namespace brzo::command
