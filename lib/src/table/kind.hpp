// The kinds of table. Each has a file in kinds/, with its traits and its step.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "table/table.hpp"

namespace brzo::table {

class Automaton;

enum class Kind : std::uint8_t {
  search,         // Where the leftmost match ends.
  anchored,       // Where the match that starts at one place ends.
  reverse,        // Read backward from a match's end: every place where it could start.
  whole,          // Whether the whole text matches.
  groups,         // Read from a match's start: which tags its path passes.
  overlaps,       // Every pattern that matches, at every place.
  ends,           // Every place where a match of a lookbehind's body ends.
  starts,         // The same for a lookahead, read backward.
  whole_testing,  // As `whole`, but it tests lookarounds as the others do.
};
inline constexpr std::size_t kind_count = 9;

// By kind, the rows past which a table is not finished ahead of time.
using RowLimits = std::array<std::size_t, kind_count>;
inline constexpr std::size_t any_rows = ~std::size_t{0};

// What tables are built from. All of it must outlive them.
struct Source {
  std::span<const syntax::Tree> trees;
  const derive::Symbols* symbols;
  bool longest = true;
  bool tokens = false;        // A match is not empty, and starts where the search does.
  bool track_starts = false;  // If not, every match has `start_unknown`, which may save states.
  const std::vector<bool>* carried = nullptr;  // As derive::Carrying has it; null if none is.
  const derive::Look* part = nullptr;          // If there is one, its body stands in for the trees.
  bool pauses = true;                          // A lazy DFA that keeps filling cells is paused.
  unsigned shrink = 0;                         // As plan::Tuning has it.
  std::size_t variants = 1;  // The trees are so many lists, and a thread follows one of them.

  bool is_list() const { return part == nullptr && trees.size() > 1; }
};

// A header, perhaps what is known of lookarounds, and then the partial derivatives of the live
// threads in order of priority. A partial derivative is what one thread has
// yet to match.
using State = std::span<const std::uint32_t>;

struct Step {
  State next;  // Valid until the next step.
  Cell flags;
  Payload payload;
};

struct Traits {
  std::string_view name;
  // The step from the automaton's open state. It may add to the table's lists.
  Step (*step)(Automaton&, ClassId, charset::ListTable& lists);

  bool unanchored = false;    // A new thread starts at every place.
  bool from_edge = false;     // A walk starts only at the start of the text.
  bool backward = false;      // It reads from right to left.
  bool picks_winner = false;  // Of rival matches one wins, by priority if leftmost-first.
  bool restarts = false;     // After a `stop` it goes on as the next search. Its states have tiers.
  bool tags = false;         // It follows the groups, and so always has priority.
  bool numbered = false;     // It tells the patterns of a list apart.
  bool skips = false;        // Its walks pass looping states by vector.
  bool never_tests = false;  // Its states hold all that lookarounds need, so it needs no text.
  std::uint8_t payloads = 0;  // Words beside each cell, even with one pattern.
};

extern const Traits search_traits, anchored_traits, reverse_traits, whole_traits, groups_traits,
    overlaps_traits, ends_traits, starts_traits, whole_testing_traits;

inline const Traits& traits_of(Kind kind) {
  static constexpr const Traits* all[kind_count]{
      &search_traits,   &anchored_traits, &reverse_traits, &whole_traits,        &groups_traits,
      &overlaps_traits, &ends_traits,     &starts_traits,  &whole_testing_traits};
  return *all[static_cast<std::size_t>(kind)];
}

inline std::size_t payloads_of(const Source& source, Kind kind) {
  const Traits& traits = traits_of(kind);
  return traits.payloads == 0 && traits.numbered && source.is_list() ? 1 : traits.payloads;
}

}  // namespace brzo::table
