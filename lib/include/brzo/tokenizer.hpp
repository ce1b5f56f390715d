// Cutting a text into tokens by named rules.
#pragma once

#include <brzo/export.h>

#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <brzo/ranges.hpp>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace brzo {

namespace detail {
struct LiteralRule {
  LiteralRule(const char* own_name, const char* own_pattern)
      : name(own_name), pattern(own_pattern) {}

  const char* name;
  const char* pattern;
};
}  // namespace detail

/// Thrown on reaching input that no rule matches.
class BRZO_API TokenError : public std::runtime_error {
 public:
  /// The byte offset of that input; its line and its column in characters, both from 1.
  std::size_t offset() const { return offset_; }
  std::size_t line() const { return line_; }
  std::size_t column() const { return column_; }

 private:
  friend struct detail::Access;
  TokenError(std::size_t offset, std::size_t line, std::size_t column);

  std::size_t offset_, line_, column_;
};

/// At each place the longest match wins, and on a tie the earlier rule. A whole run takes linear
/// time. Like `Regex`, it is cheap to copy and safe from many threads.
class BRZO_API Tokenizer {
 public:
  struct Rule {
    std::string name;
    std::string pattern;
    bool skip = false;  ///< If true, its matches are passed over.
  };

  /// A rule that can never make a token, or that may not mean what it seems to.
  struct Warning {
    enum class Kind {
      only_empty,  ///< It matches nothing but, at most, the empty string.
      shadowed,    ///< Earlier rules match all that it does.
      ambiguous,   ///< Other tools read a part of it differently, as in `Regex::warnings`.
    };
    Kind kind;
    std::size_t rule;
    std::string message;
  };

  /// Compiles the rules, or throws an `Error` whose `pattern()` is the rule at fault.
  explicit Tokenizer(std::vector<Rule> rules, const Options& options = {});
  /// Without this, the two strings of `Tokenizer({{"name", "pattern"}})` could be iterators.
  explicit Tokenizer(std::initializer_list<detail::LiteralRule> rules);

  // Moving copies, so that no Tokenizer is ever empty.
  Tokenizer(const Tokenizer&) = default;
  Tokenizer& operator=(const Tokenizer&) = default;

  /// The tokens, lazily. Each is a non-empty Match whose `pattern` is the number of its rule.
  /// The text must outlive the range, but the Tokenizer need not.
  [[nodiscard]] MatchRange tokens(std::string_view text) const;
  template <detail::TemporaryString Text>
  void tokens(Text&&) const = delete;
  /// The first token from `at` on, after any that are skipped; nothing at the end of the text. It
  /// is for lexers that change between tokenizers. Each call reads as far as a longer token might
  /// go, so only `tokens` promises linear time for a whole text.
  [[nodiscard]] std::optional<Match> next(std::string_view text, std::size_t at) const;

  std::span<const Rule> rules() const;
  /// Works out the warnings, in order of rule; throws `too_large` past `table_bytes`.
  [[nodiscard]] std::vector<Warning> warnings() const;

 private:
  friend struct detail::Access;
  std::shared_ptr<const std::vector<Rule>> rules_;
  std::shared_ptr<const detail::SharedRegex> shared_;
};

}  // namespace brzo
