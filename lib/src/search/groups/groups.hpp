// The groups of a match, by a walk over the match alone. Group g has the slots 2g and 2g + 1, and
// all slots come in as `nowhere`. Those of group 0 are left with any value.
#pragma once

#include <span>
#include <string_view>

#include "plan/analysis.hpp"
#include "search/run.hpp"

namespace brzo::search {

// By the table of groups or, if that is too large, by position masks. False if it is no match.
// `answers` is as Progress has it.
bool find_groups(const plan::Analysis& analysis, std::string_view text, const Match& match,
                 std::span<std::size_t> slots, Answers* answers);
// The same, where a lookaround holds some.
bool find_look_groups(const plan::Analysis& analysis, std::string_view text, const Match& match,
                      std::span<std::size_t> slots, Answers& answers);
// The same, where masks can.
bool masks_tell_groups(const plan::Analysis& analysis);
bool find_groups_by_masks(const plan::Analysis& analysis, std::string_view text, const Match& match,
                          std::span<std::size_t> slots, Answers* answers);

// What a walk from one start came to. It is `undecided` if there is no table to walk, or it went on
// past a match and so spoiled the slots.
struct Attempt {
  enum class Outcome : std::uint8_t { matched, failed, undecided };

  std::size_t end;  // Of the walk, and so of the match if there is one.
  Outcome outcome;
};
// For one pattern: finds the match that starts at `start`, and its groups, in one walk. `answers`
// may be null if there is no lookaround.
Attempt match_with_groups(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                          std::span<std::size_t> slots, Answers* answers);

// The finished table of groups, or null.
const table::Table* build_groups_table(const plan::Analysis& analysis);
inline const table::Table* groups_table(const plan::Analysis& analysis) {
  const table::Tables& tables = analysis.tables();
  return tables.settled(table::Kind::groups) ? tables.finished(table::Kind::groups)
                                             : build_groups_table(analysis);
}

}  // namespace brzo::search
