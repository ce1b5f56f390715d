// The strategies are tried in order, from those that need the least to those that take anything.
#include "plan/plan.hpp"

#include <algorithm>
#include <array>

#include "plan/branches.hpp"

namespace brzo::plan {
namespace {
using scan::masks::Direction;
using table::Kind;

// Fewer strings than this make a small table, which beats a dictionary where matches are dense.
constexpr std::size_t long_list = 128;
// A dictionary's worst case grows with the length of its keys.
constexpr std::size_t longest_listed = 256;
// Fewer branches or patterns than this are not taken apart into rules.
constexpr std::size_t fewest_rules = 8;
// Past this many characters, patterns are not worth trying in one table.
constexpr double most_joined = 12'000;
// Counts that add this many positions make a table slow to build, even if it does not explode.
constexpr double costly_counts = 48;

class Planner {
 public:
  explicit Planner(const Analysis& analysis)
      : analysis_(analysis),
        tuning_(analysis.tuning()),
        needs_table_(analysis.options().require_full_table) {}

  Plan choose() const {
    if (analysis_.tokens()) return search_table("tokens follow one another");
    for (const auto consider :
         {&Planner::literal, &Planner::counter, &Planner::from_start, &Planner::from_end}) {
      if (std::optional<Plan> plan = (this->*consider)()) return *std::move(plan);
    }
    if (needs_table_) return search_table("require_full_table asks for it");
    const Facts& facts = analysis_.facts();
    if (std::optional<Plan> plan = without_table(Kind::search, facts.search_growth))
      return *std::move(plan);
    return search_table(tables().finished(Kind::search) != nullptr
                            ? "it is small"
                            : "it is too large, but nothing else takes these patterns");
  }

 private:
  const table::Tables& tables() const { return analysis_.tables(); }

  Plan search_table(std::string_view reason) const {
    // If the search table is too large, its reverse is likely to be, and is left to the first
    // match.
    if (tables().finished(Kind::search) != nullptr && needs_reverse(analysis_))
      tables().finished(Kind::reverse);
    return {Strategy::search_table, reason};
  }

  std::optional<Plan> literal() const {
    if (!tuning_.literals) return std::nullopt;
    const Recipe& recipe = analysis_.recipe();
    std::optional<Literals> literals;
    const std::size_t fewest = tuning_.no_table_fits ? 2 : long_list;
    if (recipe.patterns.size() >= fewest && !needs_table_)
      literals = literals_of(recipe.patterns, recipe.options);
    if (literals && literals->longest() <= longest_listed) {
      return Plan{Strategy::literal_list, "every pattern is a string", false, std::move(literals)};
    }
    literals = literals_of(analysis_.trees());
    if (literals && literals->size() == 1 && literals->longest() > scan::max_sequence) {
      return Plan{Strategy::long_literal, "the pattern is one long string", false,
                  std::move(literals)};
    }
    if (literals && literals->size() >= fewest && literals->longest() <= longest_listed &&
        !needs_table_) {
      return Plan{Strategy::literal_list, "the matches are a list of strings", false,
                  std::move(literals)};
    }
    const Facts& facts = analysis_.facts();
    const bool may_be_exact = analysis_.pattern_count() <= scan::bucket_count &&
                              facts.match.most <= scan::max_sequence && !facts.at_start &&
                              !facts.at_end;
    if (!may_be_exact || !analysis_.prefilter().exact()) return std::nullopt;
    return Plan{Strategy::literal, "the matches are a few short sequences of bytes"};
  }

  std::optional<Plan> counter() const {
    if (!tuning_.counters || needs_table_ || analysis_.pattern_count() != 1) return std::nullopt;
    const syntax::Node* const count = lone_count(analysis_.trees()[0]);
    if (count == nullptr || count->min == 0) return std::nullopt;
    const bool has_long_matches = count->max != syntax::unbounded && count->max >= 256 &&
                                  analysis_.facts().match.bytes.chance_among_ascii() > 0.5;
    if (count->min < 24 && !has_long_matches && !tuning_.no_table_fits) return std::nullopt;
    return Plan{Strategy::counter, "the pattern is a long count of one class"};
  }

