// A stored table has no row 0 and no padding, and numbers its states by row.
#include "table/store.hpp"

#include <algorithm>
#include <brzo/error.hpp>

namespace brzo::table {
namespace {

constexpr Cell stored_flags = flag::match | flag::stop | flag::start | flag::start_unknown;
constexpr std::size_t narrow_rows = 1 << 12;  // Up to here a cell takes two bytes, and then four.

template <class Word>
void put_cells(std::string& out, const Table& table) {
  for (std::size_t row = 1; row < table.rows(); ++row) {
    for (std::size_t id = 0; id < table.steps(); ++id) {
      const Cell cell = table.cell(table.state(row), static_cast<ClassId>(id));
      put(out, static_cast<Word>(table.row(target(cell)) << 4 | (cell & stored_flags)));
    }
  }
}

template <class Word>
void get_cells(Input& in, std::uint32_t rows, Kind kind, Table& table) {
  const std::size_t steps = table.steps();
  const char* bytes = in.take(sizeof(Word) * std::uint64_t{rows - 1} * steps).data();
  if (std::uint64_t{rows} * table.row_bytes() >> 32 != 0) bad_table("a table is too large");
  table.reserve(rows);
  table.add_row();
  const auto row_bytes = static_cast<Cell>(table.row_bytes());
  // A bit for each combination of flags that may occur. A search that stops starts the next one, or
  // has an empty match; so no cell reads as unknown.
  Cell allowed = 0;
  for (Cell flags = 0; flags <= stored_flags; ++flags) {
    const bool goes_on = (flags & (flag::stop | flag::start)) != flag::stop;
    const bool is_plain = (flags & ~(flag::match | flag::stop)) == 0;
    const bool may_occur =
        traits_of(kind).restarts ? goes_on || flags == (flag::match | flag::stop) : is_plain;
    allowed |= Cell{may_occur} << flags;
  }
  Cell faults = 0;
  for (std::size_t row = 1; row < rows; ++row, bytes += sizeof(Word) * steps) {
    Cell* const cells = table.cells(table.add_row());
    for (std::size_t id = 0; id < steps; ++id) {
      const Cell word = little_endian<Word>(bytes + sizeof(Word) * id);
      faults |= ((word >> 4) - 1 >= rows - 1 ? 1 : 0) | (~allowed >> (word & stored_flags) & 1);
      cells[id] = (word >> 4) * row_bytes | (word & stored_flags);
    }
  }
  if (faults != 0) bad_table("a table has a cell that leads nowhere");
}

// Calls `visit(state, class)` for each cell that has a match.
template <class Visit>
void for_each_match(const Table& table, Visit visit) {
  for (std::size_t row = 1; row < table.rows(); ++row) {
    for (std::size_t at = 0; at < table.steps(); ++at) {
      const auto id = static_cast<ClassId>(at);
      if ((table.cell(table.state(row), id) & flag::match) != 0) visit(table.state(row), id);
    }
  }
}

}  // namespace

void bad_table(const std::string& why) {
  throw Error(Error::Kind::bad_table,
              "not a usable saved regex: " + why + "; compile the pattern and save it again");
}

std::string_view Input::take(std::uint64_t size) {
  if (size > bytes_.size()) bad_table("it is cut short");
  const std::string_view front = bytes_.substr(0, static_cast<std::size_t>(size));
  bytes_.remove_prefix(front.size());
  return front;
}

std::uint8_t Input::choice(unsigned most) {
  const auto value = get<std::uint8_t>();
  if (value > most) bad_table("a field has a value that no release writes");
  return value;
}

void put_table(std::string& out, const Table& table) {
  put(out, static_cast<std::uint32_t>(table.rows()));
  for (const StateId start : table.starts) put(out, static_cast<std::uint32_t>(table.row(start)));
  (table.rows() <= narrow_rows ? put_cells<std::uint16_t> : put_cells<std::uint32_t>)(out, table);
  if (!table.has_payloads()) return;
  for_each_match(table, [&](StateId state, ClassId id) { put(out, table.payload(state, id)); });
}

Table get_table(Input& in, const Source& source, Kind kind) {
  Table table(*source.symbols, payloads_of(source, kind));
  const auto rows = in.get<std::uint32_t>();
  for (StateId& start : table.starts) {
    const auto row = in.get<std::uint32_t>();
    if (row == 0 || row >= rows) bad_table("a table starts outside itself");
    start = table.state(row);
  }
  (rows <= narrow_rows ? get_cells<std::uint16_t> : get_cells<std::uint32_t>)(in, rows, kind,
                                                                              table);
  if (!table.has_payloads()) return table;
  for_each_match(table, [&](StateId state, ClassId id) {
    const auto pattern = in.get<std::uint32_t>();
    if (pattern >= source.trees.size()) bad_table("a table names a pattern that is not there");
    table.set(state, id, table.cell(state, id), {pattern});
  });
  return table;
}

}  // namespace brzo::table
