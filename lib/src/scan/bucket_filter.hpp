// Finds a few byte sequences, by testing up to five of their rarest bytes at every place at once.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scan/kernels.hpp"
#include "scan/probes.hpp"
#include "scan/sequence.hpp"

namespace brzo::scan {

class BucketFilter {
 public:
  static constexpr std::size_t most_sequences = 64;

  // No sequence is empty. Up to eight have a bucket each, in order, and are found exactly; more
  // share buckets, and a hit may be a blend of them.
  BucketFilter(const Sequences& sequences, const Kernels& kernels);
  BucketFilter(BucketFilter&&) = default;

  Hit find(const std::uint8_t* at, const std::uint8_t* end) const {
    return find_(buckets_, at, end);
  }

  // A guess at the cycles that it takes for each byte of text.
  double cost() const { return plan_.cost; }
  std::string describe() const;

 private:
  void fill_allowed(const Sequences& sequences);

  Buckets buckets_{};
  std::vector<std::uint8_t> allowed_;
  ProbePlan plan_;
  FindBuckets find_ = nullptr;
};

}  // namespace brzo::scan
