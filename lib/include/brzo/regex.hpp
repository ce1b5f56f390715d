// A compiled regular expression.
#pragma once

#include <brzo/callback.hpp>
#include <brzo/error.hpp>
#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <brzo/ranges.hpp>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace brzo {

/// The tables that a regex has built so far.
struct TableInfo {
  std::size_t states;  ///< In the tables (finished, or grown by the calling thread) and masks.
  std::size_t bytes;   ///< What those take.
  bool complete;       ///< False if some table was too large to finish.
};

/// A value: cheap to copy, and every const call is safe from many threads. Every call takes time
/// linear in the text.
class Regex {
 public:
  /// Compiles a pattern, or throws `Error`.
  explicit Regex(std::string_view pattern, const Options& options = {});
  /// Compiles several patterns into one pass. The leftmost match wins, then (leftmost-longest
  /// only) the longer, then the earlier pattern.
  static Regex many(std::span<const std::string> patterns, const Options& options = {});
  /// Like the two above, but these return the error.
  static std::variant<Regex, Error> try_compile(std::string_view pattern,
                                                const Options& options = {});
  static std::variant<Regex, Error> try_many(std::span<const std::string> patterns,
                                             const Options& options = {});

  // Moving copies, so that no Regex is ever empty.
  Regex(const Regex&) = default;
  Regex& operator=(const Regex&) = default;

  /// Whether the whole text matches.
  bool full_match(std::string_view text) const;
  /// Whether some part of the text matches.
  bool contains(std::string_view text) const;
  /// The first match that starts at or after `from`. Assertions see the text before `from`.
  std::optional<Match> find(std::string_view text, std::size_t from = 0) const;
  /// Every match, each found from the end of the last; an empty match at that end is skipped.
  /// The text must outlive the range, but the Regex need not.
  MatchRange find_all(std::string_view text) const;
  /// How many matches `find_all` gives.
  std::size_t count(std::string_view text) const;
  /// The numbers of all the patterns that match somewhere in the text, in order.
  std::vector<std::size_t> matching_patterns(std::string_view text) const;

  /// The groups of the match that `find` gives.
  std::optional<Captures> captures(std::string_view text, std::size_t from = 0) const;
  /// What `captures` would give if pattern number `pattern` of `many` were compiled alone, but that
  /// the result has that number. Throws `std::out_of_range` if there is no such pattern.
  std::optional<Captures> captures_of(std::size_t pattern, std::string_view text) const;
  /// The groups of each match that `find_all` gives.
  CapturesRange captures_all(std::string_view text) const;

  /// The text with every match replaced. In a format, `$1`, `${1}` and `${name}` stand for a
  /// group and `$$` for a dollar; any other `$`, or a group that no pattern has, throws `syntax`.
  std::string replace_all(std::string_view text, std::string_view format) const;
  /// The same, with the string that `replacer(captures)` returns for each match.
  template <std::invocable<const Captures&> Call>
  std::string replace_all(std::string_view text, Call replacer) const {
    return replace(text, Replacer(&replacer), true);
  }
  /// The same two, for the first match only.
  std::string replace_first(std::string_view text, std::string_view format) const;
  template <std::invocable<const Captures&> Call>
  std::string replace_first(std::string_view text, Call replacer) const {
    return replace(text, Replacer(&replacer), false);
  }
  /// The pieces of the text between matches: always one more than there are matches.
  std::vector<std::string_view> split(std::string_view text) const;

  template <detail::TemporaryString Text>
  void find_all(Text&&) const = delete;
  template <detail::TemporaryString Text>
  void captures_all(Text&&) const = delete;
  template <detail::TemporaryString Text>
  void split(Text&&) const = delete;

  /// The patterns, options and finished tables, as bytes that are the same on every platform.
  std::string save() const;
  /// Opens what `save` wrote in this release or an earlier one, or throws `bad_table`.
  static Regex load(std::string_view bytes);

  /// What this regex was compiled from.
  std::span<const std::string> patterns() const;
  const Options& options() const;
  TableInfo table_info() const;
  /// Which strategy was picked and why. It is for people: the wording may change.
  std::string plan() const;

  /// A part of a pattern that is valid here, but that other tools read differently.
  struct Warning {
    std::size_t pattern;  ///< Which pattern of `many` (else 0).
    std::size_t offset;   ///< The byte offset in that pattern.
    std::string message;  ///< What it means here, and what to write instead.
  };
  /// The warnings of all the patterns, in order. They are worked out by this call.
  std::vector<Warning> warnings() const;

 private:
  friend struct detail::Access;
  using Replacer = detail::Callback<std::string, const Captures&>;

  explicit Regex(std::shared_ptr<const detail::Engine> engine);
  std::string replace(std::string_view text, Replacer replacer, bool all) const;

  std::shared_ptr<const detail::Engine> engine_;
};

/// A pattern that matches exactly `literal`. With `unicode` on, `literal` must be UTF-8.
std::string escape(std::string_view literal, Syntax syntax = Syntax::perl);

}  // namespace brzo
