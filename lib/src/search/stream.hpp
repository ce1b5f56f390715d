// The search of one input that comes in chunks, as StreamSearch and StreamReplace need it.
#pragma once

#include <brzo/stream.hpp>
#include <memory>
#include <span>

#include "search/engine.hpp"

namespace brzo::search {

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

// How many bytes before a match it takes to find its groups: assertions see one character.
inline std::size_t context_bytes(const Engine&) { return 4; }

}  // namespace brzo::search
