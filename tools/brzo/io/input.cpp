// Reading, decoding and cutting into blocks. Plain UTF-8 is read into place, or mapped.
#include "io/input.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "io/output.hpp"

namespace brzo::command {
namespace {

// Large enough that system calls cost little, and small enough to stay in the cache.
constexpr std::size_t read_size = 256 << 10;
// So much of a text is checked for UTF-8 in any case. Past it, deciding whether the patterns need
// the check costs less than the check.
constexpr std::size_t always_checked_bytes = 4 << 20;
// Mapping a smaller file costs more than it saves.
constexpr std::size_t smallest_mapped_file = 1 << 20;
constexpr std::size_t longest_line = std::size_t{1} << 30;
constexpr std::size_t largest_pattern_file = 64 << 20;

bool is_utf8_text(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size() + 1);
  const Survey found = survey(text.append(bytes) += '\n', true);
  return !found.invalid && !found.has_nul;
}

}  // namespace

Input::Input(const std::string& path, Settings settings)
    : file_(path), settings_(std::move(settings)) {
  reserve(2 * read_size);
  if (file_.is_standard_input()) origin_ = file_.position();
}

void Input::reserve(std::size_t capacity) {
  if (capacity <= capacity_) return;
  capacity += capacity / 4;
  char* const old = buffer_.release();
  char* const grown = static_cast<char*>(std::realloc(old, capacity));
  buffer_.reset(grown == nullptr ? old : grown);
  if (grown == nullptr)
    throw FileError(file_.name(),
                    "a line is too long for the memory; cut it up first, as `fold` does");
  capacity_ = capacity;
}

// Reads enough to choose the encoding.
void Input::start() {
  started_ = true;
  const bool patterns = settings_.role == Role::patterns;
  const auto bytes = [this] { return std::string_view(buffer_.get() + begin_, end_ - begin_); };
  while (!ended_ && (patterns || may_grow_into_mark(bytes()))) {
    if (end_ > largest_pattern_file) {
      throw FileError(file_.name(),
                      "is past the limit of 64 MiB for a file of patterns; split it into several");
    }
    fill();
  }

  std::string encoding = settings_.encoding;
  if (patterns && (encoding == no_encoding || is_utf8_text(bytes()))) {
    encoding = settings_.encoding = "";
  }
  if (encoding == no_encoding) {
    check_encoding_ = false;
    settings_.keeps_returns = true;
    return;
  }
  if (const auto mark = find_mark(bytes())) {
    begin_ += mark->bytes.size();
    origin_ += mark->bytes.size();
    encoding = mark->encoding == "UTF-8" ? "" : mark->encoding;
  } else if (const auto suspect = suspect_utf16(bytes())) {
    if (is_plain_utf16(encoding)) encoding = *suspect;
    if (encoding.empty() && settings_.line_end != '\0') {
      report_misreading("looks like UTF-16 without a byte-order mark; if so, " +
                        remedy(std::string(*suspect)));
    }
  }
  if (encoding.empty()) return;
  decoder_.emplace(encoding);
  undecoded_ = bytes();
  file_ended_ = std::exchange(ended_, false);
  end_ = begin_;
}

// Adds at least a byte to the buffer or ends the input, and leaves room for a last line end.
void Input::fill() {
  reserve(end_ + read_size + 1);
  char* const into = buffer_.get() + end_;
  std::size_t got = 0;
  if (!decoder_) {
    got = file_.read(into, read_size);
  } else {
    while ((got = decoder_->decode(undecoded_, file_ended_, into, read_size)) == 0 &&
           !file_ended_) {
      file_ended_ = !file_.read_more(undecoded_);
    }
    if (check_encoding_ && decoder_->met_invalid()) {
      report_misreading("holds bytes that are not " + decoder_->encoding() +
                        "; is the file damaged, or does it need another --encoding?");
    }
  }
  end_ += got;
  ended_ = got == 0;
}

// Reads until a line is whole, and returns the size of the whole lines: 0 at the end.
std::size_t Input::fill_to_line_end() {
  for (std::size_t searched = begin_;; fill()) {
    const std::string_view all(buffer_.get() + begin_, end_ - begin_);
    const std::string_view added = all.substr(searched - begin_);
    std::size_t whole = after_last(added, settings_.line_end);
    if (whole == 0 && settings_.cuts_at_nul && all.size() > read_size) {
      whole = after_last(added, '\0');
      if (whole != 0) note_nul(all);
    }
    if (whole == 0 && ended_) {
      if (all.empty()) return 0;
      if (offset_ == 0) check_line_ends(all);
      whole = ++end_ - searched;
      newline_added_ = true;
    }
    if (whole != 0) {
      buffer_.get()[searched + whole - 1] = settings_.line_end;
      return searched + whole - begin_;
    }
    if (all.size() > longest_line) {
      throw FileError(file_.name(),
                      "a line is longer than the limit of 1 GiB; cut it up first, as `fold` does");
    }
    searched = end_;
  }
}

// The next whole lines, in the buffer: none at the end.
std::string_view Input::read_lines() {
  // The unfinished line moves to the front, so that it ends where a cache line starts.
  const std::size_t size_left = end_ - begin_;
  const std::size_t front =
      (0 - reinterpret_cast<std::uintptr_t>(buffer_.get()) - size_left) % cache_line;
  reserve(front + size_left + 1);
  std::memmove(buffer_.get() + front, buffer_.get() + begin_, size_left);
  begin_ = front;
  end_ = front + size_left;
  if (!started_) start();
  const std::size_t size = fill_to_line_end();
  return {buffer_.get() + std::exchange(begin_, begin_ + size), size};
}

