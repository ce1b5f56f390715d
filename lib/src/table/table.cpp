// Adding rows to a table.
#include "table/table.hpp"

#include <algorithm>

namespace brzo::table {

Table::Table(const derive::Symbols& symbols, std::size_t payloads)
    : starts(std::max(symbols.before().size(), symbols.after().size())),
      symbols_(&symbols),
      payloads_(payloads),
      width_(index(symbols.end()) + 2),
      row_cells_(((1 + payloads) * width_ + sizeof(Exits) / sizeof(Cell) + 7) / 8 * 8) {
  clear();
}

void Table::clear() {
  cells_.clear();
  lists.clear();
  if (has_payloads()) lists.intern({});
}

void Table::reserve(std::size_t rows) {
  if (rows * row_cells_ <= cells_.capacity()) return;
  cells_.reserve(rows * row_cells_);
  aim_columns();
}

StateId Table::add_row() {
  const auto added = static_cast<StateId>(sizeof(Cell) * cells_.size());
  if (cells_.size() + row_cells_ > cells_.capacity()) reserve(std::max<std::size_t>(2 * rows(), 8));
  cells_.insert(cells_.end(), row_cells_, unknown);
  if (added != StateId{}) set(added, stay(), cell_to(added), {});
  return added;
}

void Table::aim_columns() {
  for (char32_t byte = 0; byte < columns_.size(); ++byte) {
    columns_[byte] = column(symbols_->alphabet().class_of(byte));
  }
}

}  // namespace brzo::table
