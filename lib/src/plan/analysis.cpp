// How each part is made.
#include "plan/analysis.hpp"

#include "derive/lower.hpp"
#include "plan/trim.hpp"
#include "syntax/parse.hpp"
#include "table/loops.hpp"
#include "tuning/constants.hpp"

namespace brzo::plan {
using scan::masks::Direction;
using scan::masks::Program;

Analysis::Analysis(Recipe recipe, const table::RowLimits& most_rows)
    : recipe_(std::move(recipe)),
      most_rows_(most_rows),
      budget_(options().table_bytes),
      kernels_(scan::kernels_for(recipe_.tuning.instruction_set)) {
  recipe_.trees = rewritten(std::move(recipe_.trees));
}

// A part of another regex is searched only from the start of the text, or has no variants.
std::vector<syntax::Tree> Analysis::rewritten(std::vector<syntax::Tree> trees) const {
  if (recipe_.budget != nullptr) return derive::lowerable(std::move(trees));
  const bool is_list = recipe_.is_list;
  auto all =
      rewrite::variants_of(trees, {!tokens() && syntax::retries(options()), longest(), is_list});
  if (all && tokens()) {
    // Each token starts at the origin.
    const auto own = std::span(all->trees).subspan(all->variants.at(0) * trees.size());
    std::ranges::move(own.first(trees.size()), trees.begin());
  } else if (all) {
    variant_trees_ = std::move(all);
  }
  return derive::lowerable(std::move(trees), is_list);
}

bool Analysis::longest() const { return syntax::takes_longest(options()); }

std::span<const syntax::Tree> Analysis::trees() const {
  if (!recipe_.trees.empty()) return recipe_.trees;
  return trees_.get([&] {
    auto parsed = std::make_unique<std::vector<syntax::Tree>>();
    if (recipe_.is_list) {
      *parsed = syntax::parse_many(recipe_.patterns, options());
    } else {
      parsed->push_back(syntax::parse(recipe_.patterns[0], options()));
    }
    *parsed = rewritten(std::move(*parsed));
    return parsed;
  });
}

std::unique_ptr<Prefilter> Analysis::make_prefilter() const {
  if (!tuning().prefilters) return std::make_unique<Prefilter>("none: turned off");
  if (tokens()) return std::make_unique<Prefilter>("none: a match can start at one place only");
  return std::make_unique<Prefilter>(
      find_required_literals(trees()), longest(), kernels_,
      recipe_.budget != nullptr ? Prefilter::Rival::lanes_of_rule : Prefilter::Rival::lanes);
}

const Prefilter& Analysis::row_prefilter(bool trims) const {
  return row_prefilters_[trims].get([&] {
    if (!tuning().prefilters) return make_prefilter();
    std::vector<syntax::Tree> cut;
    if (trims) std::ranges::transform(trees(), std::back_inserter(cut), trimmed);
    return std::make_unique<Prefilter>(find_literals_without_overhang(trims ? cut : trees()), false,
                                       kernels_);
  });
}

std::unique_ptr<Prefilter> Analysis::make_spare_prefilter() const {
  if (pattern_count() == 1 && tuning().prefilters && !prefilter().exact()) {
    const RequiredLiterals first =
        prefilter().on() ? find_required_literals(trees()) : RequiredLiterals{};
    const RequiredLiterals other = find_other_literals(trees(), first.sequences.list);
    if (other.cost < tuning::most_spare_cost &&
        other.sequences.list.size() <= scan::BucketFilter::most_sequences)
      return std::make_unique<Prefilter>(other, longest(), kernels_);
  }
  return std::make_unique<Prefilter>("none");
}

std::unique_ptr<Analysis::FirstPath> Analysis::make_first_path(bool with_tags) const {
  if (!tuning().first_path || longest() || tokens() || pattern_count() != 1)
    return std::make_unique<FirstPath>();
  return std::make_unique<FirstPath>(
      scan::first_path::Program::make(trees()[0], tables().symbols(), with_tags));
}

std::unique_ptr<table::Tables> Analysis::make_tables() const {
  const Extent& match = facts().match;
  const bool start_is_plain = facts().at_start || match.least == match.most;
  auto tables = std::make_unique<table::Tables>(table::Tables::Settings{
      .source = {.trees = trees(),
                 .symbols = nullptr,
                 .longest = longest(),
                 .tokens = tokens(),
                 .track_starts =
                     tokens() || (!start_is_plain && (tuning().starts || match.least == 0)),
                 .pauses = tuning().nfa,
                 .shrink = tuning().shrink,
                 .variants = recipe_.variants.count()},
      .unicode = options().unicode,
      .may_be_empty = match.least == 0,
      .budget = &budget(),
      .bytes = options().table_bytes,
      .most_rows = &most_rows_,
      .more_work = recipe_.more_work,
      .must_finish = must_finish(),
      .skips = tuning().skips,
      .carries = tuning().carrying,
      .prefiltered =
          pattern_count() == 1 && !facts().at_start && !facts().at_end && prefilter().on()});
  if (recipe_.adopt) recipe_.adopt(*tables);
  return tables;
}

const table::Tables& Analysis::tables(derive::LookId look) const {
  const auto& all = look_tables_.get([&] {
    return std::make_unique<std::vector<Lazy<table::Tables>>>(
        tables().symbols().lookarounds().all().size());
  });
  return all[index(look)].get(
      [&] { return std::make_unique<table::Tables>(tables().settings_of(look)); });
}

const Extent& Analysis::extent(derive::LookId look) const {
  return look_extents_.get([&] {
    auto all = std::make_unique<std::vector<Extent>>();
    scan::Sequences sequences;
    Extents extents(sequences);
    std::optional<std::uint32_t> measured;
    for (const derive::Look& each : tables().symbols().lookarounds().all()) {
      if (std::exchange(measured, each.tree) != each.tree) extents.measure(trees()[each.tree]);
      all->push_back(extents[each.body]);
    }
    return all;
  })[index(look)];
}

const Program* Analysis::program(Direction direction, bool reads_ahead) const {
  if (!tuning().masks || tokens()) return nullptr;
  const std::size_t number = reads_ahead ? 2 : static_cast<std::size_t>(direction);
  const std::optional<Program>& made = programs_[number].get([&] {
    auto own = std::make_unique<std::optional<Program>>(
        Program::make(tables().source(), tables().first_wide(), direction, reads_ahead));
    if (!*own) return own;
    Extent read = facts().match;
    if (reads_ahead) read.append(facts().ahead);
    (*own)->most_read = read.most;
    (*own)->barriers = table::ascii_exits_of(read.bytes);
    return own;
  });
  return made ? &*made : nullptr;
}

const Program* Analysis::program(Direction direction) const { return program(direction, false); }

const Program* Analysis::program_reading_ahead() const {
  return program(Direction::backward, true);
}

template <class Form>
const Form* Analysis::whole_table_as(const Lazy<Form>& place) const {
  const table::Table* const table = tables().finished(table::Kind::whole);
  if (!tuning().skips || table == nullptr || table->rows() > Form::most_rows) return nullptr;
  return &place.get([&] { return std::make_unique<Form>(*table, tables().first_wide()); });
}

const scan::ShiftTable* Analysis::shift_table() const { return whole_table_as(shift_table_); }

const scan::SmallTable* Analysis::small_table() const { return whole_table_as(small_table_); }

const scan::WideLanes& Analysis::wide_lanes(const table::Table& any_table) const {
  return wide_lanes_.get([&] { return std::make_unique<scan::WideLanes>(any_table); });
}

}  // namespace brzo::plan
