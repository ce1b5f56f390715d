// Reading files of patterns, and working out a pattern's line.
#include "patterns/pattern_list.hpp"

#include <algorithm>
#include <brzo/regex.hpp>
#include <utility>

#include "io/input.hpp"
#include "io/output.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

// A file that was joined on to another, as by `cat`, brings its mark to the start of a line.
std::string_view without_marks(std::string_view line) {
  while (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line;
}

}  // namespace

PatternList::PatternList(const Request& request) : request_(request) {
  // In a search by lines, as in grep, each line of a fixed string is a pattern of its own.
  const bool by_lines = request.fixed_strings && request.options.within_line;
  for (const std::string& pattern : request.patterns) {
    if (by_lines) {
      for_each_line(pattern + '\n', [this](std::string_view line) { add(line); });
    } else {
      add(pattern);
    }
  }
}

void PatternList::add(std::string_view text) {
  if (!request_.fixed_strings) {
    patterns_.emplace_back(text);
    return;
  }
  patterns_.push_back(escape(text, request_.options.syntax));
  patterns_.back().shrink_to_fit();
}

void PatternList::add_file(const std::string& path) {
  const auto needs_utf8 = [this] { return request_.options.unicode; };
  std::string text;
  {
    Input input(path, {Input::Role::patterns, request_.encoding, needs_utf8});
    files_.push_back(input.file().name());
    text = input.read_all();
  }
  // A regex can write a blank as `[ ]` or `\t`, but a fixed string has no other way.
  const std::string_view blanks = request_.fixed_strings ? "" : " \t\r";
  const auto is_blank = [blanks](std::string_view line) {
    return without_marks(line).find_first_not_of(blanks) == std::string_view::npos;
  };
  std::size_t total = patterns_.size();
  for_each_line(text, [&](std::string_view line) { total += is_blank(line) ? 0 : 1; });
  // Growing line by line would hold the list twice for a moment.
  if (total > patterns_.capacity()) patterns_.reserve(std::max(total, 2 * patterns_.capacity()));

  std::size_t number = 0;
  bool in_run = false, warned = false;
  for_each_line(text, [&](std::string_view line) {
    ++number;
    const bool was_in_run = std::exchange(in_run, !is_blank(line));
    if (!in_run) return;
    if (!was_in_run) runs_.push_back({patterns_.size(), files_.size() - 1, number});
    add(without_marks(line));
    if (warned || without_marks(line).find(byte_order_mark) == std::string_view::npos) return;
    warned = true;
    warn(location(patterns_.size() - 1) +
         ": a byte-order mark stands inside this line, and is taken as part of it; if two files "
         "were joined here, put a line end between them");
  });
}

std::string PatternList::location(std::size_t pattern) const {
  const auto after = std::ranges::upper_bound(runs_, pattern, {}, &Run::first_pattern);
  if (after == runs_.begin()) return "";
  const Run& run = *std::prev(after);
  const std::size_t line = run.first_line + (pattern - run.first_pattern);
  return visible(files_[run.file]) + ":" + std::to_string(line);
}

}  // namespace brzo::command
