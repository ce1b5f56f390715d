// Tokenizer: a longest-match search that may not pass over text.
#include <algorithm>
#include <brzo/tokenizer.hpp>

#include "api/shared_regex.hpp"
#include "charset/utf8.hpp"

namespace brzo {
namespace {

std::vector<Tokenizer::Rule> rules_of(std::initializer_list<detail::LiteralRule> literals) {
  std::vector<Tokenizer::Rule> rules;
  for (const auto& [name, pattern] : literals) rules.push_back({name, pattern});
  return rules;
}

}  // namespace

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
  plan::Recipe recipe{.options = options, .skipped = std::vector<std::uint8_t>()};
  recipe.options.match_kind = MatchKind::leftmost_longest;
  for (const Rule& rule : *rules_) {
    recipe.patterns.push_back(rule.pattern);
    recipe.skipped->push_back(rule.skip);
  }
  shared_ = detail::compile(std::move(recipe));
}

Tokenizer::Tokenizer(std::initializer_list<detail::LiteralRule> rules)
    : Tokenizer(rules_of(rules)) {}

MatchRange Tokenizer::tokens(std::string_view text) const {
  return detail::Access::range<MatchRange>(shared_, text, 0);
}

std::optional<Match> Tokenizer::next(std::string_view text, std::size_t at) const {
  const plan::Analysis& analysis = shared_->analysis();
  while (at < text.size()) {
    const Match token = shared_->match_at(text, at);
    if (token.size() == 0) throw detail::Access::token_error(text, at, shared_->options().unicode);
    if ((*analysis.recipe().skipped)[token.pattern] == 0) {
      return shared_->is_indirect() ? shared_->match_of(*shared_, text, token, nullptr)
                                    : search::copy_of(token);
    }
    at = token.end;
  }
  return std::nullopt;
}

std::span<const Tokenizer::Rule> Tokenizer::rules() const { return *rules_; }

}  // namespace brzo
