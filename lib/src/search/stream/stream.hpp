// The search of one input that comes in chunks: one driver, on a text whose end is not the end.
//
// Take `\d+px`, and the chunks `3em 12` and `px;`. The first is searched where it lies, and leaves
// the frontier at `12`. Only that, and a character before it, is copied. It is joined to as much of
// the next chunk as it takes to pass it, and the rest of that chunk is again searched in place.
#pragma once

#include <brzo/stream.hpp>

#include "search/driver.hpp"
#include "search/stream/tail.hpp"

namespace brzo::search {

// How much of a stream must be kept before a place, for assertions and lookbehinds to see.
class Retention {
 public:
  explicit Retention(const Compiled& regex)
      : behind_(regex.plan().looks ? regex.analysis().facts().behind : plan::Extent{}) {}

  // The offset in the text from which it is needed. The text starts at `base` in the stream, and
  // `at` never moves back.
  std::size_t needed_from(std::string_view text, std::uint64_t base, std::size_t at);
  // Whether a text may need to be kept without end.
  bool is_endless() const { return behind_.most == plan::any_length; }

 private:
  plan::Extent behind_;
  // The last byte that no lookbehind can pass, of those before `scanned_`.
  std::uint64_t barrier_ = 0, scanned_ = 0;
};

// The calls mean what they do in StreamSearch. After `finish`, or any exception, the next `feed`
// starts a new input.
class Stream {
 public:
  // The regex must outlive it. If it is `for_groups`, a match is given only once the input so far
  // decides its groups too.
  Stream(const Compiled& regex, std::size_t max_pending_bytes, bool for_groups)
      : regex_(regex), limit_(max_pending_bytes), for_groups_(for_groups) {}

  std::span<const StreamMatch> feed(std::string_view chunk) { return give(chunk, false); }
  std::span<const StreamMatch> finish() { return give({}, true); }
  // It lies between the end of the last match and the end of the input, and never moves back.
  std::uint64_t settled() const;

 private:
  // All that is about one input.
  struct Input {
    Input(const Compiled& regex, bool for_groups);

    LookTests tests;
    Driver driver;
    std::optional<StreamTail> tail;
    Retention retention;
    std::string kept;
    std::uint64_t base = 0;       // The offset in the stream of the driver's text.
    std::size_t needed_from = 0;  // In that text.
    bool is_over_limit = false;
  };

  bool is_finished() const { return input_->driver.search().finished(); }
  std::span<const StreamMatch> give(std::string_view chunk, bool is_last);
  void take(std::string_view chunk);
  void aim(std::string_view text, std::size_t dropped, bool open);
  void search(std::string_view text, std::size_t dropped, bool open);
  void collect(std::span<const Match> matches);
  void keep(std::string_view text, bool is_kept);
  void read_tail(std::size_t new_bytes);

  const Compiled& regex_;
  std::size_t limit_;
  bool for_groups_;
  std::optional<Input> input_;
  std::uint64_t fed_ = 0;
  std::vector<Match> batch_;
  std::vector<StreamMatch> found_;
};

}  // namespace brzo::search
