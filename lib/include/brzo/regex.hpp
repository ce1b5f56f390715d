// A compiled regular expression.
#pragma once

#include <brzo/export.h>

#include <brzo/arguments.hpp>
#include <brzo/callback.hpp>
#include <brzo/error.hpp>
#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <brzo/ranges.hpp>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

namespace brzo {

/// The tables that a regex has built so far.
struct TableInfo {
  std::size_t states;  ///< In the tables (finished, or the calling thread's lazy DFAs) and masks.
  std::size_t bytes;   ///< What those take.
  bool complete;       ///< False if some table was too large to finish.
};

/// A value: cheap to copy, and every const call is safe from many threads. Every call takes time
/// linear in the text, with one exception. A group inside a lookaround of unbounded length, as in
/// `(?=(.*))`, is read anew for each match, so finding the groups of all matches may be quadratic.
class BRZO_API Regex {
 public:
  /// Compiles a pattern, or throws `Error`.
  explicit Regex(std::string_view pattern, const Options& options = {});
  /// Compiles several patterns into one pass. The leftmost match wins, then (leftmost-longest
  /// only) the longer, then the earlier pattern.
  [[nodiscard]] static Regex many(std::span<const std::string> patterns,
                                  const Options& options = {});
  /// The same for a braced list, and for any range of strings or views.
  [[nodiscard]] static Regex many(std::initializer_list<detail::Pattern> patterns,
                                  const Options& options = {});
  template <detail::OtherPatterns Range>
  [[nodiscard]] static Regex many(Range&& patterns, const Options& options = {}) {
    return many(detail::strings_of(patterns), options);
  }
  /// Like those above, but these return the error.
  [[nodiscard]] static std::variant<Regex, Error> try_compile(std::string_view pattern,
                                                              const Options& options = {});
  [[nodiscard]] static std::variant<Regex, Error> try_many(std::span<const std::string> patterns,
                                                           const Options& options = {});
  [[nodiscard]] static std::variant<Regex, Error> try_many(
      std::initializer_list<detail::Pattern> patterns, const Options& options = {});
  template <detail::OtherPatterns Range>
  [[nodiscard]] static std::variant<Regex, Error> try_many(Range&& patterns,
                                                           const Options& options = {}) {
    return try_many(detail::strings_of(patterns), options);
  }

  // Moving copies, so that no Regex is ever empty.
  Regex(const Regex&) = default;
  Regex& operator=(const Regex&) = default;

  /// Builds now, within `table_bytes`, what later calls would build as they go. It changes no
  /// answer, and not what `save` writes.
  void prepare() const;

  /// Whether the whole text matches.
  [[nodiscard]] bool full_match(std::string_view text) const;
  /// Whether some part of the text matches.
  [[nodiscard]] bool contains(std::string_view text) const;
  /// The first match that starts at or after `from`. Assertions see the text before `from`.
  [[nodiscard]] std::optional<Match> find(std::string_view text, std::size_t from = 0) const;
  /// The match that starts exactly at `at`. Assertions see the text before `at`.
  [[nodiscard]] std::optional<Match> match_at(std::string_view text, std::size_t at) const;
  /// Every match from `from` on, each found from the end of the last; an empty match at that end is
  /// skipped. The text must outlive the range, but the Regex need not.
  [[nodiscard]] MatchRange find_all(std::string_view text, std::size_t from = 0) const;
  /// How many matches `find_all` gives.
  [[nodiscard]] std::size_t count(std::string_view text) const;
  /// The numbers of all the patterns that match somewhere in the text, in order.
  [[nodiscard]] std::vector<std::size_t> matching_patterns(std::string_view text) const;

  /// The groups of the match that `find` gives.
  [[nodiscard]] std::optional<Captures> captures(std::string_view text, std::size_t from = 0) const;
  /// The groups of the match that `match_at` gives.
  [[nodiscard]] std::optional<Captures> captures_at(std::string_view text, std::size_t at) const;
  /// The groups of the first path that matches the whole text, in the first pattern that has one.
  [[nodiscard]] std::optional<Captures> full_captures(std::string_view text) const;
  /// What `captures` would give if pattern number `pattern` of `many` were compiled alone, but that
  /// the result has that number. Throws `std::out_of_range` if there is no such pattern.
  [[nodiscard]] std::optional<Captures> captures_of(std::size_t pattern,
                                                    std::string_view text) const;
  /// The groups of each match that `find_all` gives.
  [[nodiscard]] CapturesRange captures_all(std::string_view text, std::size_t from = 0) const;

