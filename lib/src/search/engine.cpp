// The pipeline from trees to tables, and the planner.
#include "search/engine.hpp"

#include <algorithm>
#include <utility>

#include "charset/utf8.hpp"
#include "derive/lower.hpp"
#include "syntax/fold.hpp"
#include "syntax/parse.hpp"

namespace brzo::search {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::Tree;

// A search state holds an attempt for each way that a literal overlaps itself. From this length on
// that could be slow, and the C library's linear search takes over.
constexpr std::size_t long_literal = 1000;

// The one string that a tree matches, if it is plainly so.
std::optional<std::string> literal_of(const Tree& tree) {
  std::string text;
  struct Visit {
    syntax::NodeId id;
    std::size_t done;
  };
  for (std::vector<Visit> path{{tree.root, 0}}; !path.empty();) {
    const Node& node = tree[path.back().id];
    const std::size_t done = path.back().done++;
    const bool is_count = node.kind == Kind::repeat && node.min == node.max;
    if (node.kind == Kind::set && tree.set(node).size() == 1) {
      const char32_t character = tree.set(node).ranges()[0].first;
      if (tree.unicode) charset::append_utf8(text, character);
      if (!tree.unicode) text.push_back(static_cast<char>(character));
    } else if (node.kind != Kind::concat && node.kind != Kind::group && !is_count) {
      return std::nullopt;
    }
    if (done == (is_count ? node.min : node.child_count)) {
      path.pop_back();
    } else {
      path.push_back({tree.children(node)[is_count ? 0 : done], 0});
    }
  }
  return text;
}

// Whether every match must start at the start of the text.
bool is_anchored(const Tree& tree) {
  const auto step = [](const Node& node, std::span<const int> children) {
    const auto anchored = static_cast<std::size_t>(std::ranges::count(children, 1));
    if (node.kind == Kind::assertion)
      return node.value == static_cast<unsigned>(syntax::Assertion::text_start);
    if (node.kind == Kind::alternate) return anchored == children.size();
    if (node.kind == Kind::complement || (node.kind == Kind::repeat && node.min == 0)) return false;
    return anchored > 0;
  };
  return syntax::fold<int>(tree, step) != 0;
}

// Whether a table must tell the characters beyond ASCII apart, or at least count them.
bool reads_wide(const derive::Symbols& symbols, bool nullable) {
  const charset::Alphabet& alphabet = symbols.alphabet();
  return alphabet.unicode() && (nullable || !alphabet.ascii_only());
}

Plan make_plan(const Recipe& recipe, std::span<const Tree> trees, const derive::Symbols& symbols) {
  const scan::Kernels& kernels = scan::kernels_for(recipe.tuning.instruction_set);
  const Factors factors = find_factors(trees);
  const std::size_t least = factors.match.least;
  const bool tokens = recipe.skipped.has_value();
  const bool nullable = least == 0 && !tokens;
  const bool anchored = !tokens && std::ranges::all_of(trees, is_anchored);
  const bool is_long = trees.size() == 1 && !tokens && least >= long_literal;
  const auto filter = [&] {
    if (!recipe.tuning.filters) return Filter("none: turned off");
    if (anchored || tokens) return Filter("none: a match can start at one place only");
    return Filter(factors, syntax::takes_longest(recipe.options), kernels);
  };
  return {.kernels = &kernels,
          .first_wide = reads_wide(symbols, least == 0) ? 0x80U : 0x100U,
          .least = least,
          .most = factors.match.most,
          .tokens = tokens,
          .nullable = nullable,
          .anchored = anchored,
          .lanes = recipe.tuning.lanes && !nullable && !anchored,
          .long_literal = is_long ? literal_of(trees[0]).value_or("") : "",
          .filter = filter()};
}

std::vector<Tree> checked(std::vector<Tree> trees) {
  derive::check_limits(trees);
  return trees;
}

}  // namespace

std::shared_ptr<const Engine> publish(const std::shared_ptr<Engine>& engine) {
  const auto shares = std::make_shared<const Shares<Engine>>(engine);
  engine->shares = shares.get();
  return {shares, engine.get()};
}

std::shared_ptr<const Engine> compile(Recipe recipe, std::vector<Tree> trees) {
  const auto engine = std::make_shared<Engine>(std::move(recipe), std::move(trees));
  engine->build_tables();
  return publish(engine);
}

