// Passes over text in which no match can start.
//
// Every match holds a factor, after a string of known extent. If the first factor is at p, then
// whichever factor a match holds, it cannot start farther before p than such a string can reach.
// So the table is run, unanchored, from that far back, and it alone says what is leftmost.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "charset/utf8.hpp"
#include "plan/factors.hpp"
#include "scan/bucket_filter.hpp"
#include "scan/gram_filter.hpp"
#include "scan/pair_filter.hpp"

namespace brzo::plan {

class Prefilter {
 public:
  // With no usable factor the prefilter is off, and `describe` says why.
  Prefilter(const Factors& factors, bool longest, const scan::Kernels& kernels);
  explicit Prefilter(std::string why_off) : description_(std::move(why_off)) {}

  bool on() const { return on_; }
  // Whether a hit is a match.
  bool exact() const { return exact_; }
  const std::string& describe() const { return description_; }

  scan::Hit find(const std::uint8_t* at, const std::uint8_t* end) const {
    if (buckets_) return buckets_->find(at, end);
    return pairs_ ? pairs_->find(at, end) : grams_->find(at, end);
  }
  struct Factor {
    std::size_t offset;  // None starts before this; the largest size_t if there is none at all.
    bool gave_up;
  };
  // Looks from `from` on, but not far past `horizon`. If `open`, more may follow the text.
  Factor next_factor(std::string_view text, std::size_t from, std::size_t horizon,
                     bool open) const {
    const std::uint8_t* const begin = charset::bytes_of(text);
    const std::size_t end =
        horizon < text.size() ? std::min(text.size(), std::max(from, horizon) + scan::max_sequence)
                              : text.size();
    const scan::Hit hit = find(begin + from - std::min(from, lead_), begin + end);
    Factor factor{hit.at == nullptr
                      ? ~std::size_t{0}
                      : std::min(static_cast<std::size_t>(hit.at - begin) + lead_, text.size()),
                  hit.at != nullptr && hit.buckets == 0};
    // A factor may have begun, and end past what was looked at.
    if (open || overhangs_ || end < text.size())
      factor.offset = std::min(factor.offset, end - std::min(end - from, scan::max_sequence));
    return factor;
  }
  // The earliest start, not before `from`, of a match whose factor is at `factor` or later.
  std::size_t reach_back(std::string_view text, std::size_t from, std::size_t factor) const {
    return before_.empty() ? factor : before_.back(text, from, factor);
  }
  // The bytes from a match's start to its factor, if they are always as many.
  std::optional<std::size_t> fixed_before() const {
    return least_before_ == before_.most() ? std::optional(least_before_) : std::nullopt;
  }
  // As Factors has it.
  double cost() const { return cost_; }

  // These are for an exact prefilter. Of the buckets that lie at one place, the lowest wins.
  struct Literal {
    std::uint32_t length, pattern;
  };
  const scan::BucketFilter& buckets() const { return *buckets_; }
  Literal winner(unsigned buckets) const {
    return literals_[static_cast<std::size_t>(std::countr_zero(buckets | 0x80))];
  }

 private:
  std::optional<scan::BucketFilter> buckets_;
  std::optional<scan::GramFilter> grams_;
  std::optional<scan::PairFilter> pairs_;
  Reach before_;
  std::size_t least_before_ = 0, lead_ = 0;
  bool on_ = false;
  bool overhangs_ = false;  // As Factors has it.
  bool exact_ = false;
  double cost_ = 1e9;
  std::array<Literal, scan::bucket_count> literals_{};
  std::string description_;
};

}  // namespace brzo::plan
