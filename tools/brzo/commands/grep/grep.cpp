// brzo grep: reads each file a block at a time, and lists it, counts its lines or prints them.
#include <algorithm>

#include "commands/grep/excerpts.hpp"
#include "commands/grep/file_walk.hpp"
#include "commands/grep/hints.hpp"
#include "commands/grep/line_selector.hpp"
#include "patterns/carriage_returns.hpp"
#include "patterns/patterns.hpp"

namespace brzo::command {
namespace {

Input::Settings input_settings(const Request& request, const Regex& regex) {
  const GrepFlags& flags = request.grep;
  const bool prints_no_lines = flags.quiet || flags.count || flags.listing != Listing::none;
  return {.role = Input::Role::searched,
          .encoding = request.encoding,
          .needs_utf8 = needs_utf8(regex.patterns(), regex.options()),
          .keeps_returns = flags.null_data,
          .use_of_returns = use_of_returns(regex),
          .cuts_at_nul = !flags.null_data && flags.binary != Binary::text,
          .ignores_nul_and_returns = prints_no_lines && !flags.only_matching &&
                                     flags.binary != Binary::skipped &&
                                     ignores_carriage_return(regex),
          .line_end = flags.line_end()};
}

// The offset in the text of a place in a block.
std::uint64_t offset_of(const Block& block, std::size_t place) {
  const auto returns_before =
      std::ranges::lower_bound(block.returns, place) - block.returns.begin();
  return block.offset + place + static_cast<std::size_t>(returns_before);
}

class Search {
 public:
  explicit Search(const Request& request)
      : request_(request),
        flags_(request.grep),
        regex_(regex_for(request)),
        settings_(input_settings(request, regex_)),
        hints_(request, regex_),
        printer_(regex_, flags_),
        excerpts_(printer_, flags_) {}

  Status run() {
    if (flags_.max_count == 0 && flags_.listing != Listing::lacking) return Status::no;
    const auto search = [this](const std::string& path, bool in_directory) {
      file(path, flags_.with_filename.value_or(in_directory || request_.operands.size() > 1));
      return !has_quiet_answer();
    };
    try {
      walk_files(request_.operands, flags_,
                 {search, [this](const FileError& error) { report(error); }});
      printer_.flush();
      if (!matched_ && hints_.for_no_match()) hints_.for_no_match()->print();
    } catch (const WriteError& error) {
      // A reader that has seen enough, as `head` has, ends the search with the status so far.
      if (!error.closed_pipe()) throw;
    }
    return failed_ && !has_quiet_answer() ? Status::error : status_of(selected_);
  }

 private:
  bool has_quiet_answer() const { return flags_.quiet && selected_; }

  // The message follows the lines that were found before, and comes even if they cannot be written.
  void report(const FileError& error) {
    failed_ = true;
    if (flags_.no_messages) return;
    try {
      printer_.flush();
    } catch (const WriteError&) {
      print_error(error.what());
      throw;
    }
    print_error(error.what());
  }

  void file(const std::string& path, bool with_name) {
    try {
      Input input(path, settings_);
      LineSelector selector(regex_, flags_);
      printer_.start_file(input.file().name(), with_name);
      const bool lists = flags_.listing == Listing::lacking ||
                         (flags_.listing == Listing::matching && !flags_.count);
      if (flags_.quiet || lists) {
        list_file(input, selector);
      } else if (flags_.count) {
        count_lines(input, selector);
      } else {
        print_lines(input, selector);
      }
      matched_ |= selector.met_match();
    } catch (const FileError& error) {
      report(error);
    }
  }

  std::optional<Block> next_block(Input& input, Input::Access access) {
    const std::optional<Block> block = input.next(access);
    if (!block || is_binary(input)) return block;
    if (const auto hint = hints_.for_text(block->text)) {
      printer_.flush();
      hint->print();
    }
    return block;
  }

