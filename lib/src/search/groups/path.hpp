// What the two walks of a table of groups share: their place, and writing the tags that they pass.
#pragma once

#include "search/groups/groups.hpp"
#include "search/walker.hpp"
#include "table/kinds/groups.hpp"

namespace brzo::search::path {
using table::Cell;
using table::StateId;
namespace flag = table::flag;
namespace groups = table::groups;

// What a walk from one start came to.
struct GroupsWalk {
  // It is `undecided` if the plan has no table for it, or the lazy DFA is paused, or it went on
  // past a match and so spoiled the slots.
  enum Result : std::uint8_t { matched, failed, undecided };

  std::size_t end;  // Of the walk, and so of the match if there is one.
  Result result;
};

inline void write_packed(std::uint32_t tags, std::size_t at, std::size_t* slots) {
  constexpr std::uint32_t mask = (1U << groups::slot_bits) - 1;
  slots[tags & mask] = at;
  slots[tags >> groups::slot_bits & mask] = at;
  slots[tags >> 2 * groups::slot_bits] = at;
}

inline void write_tags(const table::Table& table, std::uint32_t tags, std::size_t at,
                       std::size_t* slots) {
  while ((tags & groups::listed) != 0) {
    const std::span<const std::uint32_t> link = table.lists[tags ^ groups::listed];
    slots[link[0]] = at;
    tags = link[1];
  }
  write_packed(tags, at, slots);
}

inline table::Column next_column(const Walker<>& walker, const table::Table& table) {
  return walker.at == walker.end ? table.end_column() : walker.in.at(walker.at, walker.end).column;
}

// What a walk gives whose last cell has no match. `passed` is the flags of all its steps.
inline GroupsWalk failure(std::size_t at, Cell passed) {
  return {at, (passed & flag::match) != 0 ? GroupsWalk::undecided : GroupsWalk::failed};
}

// Where the direct walk hands over.
struct Handover {
  std::size_t at, limit;
  StateId state;
  Cell passed;
  bool may_halt;  // There is another way, if the lazy DFA is paused.
};

// Goes on from a place at which paths may diverge, or the table may lack a cell.
GroupsWalk walk_logged(const table::Lease& lease, LookTests& tests, const Handover& from,
                       std::span<std::size_t> slots);

}  // namespace brzo::search::path