Regex compile_tuned(std::span<const std::string> patterns, const Options& options,
                    const Tuning& tuning) {
  std::vector<Tree> trees = syntax::parse_many(patterns, options);
  return detail::Access::regex(
      compile({{patterns.begin(), patterns.end()}, options, tuning, {}}, std::move(trees)));
}

}  // namespace brzo::search

namespace brzo::detail {
using table::Job;

Engine::Engine(search::Recipe made_from, std::vector<syntax::Tree> parsed)
    : recipe(std::move(made_from)),
      trees(search::checked(std::move(parsed))),
      symbols(trees, recipe.options.unicode),
      plan(search::make_plan(recipe, trees, symbols)),
      tables(
          {.source = {.trees = trees,
                      .symbols = &symbols,
                      .longest = syntax::takes_longest(recipe.options),
                      .tokens = plan.tokens,
                      .track_starts = plan.tokens || (recipe.tuning.shortcuts && !plan.anchored &&
                                                      plan.least != plan.most)},
           .bytes = recipe.options.table_bytes,
           .must_finish = recipe.options.require_full_table,
           .shortcuts = recipe.tuning.shortcuts,
           .first_wide = plan.first_wide}) {
  bool has_names = false;
  for (const syntax::Tree& tree : trees) {
    most_groups_ = std::max(most_groups_, tree.group_names.size());
    has_names = has_names || !std::ranges::all_of(tree.group_names, &std::string::empty);
  }
  if (!has_names) return;
  const auto names = std::make_shared<std::vector<GroupNames>>();
  for (const syntax::Tree& tree : trees) names->push_back({tree.group_names});
  names_.emplace(names);
}

bool Engine::needs_reverse() const {
  if (plan.anchored || plan.tokens || plan.least == plan.most) return false;
  const table::Table* const table = tables.finished(Job::search);
  if (table == nullptr) return true;
  for (std::size_t row = 1; row < table->rows(); ++row) {
    for (std::size_t id = 0; id < table->steps(); ++id) {
      if ((table->cell(table->state(row), table::ClassId(id)) & table::flag::late) != 0)
        return true;
    }
  }
  return false;
}

void Engine::build_tables() const {
  const bool all = recipe.options.require_full_table;
  const bool is_finished = plan.long_literal.empty() && tables.finished(Job::search) != nullptr;
  // If the search table is too large, its reverse is likely to be, and is left to the first match.
  if (is_finished && needs_reverse()) tables.finished(Job::reverse);
  if (!all || plan.tokens) return;
  tables.finished(Job::whole);
  if (most_groups_ > 1) tables.finished(Job::captures);
  if (trees.size() > 1) tables.finished(Job::overlaps);
}

std::string Engine::describe() const {
  if (!plan.long_literal.empty()) return "scan: a search for one long literal, with no table\n";
  std::string text = "alphabet: " + std::to_string(symbols.alphabet().size()) + " classes, read " +
                     (plan.first_wide == 0x80 ? "by code point" : "by byte");
  text += "\nfilter: " + plan.filter.describe();
  text += plan.lanes      ? "\nscan: eight lanes on long texts, where no filter pays"
          : plan.anchored ? "\nscan: one walk, since a match can start at one place only"
          : plan.nullable ? "\nscan: one walk, since a match may be empty"
                          : "\nscan: one walk, since lanes are turned off";
  text += plan.anchored             ? "\nstarts: at the start of the text"
          : plan.least == plan.most ? "\nstarts: from the fixed length"
          : needs_reverse() ? "\nstarts: by a reverse scan, where the forward one cannot tell"
                            : "\nstarts: from the forward scan";
  constexpr std::array names{"search", "reverse", "whole", "captures", "overlaps"};
  for (std::size_t number = 0; number < table::job_count; ++number) {
    if (!tables.settled(Job(number))) continue;
    const table::Table* const table = tables.finished(Job(number));
    text += std::string("\n") + names[number] + " table: ";
    text += table == nullptr ? "past its budget, so it grows while scanning"
                             : std::to_string(table->rows() - 2) + " states, " +
                                   std::to_string(table->bytes()) + " bytes";
  }
  return text + "\nvectors: " + std::string(name_of(recipe.tuning.instruction_set)) + "\n";
}

}  // namespace brzo::detail
