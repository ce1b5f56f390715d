// brzo grep: walking the files, and finding the selected lines a block at a time.
#include <algorithm>
#include <cstring>
#include <filesystem>

#include "commands/grep/line_printer.hpp"
#include "io/input.hpp"
#include "patterns/patterns.hpp"
#include "text/survey.hpp"

namespace brzo::command {
namespace {
namespace fs = std::filesystem;

// Calls `take(from, place, end)` for each line that holds a match, until it returns false. The line
// holds `place`, ends before `end`, and is the first such line at or after `from`.
template <class Take>
void for_each_matching_line(const Regex& regex, std::string_view block, Take take) {
  const std::string_view text = block.substr(0, block.size() - 1);
  for (std::size_t from = 0; from < block.size();) {
    const std::optional<Match> found = regex.find(text, from);
    if (!found) return;
    const std::size_t end = block.find('\n', found->end) + 1;
    if (!take(from, found->start, end)) return;
    from = end;
  }
}

class Search {
 public:
  explicit Search(const Request& request)
      : request_(request),
        flags_(request.grep),
        regex_(regex_for(request)),
        printer_(regex_, flags_),
        settings_{Input::Role::searched, request.encoding,
                  needs_utf8(regex_.patterns(), regex_.options()), seeks_returns(regex_)} {}

  Status run() {
    const bool with_name = request_.operands.size() > 1;
    for (const std::string& path : request_.operands) operand(path, with_name);
    if (request_.operands.empty() && flags_.recursive) {
      directory("");
    } else if (request_.operands.empty()) {
      file("-", with_name);
    }
    printer_.flush();
    return failed_ && !done() ? Status::error : status_of(selected_);
  }

 private:
  bool done() const { return flags_.quiet && selected_; }

  void report(const FileError& error) {
    printer_.flush();
    complain(error.what());
    failed_ = true;
  }

  void operand(const std::string& path, bool with_name) {
    std::error_code reported_on_opening;
    if (done()) return;
    if (path == "-" || !fs::is_directory(path, reported_on_opening)) return file(path, with_name);
    if (flags_.recursive) return directory(path);
    report(FileError(path, "Is a directory; to search the files in it, pass -r"));
  }

  // Takes entries in order of name, and passes over links, devices and pipes.
  void directory(const fs::path& path) {
    std::error_code error;
    std::vector<fs::directory_entry> entries;
    for (fs::directory_iterator each(path.empty() ? "." : path, error);
         !error && each != fs::directory_iterator(); each.increment(error)) {
      entries.push_back(*each);
    }
    if (error) report(FileError(path.empty() ? "." : path.string(), error.value()));
    std::sort(entries.begin(), entries.end());
    for (const fs::directory_entry& entry : entries) {
      if (done()) return;
      if (entry.is_symlink(error)) continue;
      const fs::path child = path / entry.path().filename();
      if (entry.is_directory(error)) {
        directory(child);
      } else if (entry.is_regular_file(error) || error) {
        file(child == "-" ? "./-" : child.string(), true);
      }
    }
  }

  void file(const std::string& path, bool with_name) {
    try {
      Input input(path, settings_);
      printer_.start_file(input.file().name(), flags_.with_filename.value_or(with_name));
      if (flags_.quiet || (flags_.files_with_matches && !flags_.count)) return first_line(input);
      if (flags_.count) return count_lines(input);
      if (input.file().is_standard_output()) throw FileError(path, "is also the output");
      print_lines(input);
    } catch (const FileError& error) {
      report(error);
    }
  }

  bool selects_any(std::string_view block) const {
    if (!flags_.invert) return regex_.contains(block.substr(0, block.size() - 1));
    return count_selected(block) > 0;
  }

  std::size_t count_selected(std::string_view block) const {
    if (flags_.only_matching && !flags_.invert) {
      return regex_.count(block.substr(0, block.size() - 1));
    }
    std::size_t count = 0;
    for_each_matching_line(regex_, block, [&](auto, auto, auto) { return ++count != 0; });
    return flags_.invert ? count_newlines(block) - count : count;
  }

  void first_line(Input& input) {
    while (const auto block = input.next()) {
      if (!selects_any(block->text)) continue;
      selected_ = true;
      if (!flags_.quiet) printer_.file_name();
      return;
    }
  }

  void count_lines(Input& input) {
    std::uint64_t count = 0;
    while (const auto block = input.next()) count += count_selected(block->text);
    selected_ |= count > 0;
    printer_.count(count);
  }

  void print_lines(Input& input) {
    while (const auto block = input.next()) {
      if (!input.first_nul()) {
        printer_.start_block(*block);
        print_block(block->text);
        printer_.end_block();
        if (input.file().is_stream()) printer_.flush();
      } else if (selects_any(block->text)) {
        selected_ = true;
        return printer_.binary_match(*input.first_nul());
      }
    }
  }

  void print_block(std::string_view block) {
    if (flags_.only_matching && !flags_.invert && !flags_.replacement) {
      for (const Match& match : regex_.find_all(block.substr(0, block.size() - 1))) {
        selected_ = true;
        printer_.match(match);
      }
      return;
    }
    const auto select = [this](std::size_t start, std::size_t end) {
      if (start == end) return;
      selected_ = true;
      printer_.lines(start, end);
    };
    std::size_t last_end = 0;
    for_each_matching_line(
        regex_, block, [&](std::size_t from, std::size_t place, std::size_t end) {
          const auto* newline = static_cast<const char*>(memrchr(&block[from], '\n', place - from));
          const std::size_t start = newline == nullptr ? from : newline - block.data() + 1;
          flags_.invert ? select(from, start) : select(start, end);
          last_end = end;
          return true;
        });
    if (flags_.invert) select(last_end, block.size());
  }

  const Request& request_;
  const GrepFlags& flags_;
  Regex regex_;
  LinePrinter printer_;
  Input::Settings settings_;
  bool selected_ = false, failed_ = false;
};

}  // namespace

Status grep(const Request& request) {
  try {
    return Search(request).run();
  } catch (const WriteError& error) {
    if (!error.closed_pipe()) throw;
    return Status::yes;
  }
}

}  // namespace brzo::command
