// What derivatives are taken by: the classes of some trees, and how assertions see each class.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "charset/alphabet.hpp"
#include "syntax/tree.hpp"

namespace brzo::derive {

using charset::ClassId;
using charset::SetId;

// What lies on one side of a position. Sides that no assertion in use tells apart are `other`.
enum class Side : std::uint8_t { other, edge, newline, carriage_return, ascii_word, wide_word };
inline constexpr std::size_t side_count = 6;

constexpr std::size_t index(Side side) { return static_cast<std::size_t>(side); }

// The assertions that hold at a position, a bit for each.
enum class Context : std::uint16_t {};

constexpr bool holds(Context context, std::uint32_t assertion) {
  return (static_cast<unsigned>(context) >> assertion & 1) != 0;
}

class Symbols {
 public:
  // The trees are all of bytes, or all of code points.
  Symbols(std::span<const syntax::Tree> trees, bool unicode);

  const charset::Alphabet& alphabet() const { return *alphabet_; }
  // A class past the real ones, which stands for the end of the text.
  ClassId end() const { return static_cast<ClassId>(alphabet_->size()); }
  // The id of a tree's set number `set`, which is not empty.
  SetId set(std::size_t tree, std::size_t set) const { return sets_[first_set_[tree] + set]; }
  // The set of every character, if the trees have a complement.
  std::optional<SetId> everything() const { return everything_; }

  // Whether the trees have any assertion.
  bool looks() const { return sides_.back() == Side::edge; }
  bool has_boolean() const { return has_boolean_; }
  Side side(ClassId id) const { return sides_[index(id)]; }
  Context context(Side before, Side after) const {
    return contexts_[static_cast<std::size_t>(before)][static_cast<std::size_t>(after)];
  }

 private:
  std::optional<charset::Alphabet> alphabet_;
  std::vector<std::size_t> first_set_;
  std::vector<SetId> sets_;
  std::optional<SetId> everything_;
  bool has_boolean_ = false;
  std::vector<Side> sides_;
  std::array<std::array<Context, side_count>, side_count> contexts_{};
};

}  // namespace brzo::derive
