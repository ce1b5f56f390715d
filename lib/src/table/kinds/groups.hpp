// The payloads of a table of groups. A tag is one end of a group: group g has the slots 2g and
// 2g + 1, and a path that passes a tag writes its position to that slot.
//
// The first payload of a step is a list, with the fields below and then an origin and tags for
// each partial derivative of the next state. Unless the step `diverges`, the second is the tags
// that all its paths pass.
#pragma once

#include <cstdint>

namespace brzo::table::groups {

enum : std::uint8_t { done_origin, done_tags, done_pattern, first_partial };

// A step's tags are one word: up to three slots of ten bits, padded with slot 0, which no tag
// writes; or, with `listed` set, the number of a list that holds a slot and the tags before it.
inline constexpr unsigned slot_bits = 10;
inline constexpr std::uint32_t listed = 1U << 31;

}  // namespace brzo::table::groups
