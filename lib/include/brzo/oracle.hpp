// The reference matcher: a continuation-passing backtracker that defines the right answer.
#pragma once

#include <brzo/export.h>

#include <brzo/callback.hpp>
#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace brzo {

class Expression;

/// Answers as `Regex` does, but by backtracking, which may take exponential time. A call that
/// passes its limit of steps, or of depth, throws `too_large`.
class BRZO_API Oracle {
 public:
  static constexpr std::size_t default_steps = 100'000'000;

  explicit Oracle(std::string_view pattern, const Options& options = {},
                  std::size_t max_steps = default_steps);
  explicit Oracle(const Expression& expression, std::size_t max_steps = default_steps);
  static Oracle many(std::span<const std::string> patterns, const Options& options = {},
                     std::size_t max_steps = default_steps);

  // Moving copies, so that no Oracle is ever empty.
  Oracle(const Oracle&) = default;
  Oracle& operator=(const Oracle&) = default;

  /// Whether some prefix of the text matches and `continuation(rest)` accepts the rest. Prefixes
  /// are offered in backtracking order.
  template <std::invocable<std::string_view> Call>
  bool match(std::string_view text, Call continuation) const {
    return match_with(text, Continuation(&continuation));
  }

  /// These mean what they do in `Regex`.
  [[nodiscard]] bool full_match(std::string_view text) const;
  [[nodiscard]] std::optional<Match> find(std::string_view text, std::size_t from = 0) const;
  [[nodiscard]] std::vector<Match> find_all(std::string_view text) const;
  [[nodiscard]] std::optional<Captures> captures(std::string_view text, std::size_t from = 0) const;

 private:
  friend struct detail::Access;
  using Continuation = detail::Callback<bool, std::string_view>;
  struct Patterns;

  bool match_with(std::string_view text, Continuation continuation) const;
  std::optional<Captures> captures_at(std::string_view text, std::size_t at) const;
  std::vector<Captures> captures_all(std::string_view text, std::size_t from) const;
  explicit Oracle(std::shared_ptr<const Patterns> patterns);

  std::shared_ptr<const Patterns> patterns_;
};

}  // namespace brzo
