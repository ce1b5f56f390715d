// All that a Regex is: its patterns, the plan for scanning with them, and its tables.
#pragma once

#include <brzo/regex.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/access.hpp"
#include "charset/utf8.hpp"
#include "search/filter.hpp"
#include "search/shares.hpp"
#include "search/tables.hpp"
#include "search/tuning.hpp"

namespace brzo::search {

// What a regex is made from.
struct Recipe {
  std::vector<std::string> patterns;
  Options options;
  Tuning tuning;
  std::optional<std::vector<std::uint8_t>>
      skipped;  // Only of a tokenizer: the rules that give no token.
};

// What the scans need to know of the patterns.
struct Plan {
  const scan::Kernels* kernels;
  unsigned first_wide;      // As scan::Reader has it.
  std::size_t least, most;  // The bytes in a match.
  bool tokens;              // Matches are not empty, and each starts where the last one ended.
  bool nullable;            // A match may be empty.
  bool anchored;            // A match can start only at the start of the text.
  bool lanes;
  std::string long_literal;  // The pattern, if it is one string too long for a table to search for.
  Filter filter;
};

}  // namespace brzo::search

namespace brzo::detail {

class Engine {
 public:
  // Builds no table yet. The trees are those of the recipe's patterns.
  Engine(search::Recipe made_from, std::vector<syntax::Tree> parsed);
  Engine(const Engine&) = delete;

  // Builds the tables that every search needs, or all if they must be full.
  void build_tables() const;
  // Whether a search may find a match without finding its start.
  bool needs_reverse() const;
  std::string describe() const;

  // Whether a glance shows that a text has no match. Most short texts go no further.
  bool rules_out(std::string_view text) const {
    if (text.size() < plan.least) return true;
    if (text.size() >= 256 || !plan.filter.on() || plan.filter.overhangs()) return false;
    const std::uint8_t* const begin = charset::bytes_of(text);
    return plan.filter.find(begin, begin + text.size()).at == nullptr;
  }
  // Whether one walk from the start of the text finds both the only match and its groups.
  bool captures_at_start() const { return plan.anchored && most_groups_ > 1; }

  // The groups of a pattern, counting group 0.
  std::size_t groups(std::size_t pattern) const { return trees[pattern].group_names.size(); }
  // Readies `out` for a match of the pattern, and returns its slots.
  std::span<std::size_t> reset(Captures& out, std::size_t pattern) const {
    if (names_) Access::name(out, names_->mine(), (*names_->mine())[pattern]);
    return Access::reset(out, groups(pattern), pattern);
  }
  std::size_t most_groups() const { return most_groups_; }

  const search::Recipe recipe;
  const std::vector<syntax::Tree> trees;
  const derive::Symbols symbols;
  const search::Plan plan;
  search::Tables tables;
  // For ranges to own the engine by. They last as long as the pointer that `publish` returned.
  const search::Shares<Engine>* shares = nullptr;

 private:
  std::optional<search::Shares<std::vector<GroupNames>>> names_;  // If any group has one.
  std::size_t most_groups_ = 1;
};

}  // namespace brzo::detail

namespace brzo::search {

using detail::Engine;

// The pointer that a Regex holds.
std::shared_ptr<const Engine> publish(const std::shared_ptr<Engine>& engine);
std::shared_ptr<const Engine> compile(Recipe recipe, std::vector<syntax::Tree> trees);

}  // namespace brzo::search
