// FDR: finds any of up to some thousands of byte sequences, of any lengths, by their first eight
// bytes.
//
// If the only sequence is `cats`, the pair `at` rules out every start but the one just before it.
// The text is read a pair at each place, or at every other if that is enough. A pair's entry has a
// byte for each of the eight starts that would cover the pair, and in it a bit for each bucket that
// the pair rules out there.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "scan/sequence.hpp"

namespace brzo::scan {

class PairFilter {
 public:
  static constexpr std::size_t most_sequences = 12'000;

  PairFilter(const Sequences& sequences, const Kernels& kernels);

  Hit find(const std::uint8_t* at, const std::uint8_t* end) const;
  // Calls `visit(offset, buckets)` in order for the places where a sequence may start, until it
  // returns false.
  template <class Visit>
  void for_each_place(const std::uint8_t* text, std::size_t size, Visit visit) const {
    PairScan scan;
    scan.top_bit = top_bit_;
    scan.read = 0;
    scan.carry = 0xFFFF'FFFF'FFFF;  // No start lies before the text.
    while (std::uint64_t left = kernel_(entries_.data() + 1, text, size, scan)) {
      for (; left != 0; left &= left - 1) {
        const auto at = static_cast<std::size_t>(std::countr_zero(left));
        if (!visit(scan.read + at - 64 - pair_lag, ~unsigned{scan.out[at]} & 0xFF)) return;
      }
    }
  }
  // A guess at the cycles that it takes for each byte of text.
  double cost() const { return cost_; }
  std::string describe() const {
    return stride_ == 1 ? "pairs of bytes" : "every other pair of bytes";
  }

 private:
  bool confirm(const std::uint8_t* at, const std::uint8_t* end, unsigned buckets) const;

  std::vector<std::uint64_t> entries_;
  std::vector<ByteSet> sets_;
  // Sequences by first byte and bucket: with g = 8 · byte + bucket, from `firsts_[g]` to the next.
  std::vector<std::uint32_t> firsts_;
  std::vector<std::uint16_t> by_first_;
  std::vector<Sequence> list_;  // Here `pattern` is the sequence's bucket.
  PairKernel kernel_;
  std::size_t stride_;
  unsigned top_bit_ = 0;  // As PairScan has it.
  double cost_;
};

}  // namespace brzo::scan
