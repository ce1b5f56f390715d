// Ending a lease, and looking ahead from a state to see whether it is a dead end.
#include "table/lease.hpp"

#include <exception>
#include <unordered_set>

namespace brzo::table {

void Lease::GiveBack::operator()(Explorer* explorer) const {
  std::unique_ptr<Explorer> owned(explorer);
  if (std::uncaught_exceptions() == 0) pool->give_back(std::move(owned));
}

// A finished table is minimal, so only its dead state cannot. In a lazy DFA, &, ~ and assertions
// can hide a dead end, and some way ahead is searched.
bool is_alive(const Lease& lease, StateId first) {
  const Table& table = lease.table();
  if (first == table.dead()) return false;
  if (!lease.is_lazy() || !(table.symbols().looks() || table.symbols().has_boolean())) return true;
  Explorer& explorer = lease.explorer();
  std::vector<StateId> todo{first};
  std::unordered_set<StateId> seen{first, table.dead()};
  const std::size_t most_bytes = explorer.bytes() + (64 << 10);
  while (!todo.empty()) {
    const StateId state = todo.back();
    todo.pop_back();
    for (std::size_t at = table.steps(); at-- > 0;) {
      Cell cell = table.cell(state, static_cast<ClassId>(at));
      if (cell == unknown) cell = explorer.fill(state, static_cast<ClassId>(at));
      if ((cell & flag::match) != 0 || explorer.bytes() > most_bytes) return true;
      if (seen.insert(target(cell)).second) todo.push_back(target(cell));
    }
  }
  return false;
}

}  // namespace brzo::table
