// A table as the loops read it, whether it is finished or a lazy DFA.
//
// A state is the byte offset of its row, a multiple of 32. A cell holds the next state, with five
// flags in its low bits. Assertions need the character after a position, so a match is flagged on
// the step over the character that follows it, or in the `end` column.
#pragma once

#include <array>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <cstring>
#include <optional>
#include <vector>

#include "charset/id_table.hpp"
#include "derive/symbols.hpp"
#include "table/exits.hpp"

namespace brzo::table {

using charset::ClassId;
using derive::Side;

enum class StateId : std::uint32_t {};
using Cell = std::uint32_t;
using Payload = std::array<std::uint32_t, 2>;

namespace flag {
// A match ends before this character.
inline constexpr Cell match = 1;
// No thread is left. In a search, the cell goes on as the next search would from this character.
inline constexpr Cell stop = 2;
// In a search and in overlaps: no thread that began before this character is alive, so the leading
// one starts here. Only an empty match has `stop` without it.
inline constexpr Cell start = 4;
// In a search: the match is not the leading thread's, so its start is yet to be found.
inline constexpr Cell start_unknown = 8;
// In a table of groups: the step passes tags or reorders the paths, as its payload tells.
inline constexpr Cell changes = 4;
// In a table of groups: not all the paths that take this step pass the same tags.
inline constexpr Cell diverges = 8;
// The state loops here, and takes this very cell on all bytes but its `exits`.
inline constexpr Cell loops = 16;
inline constexpr Cell all = 31;
}  // namespace flag

// A cell that is not filled in yet. It leads to row 0, where every cell is unknown.
inline constexpr Cell unknown = flag::stop | flag::start_unknown;

// A step that depends on a lookaround has the same flags, and leads to a row that holds a LookTest.
// The step is then taken again, from the state for the answer.
constexpr bool is_test(Cell cell) { return (cell & flag::all) == unknown && cell != unknown; }
constexpr bool is_undecided(Cell cell) { return (cell & flag::all) == unknown; }

struct LookTest {
  StateId if_not, if_so;
  derive::LookId look;
};

// Of a cell with `match`: whether the match is empty, and final at once.
constexpr bool is_empty_match(Cell cell) {
  return (cell & (flag::stop | flag::start)) == flag::stop;
}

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
  // A row has a cell for each class, one for the end of the text, and one that `stay`s; then as
  // many words again for each of up to two `payloads`; then room for its Exits.
  Table(const derive::Symbols& symbols, std::size_t payloads);
  Table(Table&&) = default;
  Table& operator=(Table&&) = default;

  const derive::Symbols& symbols() const { return *symbols_; }
  std::size_t payloads() const { return payloads_; }
  bool has_payloads() const { return payloads_ > 0; }
  // The cells of a row that a step can take: the classes and the end.
  std::size_t steps() const { return width_ - 1; }
  // A column that leaves every state as it is, for the later bytes of a character.
  ClassId stay() const { return static_cast<ClassId>(steps()); }

  std::size_t rows() const { return cells_.size() / row_cells_; }
  std::size_t row_bytes() const { return sizeof(Cell) * row_cells_; }
  std::size_t bytes() const { return sizeof(Cell) * cells_.size() + lists.bytes(); }
  StateId state(std::size_t row) const { return static_cast<StateId>(row * row_bytes()); }
  std::size_t row(StateId state) const {
    return static_cast<std::uint32_t>(state) / static_cast<std::uint32_t>(row_bytes());
  }
  // Row 1 is the state with no threads.
  StateId dead() const { return state(1); }
  StateId start(Side before) const { return starts[static_cast<std::size_t>(before)]; }

  // A step is `cell_at(columns()[byte], state)`: the column is ready before the state is.
  const Column* columns() const { return columns_.data(); }
  Column column(ClassId id) const { return reinterpret_cast<Column>(cells_.data() + index(id)); }
  Column end_column() const { return column(static_cast<ClassId>(width_ - 2)); }
  Cell cell(StateId state, ClassId id) const { return cell_at(column(id), state); }
  // Of a match, its pattern; in tables of groups and of overlaps, the number of one of `lists`.
  std::uint32_t payload(Column column, StateId state) const {
    return cell_at(column + sizeof(Cell) * width_, state);
  }
  // How far in bytes a payload lies after its cell; 0 if there are none.
  std::size_t payload_offset() const { return has_payloads() ? sizeof(Cell) * width_ : 0; }
  std::uint32_t payload(StateId state, ClassId id) const {
    return has_payloads() ? payload(column(id), state) : 0;
  }

  Payload payloads_of(StateId state, ClassId id) const {
    return {payload(state, id), payloads_ > 1 ? payload(column(id) + payload_offset(), state) : 0};
  }

  // The bytes of an Exits.
  const std::uint8_t* exits(StateId state) const {
    return column(ClassId{}) + static_cast<std::size_t>(state) + row_bytes() - sizeof(Exits);
  }
  std::uint8_t* exits(StateId state) {
    return reinterpret_cast<std::uint8_t*>(cells(state)) + row_bytes() - sizeof(Exits);
  }

  // A row has no exits if it has a test, which lies in their place.
  std::optional<LookTest> test(StateId state) const {
    LookTest test{};
    std::memcpy(&test, exits(state), sizeof test);
    return cell_to(test.if_not) != unknown ? std::optional(test) : std::nullopt;
  }
  void set_test(StateId state, const LookTest& test) {
    std::memcpy(exits(state), &test, sizeof test);
    has_tests = true;
  }

  // These may move the columns.
  void reserve(std::size_t rows);
  StateId add_row();
  void set(StateId state, ClassId id, Cell cell, Payload payload) {
    const std::size_t at = static_cast<std::size_t>(state) / sizeof(Cell) + index(id);
    cells_[at] = cell;
    for (std::size_t plane = 0; plane < payloads_; ++plane) {
      cells_[at + (plane + 1) * width_] = payload[plane];
    }
  }
  Cell* cells(StateId state) { return &cells_[static_cast<std::size_t>(state) / sizeof(Cell)]; }
  void clear();

  boost::container::small_vector<StateId, derive::named_sides> starts;
  bool has_tests = false;    // Some row has a test.
  charset::ListTable lists;  // List 0 is empty.

 private:
  void aim_columns();

  const derive::Symbols* symbols_;
  std::size_t payloads_;
  std::size_t width_;
  std::size_t row_cells_;
  std::vector<Cell> cells_;
  std::array<Column, 256> columns_{};
};

}  // namespace brzo::table
