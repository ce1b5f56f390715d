// Choosing the kind of prefilter, by what the model of text says that each would cost.
#include "plan/prefilter.hpp"

#include <algorithm>

namespace brzo::plan {
namespace {

// Past this, lanes are faster than a prefilter. The model is rough, and a search pauses a
// prefilter that proves slow, so it leans towards trying.
constexpr double most_steps = 1.2;
// The same in cycles, by rival.
constexpr std::array<double, 4> most_cycles{5, 5, 1e6, 1};
// No filter of pairs costs less, in cycles for each byte.
constexpr double pair_cost = 0.7;

}  // namespace

Prefilter::Prefilter(const RequiredLiterals& required, bool longest, const scan::Kernels& kernels,
                     Rival rival) {
  scan::Sequences sequences = required.sequences;
  std::vector<scan::Sequence>& list = sequences.list;
  cost_ = required.cost;
  // A pattern for another script may well be run on ASCII, to find the few places where it is not.
  const bool suits_ascii = required.cost_among_ascii < std::min(most_steps, required.cost / 2);
  if (list.empty() || (required.cost > most_steps && !required.exact && !suits_ascii)) {
    description_ = "none: no bytes that every match holds are rare enough";
    return;
  }
  if (required.exact && longest) {
    std::ranges::stable_sort(list, std::ranges::greater(), &scan::Sequence::length);
  }
  double cost = required.exact || suits_ascii ? 1e9 : most_cycles[static_cast<std::size_t>(rival)];
  std::string how;
  // Keeps a filter in place of the others if it is cheaper.
  const auto consider = [&](auto& place, auto filter, double own_cost, std::string own_how) {
    if (own_cost >= cost) return;
    buckets_.reset();
    grams_.reset();
    place.emplace(std::move(filter));
    cost = own_cost;
    how = std::move(own_how);
  };
  if (list.size() <= scan::BucketFilter::most_sequences) {
    scan::BucketFilter filter(sequences, kernels);
    const double own = filter.cost();
    std::string name = filter.describe();
    consider(buckets_, std::move(filter), own, std::move(name));
  }
  if (list.size() > scan::bucket_count && cost > 0.3) {
    if (std::optional<scan::GramFilter> filter = scan::GramFilter::make(sequences)) {
      const double own = filter->cost();
      std::string name = filter->describe();
      consider(grams_, std::move(*filter), own, std::move(name));
    }
  }
  // With more than a few hundred sequences, pairs seldom beat hashing, and are slow to try.
  const std::size_t most_paired = grams_ && cost < 1.5 ? 200 : scan::PairFilter::most_sequences;
  // A few long sequences of classes suit pairs too. But their table would outweigh a whole regex.
  const bool is_worth_trying =
      list.size() > scan::bucket_count || (rival != Rival::lanes && !required.exact && cost >= 1);
  if (is_worth_trying && list.size() <= most_paired && cost > pair_cost) {
    scan::PairFilter filter(sequences, kernels);
    const double own = filter.cost();
    std::string name = filter.describe();
    consider(pairs_, std::move(filter), own, std::move(name));
  }

  description_ = std::to_string(list.size()) + (list.size() == 1 ? " sequence" : " sequences");
  on_ = !how.empty();
  if (!on_) {
    description_ = "none: " + description_ + ", too short and common to test together";
    return;
  }
  exact_ = required.exact;
  overhang_ = required.overhang;
  last_bytes_ = required.last_bytes;
  for (std::size_t at = 0; exact_ && at < list.size(); ++at) {
    literals_[at] = {list[at].length, list[at].pattern};
  }
  before_ = required.before;
  lead_ = required.lead;
  least_before_ = required.least_before;
  tells_start_ = least_before_ == before_.most();
  description_ += exact_            ? ", the whole match"
                  : before_.empty() ? " at a match's start"
                                    : " inside a match";
  description_ += ", found by " + how;
}

}  // namespace brzo::plan
