// Tokenizer: a longest-match search that may not pass over text.
#include <algorithm>
#include <brzo/tokenizer.hpp>

#include "charset/utf8.hpp"
#include "search/engine.hpp"
#include "syntax/parse.hpp"
#include "table/builder.hpp"

namespace brzo {

TokenError::TokenError(std::size_t offset, std::size_t line, std::size_t column)
    : std::runtime_error("no rule matches at line " + std::to_string(line) + ", column " +
                         std::to_string(column)),
      offset_(offset),
      line_(line),
      column_(column) {}

TokenError detail::Access::token_error(std::string_view text, std::size_t offset, bool unicode) {
  const std::string_view before = text.substr(0, offset);
  std::size_t column = 1;
  for (std::size_t at = before.rfind('\n') + 1; at < offset; ++column) {
    at += unicode ? charset::decode(text, at).length : 1;
  }
  return {offset, 1 + static_cast<std::size_t>(std::ranges::count(before, '\n')), column};
}

Tokenizer::Tokenizer(std::vector<Rule> rules, const Options& options)
    : rules_(std::make_shared<const std::vector<Rule>>(std::move(rules))) {
  search::Recipe recipe{{}, options, {}, std::vector<std::uint8_t>()};
  recipe.options.match_kind = MatchKind::leftmost_longest;
  for (const Rule& rule : *rules_) {
    recipe.patterns.push_back(rule.pattern);
    recipe.skipped->push_back(rule.skip);
  }
  std::vector<syntax::Tree> trees = syntax::parse_many(recipe.patterns, recipe.options);
  engine_ = search::compile(std::move(recipe), std::move(trees));
}

MatchRange Tokenizer::tokens(std::string_view text) const {
  return detail::Access::range<MatchRange>(engine_, text);
}

std::span<const Tokenizer::Rule> Tokenizer::rules() const { return *rules_; }

namespace {

// For each of some rules, whether it is the payload of any match in their table.
std::vector<bool> winners(std::span<const syntax::Tree> trees, const Options& options) {
  const derive::Symbols symbols(trees, options.unicode);
  const table::Source source{
      .trees = trees, .symbols = &symbols, .tokens = true, .track_starts = true};
  table::Builder builder(source, table::Job::search, options.table_bytes);
  const table::Table& table = builder.table();
  std::vector<bool> wins(trees.size());
  std::size_t left = wins.size();
  while (left > 0) {
    builder.check_budget("checking the rules");
    const std::optional<table::StateId> state = builder.explore();
    if (!state) break;
    for (std::size_t at = 0; at < table.steps(); ++at) {
      const auto id = static_cast<table::ClassId>(at);
      if ((table.cell(*state, id) & table::flag::match) == 0 || wins[table.payload(*state, id)])
        continue;
      wins[table.payload(*state, id)] = true;
      --left;
    }
  }
  return wins;
}

}  // namespace

std::vector<Tokenizer::Warning> Tokenizer::warnings() const {
  const Options& options = engine_->recipe.options;
  const std::span<const syntax::Tree> trees = engine_->trees;
  const std::vector<bool> wins = winners(trees, options);
  std::vector<Warning> result;
  for (std::size_t rule = 0; rule < wins.size(); ++rule) {
    if (wins[rule]) continue;
    const bool is_shadowed = winners(trees.subspan(rule, 1), options)[0];
    result.push_back({is_shadowed ? Warning::Kind::shadowed : Warning::Kind::only_empty, rule,
                      "rule " + rules()[rule].name +
                          (is_shadowed ? " never wins: earlier rules match all that it does"
                                       : " can match nothing but the empty string")});
  }
  return result;
}

}  // namespace brzo
