// Which patterns match an input that comes in chunks.
//
// It holds the last few hundred bytes, which a match could reach back into from its trigger. Each
// chunk is joined to those and scanned. The rules that are still running keep their states, so no
// table reads anything again.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "search/rules/set_scan.hpp"
#include "search/stream/retention.hpp"

namespace brzo::search {

// The calls mean what they do in StreamPatterns. After `finish`, or any exception, the next `feed`
// starts a new input.
class PatternStream {
 public:
  // The regex must outlive it.
  PatternStream(const Compiled& regex, std::size_t max_pending_bytes)
      : regex_(regex), limit_(max_pending_bytes) {}
  PatternStream(const PatternStream&) = delete;

  std::span<const std::size_t> feed(std::string_view chunk) { return give(chunk, false); }
  std::span<const std::size_t> finish() { return give({}, true); }

 private:
  struct Input {
    Input(const Compiled& regex, std::vector<std::size_t>& found);

    rules::SetScan scan;
    LookTests tests;
    Retention retention;
    std::string held;
    std::uint64_t base = 0;  // The offset in the stream of what is held.
    bool is_over_limit = false;
  };

  std::span<const std::size_t> give(std::string_view chunk, bool is_last);
  void take(std::string_view piece);

  const Compiled& regex_;
  std::size_t limit_;
  std::vector<std::size_t> found_;
  std::optional<Input> input_;
};

}  // namespace brzo::search
