// The pipeline from patterns to a strategy.
#include "search/engine.hpp"

#include <brzo/error.hpp>

#include "search/looks/answers.hpp"

namespace brzo::search {
namespace {
using table::Kind;

std::unique_ptr<Strategy> make_strategy(const Analysis& analysis, const plan::Plan& plan) {
  switch (plan.strategy) {
    using enum plan::Strategy;
    case literal:
      return make_literal(analysis);
    case long_literal:
      return make_long_literal(analysis, plan.literals->bytes);
    case literal_list:
      return make_literal_list(analysis, *plan.literals);
    case counter:
      return make_counter(analysis);
    case from_start:
      return make_from_start(analysis);
    case from_end:
      return make_from_end(analysis);
    case masks:
      return make_masks(analysis);
    case rules:
      return make_rules(analysis);
    case search_table:
      break;
  }
  return make_search_table(analysis);
}

}  // namespace

Engine::Engine(plan::Recipe recipe)
    : analysis_(std::move(recipe)),
      plan_(plan::choose(analysis_)),
      strategy_(make_strategy(analysis_, plan_)) {
  plan_.literals.reset();
  if (analysis_.is_parsed()) {
    const plan::Facts& facts = analysis_.facts();
    least_ = facts.match.least;
    looks_ = facts.looks;
    has_one_match_ = (facts.at_start || facts.at_end) && !analysis_.tokens();
    for (const syntax::Tree& tree : analysis_.trees())
      most_groups_ = std::max(most_groups_, tree.group_names.size());
    // Stored tables are taken now, even those that only a later call needs.
    if (analysis_.recipe().adopt) analysis_.tables();
  }
  analysis_.stop_adopting();
  if (options().require_full_table && !analysis_.tokens()) finish_every_table();
  const table::Tables* const tables = analysis_.tables_so_far();
  for (unsigned kind = 0; tables != nullptr && kind < table::kind_count; ++kind) {
    if (tables->settled(Kind(kind))) compiled_ |= 1U << kind;
  }
}

void Engine::finish_every_table() const {
  const table::Tables& tables = analysis_.tables();
  if (plan_.strategy != plan::Strategy::long_literal) {
    tables.finished(Kind::search);
    if (plan::needs_reverse(analysis_)) tables.finished(Kind::reverse);
  }
  tables.finished(Kind::whole);
  if (most_groups_ > 1) tables.finished(Kind::groups);
  const std::span<const derive::Look> looks = tables.symbols().lookarounds().all();
  for (std::size_t id = 0; id < looks.size(); ++id) {
    if (looks[id].near ||
        analysis_.tables(derive::LookId(id)).finished(kind_for_asking(looks[id].behind)) != nullptr)
      continue;
    throw Error(Error::Kind::too_large,
                "finishing the table of a lookaround, as require_full_table asks, is past the "
                "limit that table_bytes sets");
  }
  if (analysis_.pattern_count() > 1) tables.finished(Kind::overlaps);
}

Match Engine::find_after(std::string_view text, const Match& last) const {
  if (last.size() > 0) {
    const Match match = find(text, last.end);
    if (match.end != last.end) return copy_of(match);
  }
  return find(text, after_character(text, last.end, options().unicode));
}

std::size_t Engine::count(std::string_view text) const {
  Sink sink;
  Progress from;
  if (text.size() < 256 || has_one_match_) {
    const std::size_t last = last_end(text);
    for (Match match = find(text, 0);; match = copy_of(find_after(text, match))) {
      if (match.start == nowhere) return sink.count;
      ++sink.count;
      if (match.end >= last) return sink.count;
      from = {match.end, match.end};
      if (sink.count >= single_finds / 2 && text.size() - match.end > 16) break;
    }
  }
  strategy_->search(text, from, sink);
  return sink.count;
}

table::Usage Engine::usage() const {
  table::Usage usage = strategy_->usage();
  if (const table::Tables* const tables = analysis_.tables_so_far()) usage += tables->usage();
  usage.complete = usage.complete && !plan_.table_too_large;
  return usage;
}

std::string Engine::describe() const {
  std::string text = std::string("strategy: ")
                         .append(name_of(plan_.strategy))
                         .append(", since ")
                         .append(plan_.reason);
  text.append("\n").append(strategy_->describe());
  if (const table::Tables* const tables = analysis_.tables_so_far()) {
    text += "alphabet: " + std::to_string(tables->symbols().alphabet().size()) + " classes, read " +
            (tables->first_wide() == 0x80 ? "by code point\n" : "by byte\n");
    if (looks_) {
      text += "lookarounds: " + std::to_string(tables->symbols().lookarounds().all().size()) +
              (tables->asks() ? ", some of them tested by a separate scan\n"
                              : ", all built into the tables\n");
    }
    for (std::size_t number = 0; number < table::kind_count; ++number) {
      if (!tables->settled(Kind(number))) continue;
      const table::Table* const table = tables->finished(Kind(number));
      text.append(traits_of(Kind(number)).name).append(" table: ");
      text += table == nullptr ? "too large to finish\n"
                               : std::to_string(table->rows() - 2) + " states, " +
                                     std::to_string(table->bytes()) + " bytes\n";
    }
  }
  return text.append("vectors: ").append(name_of(analysis_.tuning().instruction_set)).append("\n");
}

}  // namespace brzo::search
