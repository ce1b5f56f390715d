// How a loop turns the text into columns.
#pragma once

#include <cstddef>
#include <cstdint>

#include "charset/utf8.hpp"
#include "table/table.hpp"

namespace brzo::scan {

struct Symbol {
  table::Column column;
  std::size_t length;
};

// Bytes below `first_wide` have columns of their own; from there on they begin a UTF-8 sequence.
// It is 256 for bytes, and also where all that is not ASCII acts alike. Void once the table grows.
class Reader {
 public:
  Reader(const table::Table& table, unsigned first_wide)
      : table_(&table), columns_(table.columns()), first_wide_(first_wide) {}

  [[gnu::always_inline]] Symbol at(const std::uint8_t* place, const std::uint8_t* end) const {
    if (*place < first_wide_) [[likely]] {
      return {columns_[*place], 1};
    }
    return symbol(charset::decode(place, end));
  }

  [[gnu::always_inline]] Symbol before(const std::uint8_t* begin, const std::uint8_t* place) const {
    if (place[-1] < first_wide_) [[likely]] {
      return {columns_[place[-1]], 1};
    }
    return symbol(charset::decode_before(begin, place));
  }

  table::ClassId class_of(table::Column column) const {
    const auto offset = static_cast<std::size_t>(column - table_->column(table::ClassId{}));
    return static_cast<table::ClassId>(offset / sizeof(table::Cell));
  }
  table::Side side(table::Column column) const { return table_->symbols().side(class_of(column)); }

 private:
  Symbol symbol(charset::Decoded unit) const {
    return {table_->column(table_->symbols().alphabet().class_of(unit.character)), unit.length};
  }

  const table::Table* table_;
  const table::Column* columns_;
  unsigned first_wide_;
};

}  // namespace brzo::scan
