// The characters, split into the fewest classes that some given sets can tell apart.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "charset/char_set.hpp"

namespace brzo::charset {

enum class ClassId : std::uint16_t {};
// A union of classes. The first ids are the classes themselves, one each.
enum class SetId : std::uint32_t {};

constexpr std::size_t index(ClassId id) { return static_cast<std::size_t>(id); }
constexpr SetId only(ClassId id) { return static_cast<SetId>(id); }

// With `unicode`, an invalid byte has a class too: that of the characters that are in no set.
class Alphabet {
 public:
  // No set is empty. Throws `too_large` past the limit on classes.
  Alphabet(std::span<const CharSet* const> sets, bool unicode);

  bool unicode() const { return unicode_; }
  // The number of classes. They are in the order of their lowest members.
  std::size_t size() const { return size_; }
  // Whether all that is not ASCII, valid or not, is one class.
  bool ascii_only() const { return starts_.back() <= 0x80; }

  ClassId class_of(char32_t character) const {
    if (character >= 64 * blocks_.size()) return search(character);
    return cells_[blocks_[character >> 6] + (character & 63)];
  }

  // The id of the constructor's set number `number`.
  SetId set(std::size_t number) const { return set_ids_[number]; }
  bool contains(SetId set, ClassId id) const {
    if (static_cast<std::size_t>(set) < size()) return set == only(id);
    return (bits(set)[index(id) / 64] >> index(id) % 64 & 1) != 0;
  }
  template <class Visit>
  void for_each_class(SetId set, Visit visit) const {
    if (static_cast<std::size_t>(set) < size()) return visit(static_cast<ClassId>(set));
    for (std::size_t word = 0; word < words_; ++word) {
      for (std::uint64_t left = bits(set)[word]; left != 0; left &= left - 1) {
        visit(static_cast<ClassId>(64 * word + static_cast<std::size_t>(std::countr_zero(left))));
      }
    }
  }
  // The characters of each class.
  std::vector<CharSet> members() const;
  // The classes that hold any of some characters; one may come more than once.
  std::vector<ClassId> classes_in(const CharSet& set) const;
  // A hash of Unicode's version and of which character is in which class, the same on every
  // platform.
  std::uint64_t fingerprint() const;

 private:
  void cut(std::span<const CharSet* const> sets);
  void classify(std::span<const CharSet* const> sets);
  void name_sets(std::span<const CharSet* const> sets);
  void index_blocks();
  template <class Visit>
  void for_each_piece(const CharSet& set, Visit visit) const;
  ClassId search(char32_t character) const noexcept;
  const std::uint64_t* bits(SetId set) const {
    return &bits_[(static_cast<std::size_t>(set) - size()) * words_];
  }

  bool unicode_;
  std::vector<char32_t> starts_;  // Of the pieces: ranges that no set cuts.
  std::vector<ClassId> classes_;  // Of each piece.
  std::size_t size_ = 0;
  std::vector<SetId> set_ids_;
  std::size_t words_ = 0;  // In the bits of one set.
  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> blocks_;  // Where each run of 64 characters lies in `cells_`.
  std::vector<ClassId> cells_;
};

}  // namespace brzo::charset
