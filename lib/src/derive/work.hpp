// What the steps of taking derivatives cost. A table is given up once it has spent its budget of
// work, so every step that is not bounded by another must be charged.
//
// The unit is one step along a path of a linear form. The others are the ratios of their times to
// that, from profiles of long patterns.
#pragma once

#include <cstddef>

namespace brzo::derive::cost {

inline constexpr std::size_t step = 1;
inline constexpr std::size_t look_up = 4;      // In a hash table.
inline constexpr std::size_t new_entry = 4;    // In a hash table, besides looking it up.
inline constexpr std::size_t inner_form = 16;  // Setting up a linear form inside another.

}  // namespace brzo::derive::cost
