// The main engine is chosen first, from those that need the least to those that take anything. The
// other engines, the gate and the limits of the other tables follow from it.
#include "plan/plan.hpp"

#include <algorithm>

#include "plan/branches.hpp"
#include "plan/gate.hpp"
#include "tuning/constants.hpp"

namespace brzo::plan {
namespace {
using scan::masks::Direction;
using table::any_rows;
using table::Kind;

bool explodes(double growth) { return growth > tuning::most_foreseen_states; }

class Planner {
 public:
  Planner(const Analysis& analysis, Plan& plan)
      : analysis_(analysis),
        tuning_(analysis.tuning()),
        needs_table_(analysis.must_finish()),
        plan_(plan) {}

  void choose() {
    plan_.most_rows.fill(any_rows);
    if (analysis_.recipe().variants.patterns > 0) return choose_for_variants();
    if (analysis_.tokens()) {
      take_search_table("tokens follow one another");
    } else if (!list_of_strings() && !literal() && !counter() && !from_start() && !from_end()) {
      search_table_or_better();
    }
    if (analysis_.is_parsed()) {
      count_tags();
      limit_other_tables();
      plan_first_path();
      plan_groups();
      plan_gate();
    }
    list_engines();
  }

 private:
  const Facts& facts() const { return analysis_.facts(); }
  std::size_t& most_rows(Kind kind) { return plan_.most_rows[static_cast<std::size_t>(kind)]; }
  bool finishes(Kind kind) const { return analysis_.tables().finished(kind) != nullptr; }

  bool take(Engine main, std::string_view reason, bool table_too_large = false) {
    plan_.main = main;
    plan_.reason = reason;
    plan_.table_too_large = table_too_large;
    return true;
  }

  // Each variant has a plan of its own.
  void choose_for_variants() {
    take(Engine::variants, "a match depends on where the last one ended");
    count_tags();
    plan_.engines = {Engine::variants, Engine::nfa};
    plan_.gate.least = facts().match.least;
    plan_.looks = plan_.groups_test_looks = facts().looks;
  }

  void take_search_table(std::string_view reason) {
    // If the search table is too large, its reverse is likely to be, and is left to the first
    // match.
    if (finishes(Kind::search) && needs_reverse(analysis_)) finishes(Kind::reverse);
    take(Engine::search_table, reason);
  }

  void search_table_or_better() {
    if (needs_table_) return take_search_table("require_full_table asks for it");
    if (does_without(Kind::search, facts().search_growth)) return;
    take_search_table(finishes(Kind::search)
                          ? "it is small"
                          : "it is too large, but nothing else takes these patterns");
  }

  bool suits_dictionary() const {
    return plan_.literals && !needs_table_ && plan_.literals->longest() <= tuning::longest_listed &&
           plan_.literals->size() >= (tuning_.no_table_fits ? 2 : tuning::long_list);
  }

  // This one makes no trees.
  bool list_of_strings() {
    const Recipe& recipe = analysis_.recipe();
    if (!tuning_.literals || needs_table_ ||
        recipe.patterns.size() < (tuning_.no_table_fits ? 2 : tuning::long_list))
      return false;
    plan_.literals = literals_of(recipe.patterns, recipe.options);
    return suits_dictionary() && take(Engine::literal_list, "every pattern is a string");
  }

  bool literal() {
    if (!tuning_.literals) return false;
    const std::optional<Literals>& literals = plan_.literals = literals_of(analysis_.trees());
    if (literals && literals->size() == 1 && literals->longest() > scan::max_sequence)
      return take(Engine::long_literal, "the pattern is one long string");
    if (suits_dictionary()) return take(Engine::literal_list, "the matches are a list of strings");
    return analysis_.pattern_count() <= scan::bucket_count &&
           facts().match.most <= scan::max_sequence && !facts().at_start && !facts().at_end &&
           analysis_.prefilter().exact() &&
           take(Engine::literal, "the matches are a few short sequences of bytes");
  }

  bool counter() {
    if (!tuning_.counters || needs_table_ || analysis_.pattern_count() != 1) return false;
    const syntax::Node* const count = lone_count(analysis_.trees()[0]);
    if (count == nullptr || count->min == 0) return false;
    const bool has_long_matches = count->max != syntax::unbounded &&
                                  count->max >= tuning::long_most_count &&
                                  facts().match.bytes.chance_among_ascii() > 0.5;
    return (count->min >= tuning::long_least_count || has_long_matches || tuning_.no_table_fits) &&
           take(Engine::counter, "the pattern is a long count of one class");
  }