  // A mapped block may change between searching and printing, so it is only ever passed over. The
  // first in which a line is selected is read again, as a copy, and that is returned.
  std::optional<Block> next_block_to_print(Input& input, Input::Access access) {
    for (;;) {
      const std::optional<Block> block = next_block(input, access);
      if (!block || !block->mapped || is_skipped(input)) return block;
      LineSelector probe(regex_, flags_);
      if (probe.selects_any(block->text)) return input.read_again(*block);
      matched_ |= probe.met_match();
      excerpts_.start_block(*block);
      excerpts_.end_block();
    }
  }

  bool is_binary(const Input& input) const {
    return flags_.binary != Binary::text && input.first_nul();
  }
  bool is_skipped(const Input& input) const {
    return flags_.binary == Binary::skipped && input.first_nul();
  }

  void list_file(Input& input, LineSelector& selector) {
    bool found = false;
    while (!found && !selector.is_full()) {
      const auto block = next_block(input, Input::Access::mapped);
      if (!block || is_skipped(input)) break;
      found = selector.selects_any(block->text);
    }
    selected_ |= found;
    if (!flags_.quiet && found == (flags_.listing == Listing::matching)) printer_.file_name();
  }

  void count_lines(Input& input, LineSelector& selector) {
    std::uint64_t count = 0;
    while (const auto block = next_block(input, Input::Access::mapped)) {
      count = is_skipped(input) ? 0 : count + selector.count(block->text);
      if (selector.is_full()) input.seek_standard_input(offset_of(*block, selector.last_end()));
      if (selector.is_full() || is_skipped(input)) break;
    }
    selected_ |= count > 0;
    printer_.count(count);
  }

  void print_lines(Input& input, LineSelector& selector) {
    if (input.file().is_standard_output()) {
      throw FileError(input.file().name(),
                      "is also the output, so it is not searched; send the output elsewhere");
    }
    std::optional<std::uint64_t> stop;  // Where the last line that -m allows ends.
    Input::Access access = Input::Access::copied;
    excerpts_.start_file();
    while (!stop || excerpts_.wants_more()) {
      const auto block = next_block_to_print(input, access);
      if (!block || is_skipped(input) || (stop && is_binary(input))) break;
      bool found = false;
      if (!is_binary(input)) {
        found = print_block(*block, selector);
        if (!stop && selector.is_full()) stop = offset_of(*block, selector.last_end());
        if (input.file().is_stream()) printer_.flush();
      } else if (selector.selects_any(block->text)) {
        selected_ = true;
        return printer_.binary_match(*input.first_nul());
      }
      // One selected line suggests more, and any block may hold context.
      access = found || flags_.has_context() ? Input::Access::copied : Input::Access::mapped;
    }
    if (stop) input.seek_standard_input(*stop);
  }

  // Says whether it selected a line.
  bool print_block(const Block& block, LineSelector& selector) {
    bool found = false;
    excerpts_.start_block(block);
    if (flags_.wants_matches() && !flags_.replacement && !flags_.has_context() &&
        !flags_.max_count && !flags_.null_data) {
      // Here lines play no part, so one pass finds all the matches.
      for (const Match& match : regex_.find_all(LineSelector::without_end(block.text))) {
        found = selected_ = matched_ = true;
        excerpts_.match(match.in(block.text));
      }
    } else {
      selector.for_each_run(block.text, [&](std::size_t start, std::size_t end) {
        found = selected_ = true;
        excerpts_.select(start, end);
        return true;
      });
    }
    excerpts_.end_block();
    return found;
  }

  const Request& request_;
  const GrepFlags& flags_;
  const Regex regex_;
  const Input::Settings settings_;
  Hints hints_;
  LinePrinter printer_;
  Excerpts excerpts_;
  bool matched_ = false, selected_ = false;  // Under -v the two differ.
  bool failed_ = false;
};

}  // namespace

Status grep(const Request& request) { return Search(request).run(); }

}  // namespace brzo::command
