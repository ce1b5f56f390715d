// Cutting a text into tokens by named rules.
#pragma once

#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <brzo/ranges.hpp>
#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace brzo {

/// Thrown by iteration on reaching input that no rule matches.
class TokenError : public std::runtime_error {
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
class Tokenizer {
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

  // Moving copies, so that no Tokenizer is ever empty.
  Tokenizer(const Tokenizer&) = default;
  Tokenizer& operator=(const Tokenizer&) = default;

  /// The tokens, lazily. Each is a non-empty Match whose `pattern` is the number of its rule.
  /// The text must outlive the range, but the Tokenizer need not.
  MatchRange tokens(std::string_view text) const;
  template <detail::TemporaryString Text>
  void tokens(Text&&) const = delete;

  std::span<const Rule> rules() const;
  /// Works out the warnings, in order of rule; throws `too_large` past `table_bytes`.
  std::vector<Warning> warnings() const;

 private:
  std::shared_ptr<const std::vector<Rule>> rules_;
  std::shared_ptr<const detail::Engine> engine_;
};

}  // namespace brzo