  bool from_start() {
    if (!tuning_.anchors || needs_table_ || !facts().at_start) return false;
    return does_without(Kind::anchored, facts().anchored_growth) ||
           take(Engine::from_start, "every match starts at the start of the text");
  }

  bool from_end() {
    if (!tuning_.anchors || needs_table_ || !facts().near_end || analysis_.pattern_count() != 1 ||
        facts().positions() > 480)
      return false;
    most_rows(Kind::reverse) = static_cast<std::size_t>(4 * facts().positions()) + 64;
    return finishes(Kind::reverse) &&
           take(Engine::from_end, facts().at_end
                                      ? "every match ends at the end of the text"
                                      : "every match ends at the end of the text, or just before");
  }

  bool has_masks() const {
    if (analysis_.program(Direction::backward) == nullptr) return false;
    return !analysis_.longest() ||
           (analysis_.pattern_count() == 1 && analysis_.program(Direction::forward) != nullptr);
  }

  bool is_prefiltered() const { return !facts().at_start && analysis_.prefilter().on(); }

  bool has_rare_literal() const {
    return analysis_.prefilter().on() && analysis_.prefilter().cost() < tuning::rare_cost;
  }

  // A table has a state for each round of `[^"]{1,8192}`, and the first path has one step for all.
  bool has_wide_run() const {
    if (facts().counted < tuning::wide_counts) return false;
    const scan::first_path::Program* const program = analysis_.first_path(false);
    return program != nullptr && is_direct(*program);
  }

  // A table takes a long choice in one step, and never goes back.
  bool is_direct(const scan::first_path::Program& program) const {
    return program.choices() <= tuning::most_choices && !program.crawls() &&
           (facts().at_start || program.doubts() <= tuning::most_doubts);
  }

  // Masks cost in proportion to the pattern, and a text seldom reaches many states of a long one.
  bool tries_lazy_dfa_first() const {
    const std::size_t many = tuning_.no_table_fits ? 8
                             : has_rare_literal()  ? tuning::long_pattern
                                                   : tuning::long_pattern * 2 / 5;
    if (!tuning_.lazy_first || analysis_.longest() || facts().written < static_cast<double>(many))
      return false;
    return has_masks() && analysis_.program(Direction::backward)->items.size() > 2 * many;
  }

  bool splits() const {
    const std::size_t count = analysis_.pattern_count();
    const std::size_t fewest = tuning_.no_table_fits ? 2 : tuning::fewest_rules;
    if (!tuning_.rules || count == 0) return false;
    if (count > 1) return count >= fewest || !has_masks();
    // Unless counts multiply its states, a text reaches few of them, and a lazy DFA does better.
    return count_branches(analysis_.trees()[0]) >= fewest &&
           ((facts().written > tuning::most_masked_branches && explodes(facts().search_growth)) ||
            facts().written > 4 * tuning::most_joined || tuning_.no_table_fits);
  }

  bool instead_of_table(std::string_view reason) {
    if (splits()) return take(Engine::rules, reason, true);
    if (!tries_lazy_dfa_first()) return has_masks() && take(Engine::masks, reason, true);
    most_rows(Kind::search) = 0;
    finishes(Kind::search);
    return take(
        Engine::search_table,
        "masks would be slow for so long a pattern, and a text seldom reaches many of its states",
        true);
  }

  std::size_t foreseen_rows(double growth) const {
    return static_cast<std::size_t>(8 * (facts().positions() + std::min(growth, 1e9))) + 1000;
  }

  // Takes an engine that does without a table of this kind, if that does not fit or does not pay.
  bool does_without(Kind kind, double growth) {
    if (tuning_.no_table_fits || explodes(growth)) {
      if (instead_of_table("overlapping counts would make a table explode")) return true;
    } else if (facts().written > tuning::most_joined && splits()) {
      return instead_of_table("the patterns are too many for one table");
    } else if (facts().counted >= tuning::costly_counts && analysis_.pattern_count() == 1 &&
               !splits() && (has_rare_literal() || has_wide_run()) && has_masks() &&
               !tries_lazy_dfa_first()) {
      return take(Engine::masks, "counts would make a table large, and it would have little to do");
    }
    // Growth that was not foreseen shows early.
    if (facts().counted > 0 && foreseen_rows(growth) < tuning::rows_of_small && has_masks())
      most_rows(kind) = foreseen_rows(growth);
    // A row takes microseconds, which do not pay if a text will reach few of many.
    const bool has_gaps = facts().counted > 0 || facts().match.most == any_length;
    if (kind == Kind::search && analysis_.pattern_count() == 1 && has_gaps &&
        facts().written > tuning::few_written && has_masks() &&
        (has_rare_literal() || tries_lazy_dfa_first()))
      most_rows(kind) = std::min(most_rows(kind), tuning::rows_of_idle);
    return !finishes(kind) && instead_of_table("a table would be too large");
  }

