// Teddy: finds a few byte sequences, by testing up to five of their bytes at every place at once.
//
// `cat` and `dog` get a *bucket* each, which is a bit. For the first byte, one shuffle looks up
// each place's low nibble and another its high one, which leaves bit 0 at every `c` and bit 1 at
// every `d`. The same is done two bytes on, for `t` and `g`. Only a place that keeps a bit is
// compared.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scan/kernels.hpp"
#include "scan/probes.hpp"
#include "scan/sequence.hpp"
#include "tuning/reads.hpp"

namespace brzo::scan {

class BucketFilter {
 public:
  static constexpr std::size_t most_sequences = 64;

  // No sequence is empty. Up to eight have a bucket each, in order, and are found exactly; more
  // share buckets, and a hit may be a blend of them.
  BucketFilter(const Sequences& sequences, const Kernels& kernels);
  BucketFilter(BucketFilter&&) = default;

  // If too many false places pass the quick probes, it goes on with the thorough ones.
  Hit find(const std::uint8_t* at, const std::uint8_t* end) const {
    Hit hit = quick_.find(buckets_, at, end);
    if (hit.at != nullptr && hit.buckets == 0) hit = thorough_.find(buckets_, hit.at, end);
    tuning::count_reads((hit.at != nullptr ? hit.at + 1 : end) - at);
    return hit;
  }

  // False only if no sequence lies in [at, end).
  bool may_find(const std::uint8_t* at, const std::uint8_t* end) const {
    const auto size = static_cast<std::size_t>(end - at);
    if (buckets_.reach > buckets_.shortest) return quick_.find(buckets_, at, end).at != nullptr;
    return size >= buckets_.reach && quick_.any(buckets_, at, size + 1 - buckets_.reach);
  }

  // As BucketKernels::list. A longest sequence must fit at each of the places.
  std::size_t list(const std::uint8_t* text, std::size_t size, bool thorough,
                   std::uint16_t* places) const {
    tuning::count_reads(size);
    return (thorough ? thorough_ : quick_).list(buckets_, text, size, places);
  }
  // Those whose sequences lie at a place where a longest one fits.
  unsigned buckets_at(const std::uint8_t* place) const {
    if (buckets_.allowed == nullptr) return has_string_at(buckets_, place) ? 1 : 0;
    unsigned alive = buckets_.ended[buckets_.longest];
    for (std::size_t at = 0; at < buckets_.longest; ++at)
      alive &= buckets_.allowed[256 * at + place[at]];
    return alive;
  }
  const Buckets& buckets() const { return buckets_; }

  // A guess at the cycles that it takes for each byte of text.
  double cost() const { return plan_.cost; }
  std::string describe() const;

 private:
  void split_first_probe(const Sequences& sequences);
  bool fill_string(const Sequences& sequences);
  void fill_allowed(const Sequences& sequences);

  Buckets buckets_{};
  std::vector<std::uint8_t> allowed_;
  ProbePlan plan_;
  BucketKernels quick_{}, thorough_{};
};

}  // namespace brzo::scan
