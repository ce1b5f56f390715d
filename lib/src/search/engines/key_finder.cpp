// Choosing a prefilter for a list of strings.
#include "search/engines/key_finder.hpp"

namespace brzo::search {
namespace {

plan::Prefilter prefilter_for(std::span<const std::string_view> keys, bool folds,
                              const plan::Analysis& analysis) {
  const bool has_short_keys =
      std::ranges::any_of(keys, [](std::string_view key) { return key.size() < 7; });
  if (!analysis.tuning().prefilters ||
      keys.size() > (has_short_keys ? scan::PairFilter::most_sequences : 50'000)) {
    return plan::Prefilter("none");
  }
  plan::RequiredLiterals required;
  required.sequences = scan::sequences_of(keys, folds);
  required.cost = 0;
  return {required, false, analysis.kernels(), plan::Prefilter::Rival::dictionary};
}

}  // namespace

KeyFinder::KeyFinder(std::span<const std::string_view> keys, bool folds,
                     const plan::Analysis& analysis)
    : dictionary_(keys, folds),
      prefilter_(prefilter_for(keys, folds, analysis)),
      shrink_(analysis.tuning().shrink) {}

std::string KeyFinder::describe() const {
  return "prefilter: " + prefilter_.describe() +
         "\ndictionary: " + std::to_string(dictionary_.bytes()) + " bytes\n";
}

}  // namespace brzo::search