  void plan_first_path() {
    const Engine main = plan_.main;
    if (analysis_.pattern_count() != 1) return;
    const bool serves = main == Engine::search_table || main == Engine::from_start ||
                        main == Engine::masks || main == Engine::from_end ||
                        (main == Engine::literal && plan_.has_tags);
    const scan::first_path::Program* const program = serves ? analysis_.first_path(false) : nullptr;
    if (program == nullptr) return;
    const double starts = program->start_chance();
    // A reverse walk is best, unless it may be long and a match's first byte is rare, as in `#.*$`.
    if (main == Engine::from_end &&
        (starts > tuning::rare_start || facts().match.most < any_length))
      return;

    FirstPath& path = plan_.first_path;
    path.steps = &program->steps();
    path.prefilters_lines =
        is_prefiltered() && analysis_.prefilter().cost() < 4 * starts - tuning::line_prefilter_cost;
    path.prefilter_is_finer = is_prefiltered() && analysis_.prefilter().cost() < 2 * starts;
    const std::size_t cost = cost_of_main();
    path.fuel_rate = std::min(cost * tuning::lane_fuel_rate, tuning::most_fuel_rate);
    path.line_fuel_rate =
        std::min(path.fuel_rate * tuning::plain_walk_cost, tuning::most_fuel_rate);
    path.free_fuel = (tuning::free_fuel + 32 * path.fuel_rate) >> tuning_.shrink / 4;
    place_first_path(*program, cost > 1);
  }

  // Over one byte, in the time that lanes take.
  std::size_t cost_of_main() const {
    const Engine main = plan_.main;
    if (main == Engine::masks) {
      const auto& items = analysis_.program(Direction::backward)->items;
      const auto counts = std::ranges::count(items, scan::masks::Op::up_to, &scan::masks::Item::op);
      return 2 + items.size() / 12 + static_cast<std::size_t>(counts) / 2;
    }
    if (main == Engine::literal || main == Engine::from_end) return 1;
    const Kind kind = main == Engine::from_start ? Kind::anchored : Kind::search;
    return !finishes(kind) || analysis_.has_tests() ? 3 : 1;
  }

  // Says in which calls it goes first.
  void place_first_path(const scan::first_path::Program& program, bool is_main_slow) {
    const Engine main = plan_.main;
    const double starts = program.start_chance();
    // It would go down a long row of choices from many starts, where a table takes one step. That
    // pays only if it spares tables their walks for many groups.
    const bool has_many_groups = analysis_.trees()[0].group_names.size() > 3;
    const bool is_busy = !facts().at_start && main != Engine::masks && !has_many_groups &&
                         starts * static_cast<double>(program.choices()) > tuning::most_choices;
    const bool beats_main = is_main_slow && !is_busy;
    leads_ = beats_main && (main == Engine::masks || facts().at_start || is_prefiltered());
    // With no literal to go by, it would try every word of a line for `\w{25}`.
    const bool tries_all = !facts().at_start && !is_prefiltered() &&
                           starts > tuning::common_start && facts().match.least > 2;
    // From one start a table fails sooner than a path that goes back. The path still gains where
    // most texts match and have many groups.
    const bool suits = beats_main || (is_direct(program) && !tries_all &&
                                      (!facts().at_start || program.doubts() == 0));
    FirstPath& path = plan_.first_path;
    path.on_lines = suits && main != Engine::literal;
    const bool has_few_starts = facts().at_start || has_rare_literal();
    path.for_groups = suits || (has_many_groups && has_few_starts && !program.crawls() &&
                                program.choices() <= tuning::most_choices);
    path.follows_matches = is_main_slow || is_direct(program) || facts().look_groups;
  }

  // Those that a later call may need. Only compiling may fail for want of room.
  void limit_other_tables() {
    if (needs_table_ || explodes(facts().anchored_growth)) most_rows(Kind::anchored) = 0;
    if (needs_table_) return;
    const bool is_hopeless = explodes(facts().search_growth);
    if (is_hopeless) most_rows(Kind::search) = 0;
    // It grows with the sets of patterns that can be alive together.
    most_rows(Kind::overlaps) = is_hopeless || facts().positions() > 2000 || tuning_.no_table_fits
                                    ? 0
                                    : 2 * static_cast<std::size_t>(facts().positions()) + 200;
    plan_.whole_by_masks =
        plan_.main == Engine::masks && (explodes(facts().anchored_growth) || tuning_.no_table_fits);
  }

