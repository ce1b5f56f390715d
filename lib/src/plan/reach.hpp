// How far before its required literal a match can start.
#pragma once

#include <string_view>
#include <vector>

#include "plan/extents.hpp"
#include "tuning/constants.hpp"
#include "tuning/reads.hpp"

namespace brzo::plan {

// What lies before a required literal is either one short string, or some strings in a row. Keeping
// those apart matters: in `\s+.{0,9}x` no reach is both as long as the first and as wide as the
// second.
class Reach {
 public:
  // This, and then a string of the extent. It must not have been united.
  void append(const Extent& more) {
    constexpr std::size_t most_stages = 6;
    if (more.most == 0) return;
    const bool is_alike = !stages_.empty() && is_short(stages_.back()) && is_short(more);
    if (!is_alike && stages_.size() < most_stages) stages_.emplace_back();
    stages_.back().append(more);
  }

  void unite(const Reach& other) {
    near_.unite(other.near_);
    if (other.stages_.empty()) return;
    const Extent theirs = other.total();
    if (is_short(theirs)) return near_.unite(theirs);
    if (stages_.empty()) {
      stages_ = other.stages_;
    } else {
      stages_.assign(1, total());
      stages_[0].unite(theirs);
    }
  }

  bool empty() const { return stages_.empty() && near_.most == 0; }

  // It must not have been united.
  std::size_t least() const { return total().least; }
  std::size_t most() const { return std::max(total().most, near_.most); }
  friend bool operator==(const Reach&, const Reach&) = default;

  // A guess at how far `back` goes.
  double likely() const {
    double sum = 0;
    for (const Extent& stage : stages_) {
      sum += std::min(static_cast<double>(stage.most), 1 / (1.005 - stage.bytes.chance()));
    }
    return sum;
  }

  // Whether it may well pass all the text that a stream holds.
  bool is_wide() const {
    return most() > tuning::most_history && std::ranges::any_of(stages_, [](const Extent& stage) {
             return !is_short(stage) && stage.bytes.chance_among_ascii() > 0.85;
           });
  }

  // The earliest place, not before `from`, that it can reach from `at` or from any later place.
  std::size_t back(std::string_view text, std::size_t from, std::size_t at) const {
    const auto over = [&](const Extent& extent, std::size_t place) {
      const std::size_t floor = place - std::min(place - from, extent.most);
      if (extent.bytes.is_all()) return floor;
      for (; place > floor; --place) {
        tuning::count_reads(1);
        if (!extent.bytes.contains(static_cast<std::uint8_t>(text[place - 1]))) break;
      }
      return place;
    };
    std::size_t far = at;
    for (std::size_t stage = stages_.size(); stage-- > 0;) far = over(stages_[stage], far);
    return std::min(far, over(near_, at));
  }

 private:
  static bool is_short(const Extent& extent) { return extent.most <= 64; }

  Extent total() const {
    Extent sum;
    for (const Extent& stage : stages_) sum.append(stage);
    return sum;
  }

  Extent near_;
  std::vector<Extent> stages_;
};

}  // namespace brzo::plan
