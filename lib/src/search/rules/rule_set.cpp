// Sorting the rules by their triggers, and compiling a rule.
#include "search/rules/rule_set.hpp"

#include "plan/branches.hpp"

namespace brzo::search::rules {
namespace {

constexpr std::size_t most_near = 512;
constexpr std::size_t most_reaches = 64;

}  // namespace

RuleSet::RuleSet(const Compiled& regex)
    : whole_(regex),
      branches_(regex.analysis().pattern_count() == 1
                    ? plan::branches_of(regex.analysis().trees()[0])
                    : std::vector<syntax::Tree>()),
      trees_(branches_.empty() ? regex.analysis().trees() : branches_),
      most_before_(size()),
      parts_(size() + 1) {
  const plan::Sharing sharing(trees_);
  for (std::uint32_t rule = 0; rule < size(); ++rule) {
    // A match tells its branch by the triggers that it holds.
    const plan::Triggers triggers =
        plan::triggers_of(trees_[rule], {.sharing = sharing, .in_match = !branches_.empty()});
    if (triggers.list.empty()) {
      (joins_well(plan::facts_of(trees_.subspan(rule, 1))) ? joined_ : untriggered_)
          .push_back(rule);
      continue;
    }
    most_before_[rule] = triggers.most_before();
    if (most_before_[rule] <= most_near) {
      near_ = std::max(near_, most_before_[rule]);
    } else {
      add_reach(triggers.before);
    }
    index_.add(rule, triggers);
  }
  if (joined_.size() == 1) untriggered_.push_back(std::exchange(joined_, {})[0]);
  index_.finish(regex.analysis());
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

void RuleSet::prepare() const {
  whole_.analysis().prefilter();
  if (!joined_.empty()) part(size()).prepare_search();
  for (std::uint32_t rule = 0; rule < size() && whole_.has_room(); ++rule) {
    if (!std::ranges::binary_search(joined_, rule)) part(rule).prepare_search();
  }
}

table::Usage RuleSet::usage() const {
  table::Usage usage{0, index_.bytes(), true};
  for (const plan::Lazy<Compiled>& each : parts_) {
    if (const Compiled* const made = each.peek()) usage += made->usage();
  }
  return usage;
}

std::string RuleSet::describe() const {
  const auto triggered = std::ranges::count_if(
      parts_, [](const plan::Lazy<Compiled>& each) { return each.peek() != nullptr; });
  return "rules: " + std::to_string(size()) + ", with " + std::to_string(index_.triggers()) +
         " triggers; " + std::to_string(untriggered_.size() + joined_.size()) + " have none, and " +
         std::to_string(triggered) + " are compiled so far\n" + index_.describe();
}

}  // namespace brzo::search::rules
