// The search of one input that comes in chunks.
//
// Take `\d+px`, and the chunks `3em 12` and `px;`. The first is searched where it lies, and leaves
// the frontier at `12`. Only that, and a character before it, is copied. It is joined to as much of
// the next chunk as it takes to pass it, and the rest of that chunk is again searched in place.
//
// A finished search table can wait at the end of a chunk, and go on from there. Other plans search
// each chunk as if the input ended with it, and keep the matches that start before its horizon.
// What lies past that is searched again, once a quarter as much is new; so a byte is read a few
// times. Either way, the tail then gives the last matches that are certain. If it runs out of
// credit, the engines that can wait take over.
#pragma once

#include <brzo/stream.hpp>
#include <mutex>

#include "search/driver.hpp"
#include "search/stream/retention.hpp"
#include "search/stream/tail.hpp"

namespace brzo::search {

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
  std::uint64_t settled();

 private:
  // All that is about one input.
  struct Input {
    Input(const Compiled& regex, bool for_groups);

    LookTests tests;
    Driver driver;
    std::optional<StreamTail> tail;
    Retention retention;
    std::string kept;
    std::uint64_t base = 0;         // The offset in the stream of the driver's text.
    std::size_t needed_from = 0;    // In that text.
    std::uint64_t searched_to = 0;  // Where the last search as if the input ended did end.
    bool waits;                     // The driver reads all the input.
    bool is_driven = false;         // It has a state that would be lost if it skipped.
    bool tail_lags = false;  // It has no match left to find, and has not looked for its start.
    bool is_over_limit = false;
  };

  bool is_finished() const { return input_->driver.search().finished(); }
  std::span<const StreamMatch> give(std::string_view chunk, bool is_last);
  void take(std::string_view chunk);
  void aim(std::string_view text, std::size_t dropped, bool open);
  void search(std::string_view text, std::size_t dropped, bool open);
  void drive();
  void search_as_if_ended();
  std::optional<std::size_t> pass_decided_matches();
  std::pair<Match, std::size_t> search_before(std::size_t horizon, std::size_t last_start);
  void collect(std::span<const Match> matches);
  void keep(std::string_view text, bool is_kept);
  void read_tail(std::uint64_t last_start = UINT64_MAX);
  void catch_up();

  const Compiled& regex_;
  std::size_t limit_;
  bool for_groups_;
  std::optional<Input> input_;
  std::uint64_t fed_ = 0;
  std::mutex settling_;  // To its callers, `settled` only reads.
  std::vector<Match> batch_;
  std::vector<StreamMatch> found_;
};

}  // namespace brzo::search
