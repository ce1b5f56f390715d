// The groups of a match, by a walk over the match alone.
//
// A *tag* is one end of a group. For `(\d+)px` on `12px`, the cell over `1` says that its step
// passes the tag that opens the group, and the cell over `p` the one that closes it. The walk
// writes those offsets to slots: group g has the slots 2g and 2g + 1.
//
// All slots come in as `nowhere`. Slot 0 is left with any value, and slot 1 is that of \K.
#pragma once

#include <span>

#include "search/compiled.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search {

// For a match in the text of `tests`. If it may be none, the result says whether it is one.
bool find_groups(const Compiled& regex, LookTests& tests, const Match& match,
                 std::span<std::size_t> slots);
// The same, where a lookaround holds some.
bool find_look_groups(LookTests& tests, const Match& match, std::span<std::size_t> slots);

}  // namespace brzo::search
