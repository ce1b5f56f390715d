// Finds any of many byte sequences, by hashing a few bytes at every so many places.
//
// If all sequences have `gram + stride - 1` bytes, then each occurrence covers one sampled gram.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scan/sequence.hpp"

namespace brzo::scan {

class GramFilter {
 public:
  // Nothing if the sequences are too short or too loose for it to pay.
  static std::optional<GramFilter> make(const Sequences& sequences);

  // Near the end of the text it gives a hit without looking.
  Hit find(const std::uint8_t* at, const std::uint8_t* end) const;
  // A guess at the cycles that it takes for each byte of text.
  double cost() const { return cost_; }
  std::string describe() const;

 private:
  static constexpr unsigned slot_bits = 17;

  // Some bytes at an offset, with bits that vary among the members of a set forced to one.
  struct Window {
    std::size_t offset = 0, length = 0;
    std::uint64_t ignored = 0;
  };

  static std::size_t slot(std::uint64_t bytes) {
    return static_cast<std::size_t>(bytes * 0x9E3779B97F4A7C15 >> (64 - slot_bits));
  }
  bool enter(const Sequences& sequences, const Sequence& sequence, Window window,
             std::vector<std::uint8_t>& table, unsigned bit) const;

  double cost_ = 0;
  std::size_t stride_ = 0;
  Window gram_, head_, tail_;
  std::vector<std::uint8_t> grams_;  // By slot, a bit for each offset at which a sequence has it.
  std::vector<std::uint8_t> ends_;   // By slot, whether a head (bit 0) or a tail (bit 1) has it.
};

}  // namespace brzo::scan
