// Regular expressions as values, with the operations of the theory.
#pragma once

#include <brzo/export.h>

#include <brzo/match.hpp>
#include <brzo/options.hpp>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace brzo {

class Regex;
namespace syntax {
struct Tree;
}

/// An immutable expression, which stands for the set of strings that it matches whole.
///
/// Its characters are code points, or bytes if it was parsed with `unicode` off. Joining one of
/// each kind throws `unsupported`, unless the first kind uses ASCII characters only. Nesting too
/// deep throws `too_large`. Only an expression straight from `parse` has groups that capture,
/// and only if it has no backreference, conditional or call.
class BRZO_API Expression {
 public:
  /// ∅, which matches nothing.
  static Expression nothing();
  /// ε, which matches the empty string.
  static Expression epsilon();
  /// One character; one in the inclusive range; the characters of UTF-8 text in turn. Each throws
  /// `syntax` for what is not a code point, a range or UTF-8.
  static Expression character(char32_t character);
  static Expression range(char32_t first, char32_t last);
  static Expression literal(std::string_view text);
  /// Reads a pattern, or throws `Error`.
  static Expression parse(std::string_view pattern, const Options& options = {});

  // Moving copies, so that no Expression is ever empty.
  Expression(const Expression&) = default;
  Expression& operator=(const Expression&) = default;

  /// Union, concatenation, intersection and complement.
  friend BRZO_API Expression operator|(const Expression& left, const Expression& right);
  friend BRZO_API Expression operator+(const Expression& left, const Expression& right);
  friend BRZO_API Expression operator&(const Expression& left, const Expression& right);
  [[nodiscard]] Expression operator~() const;
  /// Any number of repeats.
  [[nodiscard]] Expression star() const;
  /// From `min` to `max` repeats; with `std::nullopt`, `min` or more.
  [[nodiscard]] Expression repeat(std::size_t min, std::optional<std::size_t> max) const;

  /// Whether it matches the empty string.
  [[nodiscard]] bool nullable() const;
  /// What may follow the character, or the text, in a match; simplified. Throws `unsupported`
  /// for a lookbehind of more than one character.
  [[nodiscard]] Expression derivative(char32_t character) const;
  [[nodiscard]] Expression derivative(std::string_view text) const;
  /// Matches the same strings, read backward. Throws `unsupported` for an atomic group or `\G`.
  [[nodiscard]] Expression reversed() const;
  /// The same language as `δ(r) | r⁻`, in which no star has a nullable body. The inside of an
  /// atomic group stays as it is, since the order of its paths matters.
  [[nodiscard]] Expression standard_form() const;

  /// Whether its characters are code points rather than bytes.
  bool unicode() const;
  /// A pattern that parses back, in `syntax` and with the same `unicode`, to the same language.
  /// Line anchors that were parsed with `crlf` need that option again. Throws `unsupported` if the
  /// syntax cannot say it. Boolean can say all but `Boundary::word`, and `crlf` line anchors that
  /// were reversed or joined with plain ones.
  [[nodiscard]] std::string to_string(Syntax syntax = Syntax::boolean) const;
  /// A leftmost-longest Regex for it. Of `options`, only the table limits apply.
  [[nodiscard]] Regex compile(const Options& options = {}) const;

 private:
  friend struct detail::Access;
  explicit Expression(std::shared_ptr<const syntax::Tree> tree);

  std::shared_ptr<const syntax::Tree> tree_;
};

}  // namespace brzo
