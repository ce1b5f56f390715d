// The one way that text comes in. However a file was saved, it arrives as UTF-8 without a
// byte-order mark, in blocks of whole lines that each end with a bare `\n`, or with NUL if asked.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/encoding.hpp"
#include "io/file.hpp"
#include "io/file_window.hpp"
#include "text/survey.hpp"

namespace brzo::command {

struct Block {
  std::string_view text;
  // Where it starts in the file, counting each `\r`, but as UTF-8 and without the mark.
  std::uint64_t offset;
  // The places in `text` of each `\n` that was saved as `\r\n`.
  std::span<const std::uint32_t> returns;
  // Whether it came from a mapping, where another program may change the bytes at any moment.
  bool mapped;
};

// Which of the lines that end with `\r\n` keep their `\r`.
struct ReturnUse {
  bool always = false;
  // Otherwise this, if set, chooses them. It is given each line with its `\r`.
  std::function<bool(std::string_view line)> in_line;
};

// Calls `take` with each line of a text, less its end.
template <class Take>
void for_each_line(std::string_view text, Take take, char line_end = '\n') {
  while (!text.empty()) {
    const std::size_t end = text.find(line_end);
    take(text.substr(0, end));
    text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  }
}

class Input {
 public:
  enum class Role {
    text,
    // A text for grep, which may be large, or binary. A binary one gets no warning about UTF-8.
    searched,
    // Patterns or rules. Valid UTF-8 overrides `encoding`, and invalid bytes are an error.
    patterns,
  };

  struct Settings {
    Role role;
    // What a file without a byte-order mark is in; empty for UTF-8.
    std::string encoding;
    // Whether bytes that are not UTF-8 could change the result. Only the first call may be slow.
    std::function<bool()> needs_utf8;
    // Whether the `\r` of `\r\n` stays, as part of its line.
    bool keeps_returns = false;
    // If not, some or all lines may still keep it. This is called only once a `\r` is met.
    std::function<const ReturnUse&()> use_of_returns = nullptr;
    // Whether a NUL may end a long line, so that a binary file need not fit into memory.
    bool cuts_at_nul = false;
    // Whether it makes no difference where NUL and `\r` are, so that a block need not be searched
    // for them. It may then keep the `\r` of `\r\n`, and `first_nul` may miss a NUL.
    bool ignores_nul_and_returns = false;
    char line_end = '\n';
  };

  // Whether a block of a large file may be mapped, which is faster than copying it.
  enum class Access { copied, mapped };

  // The path "-" is standard input. This and `next` throw `FileError`.
  Input(const std::string& path, Settings settings);

  // The next block, which is valid until the next call.
  std::optional<Block> next(Access access = Access::copied);
  // In place of the last block, which was mapped, a copy of what the file now holds from there on.
  std::optional<Block> read_again(const Block& block);
  // All the blocks that are left, joined, but without a last `\n` that the file did not have.
  std::string read_all();
  // Leaves standard input at this offset of the text for the next program, if it can be moved.
  void seek_standard_input(std::uint64_t offset) const;

  const File& file() const { return file_; }
  // The offset of the first NUL, once a block has held one that is no line end.
  std::optional<std::uint64_t> first_nul() const { return first_nul_; }

 private:
  void start();
  void reserve(std::size_t capacity);
  void fill();
  std::size_t fill_to_line_end();
  std::string_view read_lines();
  std::string_view mapped_lines();
  Survey inspect(std::string_view text);
  const ReturnUse& use_of_returns() const;
  std::string_view drop_returns(std::string_view text, char* into);
  void check_line_ends(std::string_view only_line);
  void note_nul(std::string_view text);
  std::string remedy(const std::string& encoding) const;
  // An error for a file of patterns, and a warning for any other.
  void report_misreading(const std::string& cause);

  File file_;
  Settings settings_;
  std::optional<FileWindow> window_;  // Used in place of reading, for as long as it serves.
  bool mapped_ = false;               // Whether the last block came from it.
  std::optional<Decoder> decoder_;
  std::string undecoded_;
  bool started_ = false, file_ended_ = false, ended_ = false;
  bool newline_added_ = false;  // Whether the file's last line had none.
  bool check_encoding_ = true;  // False once the encoding has had its warning, or does not matter.

  // Grown by realloc, which moves a long line without copying it.
  std::unique_ptr<char, decltype(&std::free)> buffer_{nullptr, &std::free};
  std::size_t capacity_ = 0;
  std::size_t begin_ = 0, end_ = 0;  // What has been read and is in no block yet.
  std::uint64_t origin_ = 0;         // Where the text starts in the file.
  std::uint64_t offset_ = 0;         // Where the next block starts in the text.
  std::optional<std::uint64_t> first_nul_;
  std::vector<std::uint32_t> returns_;
};

}  // namespace brzo::command
