// FDR: finds any of some hundreds of byte sequences, of any lengths, by their first eight bytes.
//
// If the only sequence is `cats`, the pair `at` rules out every start but the one just before it.
// The text is read two bytes at a time. A pair's entry has a byte for each of the eight starts that
// would cover the pair, and in it a bit for each bucket that the pair rules out there.
#pragma once

#include <cstdint>
#include <vector>

#include "scan/sequence.hpp"

namespace brzo::scan {

class PairFilter {
 public:
  static constexpr std::size_t most_sequences = 2000;

  explicit PairFilter(const Sequences& sequences);

  Hit find(const std::uint8_t* at, const std::uint8_t* end) const;
  // A guess at the part of all places that pass.
  double chance() const { return chance_; }

 private:
  bool confirm(const std::uint8_t* at, const std::uint8_t* end, unsigned buckets) const;

  std::vector<std::uint64_t> entries_;
  std::vector<ByteSet> sets_;
  // Sequences by first byte and bucket: with g = 8 · byte + bucket, from `firsts_[g]` to the next.
  std::vector<std::uint32_t> firsts_;
  std::vector<std::uint16_t> by_first_;
  std::vector<Sequence> list_;  // Here `pattern` is the sequence's bucket.
  double chance_ = 0;
};

}  // namespace brzo::scan
