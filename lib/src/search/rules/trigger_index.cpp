// Gathering the triggers.
#include "search/rules/trigger_index.hpp"

namespace brzo::search::rules {

TriggerIndex::TriggerIndex(std::span<const std::vector<plan::Triggers>> lists_by_rule,
                           const plan::Analysis& analysis) {
  std::vector<std::string_view> keys;
  for (std::uint32_t rule = 0; rule < lists_by_rule.size(); ++rule) {
    const std::vector<plan::Triggers>& lists = lists_by_rule[rule];
    for (std::size_t number = 0; number < lists.size(); ++number) {
      keys.insert(keys.end(), lists[number].strings.begin(), lists[number].strings.end());
      const unsigned bits = number + 1 < lists.size() ? 1 : Triggered::all_lists >> number;
      owners_.resize(keys.size(), {rule, bits << number});
    }
  }
  if (!keys.empty()) finder_.emplace(keys, true, analysis);
}

}  // namespace brzo::search::rules
