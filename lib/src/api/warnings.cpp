// What is suspect in patterns and rules that compile.
#include <brzo/regex.hpp>
#include <brzo/tokenizer.hpp>

#include "api/access.hpp"
#include "derive/lower.hpp"
#include "syntax/parse.hpp"
#include "table/token_rules.hpp"

namespace brzo {

std::vector<Regex::Warning> Regex::warnings() const {
  std::vector<Warning> result;
  for (std::size_t pattern = 0; pattern < patterns().size(); ++pattern) {
    for (auto& [offset, message] : syntax::warnings_of(patterns()[pattern], options())) {
      result.push_back({pattern, offset, std::move(message)});
    }
  }
  return result;
}

std::vector<Tokenizer::Warning> Tokenizer::warnings() const {
  const Options options = detail::Access::regex(shared_).options();
  std::vector<std::string> patterns;
  for (const Rule& rule : rules()) patterns.push_back(rule.pattern);
  const std::vector<syntax::Tree> parsed = derive::lowerable(syntax::parse_many(patterns, options));
  const std::span<const syntax::Tree> trees = parsed;
  const std::vector<bool> wins = table::winning_rules(trees, options);
  std::vector<Warning> result;
  for (std::size_t rule = 0; rule < wins.size(); ++rule) {
    for (const auto& [offset, message] : syntax::warnings_of(patterns[rule], options)) {
      result.push_back({Warning::Kind::ambiguous, rule,
                        "rule " + rules()[rule].name + ", at offset " + std::to_string(offset) +
                            ": " + message});
    }
    if (wins[rule]) continue;
    const bool is_shadowed = table::winning_rules(trees.subspan(rule, 1), options)[0];
    result.push_back(
        {is_shadowed ? Warning::Kind::shadowed : Warning::Kind::only_empty, rule,
         "rule " + rules()[rule].name +
             (is_shadowed ? " never wins: earlier rules match all that it does; move it above "
                            "them, or remove it"
                          : " can match nothing but the empty string, so it never makes a token")});
  }
  return result;
}

}  // namespace brzo