  /// Groups 1, 2, … of `full_captures`, converted: to integers and floating point (both decimal),
  /// `std::string`, `std::string_view`, or a `std::optional` of one for a group that may take no
  /// part. Nothing if there is no match, or a group is not a number that fits its field. Throws
  /// `std::out_of_range` if there are more fields than any pattern has groups.
  template <class... Fields>
  [[nodiscard]] std::optional<std::tuple<Fields...>> parse(std::string_view text) const {
    const std::optional<Captures> found = captures_for(sizeof...(Fields), text);
    if (!found) return std::nullopt;
    auto read = [&, group = std::size_t{0}](Fields&... each) mutable {
      return (detail::read_field((*found)[++group], text, each) && ...);
    };
    std::optional<std::tuple<Fields...>> fields(std::in_place);
    if (!std::apply(read, *fields)) fields.reset();
    return fields;
  }

  /// The text with every match replaced. In a format, `$1`, `${1}` and `${name}` stand for a
  /// group, `$0` and `$&` for the match, and `$$` for a dollar. Any other `$`, or a group that no
  /// pattern has, throws `syntax`.
  [[nodiscard]] std::string replace_all(std::string_view text, std::string_view format) const;
  /// The same, with the string that `replacer(captures)` returns for each match.
  template <std::invocable<const Captures&> Call>
  [[nodiscard]] std::string replace_all(std::string_view text, Call replacer) const {
    return replace(text, Replacer(&replacer), true);
  }
  /// The same two, for the first match only.
  [[nodiscard]] std::string replace_first(std::string_view text, std::string_view format) const;
  template <std::invocable<const Captures&> Call>
  [[nodiscard]] std::string replace_first(std::string_view text, Call replacer) const {
    return replace(text, Replacer(&replacer), false);
  }
  /// The pieces of the text between matches: always one more than there are matches.
  [[nodiscard]] std::vector<std::string_view> split(std::string_view text) const;

  template <detail::TemporaryString Text>
  void find_all(Text&&, std::size_t = 0) const = delete;
  template <detail::TemporaryString Text>
  void captures_all(Text&&, std::size_t = 0) const = delete;
  template <detail::TemporaryString Text>
  void split(Text&&) const = delete;
  template <class... Fields, detail::TemporaryString Text>
    requires detail::HasView<Fields...>
  void parse(Text&&) const = delete;

  /// The patterns, options and finished tables, as bytes that are the same on every platform.
  [[nodiscard]] std::string save() const;
  /// Opens what `save` wrote in this release or an earlier one, or throws `bad_table`.
  [[nodiscard]] static Regex load(std::string_view bytes);

  /// What this regex was compiled from.
  [[nodiscard]] std::span<const std::string> patterns() const;
  const Options& options() const;
  /// The name of each group of a pattern, from group 0; empty if it has none. They last as long as
  /// any copy of the Regex. Throws `std::out_of_range` if there is no such pattern.
  [[nodiscard]] std::span<const std::string> group_names(std::size_t pattern = 0) const;
  [[nodiscard]] TableInfo table_info() const;
  /// Which engines were picked and why. It is for people: the wording may change.
  [[nodiscard]] std::string plan() const;

  /// A part of a pattern that is valid here, but that other tools read differently.
  struct Warning {
    std::size_t pattern;  ///< Which pattern of `many` (else 0).
    std::size_t offset;   ///< The byte offset in that pattern.
    std::string message;  ///< What it means here, and what to write instead.
  };
  /// The warnings of all the patterns, in order. They are worked out by this call.
  [[nodiscard]] std::vector<Warning> warnings() const;

 private:
  friend struct detail::Access;
  using Replacer = detail::Callback<std::string, const Captures&>;

  explicit Regex(std::shared_ptr<const detail::SharedRegex> shared);
  std::string replace(std::string_view text, Replacer replacer, bool all) const;
  std::optional<Captures> captures_for(std::size_t fields, std::string_view text) const;

  std::shared_ptr<const detail::SharedRegex> shared_;
};

/// A pattern that matches exactly `literal`. With `unicode` on, `literal` must be UTF-8.
[[nodiscard]] BRZO_API std::string escape(std::string_view literal, Syntax syntax = Syntax::perl);

}  // namespace brzo
