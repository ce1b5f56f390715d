// Choosing the kind of filter.
#include "search/filter.hpp"

#include <algorithm>

namespace brzo::search {
namespace {

// Past these, by the model of text, lanes are faster than a filter. The model is rough, and a
// filter that proves slow is rested, so they lean towards trying.
constexpr double highest_cost = 0.6;
constexpr double likeliest_place = 0.04;
// Buckets that pass less than this are not worth replacing by hashing.
constexpr double rare_place = 0.002;

}  // namespace

Filter::Filter(const Factors& factors, bool longest, const scan::Kernels& kernels) {
  scan::Sequences sequences = factors.sequences;
  std::vector<scan::Sequence>& list = sequences.list;
  if (list.empty()) {
    description_ = "none: no bytes are common to all matches";
    return;
  }
  if (factors.cost > (factors.exact ? 3 : 1) * highest_cost) {
    description_ = "none: what every match holds is too common";
    return;
  }
  if (factors.exact && longest) {
    std::ranges::stable_sort(list, std::ranges::greater(), &scan::Sequence::length);
  }
  if (list.size() <= scan::BucketFilter::most_sequences) buckets_.emplace(sequences, kernels);
  if (list.size() > 8 && (!buckets_ || buckets_->chance() > rare_place)) {
    grams_ = scan::GramFilter::make(sequences);
  }
  if (grams_ || (buckets_ && !factors.exact && buckets_->chance() > likeliest_place))
    buckets_.reset();
  description_ = std::to_string(list.size()) + (list.size() == 1 ? " sequence" : " sequences");
  if (!on()) {
    description_ = "none: " + description_ + ", too short and common to test together";
    return;
  }
  exact_ = factors.exact;
  if (exact_) literals_ = list;
  most_before_ = factors.before.most;
  factors.before.bytes.for_each([&](unsigned byte) { before_[byte] = true; });
  description_ += exact_              ? ", the whole match, by "
                  : most_before_ == 0 ? " at the start of a match, by "
                                      : " inside a match, by ";
  description_ += buckets_ ? buckets_->describe() : grams_->describe();
}

}  // namespace brzo::search
