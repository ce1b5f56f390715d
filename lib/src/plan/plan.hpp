// The choice of a strategy for a list of patterns.
#pragma once

#include <optional>
#include <string_view>

#include "plan/analysis.hpp"
#include "plan/literals.hpp"

namespace brzo::plan {

// Each has a file in search/, which says how it works.
enum class Strategy : std::uint8_t {
  literal,
  long_literal,
  literal_list,
  counter,
  from_start,
  from_end,
  search_table,
  masks,
  rules,
};

struct Plan {
  Strategy strategy;
  std::string_view reason;
  bool table_too_large = false;        // That is the reason.
  std::optional<Literals> literals{};  // For the strategies that look for them.
};

// It builds the tables that the strategy searches with, since only trying tells if one fits.
Plan choose(const Analysis& analysis);

std::string_view name_of(Strategy strategy);

// Whether position masks can search for the patterns.
bool has_masks(const Analysis& analysis);

// The count that a tree consists of, if it is a count of one class.
const syntax::Node* lone_count(const syntax::Tree& tree);

// Whether a search table may find a match without finding its start.
bool needs_reverse(const Analysis& analysis);

// Whether the guess at a table's states is past what is worth exploring.
inline bool explodes(double growth) { return growth > 5000; }

}  // namespace brzo::plan