  void count_tags() {
    for (const syntax::Tree& tree : analysis_.trees()) {
      plan_.most_groups = std::max(plan_.most_groups, tree.group_names.size());
      plan_.keeps = plan_.keeps || tree.has(&syntax::Node::is_keep);
    }
    if (plan_.keeps && tuning_.starts) plan_.fixed_keep = fixed_keep(analysis_.trees());
    plan_.has_tags = plan_.keeps || plan_.most_groups > 1;
  }

  void plan_groups() {
    if (!plan_.has_tags) return;
    const Engine main = plan_.main;
    plan_.groups_test_looks =
        facts().looks && (main == Engine::rules || facts().look_groups ||
                          !analysis_.tables().symbols().lookarounds().all_near());
    if (main == Engine::rules || main == Engine::literal || needs_table_ || facts().boolean ||
        facts().look_groups)
      return;
    plan_.groups_by_masks = tuning_.masks;
    plan_.groups_by_lazy_dfa = main != Engine::masks && tries_lazy_dfa_first();
    const bool is_hopeless =
        main == Engine::masks || explodes(facts().anchored_growth) || tuning_.no_table_fits;
    if ((is_hopeless || facts().counted > 0) && analysis_.program(Direction::backward) != nullptr)
      most_rows(Kind::groups) = is_hopeless ? 0 : foreseen_rows(facts().anchored_growth);
  }

  void plan_gate() {
    plan_.looks = facts().looks;
    if (analysis_.tokens()) return;
    plan_.has_one_match = facts().at_start || facts().at_end;
    plan_.at_start = facts().at_start;
    plan_.gate = gate_of(analysis_, plan_.main);
  }

  void list_engines() {
    using enum Engine;
    const auto add_if = [&](bool is_wanted, Engine engine) {
      if (is_wanted) plan_.engines.push_back(engine);
    };
    const Engine main = plan_.main;
    add_if(leads_, first_path);
    add_if(main != search_table, main);
    if (main == long_literal) return;
    const bool masks_lead =
        main == masks || (main == from_end && explodes(facts().search_growth) && has_masks());
    add_if(masks_lead && main != masks, masks);
    // The others leave the search table only the ends of a stream's chunks.
    const bool may_scan =
        main == search_table || main == from_end || main == masks || main == rules;
    add_if(may_scan && tuning_.candidates && !analysis_.tokens(), search_at_candidates);
    const bool masks_follow = (main == search_table || main == from_end) && !masks_lead &&
                              tuning_.masks && !analysis_.longest() && !needs_table_;
    if (masks_follow && main == search_table && analysis_.has_tests()) {
      std::size_t items = 16;
      for (const syntax::Tree& tree : analysis_.trees()) items += tree.nodes.size();
      plan_.test_cost = tuning::test_cost_in_items / items;
      add_if(true, search_table_while_tests_are_few);
      add_if(true, masks_with_lookaheads);
    }
    add_if(true, search_table);
    add_if(masks_follow, masks);
    add_if(true, nfa);
  }

  const Analysis& analysis_;
  const Tuning& tuning_;
  bool needs_table_;
  bool leads_ = false;  // The first path is the first engine.
  Plan& plan_;
};

}  // namespace

void choose(const Analysis& analysis, Plan& plan) { Planner(analysis, plan).choose(); }

const syntax::Node* lone_count(const syntax::Tree& tree) {
  const syntax::Node* node = &tree[tree.root];
  while (node->kind == syntax::Kind::group) node = &tree[tree.child(*node)];
  if (node->kind != syntax::Kind::repeat) return nullptr;
  const syntax::Node& body = tree[tree.child(*node)];
  return body.kind == syntax::Kind::set && !tree.set(body).empty() ? node : nullptr;
}

bool needs_reverse(const Analysis& analysis) {
  const Facts& facts = analysis.facts();
  if (facts.at_start || analysis.tokens() || facts.match.least == facts.match.most) return false;
  const table::Table* const table = analysis.tables().finished(Kind::search);
  if (table == nullptr) return true;
  for (std::size_t row = 1; row < table->rows(); ++row) {
    for (std::size_t id = 0; id < table->steps(); ++id) {
      const table::Cell cell = table->cell(table->state(row), table::ClassId(id));
      if ((cell & table::flag::start_unknown) != 0 && !table::is_test(cell)) return true;
    }
  }
  return false;
}

}  // namespace brzo::plan
