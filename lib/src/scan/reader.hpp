// How a loop turns the text into columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "charset/utf8.hpp"
#include "scan/kernels.hpp"
#include "table/table.hpp"
#include "tuning/reads.hpp"

namespace brzo::scan {

struct Symbol {
  table::Column column;
  std::size_t length;
};

// `first_wide` is as table::Tables has it. A Reader stays valid while its table grows.
class Reader {
 public:
  Reader(const table::Table& table, unsigned first_wide)
      : table_(&table), columns_(table.columns()), first_wide_(first_wide) {}

  [[gnu::always_inline]] Symbol at(const std::uint8_t* place, const std::uint8_t* end) const {
    tuning::count_reads(1);
    if (*place < first_wide_) [[likely]] {
      return {columns_[*place], 1};
    }
    return symbol(charset::decode(place, end));
  }

  [[gnu::always_inline]] Symbol before(const std::uint8_t* begin, const std::uint8_t* place) const {
    tuning::count_reads(1);
    if (place[-1] < first_wide_) [[likely]] {
      return {columns_[place[-1]], 1};
    }
    return symbol(charset::decode_before(begin, place));
  }

  // The class of the character at an offset, or of the end of the text, and its length.
  [[gnu::always_inline]] std::pair<table::ClassId, std::size_t> class_at(std::string_view text,
                                                                         std::size_t offset) const {
    if (offset == text.size()) return {table_->symbols().end(), 0};
    const Symbol next = at(charset::bytes_of(text) + offset, charset::bytes_of(text) + text.size());
    return {class_of(next.column), next.length};
  }

  // The state in which a walk from `place` starts.
  [[gnu::always_inline]] table::StateId start(const std::uint8_t* begin,
                                              const std::uint8_t* place) const {
    return table_->start(side_before(begin, place));
  }
  [[gnu::always_inline]] table::Side side_before(const std::uint8_t* begin,
                                                 const std::uint8_t* place) const {
    if (place == begin) return table::Side::edge;
    return table_->symbols().looks() ? side(before(begin, place).column) : table::Side::other;
  }

  // As `start`, for a table that reads backward.
  [[gnu::always_inline]] table::StateId start_backward(std::string_view text,
                                                       std::size_t offset) const {
    if (offset == text.size()) return table_->start(table::Side::edge);
    return table_->start(table_->symbols().after()[class_at(text, offset).first]);
  }

  // Takes the steps towards `limit` that have no flags and lead to the next row, as a literal's do.
  // Each state is known before its cell is loaded, so no step waits for the one before it.
  template <int Direction>
  [[gnu::always_inline]] void pass_chain(table::StateId& state, const std::uint8_t*& at,
                                         const std::uint8_t* limit) const {
    const std::size_t row_bytes = table_->row_bytes();
    auto row = static_cast<std::size_t>(state);
    for (; at != limit; at += Direction, row += row_bytes) {
      tuning::count_reads(1);
      const std::uint8_t byte = at[Direction > 0 ? 0 : -1];
      if (byte >= first_wide_ || table::cell_at(columns_[byte] + row, {}) - row != row_bytes) break;
    }
    state = static_cast<table::StateId>(row);
  }

  // The end of a run from `at` on, or a place in it, where the state's cell in `column` has
  // `loops`. Unlike a step, a test that the cell is the same does not wait for the one before it.
  [[gnu::always_inline]] const std::uint8_t* run_end(const Kernels& kernels, table::StateId state,
                                                     table::Column column,
                                                     const std::uint8_t* begin,
                                                     const std::uint8_t* at,
                                                     const std::uint8_t* end) const {
    const std::uint8_t* const exits = table_->exits(state);
    const table::Cell cell = table::cell_at(column, state);
    std::uint16_t patience = 0;
    std::memcpy(&patience, exits + offsetof(table::Exits, patience), sizeof patience);
    for (; patience > 0; --patience, ++at) {
      if (at >= end || *at >= first_wide_ || table::cell_at(columns_[*at], state) != cell)
        return at;
    }
    return kernels.find_exit(exits, begin, at, end);
  }

  // The character at `place`, of this symbol, has a cell with `loops`. Moves on to the last
  // character of the run that it begins, which has that cell too.
  [[gnu::always_inline]] void skip(const Kernels& kernels, table::StateId state,
                                   const std::uint8_t* begin, const std::uint8_t*& place,
                                   const std::uint8_t* end, Symbol& symbol) const {
    const std::uint8_t* const next = place + symbol.length;
    const std::uint8_t* const exit = run_end(kernels, state, symbol.column, begin, next, end);
    tuning::count_reads(exit - next);
    const std::uint8_t* last = exit - 1;
    if (*last >= first_wide_) {
      if (exit == next) return;
      while (charset::is_continuation(*last)) --last;
    }
    place = last;
    symbol.length = static_cast<std::size_t>(exit - last);
  }

  [[gnu::always_inline]] table::ClassId class_of(table::Column column) const {
    const auto offset = static_cast<std::size_t>(column - table_->column(table::ClassId{}));
    return static_cast<table::ClassId>(offset / sizeof(table::Cell));
  }
  table::Side side(table::Column column) const { return table_->symbols().side(class_of(column)); }

 private:
  [[gnu::always_inline]] Symbol symbol(charset::Decoded unit) const {
    return {table_->column(table_->symbols().alphabet().class_of(unit.character)), unit.length};
  }

  const table::Table* table_;
  const table::Column* columns_;
  unsigned first_wide_;
};

}  // namespace brzo::scan
