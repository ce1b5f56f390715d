// A table as the loops read it, whether it is finished or still growing.
//
// A state is the byte offset of its row, a multiple of 32. A cell holds the next state, with five
// flags in its low bits. Assertions need the character after a position, so a match is flagged on
// the step over the character that follows it, or in the `end` column.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "charset/id_table.hpp"
#include "derive/symbols.hpp"

namespace brzo::table {

using charset::ClassId;
using derive::Side;

enum class StateId : std::uint32_t {};
using Cell = std::uint32_t;

namespace flag {
// A match ends before this character.
inline constexpr Cell match = 1;
// No attempt is left. In a search, the cell goes on as the next search would from this character.
inline constexpr Cell stop = 2;
// In a search: no attempt that began before this character is alive, so the leading one starts
// here.
inline constexpr Cell fresh = 4;
// In a table of captures: the step passes marks or reorders the attempts, as its payload tells.
inline constexpr Cell noted = 4;
// The match is not the leading attempt's, so its start is yet to be found.
inline constexpr Cell late = 8;
// The state loops here, and takes this very cell on all bytes but its few `exits`.
inline constexpr Cell loops = 16;
inline constexpr Cell all = 31;
}  // namespace flag

// A cell that is not filled in yet. It leads to row 0, where every cell is unknown.
inline constexpr Cell unknown = flag::stop | flag::late;

constexpr StateId target(Cell cell) { return static_cast<StateId>(cell & ~flag::all); }
constexpr Cell cell_to(StateId state) { return static_cast<Cell>(state); }

// The address of one column's cell in row 0.
using Column = const std::uint8_t*;

inline Cell cell_at(Column column, StateId state) {
  Cell cell = 0;
  std::memcpy(&cell, column + static_cast<std::size_t>(state), sizeof cell);
  return cell;
}

class Table {
 public:
  static constexpr std::size_t exits_bytes = 20;

  // A row has a cell for each class, one for the end of the text, and one that `stay`s; then, if
  // the table has payloads, a word for each of those cells; then room for the exits.
  Table(const derive::Symbols& symbols, bool has_payloads);
  Table(Table&&) = default;
  Table& operator=(Table&&) = default;

  const derive::Symbols& symbols() const { return *symbols_; }
  bool has_payloads() const { return has_payloads_; }
  // The cells of a row that a step can take: the classes and the end.
  std::size_t steps() const { return index(symbols_->end()) + 1; }
  // A column that leaves every state as it is, for the later bytes of a character.
  ClassId stay() const { return static_cast<ClassId>(steps()); }

  std::size_t rows() const { return cells_.size() / row_cells_; }
  std::size_t row_bytes() const { return sizeof(Cell) * row_cells_; }
  std::size_t bytes() const { return sizeof(Cell) * cells_.size() + notes.bytes(); }
  StateId state(std::size_t row) const { return static_cast<StateId>(row * row_bytes()); }
  std::size_t row(StateId state) const {
    return static_cast<std::uint32_t>(state) / static_cast<std::uint32_t>(row_bytes());
  }
  // Row 1 is the state with no attempts.
  StateId dead() const { return state(1); }
  StateId start(Side before) const { return starts[static_cast<std::size_t>(before)]; }

  // A step is `cell_at(columns()[byte], state)`: the column is ready before the state is.
  const Column* columns() const { return columns_.data(); }
  Column column(ClassId id) const { return reinterpret_cast<Column>(cells_.data() + index(id)); }
  Cell cell(StateId state, ClassId id) const { return cell_at(column(id), state); }
  // Of a match, its pattern; in tables of captures and of overlaps, a list in `notes`.
  std::uint32_t payload(Column column, StateId state) const {
    return cell_at(column + sizeof(Cell) * width_, state);
  }
  // How far in bytes a payload lies after its cell; 0 if there are none.
  std::size_t payload_offset() const { return has_payloads_ ? sizeof(Cell) * width_ : 0; }
  std::uint32_t payload(StateId state, ClassId id) const {
    return has_payloads() ? payload(column(id), state) : 0;
  }

  const std::uint8_t* exits(StateId state) const {
    return column(ClassId{}) + static_cast<std::size_t>(state) + row_bytes() - exits_bytes;
  }
  std::uint8_t* exits(StateId state) {
    return reinterpret_cast<std::uint8_t*>(cells(state)) + row_bytes() - exits_bytes;
  }

  // These may move the columns.
  void reserve(std::size_t rows);
  StateId add_row();
  void set(StateId state, ClassId id, Cell cell, std::uint32_t payload) {
    const std::size_t at = static_cast<std::size_t>(state) / sizeof(Cell) + index(id);
    cells_[at] = cell;
    if (has_payloads()) cells_[at + width_] = payload;
  }
  Cell* cells(StateId state) { return &cells_[static_cast<std::size_t>(state) / sizeof(Cell)]; }
  void clear();

  std::array<StateId, derive::side_count> starts{};
  charset::ListTable notes;  // List 0 is empty.

 private:
  void aim_columns();

  const derive::Symbols* symbols_;
  bool has_payloads_;
  std::size_t width_;
  std::size_t row_cells_;
  std::vector<Cell> cells_;
  std::array<Column, 256> columns_{};
};

}  // namespace brzo::table
