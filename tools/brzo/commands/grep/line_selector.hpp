// Finding the lines of a block that brzo grep selects: those with a match, or under -v without.
#pragma once

#include <algorithm>
#include <brzo/regex.hpp>
#include <cstdint>
#include <limits>
#include <string_view>

#include "request.hpp"
#include "text/survey.hpp"

namespace brzo::command {

// Serves one file. A block is whole lines, each with its end.
class LineSelector {
 public:
  LineSelector(const Regex& regex, const GrepFlags& flags)
      : regex_(regex), flags_(flags), room_(flags.max_count.value_or(unlimited)) {}

  // Whether -m allows no more lines.
  bool is_full() const { return room_ == 0; }
  // Whether any line so far has held a match, selected or not.
  bool met_match() const { return met_match_; }
  // Where the last run of selected lines ends in its block.
  std::size_t last_end() const { return last_end_; }

  // Calls `take(start, end)` for each run of selected lines, until it returns false.
  template <class Take>
  void for_each_run(std::string_view block, Take take) {
    const auto offer = [&](std::size_t start, std::size_t end) {
      if (start == end) return true;
      last_end_ = flags_.max_count ? start + admit(block.substr(start, end - start)) : end;
      return take(start, last_end_) && !is_full();
    };
    for (std::size_t from = 0; from < block.size() && !is_full();) {
      const auto [place, end] = next_matching_line(block, from);
      met_match_ |= place < block.size();
      const std::size_t start =
          place == block.size()
              ? place
              : from + after_last(block.substr(from, place - from), flags_.line_end());
      if (!(flags_.invert ? offer(from, start) : offer(start, end))) return;
      from = end;
    }
  }

  bool selects_any(std::string_view block) {
    bool found = false;
    for_each_run(block, [&](std::size_t, std::size_t) { return !(found = true); });
    return found;
  }

  // How many lines are selected; under -o, how many matches they hold.
  std::uint64_t count(std::string_view block) {
    if (!flags_.max_count && !flags_.null_data) return count_all(block);
    std::uint64_t total = 0;
    for_each_run(block, [&](std::size_t start, std::size_t end) {
      const std::string_view lines = block.substr(start, end - start);
      total += flags_.wants_matches() ? regex_.count(without_end(lines))
                                      : count_byte(lines, flags_.line_end());
      return true;
    });
    return total;
  }

  static std::string_view without_end(std::string_view lines) {
    return lines.substr(0, lines.size() - 1);
  }

 private:
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  // A place in the first line from `from` on that holds a match, and where the next line starts.
  // Both are the block's size if there is no such line.
  Span next_matching_line(std::string_view block, std::size_t from) const {
    const std::string_view text = without_end(block);
    const auto end_of_line = [&](std::size_t place) {
      return std::min(text.find(flags_.line_end(), place), text.size());
    };
    if (!flags_.null_data) {
      if (const auto found = regex_.find(text, from)) {
        return {found->start, end_of_line(found->end) + 1};
      }
      return {block.size(), block.size()};
    }
    // The library knows only lines that end with a newline, so each of these is a text of its own.
    const bool whole = regex_.options().boundary == Boundary::line;
    for (std::size_t end = 0; from < block.size(); from = end + 1) {
      end = end_of_line(from);
      const std::string_view line = text.substr(from, end - from);
      if (whole ? regex_.full_match(line) : regex_.contains(line)) return {from, end + 1};
    }
    return {block.size(), block.size()};
  }

  // The size of as many of these lines as there is room for, which they then take up.
  std::size_t admit(std::string_view lines) {
    std::size_t size = 0;
    for (; size < lines.size() && room_ > 0; --room_) {
      size = std::min(lines.find(flags_.line_end(), size), lines.size() - 1) + 1;
    }
    return size;
  }

  // Without a limit, counting need not find where lines start.
  std::uint64_t count_all(std::string_view block) {
    const std::uint64_t found =
        flags_.wants_matches() ? regex_.count(without_end(block)) : count_matching_lines(block);
    met_match_ |= found > 0;
    return flags_.invert ? count_byte(block, '\n') - found : found;
  }

  std::uint64_t count_matching_lines(std::string_view block) const {
    std::uint64_t matching = 0;
    for (Span line{0, 0}; line.end < block.size();) {
      line = next_matching_line(block, line.end);
      if (line.start < block.size()) ++matching;
    }
    return matching;
  }

  const Regex& regex_;
  const GrepFlags& flags_;
  std::uint64_t room_;
  std::size_t last_end_ = 0;
  bool met_match_ = false;
};

}  // namespace brzo::command
