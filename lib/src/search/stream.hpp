// The search of one input that comes in chunks, as StreamSearch and StreamReplace need it.
#pragma once

#include <brzo/stream.hpp>
#include <memory>
#include <span>

#include "search/engine.hpp"

namespace brzo::search {

// The bytes that are kept before a place, since assertions there see the character before it.
inline constexpr std::size_t stream_context = 4;

// The calls mean what they do in StreamSearch. After `finish`, or any exception, the next `feed`
// starts a new input.
class Stream {
 public:
  virtual ~Stream() = default;

  virtual std::span<const StreamMatch> feed(std::string_view chunk) = 0;
  virtual std::span<const StreamMatch> finish() = 0;
  // It lies between the end of the last match and the end of the input, and never moves back.
  virtual std::uint64_t settled() const = 0;
};

// The engine must outlive it. If it is `for_groups`, a match is given only once the input so far
// decides its groups too.
std::unique_ptr<Stream> make_stream(const Engine& engine, std::size_t max_pending_bytes,
                                    bool for_groups);

// How much of a stream must be kept before a place, for assertions and lookbehinds to see.
class Retention {
 public:
  explicit Retention(const Engine& engine)
      : behind_(engine.looks() ? engine.analysis().facts().behind : plan::Extent{}) {}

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

// A place in a text before which every lookahead has come to its end. It looks back as far as
// `floor`.
std::size_t decided_before(const Engine& engine, std::string_view text, std::size_t floor);

}  // namespace brzo::search
