// Matching and searching input that arrives in chunks. A chunk may end inside a character.
#pragma once

#include <array>
#include <brzo/regex.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace brzo {

namespace detail {
struct CarriedState;
}

/// Follows whether all the input so far matches whole. A small value: copy it to keep a place.
class IncrementalMatch {
 public:
  enum class Status : std::uint8_t {
    matches,      ///< The input so far matches.
    could_match,  ///< It does not, but more input could make it.
    never,        ///< No more input can make it.
  };

  explicit IncrementalMatch(const Regex& regex);

  // Moving copies, so that no IncrementalMatch is ever empty.
  IncrementalMatch(const IncrementalMatch&) = default;
  IncrementalMatch& operator=(const IncrementalMatch&) = default;

  /// Takes the next chunk, and returns the new status. If the table is too large to finish, and the
  /// pattern has `&`, `~` or assertions, `never` may come later than it could; it is never wrong.
  Status feed(std::string_view chunk);
  Status status() const { return status_; }

 private:
  std::shared_ptr<const detail::Engine> engine_;
  std::shared_ptr<const detail::CarriedState> carried_;
  std::uint32_t state_ = 0;
  std::array<char, 3> begun_{};
  std::uint8_t begun_size_ = 0;
  Status status_ = Status::could_match;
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
  /// `max_pending_bytes`, `feed` throws `too_large` (or the next call does, if this one has matches
  /// to return), and the stream is ended.
  explicit StreamSearch(const Regex& regex, std::size_t max_pending_bytes = default_pending_bytes);
  /// Moving takes the stream along, and leaves a search that is ready for a new one.
  StreamSearch(StreamSearch&& other) noexcept;
  StreamSearch& operator=(StreamSearch&& other) noexcept;
  ~StreamSearch();

  /// Takes the next chunk, and returns the matches that are now certain. The result is valid until
  /// the next call.
  std::span<const StreamMatch> feed(std::string_view chunk);
  /// Ends the input, and returns the last matches. A later `feed` starts a new stream.
  std::span<const StreamMatch> finish();

 private:
  class Run;
  Run& run();

  std::shared_ptr<const detail::Engine> engine_;
  std::size_t max_pending_bytes_;
  std::unique_ptr<Run> run_;
};

}  // namespace brzo
