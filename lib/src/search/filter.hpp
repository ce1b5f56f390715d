// Passes over text in which no match can start.
//
// Every match holds a factor, after a string of known extent. If the first factor is at p, then
// whichever factor a match holds, it cannot start farther before p than such a string can reach.
// So the table is run, unanchored, from that far back, and it alone says what is leftmost.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scan/bucket_filter.hpp"
#include "scan/gram_filter.hpp"
#include "scan/pair_filter.hpp"
#include "search/factors.hpp"

namespace brzo::search {

class Filter {
 public:
  // With no usable factor the filter is off, and `describe` says why.
  Filter(const Factors& factors, bool longest, const scan::Kernels& kernels);
  explicit Filter(std::string why_off) : description_(std::move(why_off)) {}

  bool on() const { return on_; }
  // Whether a hit is a match.
  bool exact() const { return exact_; }
  // Whether the end of the text may cut a factor short, and the match still be whole.
  bool overhangs() const { return overhangs_; }
  const std::string& describe() const { return description_; }

  scan::Hit find(const std::uint8_t* at, const std::uint8_t* end) const {
    if (buckets_) return buckets_->find(at, end);
    return pairs_ ? pairs_->find(at, end) : grams_->find(at, end);
  }
  // The earliest start, not before `from`, of a match whose factor is at `factor` or later.
  std::size_t reach_back(std::string_view text, std::size_t from, std::size_t factor) const {
    return before_.empty() ? factor : before_.back(text, from, factor);
  }
  // The match that wins among those of a hit.
  const scan::Sequence& winner(const scan::Hit& hit) const {
    return literals_[static_cast<std::size_t>(std::countr_zero(hit.buckets))];
  }

 private:
  std::optional<scan::BucketFilter> buckets_;
  std::optional<scan::GramFilter> grams_;
  std::optional<scan::PairFilter> pairs_;
  Reach before_;
  bool on_ = false;
  bool overhangs_ = false;
  bool exact_ = false;
  std::vector<scan::Sequence> literals_;  // By bucket, if exact.
  std::string description_;
};

}  // namespace brzo::search
