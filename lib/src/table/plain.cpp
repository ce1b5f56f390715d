// From a table to a plain DFA, and to its canonical order.
#include "table/plain.hpp"

#include <algorithm>

namespace brzo::table {

Plain plain_of(const Table& table) {
  Plain plain{table.symbols().alphabet().members(), {}, {}};
  const ClassId end = table.symbols().end();
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const StateId state = table.state(row);
    const bool accepts = (table.cell(state, end) & flag::match) != 0;
    plain.states.push_back({accepts ? table.payload(state, end) : Plain::none, row});
    for (std::size_t id = 0; id < plain.classes.size(); ++id) {
      const StateId to = target(table.cell(state, static_cast<ClassId>(id)));
      plain.next.push_back(to == table.dead() ? Plain::none
                                              : static_cast<std::uint32_t>(table.row(to)));
    }
  }
  return plain;
}

// No two targets are equivalent, so states are so only if their rows are equal.
std::uint32_t add_start_without_empty(Plain& plain, std::uint32_t start) {
  if (plain.states[start].rule == Plain::none) return start;
  const std::vector<std::uint32_t> targets(plain.targets(start).begin(),
                                           plain.targets(start).end());
  std::uint32_t state = 0;
  for (; state < plain.states.size(); ++state) {
    if (plain.states[state].rule == Plain::none &&
        std::ranges::equal(plain.targets(state), targets))
      return state;
  }
  plain.states.emplace_back();
  plain.next.insert(plain.next.end(), targets.begin(), targets.end());
  return state;
}

Plain canonical(const Plain& plain, std::uint32_t start) {
  std::vector<std::uint32_t> order{start};
  std::vector<std::uint32_t> number_of(plain.states.size(), Plain::none);
  number_of[start] = 0;
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const std::uint32_t to : plain.targets(order[done])) {
      if (to == Plain::none || number_of[to] != Plain::none) continue;
      number_of[to] = static_cast<std::uint32_t>(order.size());
      order.push_back(to);
    }
  }

  // Column 0 is that of the dead state.
  charset::ListTable columns;
  std::vector<std::uint32_t> column(order.size(), Plain::none);
  columns.intern(column);
  std::vector<std::vector<charset::Range>> members;
  for (std::size_t id = 0; id < plain.classes.size(); ++id) {
    if (plain.classes[id].empty()) continue;
    std::ranges::transform(order, column.begin(), [&](std::uint32_t state) {
      const std::uint32_t to = plain.targets(state)[id];
      return to == Plain::none ? to : number_of[to];
    });
    const std::size_t number = columns.intern(column);
    members.resize(columns.size() - 1);
    if (number > 0)
      std::ranges::copy(plain.classes[id].ranges(), std::back_inserter(members[number - 1]));
  }

  Plain result;
  for (const std::vector<charset::Range>& ranges : members) result.classes.emplace_back(ranges);
  for (std::size_t state = 0; state < order.size(); ++state) {
    result.states.push_back(plain.states[order[state]]);
    for (std::size_t number = 1; number < columns.size(); ++number)
      result.next.push_back(columns[number][state]);
  }
  return result;
}

}  // namespace brzo::table