  std::optional<Plan> from_start() const {
    const Facts& facts = analysis_.facts();
    if (!tuning_.anchors || needs_table_ || !facts.at_start) return std::nullopt;
    if (std::optional<Plan> plan = without_table(Kind::anchored, facts.anchored_growth))
      return plan;
    tables().finished(Kind::anchored);
    return Plan{Strategy::from_start, "every match starts at the start of the text"};
  }

  std::optional<Plan> from_end() const {
    const Facts& facts = analysis_.facts();
    if (!tuning_.anchors || needs_table_ || !facts.at_end || analysis_.pattern_count() != 1)
      return std::nullopt;
    const auto most_rows = static_cast<std::size_t>(4 * facts.positions()) + 64;
    if (most_rows > 2000 || tables().finished(Kind::reverse, most_rows) == nullptr)
      return std::nullopt;
    return Plan{Strategy::from_end, "every match ends at the end of the text"};
  }

  bool splits() const {
    const std::size_t count = analysis_.pattern_count();
    const std::size_t fewest = tuning_.no_table_fits ? 2 : fewest_rules;
    if (!tuning_.rules || count == 0) return false;
    if (count > 1) return count >= fewest || !has_masks(analysis_);
    // A few short branches are cheap as masks.
    return count_branches(analysis_.trees()[0]) >= fewest &&
           (analysis_.facts().written > 400 || tuning_.no_table_fits);
  }

  std::optional<Plan> instead_of_table(std::string_view reason) const {
    if (splits()) return Plan{Strategy::rules, reason, true};
    if (analysis_.grows_before_masks()) {
      tables().finished(Kind::search, 0);
      return Plan{
          Strategy::search_table,
          "masks would be slow for so long a pattern, and a text seldom reaches many of its states",
          true};
    }
    if (has_masks(analysis_)) return Plan{Strategy::masks, reason, true};
    return std::nullopt;
  }

  // A plan that does without a table of this kind, if the table does not fit or does not pay.
  std::optional<Plan> without_table(Kind kind, double growth) const {
    const Facts& facts = analysis_.facts();
    std::optional<Plan> plan;
    if (tuning_.no_table_fits || explodes(growth)) {
      plan = instead_of_table("overlapping counts would make a table explode");
    } else if (facts.written > most_joined && splits()) {
      plan = instead_of_table("the patterns are too many for one table");
    } else if (facts.counted >= costly_counts && analysis_.pattern_count() == 1 && !splits() &&
               analysis_.prefilter().on() && analysis_.prefilter().cost() < 0.02 &&
               has_masks(analysis_) && !analysis_.grows_before_masks()) {
      return Plan{Strategy::masks,
                  "counts would make a table large, and a prefilter leaves it little to do"};
    }
    if (plan) return plan;
    // Growth that was not foreseen shows early.
    const double foreseen = 8 * (facts.positions() + growth) + 1000;
    const bool may_give_up = foreseen < 5000 && facts.counted > 0 && has_masks(analysis_);
    const std::size_t most_rows =
        may_give_up ? static_cast<std::size_t>(foreseen) : table::Tables::any_rows;
    if (tables().finished(kind, most_rows) != nullptr) return std::nullopt;
    return instead_of_table("a table would be too large");
  }

  const Analysis& analysis_;
  const Tuning& tuning_;
  bool needs_table_;
};

}  // namespace

Plan choose(const Analysis& analysis) { return Planner(analysis).choose(); }

bool has_masks(const Analysis& analysis) {
  if (analysis.program(Direction::backward) == nullptr) return false;
  return !analysis.longest() ||
         (analysis.pattern_count() == 1 && analysis.program(Direction::forward) != nullptr);
}

std::string_view name_of(Strategy strategy) {
  constexpr std::array<std::string_view, 9> names{"literal",      "long literal",   "literal list",
                                                  "counter",      "from the start", "from the end",
                                                  "search table", "position masks", "rules"};
  return names[static_cast<std::size_t>(strategy)];
}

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
      if ((cell & table::flag::start_unknown) != 0 && !table::is_question(cell)) return true;
    }
  }
  return false;
}

}  // namespace brzo::plan
