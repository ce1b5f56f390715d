// Gathering the triggers.
#include "search/rules/trigger_index.hpp"

#include <algorithm>

namespace brzo::search::rules {

void TriggerIndex::add(std::uint32_t owner, const plan::Triggers& triggers) {
  std::vector<std::uint32_t> numbers;
  for (const scan::ByteSet& set : triggers.literals.sets) {
    const auto [known, is_new] = set_numbers_.try_emplace(set, sets_.size());
    if (is_new) sets_.push_back(set);
    numbers.push_back(known->second);
  }
  const scan::Sequence* last = nullptr;
  for (const plan::Trigger& trigger : triggers.list) {
    const scan::Sequence& literal = triggers.literals.list[trigger.literal];
    if (std::exchange(last, &literal) != &literal) {
      for (const std::uint16_t set : std::span(literal.sets).first(literal.length))
        literals_.push_back(numbers[set]);
    }
    added_.emplace_back(
        trigger.key,
        Entry{owner, static_cast<std::uint32_t>(literals_.size() - literal.length), literal.length,
              static_cast<std::uint8_t>(trigger.offset), triggers.exact});
  }
}

void TriggerIndex::add_keys(std::uint32_t owner, std::span<const std::string> keys) {
  for (const std::string& key : keys) added_.emplace_back(key, Entry{owner, 0, 0, 0, false});
}

void TriggerIndex::finish(const plan::Analysis& analysis) {
  std::ranges::stable_sort(added_, {}, &std::pair<std::string, Entry>::first);
  std::vector<std::string_view> keys;
  entries_.reserve(added_.size());
  for (const auto& [key, entry] : added_) {
    if (keys.empty() || keys.back() != key) {
      keys.emplace_back(key);
      firsts_.push_back(static_cast<std::uint32_t>(entries_.size()));
    }
    entries_.push_back(entry);
  }
  firsts_.push_back(static_cast<std::uint32_t>(entries_.size()));
  if (!keys.empty()) finder_.emplace(keys, true, analysis);
  added_ = decltype(added_)();
  set_numbers_.clear();
}

std::size_t TriggerIndex::bytes() const {
  return (finder_ ? finder_->dictionary().bytes() : 0) + entries_.size() * sizeof(Entry) +
         (firsts_.size() + literals_.size()) * sizeof(std::uint32_t);
}

}  // namespace brzo::search::rules
