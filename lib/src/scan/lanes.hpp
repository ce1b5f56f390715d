// Eight walks in one loop. A walk waits on one load for each byte; eight such waits overlap.
//
// A block of 512 bytes is cut into *lanes* of 64. Round k of the loop takes a step over the bytes
// k, 64 + k, 128 + k and so on, each from its own lane's state.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "scan/kernels.hpp"
#include "table/table.hpp"

namespace brzo::scan {

inline constexpr std::size_t lane_count = 8;
// The lengths of a traced lane. The long one is no power of two, so that lanes share no cache set.
inline constexpr std::size_t short_lane = 64;
inline constexpr std::size_t long_lane = 448;

// The lengths of a lane that leaves no trace.
inline constexpr std::size_t short_walk = 35 * 64;
inline constexpr std::size_t long_walk = 385 * 64;

using LaneStates = std::array<table::StateId, lane_count>;

// Walks lane i over the `lane` bytes at `text + i * lane` from state i, and writes each cell taken.
void trace_lanes(const table::Table& table, const std::uint8_t* text, std::size_t lane,
                 const LaneStates& states, table::Cell* trace);

// The same, giving only the states that they end in.
LaneStates walk_lanes(const table::Table& table, const std::uint8_t* text, std::size_t lane,
                      const LaneStates& states);

// Lanes over UTF-8. Each byte is widened to a 16-bit unit, so that places stay byte offsets: the
// first byte of a character stands for it, and the others leave the state as it is.
class WideLanes {
 public:
  explicit WideLanes(const table::Table& any_table);

  // `text` starts a character and lies in [begin + 2, end - size - 2]. False if it cannot be done.
  bool widen(const Kernels& kernels, const std::uint8_t* text, std::size_t size,
             const std::uint8_t* end, std::uint16_t* units) const;
  void trace(const table::Table& table, const std::uint16_t* units, std::size_t lane,
             const LaneStates& states, table::Cell* trace) const;

 private:
  const charset::Alphabet* alphabet_;
  std::vector<table::ClassId> classes_;  // By unit. Past `later_byte`, surrogates name classes.
};

}  // namespace brzo::scan
