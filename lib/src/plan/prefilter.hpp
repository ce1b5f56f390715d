// Passes over text in which no match can start.
//
// Every match of `[0-9]+px` holds a digit and `px`, after a run of digits. In `3em 12px` that
// literal is first found at 5, and the digits before it reach back to 4. So no match starts before
// 4, which is the *candidate*. An engine takes over from there, and it alone says what is leftmost.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "charset/utf8.hpp"
#include "plan/required_literals.hpp"
#include "scan/bucket_filter.hpp"
#include "scan/gram_filter.hpp"
#include "scan/hit_list.hpp"
#include "scan/pair_filter.hpp"

namespace brzo::plan {

class Prefilter {
 public:
  // What it is in place of, which says how much it may cost.
  enum class Rival : std::uint8_t { lanes, lanes_of_rule, dictionary, shared_table };

  // With no usable required literal the prefilter is off, and `describe` says why.
  Prefilter(const RequiredLiterals& required, bool longest, const scan::Kernels& kernels,
            Rival rival = Rival::lanes);
  explicit Prefilter(std::string why_off) : description_(std::move(why_off)) {}

  bool on() const { return on_; }
  bool has_buckets() const { return buckets_.has_value(); }
  // Null unless it is of this kind.
  const scan::PairFilter* pairs() const { return pairs_ ? &*pairs_ : nullptr; }
  // Whether a hit is a match.
  bool exact() const { return exact_; }
  const std::string& describe() const { return description_; }

  // A caller that asks for many hits may bring a `list`.
  scan::Hit find(const std::uint8_t* at, const std::uint8_t* end,
                 scan::HitList* list = nullptr) const {
    if (buckets_) return list != nullptr ? list->find(*buckets_, at, end) : buckets_->find(at, end);
    const scan::Hit hit = pairs_ ? pairs_->find(at, end) : grams_->find(at, end);
    tuning::count_reads((hit.at != nullptr ? hit.at + 1 : end) - at);
    return hit;
  }

  struct Hit {
    std::size_t offset;  // No literal starts before this; the largest size_t if none does at all.
    unsigned buckets;    // As scan::Hit has them. Zero only if the prefilter has given up.
  };

  // The first literal of a match that starts at `from` or later. It looks only a little past what
  // one that starts at `last_start` needs. If `open`, more may follow the text.
  Hit next_literal(std::string_view text, std::size_t from, std::size_t last_start, bool open,
                   scan::HitList* list = nullptr) const {
    const std::uint8_t* const begin = charset::bytes_of(text);
    const std::size_t end =
        last_start < text.size()
            ? std::min(text.size(), std::max(from, last_start) + least_before_ + scan::max_sequence)
            : text.size();
    from = std::min(from + least_before_, end);
    const std::uint8_t* const at = begin + from - std::min(from, lead_);
    const scan::Hit found = find(at, begin + end, list);
    Hit hit{~std::size_t{0}, 1};
    if (found.at != nullptr)
      hit = {std::min(static_cast<std::size_t>(found.at - begin) + lead_, text.size()),
             found.buckets};
    // A literal may have begun, and end past what was looked at.
    const bool is_cut = open || end < text.size();
    if (is_cut || overhangs(text))
      hit.offset =
          std::min(hit.offset, end - std::min(end - from, is_cut ? scan::max_sequence : overhang_));
    return hit;
  }

  // False only if no match starts at `from` or later. It is quicker than `next_literal`, but only
  // for one that `has_buckets`.
  [[gnu::always_inline]] bool may_match(std::string_view text, std::size_t from) const {
    const std::uint8_t* const at = charset::bytes_of(text) + from - std::min(from, lead_);
    const std::uint8_t* const end = charset::bytes_of(text) + text.size();
    tuning::count_reads(end - at);
    return overhangs(text) || buckets_->may_find(at, end);
  }

  // The earliest start, not before `from`, of a match whose required literal is at `literal` or
  // later.
  std::size_t reach_back(std::string_view text, std::size_t from, std::size_t literal) const {
    return tells_start_ ? literal - std::min(literal - from, least_before_)
                        : before_.back(text, from, literal);
  }
  // The fewest bytes from a match's start to its literal, and whether they are always as many.
  std::size_t least_before() const { return least_before_; }
  std::size_t lead() const { return lead_; }
  bool tells_start() const { return tells_start_; }

  // As RequiredLiterals has it.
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
  bool overhangs(std::string_view text) const {
    return overhang_ > 0 &&
           (text.empty() || last_bytes_.contains(charset::bytes_of(text)[text.size() - 1]));
  }

  std::optional<scan::BucketFilter> buckets_;
  std::optional<scan::GramFilter> grams_;
  std::optional<scan::PairFilter> pairs_;
  Reach before_;
  std::size_t least_before_ = 0, lead_ = 0;
  bool on_ = false;
  std::size_t overhang_ = 0;  // These two are as RequiredLiterals has them.
  scan::ByteSet last_bytes_;
  bool exact_ = false, tells_start_ = true;
  double cost_ = 1e9;
  std::array<Literal, scan::bucket_count> literals_{};
  std::string description_;
};

}  // namespace brzo::plan
