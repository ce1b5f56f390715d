// A read-only view of the minimal DFA of an expression or a tokenizer.
#pragma once

#include <brzo/export.h>

#include <brzo/expression.hpp>
#include <brzo/options.hpp>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>

namespace brzo {

class Tokenizer;

/// The characters from `first` to `last`, inclusive.
struct CharRange {
  char32_t first, last;

  friend bool operator==(const CharRange&, const CharRange&) = default;
};

/// The minimal DFA of the strings that an expression matches whole. One language gives one DFA.
///
/// Classes are the coarsest that the table allows, ordered by their lowest member. The dead state
/// is left out, and so is a class that leads only there. States are numbered breadth first from 0,
/// the start. A state or class that is out of range throws `std::out_of_range`.
class BRZO_API Dfa {
 public:
  /// Builds the whole table, or throws `too_large` if that takes more than `table_bytes`.
  explicit Dfa(const Expression& expression, std::size_t table_bytes = Options{}.table_bytes);
  /// The same for the strings that are a token of some rule, within the tokenizer's `table_bytes`.
  /// A rule that looks outside its token throws `unsupported`, with that rule as its `pattern()`.
  explicit Dfa(const Tokenizer& tokenizer);

  // Moving copies, so that no Dfa is ever empty.
  Dfa(const Dfa&) = default;
  Dfa& operator=(const Dfa&) = default;

  /// The minimal DFA over bytes, for the UTF-8 of the same strings; itself, if it is over bytes.
  /// It throws `too_large` past the same `table_bytes`.
  [[nodiscard]] Dfa utf8() const;

  /// Whether its characters are code points rather than bytes.
  bool unicode() const;
  std::size_t class_count() const;
  /// The members of a class, in order. Surrogates are never among them.
  std::span<const CharRange> class_ranges(std::size_t char_class) const;

  std::size_t state_count() const;
  bool accepting(std::size_t state) const;
  /// The earliest rule that a state accepts, which for an expression is 0; nothing if there is
  /// none.
  std::optional<std::size_t> rule(std::size_t state) const;
  /// Where a class leads from a state; nothing for the dead state.
  std::optional<std::size_t> next(std::size_t state, std::size_t char_class) const;
  /// The derivative that a state stands for, or nothing if it has over `max_nodes` nodes. After
  /// `utf8` it is still over code points. A state inside a character has none, nor has a
  /// tokenizer's.
  std::optional<Expression> expression(std::size_t state, std::size_t max_nodes = 1000) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace brzo
