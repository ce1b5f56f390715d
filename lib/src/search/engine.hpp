// All that a Regex is: its patterns, the plan for them, and the strategy that the plan picked.
#pragma once

#include <memory>
#include <string>

#include "search/strategy.hpp"

namespace brzo::search {

class Engine {
 public:
  // Compiles, or throws the patterns' errors.
  explicit Engine(plan::Recipe recipe);

  const Analysis& analysis() const { return analysis_; }
  const Options& options() const { return analysis_.options(); }
  const plan::Plan& plan() const { return plan_; }
  const Strategy& strategy() const { return *strategy_; }

  // The first match from a boundary on, or `no_match`.
  Match find(std::string_view text, std::size_t from) const {
    return text.size() - from < least_ ? no_match : strategy_->find(text, from);
  }
  bool contains(std::string_view text, std::size_t from = 0) const {
    return text.size() - from >= least_ && strategy_->contains(text, from);
  }
  // No match follows one that ends here or later.
  std::size_t last_end(std::string_view text) const {
    return has_one_match_
               ? 0
               : text.size() - std::min(text.size(), std::max<std::size_t>(least_, 1) - 1);
  }
  // The match that iteration gives after this one, which ends before `last_end`.
  Match find_after(std::string_view text, const Match& last) const;
  std::size_t count(std::string_view text) const;
  // After this many matches, a run pays better than more calls of `find_after`.
  static constexpr std::size_t single_finds = 4;
  // Whether `find_after` is to be called even so. Its time over a whole text may be quadratic.
  static bool is_short(std::size_t bytes_left) { return bytes_left < 64; }

  // The groups of a pattern, counting group 0, and the most that any has.
  std::size_t groups(std::size_t pattern) const {
    return most_groups_ == 1 ? 1 : analysis_.trees()[pattern].group_names.size();
  }
  std::size_t most_groups() const { return most_groups_; }

  // Whether a pattern has a lookaround.
  bool looks() const { return looks_; }

  // Whether compiling tried to finish this table.
  bool compiled(table::Kind kind) const {
    return (compiled_ >> static_cast<unsigned>(kind) & 1) != 0;
  }
  table::Usage usage() const;
  std::string describe() const;

 private:
  void finish_every_table() const;

  Analysis analysis_;
  plan::Plan plan_;
  std::unique_ptr<const Strategy> strategy_;
  std::size_t least_ = 1;  // The bytes in a match, or fewer.
  std::size_t most_groups_ = 1;
  bool has_one_match_ = false, looks_ = false;
  unsigned compiled_ = 0;
};

}  // namespace brzo::search
