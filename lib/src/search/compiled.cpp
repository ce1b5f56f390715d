// The pipeline from patterns to a plan, and the calls that are one walk.
#include "search/compiled.hpp"

#include <brzo/error.hpp>

#include "search/driver.hpp"
#include "search/engines/engines.hpp"
#include "search/rules/rule_set.hpp"
#include "search/rules/set_scan.hpp"
#include "search/stream/horizon.hpp"
#include "search/whole.hpp"

namespace brzo::search {
using plan::Engine;
using table::Kind;

Compiled::Compiled(plan::Recipe recipe) : analysis_(std::move(recipe), plan_.most_rows) {
  plan::choose(analysis_, plan_);
  const std::optional<plan::Literals> literals = std::exchange(plan_.literals, std::nullopt);
  if (plan_.main == Engine::long_literal)
    prepared_ = prepare_long_literal(analysis_, literals->bytes);
  if (plan_.main == Engine::literal_list) prepared_ = prepare_literal_list(analysis_, *literals);
  if (plan_.main == Engine::counter) prepared_ = prepare_counter(analysis_);
  if (plan_.main == Engine::rules) rules();
  first_turns_ = {first_turns_of(plan_, false), first_turns_of(plan_, true)};

  // Stored tables are taken now, even those that only a later call needs.
  if (analysis_.is_parsed() && analysis_.recipe().adopt) analysis_.tables();
  analysis_.stop_adopting();
  if (analysis_.must_finish() && !analysis_.tokens()) finish_every_table();
  const table::Tables* const tables = analysis_.tables_so_far();
  for (unsigned kind = 0; tables != nullptr && kind < table::kind_count; ++kind) {
    if (tables->was_tried(Kind(kind))) compiled_ |= 1U << kind;
  }
  if (auto all = analysis_.take_variants()) add_sequel(*std::move(all));
}

void Compiled::add_sequel(rewrite::VariantTrees all) {
  plan::Recipe recipe = recipe_of_part();
  recipe.trees = std::move(all.trees);
  recipe.variants = all.variants;
  sequel_ = std::make_unique<Compiled>(std::move(recipe));
  sequel_->original_ = this;
  sequel_->variants_ = std::vector<plan::Lazy<Compiled>>(all.variants.count());
}

std::unique_ptr<Compiled> Compiled::compile_variant(std::size_t number) const {
  const auto trees = analysis_.trees().subspan(number * variants().patterns, variants().patterns);
  plan::Recipe recipe = recipe_of_part();
  recipe.trees = {trees.begin(), trees.end()};
  return std::make_unique<Compiled>(std::move(recipe));
}

Compiled::~Compiled() = default;

void Compiled::finish_every_table() const {
  const table::Tables& tables = analysis_.tables();
  if (plan_.main != Engine::long_literal) {
    tables.finished(Kind::search);
    if (plan::needs_reverse(analysis_)) tables.finished(Kind::reverse);
  }
  tables.finished(Kind::whole);
  if (plan_.has_tags) tables.finished(Kind::groups);
  if (plan_.has_tags) analysis_.first_path(true);
  const std::span<const derive::Look> looks = tables.symbols().lookarounds().all();
  for (std::size_t id = 0; id < looks.size(); ++id) {
    if (looks[id].near ||
        analysis_.tables(derive::LookId(id)).finished(kind_for_testing(looks[id].behind)) !=
            nullptr)
      continue;
    throw Error(Error::Kind::too_large,
                "finishing the table of a lookaround, as require_full_table asks, is past the "
                "limit that table_bytes sets");
  }
  if (analysis_.pattern_count() > 1) tables.finished(Kind::overlaps);
}

const rules::RuleSet& Compiled::rules() const {
  return rules_.get([&] { return std::make_unique<rules::RuleSet>(*this); });
}

const rules::RuleTables& Compiled::rule_tables() const {
  return rule_tables_.get([&] {
    return std::make_unique<rules::RuleTables>(
        *this, plan_.main == Engine::rules ? rules().trees() : analysis_.trees());
  });
}

const Horizon& Compiled::horizon() const {
  return horizon_.get([&] { return std::make_unique<Horizon>(*this); });
}

bool Compiled::full_match(std::string_view text) const {
  if (!passes_gate(*this, text, 0)) return false;
  if (const std::optional<bool> known = prepared_ ? prepared_->full_match(text) : std::nullopt)
    return *known;
  if (plan_.main == Engine::rules) return rules().full_match(text);
  if (!plan_.whole_by_masks || analysis_.program(scan::masks::Direction::forward) == nullptr)
    return search::full_match(analysis_, text);
  LookTests tests(analysis_, text);
  return text.size() <= analysis_.facts().match.most &&
         longest_by_masks(tests, 0).first == text.size();
}

Match Compiled::match_at(std::string_view text, std::size_t start, Call* call) const {
  LookTests tests(analysis_, text);
  const Anchored found = match_from(*this, tests, start, call != nullptr ? call->slots : nullptr);
  if (call != nullptr) call->has_groups = found.has_groups && call->slots != nullptr;
  return found.end == nowhere ? no_match : Match{start, found.end, found.pattern};
}

std::vector<std::size_t> Compiled::matching_patterns(std::string_view text) const {
  if (auto known = prepared_ ? prepared_->matching_patterns(text) : std::nullopt)
    return *std::move(known);
  if (plan_.main != Engine::rules) {
    if (!contains(*this, text)) return {};
    if (!analysis_.tuning().rules || analysis_.tables().finished(Kind::overlaps) != nullptr)
      return overlapping_patterns(analysis_, text);
  }
  return rules::matching_rules(rule_tables(), text);
}

// Each part may take a quarter of what is left, so once the budget is spent, parts do without.
plan::Recipe Compiled::recipe_of_part() const {
  plan::Recipe recipe{
      .options = options(), .tuning = analysis_.tuning(), .budget = &analysis_.budget()};
  recipe.options.table_bytes = analysis_.budget().left() / 4;
  // Only compiling may fail for want of room.
  recipe.options.require_full_table = false;
  return recipe;
}

const Compiled& Compiled::alone(std::size_t pattern) const {
  if (plan_.main == Engine::rules) return rules().part(pattern);
  const auto& all = alone_.get([&] {
    return std::make_unique<std::vector<plan::Lazy<Compiled>>>(analysis_.pattern_count());
  });
  return all[pattern].get([&] {
    plan::Recipe recipe = recipe_of_part();
    recipe.patterns = {analysis_.recipe().patterns[pattern]};
    return std::make_unique<Compiled>(std::move(recipe));
  });
}

table::Usage Compiled::usage() const {
  table::Usage usage = prepared_ ? prepared_->usage() : table::Usage{};
  if (plan_.main == Engine::rules) usage += rules().usage();
  if (const rules::RuleTables* const tables = rule_tables_.peek()) usage += tables->usage();
  if (plan_.main == Engine::masks) {
    const scan::masks::Program& masks = *analysis_.program(scan::masks::Direction::backward);
    usage += {masks.items.size(), masks.bytes(), true};
  }
  if (const table::Tables* const tables = analysis_.tables_so_far()) usage += tables->usage();
  if (sequel_) usage += sequel_->usage();
  for (const plan::Lazy<Compiled>& each : variants_) {
    if (const Compiled* const made = each.peek()) usage += made->usage();
  }
  usage.complete = usage.complete && !plan_.table_too_large;
  return usage;
}

std::string Compiled::describe() const {
  std::string text = plan::describe(analysis_, plan_);
  if (prepared_) text += prepared_->describe();
  if (sequel_) {
    text += "variants: " + std::to_string(sequel_->variants().count()) +
            ", for a search that starts inside the text or after a match\n";
  }
  if (plan_.main == Engine::rules) text += rules().describe();
  return text.append("vectors: ").append(name_of(analysis_.tuning().instruction_set)).append("\n");
}

}  // namespace brzo::search
