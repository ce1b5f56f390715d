// Finds a few byte sequences, by testing up to four of their rarest bytes at every place at once.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scan/kernels.hpp"
#include "scan/sequence.hpp"

namespace brzo::scan {

class BucketFilter {
 public:
  static constexpr std::size_t most_sequences = 128;

  // No sequence is empty. Up to eight have a bucket each, in order, and are found exactly; more
  // share buckets, and a hit may be a blend of them.
  BucketFilter(const Sequences& sequences, const Kernels& kernels);
  BucketFilter(BucketFilter&&) = default;

  Hit find(const std::uint8_t* at, const std::uint8_t* end) const {
    return find_(buckets_, at, end);
  }

  // A guess at the part of all places that pass the probes.
  double chance() const { return chance_; }
  std::string describe() const;

 private:
  void choose_offsets(const Sequences& sequences);
  std::vector<unsigned> share_buckets(const Sequences& sequences) const;

  Buckets buckets_{};
  std::vector<std::uint8_t> allowed_;
  std::size_t probe_count_ = 0;
  bool by_values_ = false;
  double chance_ = 1;
  FindBuckets find_ = nullptr;
};

}  // namespace brzo::scan
