// What the two walks of a table of groups share: their place, and writing the marks that they pass.
#pragma once

#include "scan/reader.hpp"
#include "search/groups/groups.hpp"
#include "table/kinds/groups.hpp"

namespace brzo::search::path {
using table::Cell;
using table::StateId;
namespace flag = table::flag;
namespace groups = table::groups;

inline void write_packed(std::uint32_t marks, std::size_t at, std::size_t* slots) {
  constexpr std::uint32_t mask = (1U << groups::slot_bits) - 1;
  slots[marks & mask] = at;
  slots[marks >> groups::slot_bits & mask] = at;
  slots[marks >> 2 * groups::slot_bits] = at;
}

inline void write_marks(const table::Table& table, std::uint32_t marks, std::size_t at,
                        std::size_t* slots) {
  while ((marks & groups::listed) != 0) {
    const std::span<const std::uint32_t> link = table.lists[marks ^ groups::listed];
    slots[link[0]] = at;
    marks = link[1];
  }
  write_packed(marks, at, slots);
}

// Where a walk stands. It ends at `limit`, or earlier if no path is left.
struct Place {
  const std::uint8_t* begin;
  const std::uint8_t* end;
  const std::uint8_t* limit;
  const std::uint8_t* at;
  StateId state;
  Answers* answers;  // Null if there is no lookaround.
  Cell passed = 0;   // The flags of all its steps.

  std::size_t offset() const { return static_cast<std::size_t>(at - begin); }
  table::Column next_column(const scan::Reader& in, const table::Table& table) const {
    return at == end ? table.end_column() : in.at(at, end).column;
  }
  // What a walk gives whose last cell has no match.
  Attempt failure() const {
    return {offset(),
            (passed & flag::match) != 0 ? Attempt::Outcome::undecided : Attempt::Outcome::failed};
  }
  Attempt success() const { return {offset(), Attempt::Outcome::matched}; }
};

// Goes on from a place at which paths may diverge, or the table may lack a cell.
Attempt walk_logged(const plan::Analysis& analysis, table::Lease lease, const Place& place,
                    std::span<std::size_t> slots);

}  // namespace brzo::search::path
