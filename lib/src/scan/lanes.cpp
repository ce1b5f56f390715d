// The loops are unrolled over the lanes, so that every state stays in a register.
#include "scan/lanes.hpp"

#include <utility>

#include "charset/utf8.hpp"

#if defined(__GNUC__) || defined(_MSC_VER)
#define BRZO_RESTRICT __restrict
#else
#define BRZO_RESTRICT
#endif
#include "tuning/reads.hpp"

namespace brzo::scan {
namespace {
using table::Cell;
using table::Column;

constexpr std::size_t named_classes = 0xE000 - later_byte - 1;

template <std::size_t Lane, class Unit, class ColumnOf, std::size_t... Number>
void trace_each(const Unit* BRZO_RESTRICT text, ColumnOf column_of, const LaneStates& first,
                Cell* BRZO_RESTRICT trace, std::index_sequence<Number...>) {
  [&](auto... state) {
    const auto step = [&](table::StateId& own, std::size_t at) {
      const Cell cell = table::cell_at(column_of(text[at]), own);
      Cell opaque = cell;
#if defined(__GNUC__)
      // The empty asm keeps the compiler from gathering the cells into vectors, which is slower.
      __asm__("" : "+r"(opaque));
#endif
      trace[at] = opaque;
      own = table::target(opaque);
    };
    for (std::size_t at = 0; at < Lane; ++at) (step(state, Number * Lane + at), ...);
  }(first[Number]...);
}

template <class Unit, class ColumnOf>
void trace_any(const Unit* text, ColumnOf column_of, std::size_t lane, const LaneStates& first,
               Cell* trace) {
  constexpr auto lanes = std::make_index_sequence<lane_count>();
  tuning::count_reads(lane_count * lane);
  if (lane == short_lane) return trace_each<short_lane>(text, column_of, first, trace, lanes);
  trace_each<long_lane>(text, column_of, first, trace, lanes);
}

template <std::size_t Lane, std::size_t... Number>
LaneStates walk_each(const Column* columns, const std::uint8_t* text, const LaneStates& first,
                     std::index_sequence<Number...>) {
  return [&](auto... state) {
    for (const std::uint8_t* at = text; at < text + Lane; ++at) {
      ((state = table::target(table::cell_at(columns[at[Number * Lane]], state))), ...);
    }
    return LaneStates{state...};
  }(first[Number]...);
}

}  // namespace

void trace_lanes(const table::Table& table, const std::uint8_t* text, std::size_t lane,
                 const LaneStates& states, Cell* trace) {
  const Column* const columns = table.columns();
  trace_any(
      text, [columns](std::uint8_t byte) { return columns[byte]; }, lane, states, trace);
}

LaneStates walk_lanes(const table::Table& table, const std::uint8_t* text, std::size_t lane,
                      const LaneStates& states) {
  constexpr auto lanes = std::make_index_sequence<lane_count>();
  tuning::count_reads(lane_count * lane);
  return lane == short_walk ? walk_each<short_walk>(table.columns(), text, states, lanes)
                            : walk_each<long_walk>(table.columns(), text, states, lanes);
}

WideLanes::WideLanes(const table::Table& any_table)
    : alphabet_(&any_table.symbols().alphabet()), classes_(0x10000) {
  for (char32_t unit = 0; unit < classes_.size(); ++unit)
    classes_[unit] = alphabet_->class_of(unit);
  classes_[later_byte] = any_table.stay();
  for (std::size_t id = 0; id < named_classes; ++id) {
    classes_[later_byte + 1 + id] = static_cast<table::ClassId>(id);
  }
}

bool WideLanes::widen(const Kernels& kernels, const std::uint8_t* text, std::size_t size,
                      const std::uint8_t* end, std::uint16_t* units) const {
  // The kernel takes a piece at a time, so that a rare odd character slows only its own piece.
  constexpr std::size_t piece = lane_count * short_lane;
  for (std::size_t first = 0; first < size; first += piece) {
    const std::size_t stop = first + piece;
    // The kernel trusts the two bytes before a piece, so the first unit here must not be invalid.
    auto at = static_cast<std::size_t>(charset::unit_start(text, text + first, end) - text);
    const bool starts_well = charset::decode(text + at, end).character <= 0xFFFF;
    if (starts_well && kernels.widen(text + first, piece, units + first)) continue;
    while (at < stop) {
      const charset::Decoded unit = charset::decode(text + at, end);
      char32_t code = unit.character;
      if (code > 0xFFFF) {
        const std::size_t id = index(alphabet_->class_of(code));
        if (id >= named_classes) return false;
        code = static_cast<char32_t>(later_byte + 1 + id);
      }
      units[at++] = static_cast<std::uint16_t>(code);
      for (std::size_t more = 1; more < unit.length && at < size; ++more) units[at++] = later_byte;
    }
  }
  return true;
}

void WideLanes::trace(const table::Table& table, const std::uint16_t* units, std::size_t lane,
                      const LaneStates& states, Cell* trace) const {
  const auto column_of = [classes = classes_.data(), first = table.column({})](std::uint16_t unit) {
    return first + sizeof(Cell) * index(classes[unit]);
  };
  trace_any(units, column_of, lane, states, trace);
}

}  // namespace brzo::scan
