// A table of whole matches with a byte for each cell, for walking many short texts.
//
// Its walk tests nothing until the end. A walk that stops at the dead state has a branch that waits
// for each step. Without that, the processor starts on the next text while this one is under way.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "table/table.hpp"
#include "tuning/reads.hpp"

namespace brzo::scan {

class SmallTable {
 public:
  static constexpr std::size_t most_rows = 256;

  // Bytes from `first_wide` on lead to row 0, and stay there.
  SmallTable(const table::Table& table, unsigned first_wide)
      : rows_(table.rows()),
        start_(table.row(table.start(table::Side::edge))),
        next_(256 * rows_),
        accepts_(rows_) {
    for (std::size_t byte = 0; byte < columns_.size(); ++byte)
      columns_[byte] = &next_[byte * rows_];
    for (std::size_t row = 1; row < rows_; ++row) {
      const table::StateId state = table.state(row);
      accepts_[row] = table::cell_at(table.end_column(), state) & table::flag::match;
      for (unsigned byte = 0; byte < first_wide; ++byte) {
        const table::Cell cell = table::cell_at(table.columns()[byte], state);
        next_[byte * rows_ + row] = static_cast<std::uint8_t>(table.row(table::target(cell)));
      }
    }
  }
  SmallTable(const SmallTable&) = delete;

  // Nothing if the text has a character that must be decoded.
  std::optional<bool> full_match(std::string_view text) const {
    tuning::count_reads(text.size());
    std::size_t row = start_;
    for (const char byte : text) row = columns_[static_cast<std::uint8_t>(byte)][row];
    return row != 0 ? std::optional(accepts_[row] != 0) : std::nullopt;
  }

 private:
  std::size_t rows_, start_;
  std::vector<std::uint8_t> next_, accepts_;
  std::array<const std::uint8_t*, 256> columns_{};
};

}  // namespace brzo::scan
