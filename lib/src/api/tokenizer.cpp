// Tokenizer: a longest-match search that may not pass over text.
#include <algorithm>
#include <brzo/tokenizer.hpp>

#include "api/engine.hpp"
#include "charset/utf8.hpp"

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
  plan::Recipe recipe{.options = options, .skipped = std::vector<std::uint8_t>()};
  recipe.options.match_kind = MatchKind::leftmost_longest;
  for (const Rule& rule : *rules_) {
    recipe.patterns.push_back(rule.pattern);
    recipe.skipped->push_back(rule.skip);
  }
  engine_ = detail::compile(std::move(recipe));
}

MatchRange Tokenizer::tokens(std::string_view text) const {
  return detail::Access::range<MatchRange>(engine_, text);
}

std::span<const Tokenizer::Rule> Tokenizer::rules() const { return *rules_; }

}  // namespace brzo
