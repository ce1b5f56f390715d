// Sorting the rules by their triggers, and compiling a rule.
#include "search/rules/rule_set.hpp"

#include "plan/branches.hpp"

namespace brzo::search::rules {
namespace {

constexpr std::size_t most_near = 512;
constexpr std::size_t most_reaches = 64;
// A search for a longer core might be slow on a text that nearly holds it everywhere.
constexpr std::size_t longest_core = 64;

}  // namespace

RuleSet::RuleSet(const Compiled& regex)
    : whole_(regex),
      branches_(regex.analysis().pattern_count() == 1
                    ? plan::branches_of(regex.analysis().trees()[0])
                    : std::vector<syntax::Tree>()),
      trees_(branches_.empty() ? regex.analysis().trees() : branches_),
      most_before_(size()),
      cores_(size()),
      parts_(size() + 1) {
  std::vector<std::vector<plan::Triggers>> lists(size());
  for (std::uint32_t rule = 0; rule < size(); ++rule) {
    plan::Triggers triggers = plan::triggers_of(trees_[rule]);
    if (triggers.strings.empty()) {
      const plan::Facts facts = plan::facts_of(trees_.subspan(rule, 1));
      (facts.search_growth > 50 || facts.counted > 200 ? untriggered_ : joined_).push_back(rule);
      continue;
    }
    most_before_[rule] = triggers.most_before;
    if (triggers.most_before <= most_near) {
      near_ = std::max(near_, triggers.most_before);
    } else {
      add_reach(triggers.before);
    }
    std::string core = plan::literal_core(trees_[rule]).value_or("");
    if (core.size() <= longest_core) cores_[rule] = std::move(core);
    lists[rule].push_back(std::move(triggers));
  }
  if (joined_.size() == 1) untriggered_.push_back(std::exchange(joined_, {})[0]);
  index_.emplace(lists, regex.analysis());
}

std::unique_ptr<TriggerIndex> RuleSet::make_full_index() const {
  std::vector<std::vector<plan::Triggers>> lists(size());
  for (std::size_t rule = 0; rule < size(); ++rule) {
    plan::Triggers triggers = plan::triggers_of(trees_[rule]);
    if (triggers.strings.empty()) continue;
    if (cores_[rule].empty())
      lists[rule] = plan::more_triggers_of(trees_[rule], triggers, Triggered::lists - 1);
    lists[rule].push_back(std::move(triggers));
  }
  return std::make_unique<TriggerIndex>(lists, whole_.analysis());
}

void RuleSet::add_reach(const plan::Reach& reach) {
  if (std::ranges::find(far_, reach) != far_.end()) return;
  if (far_.size() < most_reaches) return far_.push_back(reach);
  far_.back().unite(reach);
}

std::unique_ptr<Compiled> RuleSet::compile(std::size_t rule) const {
  plan::Recipe recipe = whole_.recipe_of_part();
  recipe.tuning.rules = rule < size() && branches_.empty();
  if (rule < size()) {
    recipe.trees.push_back(trees_[rule]);
  } else {
    for (const std::uint32_t each : joined_) recipe.trees.push_back(trees_[each]);
  }
  return std::make_unique<Compiled>(std::move(recipe));
}

std::size_t RuleSet::complete_before(std::string_view text, std::size_t first,
                                     std::size_t end) const {
  std::size_t complete = end - std::min(end - first, near_);
  const std::size_t literal = end - std::min(end - first, scan::max_sequence);
  for (const plan::Reach& reach : far_)
    complete = std::min(complete, reach.back(text, first, literal));
  return boundary(text, first, complete);
}

table::Usage RuleSet::usage() const {
  table::Usage usage{0, index_->bytes(), true};
  if (const TriggerIndex* const full = full_index_.peek()) usage.bytes += full->bytes();
  for (const plan::Lazy<Compiled>& each : parts_) {
    if (const Compiled* const made = each.peek()) usage += made->usage();
  }
  return usage;
}

std::string RuleSet::describe() const {
  const auto triggered = std::ranges::count_if(
      parts_, [](const plan::Lazy<Compiled>& each) { return each.peek() != nullptr; });
  return "rules: " + std::to_string(size()) + ", with " + std::to_string(index_->triggers()) +
         " triggers; " + std::to_string(untriggered_.size() + joined_.size()) + " have none, and " +
         std::to_string(triggered) + " are compiled so far\n" + index_->describe();
}

}  // namespace brzo::search::rules