// The next whole lines, in the mapping. If it has none, because the file ends or a line is too
// long, the rest of the file is read instead.
std::string_view Input::mapped_lines() {
  const std::string_view view = window_->view(origin_ + offset_);
  const std::size_t size = view.empty() ? 0 : after_last(view, settings_.line_end);
  if (size == 0) window_.reset();
  return view.substr(0, size);
}

const ReturnUse& Input::use_of_returns() const {
  static const ReturnUse always{true, nullptr}, never{false, nullptr};
  if (settings_.keeps_returns) return always;
  return settings_.use_of_returns ? settings_.use_of_returns() : never;
}

// Copies a text but for the `\r` of each line that does not keep it. The copy may overlap it.
std::string_view Input::drop_returns(std::string_view text, char* into) {
  const auto& keeps = use_of_returns().in_line;
  std::size_t kept = 0, taken = 0;
  const auto keep_until = [&](std::size_t end) {
    std::memmove(into + kept, text.data() + taken, end - taken);
    kept += end - std::exchange(taken, end + 1);
  };
  for (std::size_t at = 0; (at = text.find("\r\n", at)) != std::string_view::npos; at += 2) {
    if (keeps) {
      const std::size_t start = text.rfind('\n', at) + 1;
      if (keeps(text.substr(start, at + 1 - start))) continue;
    }
    keep_until(at);
    returns_.push_back(static_cast<std::uint32_t>(kept));
  }
  keep_until(text.size());
  return {into, kept};
}

void Input::check_line_ends(std::string_view only_line) {
  if (only_line.find('\r') >= only_line.size() - 1 ||
      only_line.find('\0') != std::string_view::npos || use_of_returns().always) {
    return;
  }
  report_misreading("has CR but no LF, so it is all one line; to convert it, use tr '\\r' '\\n'");
}

void Input::note_nul(std::string_view text) {
  if (!first_nul_ && settings_.line_end != '\0') first_nul_ = offset_ + text.find('\0');
}

// --encoding applies to the text too, so it serves a file of patterns only if the two agree.
std::string Input::remedy(const std::string& encoding) const {
  if (settings_.role != Role::patterns) return "pass --encoding " + encoding;
  return "convert it with `iconv -f " + encoding + " -t utf-8`, or, only if the text is in that " +
         "encoding too, pass --encoding " + encoding;
}

void Input::report_misreading(const std::string& cause) {
  check_encoding_ = false;
  if (settings_.role == Role::patterns) throw FileError(file_.name(), cause);
  warn(FileError(file_.name(), cause).what());
}

// Surveys the next block, and reports invalid UTF-8 if that could change the answer.
Survey Input::inspect(std::string_view text) {
  if (check_encoding_ && !decoder_ && offset_ > always_checked_bytes) {
    check_encoding_ = settings_.needs_utf8();
  }
  const bool check_utf8 = check_encoding_ && !decoder_;
  if (!check_utf8 && settings_.ignores_nul_and_returns) return {};
  const Survey found = survey(text, check_utf8);
  if (found.has_nul) note_nul(text);
  if (found.invalid) {
    check_encoding_ = false;
    const bool binary = first_nul_ && settings_.role == Role::searched;
    if (!binary && settings_.needs_utf8()) {
      report_misreading("not valid UTF-8 near byte " + std::to_string(offset_ + *found.invalid) +
                        "; if it is in another encoding, such as windows-1252, " +
                        remedy("windows-1252"));
    }
  }
  return found;
}

std::optional<Block> Input::next(Access access) {
  std::string_view text;
  if (access == Access::mapped && window_ && !ended_) text = mapped_lines();
  const bool was_mapped = std::exchange(mapped_, !text.empty());
  if (mapped_) {
    begin_ = end_ = 0;
  } else {
    if (was_mapped) file_.seek(origin_ + offset_);
    text = read_lines();
  }
  const std::size_t size = text.size();
  if (size == 0) return std::nullopt;

  returns_.clear();
  if (inspect(text).has_return && !use_of_returns().always) {
    text = drop_returns(text, buffer_.get() + (mapped_ ? 0 : begin_ - size));
  }
  // The first block has settled the encoding.
  if (offset_ == 0 && settings_.role == Role::searched && !decoder_ && !ended_ &&
      !file_.is_stream() && file_.first_size() > smallest_mapped_file) {
    window_.emplace(file_);
  }
  return Block{text, std::exchange(offset_, offset_ + size), returns_, mapped_};
}

std::optional<Block> Input::read_again(const Block& block) {
  offset_ = block.offset;
  if (first_nul_ >= offset_) first_nul_.reset();
  return next(Access::copied);
}

void Input::seek_standard_input(std::uint64_t offset) const {
  if (!file_.is_standard_input() || file_.is_stream() || decoder_) return;
  file_.seek(origin_ + std::min(offset, newline_added_ ? offset_ - 1 : offset_));
}

std::string Input::read_all() {
  std::string text;
  while (const auto block = next()) {
    text += block->text;
    if (!newline_added_) continue;
    text.pop_back();
    // A last `\r` was dropped only because of that newline. It is no part of a pattern, though.
    const bool had_return = !returns_.empty() && returns_.back() + 1 == block->text.size();
    if (had_return && settings_.role != Role::patterns) text += '\r';
  }
  return text;
}

}  // namespace brzo::command
