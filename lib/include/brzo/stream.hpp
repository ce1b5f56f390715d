// Matching, searching and replacing in input that arrives in chunks. A chunk may end inside a
// character.
#pragma once

#include <brzo/export.h>

#include <array>
#include <brzo/regex.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace brzo {

namespace search {
class Stream;
class PatternStream;
}  // namespace search
namespace detail {
struct CarriedState;
class IndirectStream;
class Rewriter;
}  // namespace detail

/// Follows whether all the input so far matches whole. A small value: copy it to keep a place.
class BRZO_API IncrementalMatch {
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
  std::shared_ptr<const detail::SharedRegex> shared_;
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
///
/// A match is given as soon as no input can change it, with these exceptions. It may wait if `&`,
/// `~` or an assertion hides that a rival match can never be completed, or if so many long partial
/// matches overlap just before it that deciding would take more than linear time. With `\K` and
/// lookarounds, it waits for a byte that no lookahead could read past. With `\G`, or a `pcre2` or
/// `python` pattern that can match the empty string, a match that is empty or ends in an assertion
/// waits for the next character.
class BRZO_API StreamSearch {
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

  /// Takes the next chunk, and returns the matches that no more input can change. The result is
  /// valid until the next call.
  [[nodiscard]] std::span<const StreamMatch> feed(std::string_view chunk);
  /// Ends the input, and returns the last matches. A later `feed` starts a new stream.
  [[nodiscard]] std::span<const StreamMatch> finish();
  /// No later match starts before this offset, so the input up to it may be passed on or dropped.
  /// Just after `finish`, it is the length of the stream.
  [[nodiscard]] std::uint64_t settled() const;

 private:
  std::span<const StreamMatch> give(std::string_view chunk, bool is_last);

  std::shared_ptr<const detail::SharedRegex> shared_;
  std::size_t max_pending_bytes_;
  std::unique_ptr<search::Stream> stream_;
  std::unique_ptr<detail::IndirectStream> indirect_;  // In its place, if matches need more work.
};

/// Reports the patterns that `matching_patterns` gives on the whole input, however it is cut. No
/// pattern waits for another. Memory does not grow with the input, unless a lookaround has no
/// bound.
class BRZO_API StreamPatterns {
 public:
  /// The limit is on the text that such a lookaround needs, and fails as that of `StreamSearch`.
  explicit StreamPatterns(const Regex& regex,
                          std::size_t max_pending_bytes = StreamSearch::default_pending_bytes);
  /// Moving takes the stream along, and leaves one that is ready for new input.
  StreamPatterns(StreamPatterns&& other) noexcept;
  StreamPatterns& operator=(StreamPatterns&& other) noexcept;
  ~StreamPatterns();

  /// Takes the next chunk, and returns the patterns that are now sure to match, in order. Each is
  /// returned once in a stream. The result is valid until the next call.
  [[nodiscard]] std::span<const std::size_t> feed(std::string_view chunk);
  /// Ends the input, and returns the last patterns. A later `feed` starts a new stream.
  [[nodiscard]] std::span<const std::size_t> finish();

 private:
  search::PatternStream& stream();

  std::shared_ptr<const detail::SharedRegex> shared_;
  std::size_t max_pending_bytes_;
  std::unique_ptr<search::PatternStream> stream_;
};

/// Gives what `replace_all` does on the whole input, however it is cut. It holds back only the
/// input that may yet be part of a match; with groups and lookarounds, up to a byte that no
/// lookahead could read past.
class BRZO_API StreamReplace {
 public:
  /// The format is as `Regex::replace_all` has it, and the limit as `StreamSearch` has it.
  StreamReplace(const Regex& regex, std::string_view format,
                std::size_t max_pending_bytes = StreamSearch::default_pending_bytes);
  /// The same, with the string that `replacer(captures, searched)` returns for each match. The
  /// groups are offsets into `searched`, a piece of the input that lasts only for that call.
  template <std::invocable<const Captures&, std::string_view> Call>
  StreamReplace(const Regex& regex, Call replacer,
                std::size_t max_pending_bytes = StreamSearch::default_pending_bytes)
      : StreamReplace(regex, std::make_shared<Call>(std::move(replacer)), &append<Call>,
                      max_pending_bytes) {}
  /// Moving takes the stream along, and leaves one that is ready for new input. The two then share
  /// the replacer.
  StreamReplace(StreamReplace&& other) noexcept;
  StreamReplace& operator=(StreamReplace&& other) noexcept;
  ~StreamReplace();

  /// Takes the next chunk, and returns the next part of the output, which is valid until the next
  /// call. An exception, from the replacer too, ends the stream.
  [[nodiscard]] std::string_view feed(std::string_view chunk);
  /// Ends the input, and returns the rest of the output. A later `feed` starts a new stream.
  [[nodiscard]] std::string_view finish();

 private:
  friend class detail::Rewriter;
  using Append = void (*)(void* replacer, const Captures&, std::string_view, std::string& out);
  struct Job;

  template <class Call>
  static void append(void* replacer, const Captures& captures, std::string_view searched,
                     std::string& out) {
    out += (*static_cast<Call*>(replacer))(captures, searched);
  }
  StreamReplace(const Regex& regex, std::shared_ptr<void> replacer, Append call,
                std::size_t max_pending_bytes);
  detail::Rewriter& rewriter();

  std::shared_ptr<const Job> job_;
  std::unique_ptr<detail::Rewriter> rewriter_;
};

}  // namespace brzo
