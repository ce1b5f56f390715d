// Where a search stands with its prefilter.
//
// Both `IS06` and ` Build` are in each match of `IS06.* Build`, and the plan can only guess which
// is rarer. If the one that it chose keeps giving false candidates, the search tries the other, and
// keeps the one whose candidates were farther apart.
#pragma once

#include "plan/analysis.hpp"
#include "tuning/constants.hpp"

namespace brzo::search {

// It keeps its last hit until the frontier has passed that, so it neither looks for a literal twice
// nor reaches back from one twice.
class Cursor {
 public:
  // It is called before each search for a literal. The prefilter changes twice at most.
  void choose_prefilter(const plan::Analysis& analysis, std::size_t frontier,
                        std::size_t last_end) {
    if (prefilter == nullptr) prefilter = &analysis.prefilter();
    if (std::exchange(last_end_, last_end) != last_end) misses_ = 0;
    if (misses_ == 0) trial_from_ = frontier;
    if (++misses_ > analysis.tuning().shrunk(tuning::trial_misses))
      end_trial(analysis, frontier - trial_from_);
  }

  const plan::Prefilter* prefilter = nullptr;
  plan::Prefilter::Hit literal{0, 0};
  std::size_t start = 0;  // No match starts between the frontier and this; once it is known.
  bool has_hit = false;

 private:
  void end_trial(const plan::Analysis& analysis, std::size_t bytes) {
    misses_ = 0;
    if (prefilter != &analysis.prefilter()) {
      if (bytes < first_bytes_) prefilter = &analysis.prefilter();
    } else if (first_bytes_ == 0 && bytes < tuning::trial_text) {
      first_bytes_ = bytes + 1;
      if (analysis.spare_prefilter().on()) prefilter = &analysis.spare_prefilter();
    }
  }

  // The candidates since the match that ended at `last_end_`, and where the first was sought.
  std::size_t misses_ = 0, trial_from_ = 0, last_end_ = 0;
  // What so many misses of the first prefilter passed, once it failed.
  std::size_t first_bytes_ = 0;
};

}  // namespace brzo::search
