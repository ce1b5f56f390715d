// Choosing how to test a few sequences by vector: which bytes, by which test, in which buckets.
#pragma once

#include <cstdint>
#include <vector>

#include "scan/kernels.hpp"
#include "scan/sequence.hpp"

namespace brzo::scan {

inline constexpr std::size_t bucket_count = 8;

struct ProbePlan {
  Test test = Test::nibbles;
  // The most telling first. The test probes `count` of them, and a thorough one all.
  std::vector<std::uint8_t> offsets;
  std::size_t count = 0;
  std::vector<unsigned> bucket_of;  // By sequence. Up to eight have one each, in order.
  double cost = 1e9;                // A guess at the cycles for each byte of text.
};

// The probes lie in the first `reach` bytes.
ProbePlan plan_probes(const Sequences& sequences, std::size_t reach);

// The bits to ignore so that the set's members all read alike, and what they then read as.
std::pair<std::uint8_t, std::uint8_t> common_value(const ByteSet& set);

}  // namespace brzo::scan
