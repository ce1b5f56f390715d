// Dfa: a table that is explored whole, minimised, and put in canonical order.
#include <algorithm>
#include <brzo/dfa.hpp>
#include <stdexcept>
#include <vector>

#include "api/shared_regex.hpp"
#include "derive/lower.hpp"
#include "derive/standalone.hpp"
#include "table/explorer.hpp"
#include "table/minimise.hpp"
#include "table/plain.hpp"

namespace brzo {
namespace {
using table::Plain;

table::Minimal finished(table::Explorer& explorer, table::Kind kind) {
  while (explorer.explore()) explorer.check_budget("the table");
  return table::minimise(explorer.table(), kind);
}

std::uint32_t start_of(const table::Table& table) {
  return static_cast<std::uint32_t>(
      table.row(table.start(table.symbols().side(table.symbols().end()))));
}

void check_rule(const syntax::Tree& tree, std::size_t rule) {
  const auto refuse = [&](const char* message) {
    throw Error(Error::Kind::unsupported, message, 0, rule);
  };
  if (tree.has(&syntax::Node::is_keep))
    refuse("a lexer's table cannot move a token's start, as \\K does; leave it out");
  if (tree.has([](const syntax::Node& node) {
        return node.kind == syntax::Kind::assertion || node.kind == syntax::Kind::look;
      })) {
    refuse(
        "a lexer's table sees nothing around a token, so it takes no anchor, \\b, lookaround, "
        "atomic group or possessive repeat; the longest match wins anyway, and to end a token at "
        "its first x, write ~((?s).*x.*)x in the boolean syntax");
  }
}

}  // namespace

struct Dfa::Data {
  // What the states of an expression's table stand for.
  struct Derivatives {
    explicit Derivatives(const Expression& source)
        : tree(derive::lowerable(detail::Access::tree(source))),
          symbols({&tree, 1}, source.unicode()) {}

    syntax::Tree tree;
    derive::Symbols symbols;
    std::optional<derive::Terms> terms;
    std::vector<std::pair<derive::TermId, derive::Side>> by_row;  // With what stood before each.
  };

  Data(Plain own, bool is_unicode, std::size_t bytes,
       std::shared_ptr<const Derivatives> origin = {})
      : plain(std::move(own)),
        unicode(is_unicode),
        table_bytes(bytes),
        derivatives(std::move(origin)) {
    for (const charset::CharSet& set : plain.classes) {
      std::vector<CharRange>& ranges = classes.emplace_back();
      for (const charset::Range& range : set.ranges()) ranges.push_back({range.first, range.last});
    }
  }

  Plain plain;
  bool unicode;
  std::size_t table_bytes;
  std::shared_ptr<const Derivatives> derivatives;  // Null for a tokenizer.
  std::vector<std::vector<CharRange>> classes;
};

Dfa::Dfa(const Expression& expression, std::size_t table_bytes) {
  const auto own = std::make_shared<Data::Derivatives>(expression);
  table::Explorer explorer({.trees = {&own->tree, 1}, .symbols = &own->symbols}, table::Kind::whole,
                           table_bytes);
  const table::Minimal minimal = finished(explorer, table::Kind::whole);
  own->by_row.resize(minimal.first_states.size());
  Plain plain = canonical(plain_of(minimal.table), start_of(minimal.table));
  for (const Plain::State& state : plain.states) {
    const table::State partials = explorer.state(minimal.first_states[state.row]);
    own->by_row[state.row] = {explorer.automaton().term_of(partials),
                              table::Automaton::side(partials)};
  }
  own->terms = explorer.automaton().terms();
  data_ = std::make_shared<const Data>(std::move(plain), expression.unicode(), table_bytes, own);
}

Dfa::Dfa(const Tokenizer& tokenizer) {
  const plan::Analysis& analysis = detail::Access::shared(tokenizer)->analysis();
  const std::span<const syntax::Tree> trees = analysis.trees();
  for (std::size_t rule = 0; rule < trees.size(); ++rule) check_rule(trees[rule], rule);
  const Options& options = analysis.options();
  const derive::Symbols symbols(trees, options.unicode);
  table::Explorer explorer({.trees = trees, .symbols = &symbols}, table::Kind::anchored,
                           options.table_bytes);
  const table::Minimal minimal = finished(explorer, table::Kind::anchored);
  Plain plain = plain_of(minimal.table);
  const std::uint32_t start = add_start_without_empty(plain, start_of(minimal.table));
  data_ =
      std::make_shared<const Data>(canonical(plain, start), options.unicode, options.table_bytes);
}

Dfa Dfa::utf8() const {
  Dfa result = *this;
  if (unicode()) {
    result.data_ = std::make_shared<const Data>(over_utf8(data_->plain, data_->table_bytes), false,
                                                data_->table_bytes, data_->derivatives);
  }
  return result;
}

bool Dfa::unicode() const { return data_->unicode; }

std::size_t Dfa::class_count() const { return data_->classes.size(); }

std::span<const CharRange> Dfa::class_ranges(std::size_t char_class) const {
  return data_->classes.at(char_class);
}

std::size_t Dfa::state_count() const { return data_->plain.states.size(); }

bool Dfa::accepting(std::size_t state) const { return rule(state).has_value(); }

std::optional<std::size_t> Dfa::rule(std::size_t state) const {
  const std::uint32_t number = data_->plain.states.at(state).rule;
  return number == Plain::none ? std::nullopt : std::optional<std::size_t>(number);
}

std::optional<std::size_t> Dfa::next(std::size_t state, std::size_t char_class) const {
  if (state >= state_count() || char_class >= class_count()) {
    throw std::out_of_range("brzo::Dfa has no such state or class");
  }
  const std::uint32_t number = data_->plain.targets(state)[char_class];
  return number == Plain::none ? std::nullopt : std::optional<std::size_t>(number);
}

std::optional<Expression> Dfa::expression(std::size_t state, std::size_t max_nodes) const {
  const std::uint32_t row = data_->plain.states.at(state).row;
  if (row == Plain::none || !data_->derivatives) return std::nullopt;
  const auto [term, before] = data_->derivatives->by_row[row];
  std::optional<syntax::Tree> tree =
      derive::standalone(*data_->derivatives->terms, term, before, max_nodes);
  if (!tree) return std::nullopt;
  return detail::Access::expression(std::make_shared<const syntax::Tree>(std::move(*tree)));
}

}  // namespace brzo
