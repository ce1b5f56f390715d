// Finds any of many byte sequences, by hashing a few bytes at every so many places.
//
// Wherever `example` lies, one of `exam`, `xamp`, `ampl` and `mple` lies at a multiple of four. So
// these *grams* are entered in a table of bits, and the text is looked up at every fourth place.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scan/sequence.hpp"

namespace brzo::scan {

class GramFilter {
 public:
  // Nothing if the sequences are too short or too loose for it.
  static std::optional<GramFilter> make(const Sequences& sequences);

  // Near the end of the text it gives a hit without looking.
  Hit find(const std::uint8_t* at, const std::uint8_t* end) const;
  // A guess at the cycles that it takes for each byte of text.
  double cost() const { return cost_; }
  std::string describe() const;

 private:
  // Some bytes at an offset in a sequence. The bits that do not count are `ignored`.
  struct Window {
    std::size_t offset = 0, length = 0;
    std::uint64_t ignored = 0;
    std::uint64_t multiplier = 0;  // Each kind of window hashes in its own way.
  };

  bool enter(const Sequences& sequences, const Sequence& sequence, const Window& window);

  double cost_ = 0;
  std::size_t stride_ = 0;
  Window gram_, head_, tail_;
  std::vector<std::uint64_t> seen_;  // A bit for each hash.
};

}  // namespace brzo::scan
