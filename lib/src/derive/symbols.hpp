// What derivatives are taken by: the classes of some trees, and how assertions see each class.
//
// `\b[0-9]+px` has five classes: digits, `p`, `x`, other word characters, and all others. To `\b`
// the first four are alike, so they have one side. The sides before and after a position make its
// context: between ` ` and `1` the context says that `\b` holds, and between `1` and `p` it does
// not.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "charset/alphabet.hpp"
#include "derive/looks.hpp"
#include "syntax/tree.hpp"

namespace brzo::derive {

using charset::ClassId;
using charset::SetId;

enum class TermId : std::uint32_t { nothing, epsilon };

// What lies on one side of a position. Sides that no assertion in use tells apart are `other`.
// Lookarounds tell more characters apart, and those sides are numbered on from the named ones.
enum class Side : std::uint32_t { other, edge, newline, carriage_return, ascii_word, wide_word };
inline constexpr std::size_t named_sides = 6;

constexpr std::size_t index(Side side) { return static_cast<std::size_t>(side); }

// The sides that the classes have, where they stand before a position or where they stand after it.
class Sides {
 public:
  Sides() = default;
  explicit Sides(std::vector<Side> named) : of_class_(std::move(named)) {}
  // Tells apart the classes that are in different ones of some sets, too.
  void refine(const charset::Alphabet& alphabet, std::span<const SetId> sets);

  Side operator[](ClassId id) const { return of_class_[index(id)]; }
  std::size_t size() const { return std::max(named_sides, models_.size()); }
  // Once they are refined: the side that assertions see, and one of a side's classes.
  Side named(Side side) const {
    return index(side) < named_sides ? side : models_[index(side)].named;
  }
  ClassId model(Side side) const { return models_[index(side)].id; }

 private:
  struct Model {
    ClassId id;
    Side named;
  };

  std::vector<Side> of_class_;
  std::vector<Model> models_;
};

// What a derivative needs to know of its position.
struct Context {
  std::uint16_t assertions = 0;  // Those that hold, a bit for each.
  // The other fields are for lookarounds.
  bool backward = false;  // The text is read from right to left.
  Side before{}, after{};
  TermId known = TermId::epsilon;  // A chain of terms of the kind `known`.

  friend bool operator==(const Context&, const Context&) = default;
};

constexpr bool holds(const Context& context, std::uint32_t assertion) {
  return (context.assertions >> assertion & 1) != 0;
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
  // Unicode's word characters, if an assertion looks at them.
  SetId words() const { return words_; }
  // The set of every character, if the trees have a complement.
  std::optional<SetId> everything() const { return everything_; }

  // Whether the trees have any assertion or lookaround.
  bool looks() const { return side(end()) == Side::edge; }
  const Looks& lookarounds() const { return lookarounds_; }
  bool has_boolean() const { return has_boolean_; }
  // Of the character before a position, and of the one after it.
  const Sides& before() const { return before_; }
  const Sides& after() const { return lookarounds_.all().empty() ? before_ : after_; }
  Side side(ClassId id) const { return before_[id]; }
  Context context(Side before, Side after) const {
    if (lookarounds_.all().empty()) return {assertions_[index(before)][index(after)]};
    return {assertions_[index(before_.named(before))][index(after_.named(after))], false, before,
            after};
  }

 private:
  void refine_sides(std::span<const syntax::Tree> trees);

  std::optional<charset::Alphabet> alphabet_;
  std::vector<std::size_t> first_set_;
  std::vector<SetId> sets_;
  SetId words_{};
  std::optional<SetId> everything_;
  bool has_boolean_ = false;
  Looks lookarounds_;
  Sides before_, after_;
  std::array<std::array<std::uint16_t, named_sides>, named_sides> assertions_{};
};

}  // namespace brzo::derive
