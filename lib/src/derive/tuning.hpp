// The tuning constants of `derive`. No answer depends on them.
#pragma once

#include <cstddef>

// What taking derivatives costs. A table is given up once it has spent its budget of work, so
// everything that is not bounded by something else must be charged.
//
// The unit is one step along a path of a linear form. The others are the ratios of their times to
// that, from profiles of long patterns.
namespace brzo::derive::cost {

inline constexpr std::size_t step = 1;
inline constexpr std::size_t look_up = 4;      // In a hash table.
inline constexpr std::size_t new_entry = 4;    // In a hash table, besides looking it up.
inline constexpr std::size_t inner_form = 16;  // Setting up a linear form inside another.

}  // namespace brzo::derive::cost

// These are round numbers that bound a cost, and not measured optima.
namespace brzo::derive::tuning {

// The survey that chooses which lookaheads to carry gives up, and carries none, past any of these.
inline constexpr std::size_t survey_work = 3'000'000;  // In steps, for each try; about 20 ms.
inline constexpr int survey_tries = 4;
// In partial derivatives that begin with a pending lookahead: so many, and so many more for each
// that does not.
inline constexpr std::size_t pending_partials = 2000;
inline constexpr std::size_t pending_per_plain = 4;

}  // namespace brzo::derive::tuning
