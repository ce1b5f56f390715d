// A pattern as a program over position masks: bit k of a mask is about the k-th place in the text.
//
// For `ab` read backward in `abb`, every place starts with a marker: 1111. Passing `b` leaves those
// before a `b`, 0110, and passing `a` then leaves 1000. So a match starts at 0.
//
// A marker is a set bit. Markers begin at the seeds, and each item moves them on through one part
// of the pattern, for all places at once: for a class C, row = (from & C) << 1. Read backward from
// every place, the last row marks where matches start. Read forward from one start, it marks where
// they can end. No count multiplies anything, so there is no table to explode. The operations are
// those of Parabix (Cameron and others, 2014).
//
// A bit for each position in the pattern would also find the starts. But that takes a step for each
// character, and does not say which path wins. Masks cannot stand for a loop whose body may be
// empty, for `&` or `~` that may start at several places in a match, or for over 6,000 items.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "scan/kernels.hpp"
#include "table/kind.hpp"

namespace brzo::scan::masks {

enum class Direction : std::uint8_t { backward, forward };

// A longer count is several items, so that a row needs only one word of its past.
inline constexpr std::uint32_t longest_count = 63;

enum class Op : std::uint8_t {
  accept,     // The seeds. `value` is the pattern.
  tag,        // Nothing. `value` is the slot of a group's end.
  one,        // One character of the class `other`.
  exactly,    // `value` of them.
  up_to,      // From none to `value` of them.
  star,       // Any number of them.
  assertion,  // Keeps the markers that are in the row `other`.
  test,       // The same, once the row has the results of the lookaround `value` at those places.
  either,     // The union of `from` and of the item `other`, which has priority unless `lazy`.
  loop,       // The same, where `other` is a body that leads back here, up to the item `value`.
  both,       // The intersection of `from` and of the item `other`.
  without,    // The markers of `from` that the item `other` lacks.
};

struct Item {
  Op op;
  bool lazy = false;
  std::uint32_t from = 0;  // The item that its markers come from.
  std::uint32_t other = 0;
  std::uint32_t value = 0;
  std::uint32_t row = 0;
  std::uint32_t from_row = 0, other_row = 0;
  // All the markers of so many items after it, and of their rows, come through this one.
  std::uint16_t later_items = 0, later_rows = 0;
  bool negated = false;  // Of a test.
};

// The rows are the classes, the edge of the text, the seeds, the assertions, and then the items'.
struct Program {
  // An assertion holds where the next character is in the row `ahead`, and the last in any
  // `behind`.
  struct Condition {
    std::uint32_t row, ahead;
    std::vector<std::uint32_t> behind;
  };
  // A lookbehind of fixed length holds at a place if each row has the bit so many places farther.
  struct Test {
    std::uint32_t row, distance;
  };
  // The items of an intersection, and among them those of one operand.
  struct Operand {
    std::uint32_t outer_first, first, last, outer_last;
  };

  // Nothing if the patterns are too large, or masks cannot stand for them. A backward program may
  // find too many starts for & and ~. A forward one is exact, and has no tags.
  //
  // One that `reads_ahead` is backward, and has the bodies of lookaheads as items, so it tests
  // none of them. It is right only in a window that holds all that they read.
  static std::optional<Program> make(const table::Source& source, unsigned first_wide,
                                     Direction direction, bool reads_ahead = false);

  std::uint32_t edge_row() const { return static_cast<std::uint32_t>(classes.size()); }
  std::uint32_t seed_row() const { return edge_row() + 1; }
  std::size_t bytes() const {
    return items.size() * sizeof(Item) + classes.size() * sizeof(CodeSet);
  }

  Direction direction{};
  bool reads_ahead = false;
  // From the start of a match, the most bytes that it reads, and those that it never reads past.
  std::size_t most_read = 0;
  table::Exits barriers{};
  const charset::Alphabet* alphabet = nullptr;
  unsigned first_wide = 0;
  // A character's code is its byte or, from `first_wide` on, that of its class here.
  std::vector<std::uint8_t> codes;
  std::vector<CodeSet> classes;
  std::vector<Condition> conditions;
  std::vector<Operand> operands;
  std::vector<std::vector<Test>>
      lookbehinds;  // By LookId; empty where it must be tested by a walk.
  std::vector<Item> items;
  std::uint32_t last = 0;  // The item whose markers have passed a whole pattern.
  std::uint32_t first_item_row = 0;
  std::uint32_t rows = 0;
};

}  // namespace brzo::scan::masks
