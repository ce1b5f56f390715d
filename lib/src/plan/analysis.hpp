// A list of patterns, and all that is derived from it. Each part is made when it is first asked
// for, so a regex pays only for those that its plan and its calls need.
#pragma once

#include <brzo/options.hpp>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "plan/facts.hpp"
#include "plan/lazy.hpp"
#include "plan/prefilter.hpp"
#include "plan/tuning.hpp"
#include "rewrite/origin.hpp"
#include "scan/first_path/program.hpp"
#include "scan/lanes.hpp"
#include "scan/masks/program.hpp"
#include "scan/shift_table.hpp"
#include "scan/small_table.hpp"
#include "table/tables.hpp"

namespace brzo::plan {

// What a regex is made from.
struct Recipe {
  std::vector<std::string> patterns{};
  Options options{};
  Tuning tuning{};
  bool is_list = true;  // If not, an error names no pattern.
  // If there are any, they stand in for the patterns.
  std::vector<syntax::Tree> trees{};
  // Only of a tokenizer: for each rule, whether it gives no token.
  std::optional<std::vector<std::uint8_t>> skipped{};
  // If there is one, it is handed the tables before any is built, to fill in those that were
  // stored.
  std::function<void(table::Tables&)> adopt{};
  // If these patterns are a part of another regex, the budget of that.
  table::Budget* budget = nullptr;
  std::size_t more_work = 0;  // As table::Tables::Settings has it.
  // If it has any patterns, the trees are all the variants of another regex's.
  rewrite::Variants variants{};
  bool waives_full_table = false;  // Whether to compile as if `require_full_table` were off.
};

class Analysis {
 public:
  // The limits are the plan's. Each must be in place before its table is asked for.
  Analysis(Recipe recipe, const table::RowLimits& most_rows);

  const Recipe& recipe() const { return recipe_; }
  const Options& options() const { return recipe_.options; }
  bool must_finish() const { return options().require_full_table && !recipe_.waives_full_table; }
  const Tuning& tuning() const { return recipe_.tuning; }
  const scan::Kernels& kernels() const { return kernels_; }
  table::Budget& budget() const { return recipe_.budget != nullptr ? *recipe_.budget : budget_; }
  std::size_t pattern_count() const {
    return std::max(recipe_.patterns.size(), recipe_.trees.size());
  }
  // Whether matches are not empty, and each starts where the last one ended.
  bool tokens() const { return recipe_.skipped.has_value(); }
  bool longest() const;

  // Throws the patterns' errors.
  std::span<const syntax::Tree> trees() const;
  const Facts& facts() const {
    return facts_.get([&] { return std::make_unique<Facts>(facts_of(trees())); });
  }
  const Prefilter& prefilter() const {
    return prefilter_.get([&] { return make_prefilter(); });
  }
  // A prefilter for another literal, in case the text is full of the first. It may well be off.
  const Prefilter& spare_prefilter() const {
    return spare_prefilter_.get([&] { return make_spare_prefilter(); });
  }
  // One for texts that lie end to end, where the byte after a match may be another text's.
  // If it `trims` the patterns, it is only for telling whether a text has a match.
  const Prefilter& row_prefilter(bool trims) const;
  const table::Tables& tables() const {
    return tables_.get([&] { return make_tables(); });
  }
  // Whether a table that reads forward may have to test a lookaround.
  bool has_tests() const { return facts().looks && tables().has_tests(); }
  // Those of a lookaround's body.
  const table::Tables& tables(derive::LookId look) const;
  const Extent& extent(derive::LookId look) const;
  // Null if there can be none, or it is turned off.
  const scan::first_path::Program* first_path(bool with_tags) const {
    return first_paths_[with_tags].get([&] { return make_first_path(with_tags); }).get();
  }
  // Null if masks cannot stand for the patterns, or are turned off.
  const scan::masks::Program* program(scan::masks::Direction direction) const;
  // A backward one that reads ahead; null likewise.
  const scan::masks::Program* program_reading_ahead() const;
  // The finished table of whole matches in these two forms; null if it is not that small.
  const scan::ShiftTable* shift_table() const;
  const scan::SmallTable* small_table() const;
  const scan::WideLanes& wide_lanes(const table::Table& any_table) const;

  // These make nothing.
  bool is_parsed() const { return !recipe_.trees.empty() || trees_.peek() != nullptr; }
  const table::Tables* tables_so_far() const { return tables_.peek(); }

  // Gives up the variants of the patterns, if they have any.
  std::optional<rewrite::VariantTrees> take_variants() { return std::exchange(variant_trees_, {}); }

  // Ends the use of `Recipe::adopt`, which may refer to what is about to go.
  void stop_adopting() { recipe_.adopt = nullptr; }

 private:
  using FirstPath = std::unique_ptr<scan::first_path::Program>;

  std::vector<syntax::Tree> rewritten(std::vector<syntax::Tree> trees) const;
  std::unique_ptr<FirstPath> make_first_path(bool with_tags) const;
  std::unique_ptr<Prefilter> make_prefilter() const;
  std::unique_ptr<Prefilter> make_spare_prefilter() const;
  std::unique_ptr<table::Tables> make_tables() const;
  template <class Form>
  const Form* whole_table_as(const Lazy<Form>& place) const;
  const scan::masks::Program* program(scan::masks::Direction direction, bool reads_ahead) const;

  Recipe recipe_;
  const table::RowLimits& most_rows_;
  mutable table::Budget budget_;
  const scan::Kernels& kernels_;
  Lazy<std::vector<syntax::Tree>> trees_;
  // Patterns that have variants are always parsed while the regex is compiled.
  mutable std::optional<rewrite::VariantTrees> variant_trees_;
  Lazy<Facts> facts_;
  Lazy<Prefilter> prefilter_, spare_prefilter_;
  std::array<Lazy<Prefilter>, 2> row_prefilters_;
  Lazy<table::Tables> tables_;
  std::array<Lazy<FirstPath>, 2> first_paths_;
  std::array<Lazy<std::optional<scan::masks::Program>>, 3> programs_;
  Lazy<std::vector<Lazy<table::Tables>>> look_tables_;
  Lazy<std::vector<Extent>> look_extents_;
  Lazy<scan::ShiftTable> shift_table_;
  Lazy<scan::SmallTable> small_table_;
  Lazy<scan::WideLanes> wide_lanes_;
};

}  // namespace brzo::plan
