// The hits of a prefilter, one at a time, for a search that asks for many.
//
// In source code, `\.(?!\d)` has a candidate every hundred bytes. Looking for each by itself costs
// a call and a mispredicted branch. So while hits are close together, those of a whole block are
// listed at once, and then handed out.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "scan/bucket_filter.hpp"
#include "tuning/constants.hpp"

namespace brzo::scan {

// It serves one text.
class HitList {
 public:
  // `shrink` is as plan::Tuning has it.
  explicit HitList(unsigned shrink) : block_(std::max<std::size_t>(64, most_block >> shrink)) {}

  // As BucketFilter::find. Neither `at` nor `end` may move back while the filter stays the same.
  Hit find(const BucketFilter& filter, const std::uint8_t* at, const std::uint8_t* end) {
    if (std::exchange(filter_, &filter) != &filter) {
      next_ = count_ = 0;
      listed_end_ = at;
    }
    while (true) {
      for (; next_ < count_; ++next_) {
        const std::uint8_t* const place = listed_end_ - block_ + places_[next_];
        if (place < at) continue;
        if (const unsigned buckets = filter.buckets_at(place)) return {place, buckets};
        // False places count against listing, since the filter itself can change its probes.
        usual_gap_ += tuning::dense_gap / 16;
      }
      at = std::max(at, listed_end_);
      if (usual_gap_ >= tuning::dense_gap ||
          static_cast<std::size_t>(end - at) < block_ + filter.buckets().longest)
        break;
      next_ = 0;
      count_ = filter.list(at, block_, false, places_.data());
      listed_end_ = at + block_;
      usual_gap_ = count_ > 1 ? usual_gap_ / 2 : usual_gap_ + tuning::dense_gap / 2;
    }
    const Hit hit = filter.find(at, end);
    if (hit.buckets != 0) usual_gap_ = (3 * usual_gap_ + static_cast<std::size_t>(hit.at - at)) / 4;
    return hit;
  }

 private:
  static constexpr std::size_t most_block = 1024;

  const BucketFilter* filter_ = nullptr;
  const std::uint8_t* listed_end_ = nullptr;
  std::size_t block_, next_ = 0, count_ = 0;
  std::size_t usual_gap_ = 4 * tuning::dense_gap;  // In bytes between hits.
  std::array<std::uint16_t, most_block + 4> places_;
};

}  // namespace brzo::scan
