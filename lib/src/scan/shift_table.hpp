// A table of up to ten states, with a whole column in one word.
//
// A state is a shift count, so a step is `state = column[byte] >> state`, and waits on no load.
#pragma once

#include <array>
#include <cstdint>

#include "scan/kernels.hpp"
#include "table/table.hpp"

namespace brzo::scan {

class ShiftTable {
 public:
  static constexpr std::size_t most_rows = 10;

  // Bytes from `first_wide` on lead to row 0, and stay there.
  ShiftTable(const table::Table& table, unsigned first_wide) {
    for (unsigned byte = 0; byte < first_wide; ++byte) {
      for (std::size_t row = 1; row < table.rows(); ++row) {
        const table::Cell cell = table::cell_at(table.columns()[byte], table.state(row));
        columns_[byte] |= std::uint64_t{bits * table.row(table::target(cell))} << bits * row;
      }
    }
  }

  // The row that the bytes lead to from `row`.
  std::size_t walk(const Kernels& kernels, std::size_t row, const std::uint8_t* at,
                   const std::uint8_t* end) const {
    return kernels.walk_shifts(columns_.data(), bits * row, at, end) / bits;
  }

 private:
  static constexpr std::size_t bits = 6;

  std::array<std::uint64_t, 256> columns_{};
};

}  // namespace brzo::scan
