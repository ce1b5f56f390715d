// Several finished tables of overlaps, walked through one text side by side.
//
// A table's step waits for the one before it. The steps of different tables do not wait for each
// other, so six tables take little longer than two.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <span>

#include "scan/reader.hpp"
#include "search/rules/rule_tables.hpp"

namespace brzo::search::rules {

// Calls `on_match(unit, state, column)` for cells that have a match, but not again for the patterns
// that a unit had last. It takes the unit to its dead state if that returns false.
template <class OnMatch>
[[gnu::noinline]] void walk_abreast(std::span<const Unit* const> units,
                                    std::span<table::StateId> states, std::string_view text,
                                    OnMatch on_match) {
  struct Lane {
    const table::Column* columns;
    table::StateId state;
    std::uint32_t last_payload;
  };
  boost::container::small_vector<Lane, 48> lanes;
  unsigned first_wide = 0x100;
  for (const Unit* unit : units) {
    lanes.push_back({unit->table()->columns(), states[lanes.size()], ~std::uint32_t{0}});
    first_wide = std::min(first_wide, unit->first_wide());
  }
  const std::span<Lane> all(lanes.data(), lanes.size());
  const auto step = [&](Lane& lane, table::Column column) {
    const table::Cell cell = table::cell_at(column, lane.state);
    const table::StateId from = std::exchange(lane.state, table::target(cell));
    if ((cell & table::flag::match) == 0) [[likely]] {
      return;
    }
    const Unit& unit = *units[static_cast<std::size_t>(&lane - all.data())];
    const std::uint32_t payload = table::cell_at(column + unit.table()->payload_offset(), from);
    if (std::exchange(lane.last_payload, payload) != payload && !on_match(unit, from, column))
      lane.state = unit.table()->dead();
  };
  tuning::count_reads(text.size());
  const std::uint8_t* const end = charset::bytes_of(text) + text.size();
  for (const std::uint8_t* at = charset::bytes_of(text); at < end;) {
    if (const std::size_t byte = *at; byte < first_wide) {
      for (Lane& lane : all) step(lane, lane.columns[byte]);
      ++at;
      continue;
    }
    // Some tables read a wide character whole, and some by its bytes.
    const std::uint8_t* const next = at + charset::decode(at, end).length;
    for (std::size_t each = 0; each < all.size(); ++each) {
      const scan::Reader in(*units[each]->table(), units[each]->first_wide());
      for (const std::uint8_t* place = at; place < next;) {
        const scan::Symbol symbol = in.at(place, end);
        step(all[each], symbol.column);
        place += symbol.length;
      }
    }
    at = next;
  }
  std::ranges::transform(all, states.begin(), &Lane::state);
}

}  // namespace brzo::search::rules
