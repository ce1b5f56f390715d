// The plan: all that is decided about a search before there is a text.
//
// For `([0-9]+)px` it says: reject a text of under three bytes, or one with no `px`. Then walk the
// search table from each candidate. If candidates are dense, walk it through the text, and if that
// reads too much twice, use masks, and last the NFA.
//
// It follows from the patterns and options alone. It fixes the order of the engines and the limits
// of the tables, so no call can change what a later one does.
#pragma once

#include <boost/container/static_vector.hpp>
#include <optional>
#include <string>

#include "plan/analysis.hpp"
#include "plan/keep.hpp"
#include "plan/literals.hpp"

namespace brzo::plan {

// search/engines/ has a file for each, which says how it works.
enum class Engine : std::uint8_t {
  literal,
  long_literal,
  literal_list,
  counter,
  from_start,
  from_end,
  search_table,
  masks,
  rules,
  nfa,
  first_path,
  search_at_candidates,
  search_table_while_tests_are_few,
  masks_with_lookaheads,
  variants,
};

inline constexpr std::size_t most_engines = 8;

// The tests that reject a text before anything is set up.
struct Gate {
  std::size_t least = 1;                    // The bytes in a match, or fewer.
  std::size_t most_text = ~std::size_t{0};  // No longer text has a match.
  // If there are any, the text must start with one, or else end with one.
  std::optional<charset::ByteSet> edge_bytes{};
  bool is_last_byte = false;
  boost::container::static_vector<char, 24> edge_string{};  // Likewise, unless it is empty.
  // If there is one, it must have a hit in what is left of the text, where that is short.
  const Prefilter* prefilter = nullptr;
  bool tries_spare = false;  // So must the spare one.
};

// Where the first path goes first. It may also be one of the engines, and so serve every call.
struct FirstPath {
  const scan::first_path::Steps* steps = nullptr;  // With no tags. Null if there is none.
  bool on_lines = false;        // In a call that wants one match of a short text.
  bool for_groups = false;      // In a call that wants one match and its groups.
  bool follows_matches = true;  // To find the groups of a match that another engine found.
  // The prefilter lets fewer places through than its own test of a match's first byte; and so many
  // fewer that it pays on a line too.
  bool prefilter_is_finer = false, prefilters_lines = false;
  // The fuel that a walk starts with, and that each byte earns it: about what the next engine would
  // take over that byte. On a line, or for groups, that is a plain walk at best.
  std::size_t free_fuel = 0, fuel_rate = 0, line_fuel_rate = 0;
};

struct Plan {
  Gate gate;
  // The driver takes the first that is not sitting out. The last is linear by construction.
  boost::container::static_vector<Engine, most_engines> engines;
  Engine main{};  // The one that is expected to do the work.
  std::string_view reason;
  bool table_too_large = false;  // That is the reason.
  table::RowLimits most_rows{};
  // A lookaround's test costs as much as masks take over so many bytes.
  std::size_t test_cost = 0;

  FirstPath first_path;

  // Where the groups table is not finished: whether to try it as a lazy DFA, and then masks.
  bool groups_by_lazy_dfa = true, groups_by_masks = false;
  bool groups_test_looks = false;  // Finding groups may test lookarounds.
  bool whole_by_masks = false;

  std::size_t most_groups = 1;  // In any pattern, counting group 0.
  bool keeps = false;           // There is a \K.
  std::optional<FixedKeep> fixed_keep{};
  bool has_tags = false;       // There is that, or a group.
  bool looks = false;          // There is a lookaround.
  bool has_one_match = false;  // No text has more.
  bool at_start = false;       // Every match starts at the start of the text.

  std::optional<Literals> literals{};  // For the engines that look for them, until those are made.
};

// The analysis must have the plan's `most_rows`. It builds the table that the main engine searches
// with, since only trying tells if one fits.
void choose(const Analysis& analysis, Plan& plan);

std::string_view name_of(Engine engine);
// Lines for Regex::plan.
std::string describe(const Analysis& analysis, const Plan& plan);

// The count that a tree consists of, if it is a count of one class.
const syntax::Node* lone_count(const syntax::Tree& tree);
// Whether a search table may find a match without finding its start.
bool needs_reverse(const Analysis& analysis);

}  // namespace brzo::plan
