// Matching and searching input that arrives in chunks. A chunk may end inside a character.
#pragma once

#include <brzo/regex.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace brzo {

/// Follows whether all the input so far matches whole. A small value: copy it to keep a place.
class IncrementalMatch {
 public:
  enum class Status {
    matches,      ///< The input so far matches.
    could_match,  ///< It does not, but more input could make it.
    never,        ///< No more input can make it.
  };

  explicit IncrementalMatch(const Regex& regex);

  /// Takes the next chunk, and returns the new status.
  Status feed(std::string_view chunk);
  Status status() const;
};

/// A match in a stream, by offsets from the stream's first byte.
struct StreamMatch {
  std::uint64_t start, end;
  std::size_t pattern;

  friend bool operator==(const StreamMatch&, const StreamMatch&) = default;
};

/// Reports the matches that `find_all` gives on the whole input, however it is cut.
class StreamSearch {
 public:
  static constexpr std::size_t default_pending_bytes = std::size_t{16} << 20;

  /// It keeps the input from the start of an undecided match on. If that comes to more than
  /// `max_pending_bytes`, `feed` throws `too_large`.
  explicit StreamSearch(const Regex& regex, std::size_t max_pending_bytes = default_pending_bytes);

  /// Takes the next chunk, and returns the matches that are now certain. The result is valid until
  /// the next call.
  std::span<const StreamMatch> feed(std::string_view chunk);
  /// Ends the input, and returns the last matches. A later `feed` starts a new stream.
  std::span<const StreamMatch> finish();
};

}  // namespace brzo
