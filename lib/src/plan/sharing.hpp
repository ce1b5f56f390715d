// How many rules of a set hold a string.
//
// By its letters, `Mozilla` is rarer than `Opera`. But if sixty rules hold it and one holds
// `Opera`, it is likely to be common in their texts, and it would trigger all sixty.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "scan/sequence.hpp"
#include "syntax/tree.hpp"

namespace brzo::plan {

class Sharing {
 public:
  explicit Sharing(std::span<const syntax::Tree> trees);

  // For each offset of a sequence, the rules that hold the four bytes from there, or else the
  // three. It is a guess, and zero where those bytes are not spelled out.
  struct Counts {
    // Of the bytes in [first, end).
    unsigned within(std::size_t first, std::size_t end) const;

    std::array<std::uint16_t, scan::max_sequence> of_four{}, of_three{};
  };
  Counts counts(const scan::Sequences& sequences, const scan::Sequence& sequence) const;

 private:
  struct Slot {
    std::uint16_t count = 0, last_rule = 0;
  };
  std::size_t slot_of(std::uint32_t bytes) const { return bytes * 0x9E3779B1U >> shift_; }

  unsigned shift_;
  std::vector<Slot> slots_;  // By the hash of three or four bytes, with letters folded.
};

}  // namespace brzo::plan
