// Dfa: the table for whole matches, minimised, with equal columns merged and all in canonical
// order.
#include <algorithm>
#include <brzo/dfa.hpp>
#include <stdexcept>
#include <vector>

#include "api/access.hpp"
#include "derive/lower.hpp"
#include "derive/standalone.hpp"
#include "table/explorer.hpp"
#include "table/minimise.hpp"

namespace brzo {
namespace {
using table::ClassId;
using table::StateId;

constexpr std::uint32_t none = ~std::uint32_t{0};

struct Distinct {
  ClassId model;  // One of the classes that have this column.
  std::vector<charset::Range> ranges;
};

// The distinct columns, by their lowest characters, less that which leads only to the dead state.
std::vector<Distinct> distinct_columns(const table::Table& table) {
  const std::vector<charset::CharSet> members = table.symbols().alphabet().members();
  charset::ListTable seen;
  std::vector<std::uint32_t> targets(table.rows() - 1, table::cell_to(table.dead()));
  seen.intern(targets);
  std::vector<Distinct> columns;
  for (std::size_t at = 0; at < members.size(); ++at) {
    const auto id = static_cast<ClassId>(at);
    for (std::size_t row = 1; row < table.rows(); ++row) {
      targets[row - 1] = table::cell_to(table::target(table.cell(table.state(row), id)));
    }
    const std::size_t number = seen.intern(targets);
    if (number == 0) continue;
    if (number > columns.size()) columns.push_back({id, {}});
    std::ranges::copy(members[at].ranges(), std::back_inserter(columns[number - 1].ranges));
  }
  return columns;
}

}  // namespace

struct Dfa::Data {
  Data(const Expression& source, std::size_t table_bytes);

  Expression expression;
  syntax::Tree tree;
  derive::Symbols symbols;
  std::vector<std::vector<CharRange>> classes;
  std::vector<bool> accepting;
  std::vector<std::uint32_t> next;  // By state and class.
  // For each state, a derivative and what stood before it.
  std::optional<derive::Terms> terms;
  std::vector<std::pair<derive::TermId, derive::Side>> derivatives;
};

Dfa::Data::Data(const Expression& source, std::size_t table_bytes)
    : expression(source),
      tree(derive::lowerable(detail::Access::tree(source))),
      symbols({&tree, 1}, source.unicode()) {
  const std::span<const syntax::Tree> trees(&tree, 1);
  table::Explorer explorer({.trees = trees, .symbols = &symbols}, table::Kind::whole, table_bytes);
  while (explorer.explore()) explorer.check_budget("the table");
  const table::Minimal minimal = table::minimise(explorer.table(), table::Kind::whole);
  const table::Table& table = minimal.table;
  const std::vector<Distinct> columns = distinct_columns(table);
  for (const Distinct& column : columns) {
    std::vector<CharRange>& ranges = classes.emplace_back();
    const charset::CharSet set(column.ranges);
    for (const charset::Range& range : set.ranges()) ranges.push_back({range.first, range.last});
  }

  std::vector<StateId> order{table.start(symbols.side(symbols.end()))};
  std::vector<std::uint32_t> number_of(table.rows(), none);
  number_of[table.row(order[0])] = 0;
  for (std::size_t done = 0; done < order.size();) {
    const StateId state = order[done++];
    accepting.push_back((table.cell(state, symbols.end()) & table::flag::match) != 0);
    const table::State partials = explorer.state(minimal.first_states[table.row(state)]);
    derivatives.emplace_back(explorer.automaton().term_of(partials),
                             table::Automaton::side(partials));
    for (const Distinct& column : columns) {
      const StateId to = table::target(table.cell(state, column.model));
      std::uint32_t& number = number_of[table.row(to)];
      if (number == none && to != table.dead()) {
        number = static_cast<std::uint32_t>(order.size());
        order.push_back(to);
      }
      next.push_back(number);
    }
  }
  terms = explorer.automaton().terms();
}

Dfa::Dfa(const Expression& expression, std::size_t table_bytes)
    : data_(std::make_shared<const Data>(expression, table_bytes)) {}

bool Dfa::unicode() const { return data_->expression.unicode(); }

std::size_t Dfa::class_count() const { return data_->classes.size(); }

std::span<const CharRange> Dfa::class_ranges(std::size_t char_class) const {
  return data_->classes.at(char_class);
}

std::size_t Dfa::state_count() const { return data_->accepting.size(); }

bool Dfa::accepting(std::size_t state) const { return data_->accepting.at(state); }

std::optional<std::size_t> Dfa::next(std::size_t state, std::size_t char_class) const {
  if (state >= state_count() || char_class >= class_count()) {
    throw std::out_of_range("brzo::Dfa has no such state or class");
  }
  const std::uint32_t number = data_->next[state * class_count() + char_class];
  return number == none ? std::nullopt : std::optional<std::size_t>(number);
}

std::optional<Expression> Dfa::expression(std::size_t state, std::size_t max_nodes) const {
  const auto [term, before] = data_->derivatives.at(state);
  std::optional<syntax::Tree> tree = derive::standalone(*data_->terms, term, before, max_nodes);
  if (!tree) return std::nullopt;
  return detail::Access::expression(std::make_shared<const syntax::Tree>(std::move(*tree)));
}

}  // namespace brzo
