// States are grouped by the bytes that they take. Then one that leads out of its group leaves it,
// and so do those that lead to that one.
#include "commands/dump/families.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace brzo::command {

Families find_families(const Diagram& diagram, std::span<const std::size_t> class_of) {
  const std::size_t count = diagram.states.size();
  Families families{std::vector<std::optional<std::size_t>>(count), {}};
  auto& family = families.of_state;
  std::map<Bytes, std::size_t> numbers;
  std::vector<std::vector<std::size_t>> sources(count);
  for (std::size_t state = 0; state < count; ++state) {
    const Diagram::State& own = diagram.states[state];
    Bytes live;
    for (std::size_t byte = 0; own.rule && byte < 0x80; ++byte) {
      if (class_of[byte] >= own.next.size() || !own.next[class_of[byte]]) continue;
      live.insert(byte);
      std::vector<std::size_t>& into = sources[*own.next[class_of[byte]]];
      if (into.empty() || into.back() != state) into.push_back(state);
    }
    if (live.empty()) continue;
    const auto [known, is_new] = numbers.try_emplace(live, numbers.size());
    if (is_new) families.bytes.push_back(live);
    family[state] = known->second;
  }

  std::vector<std::size_t> leavers;
  for (std::size_t to = 0; to < count; ++to) {
    std::ranges::copy_if(sources[to], std::back_inserter(leavers),
                         [&](std::size_t from) { return family[from] != family[to]; });
  }
  while (!leavers.empty()) {
    const std::size_t state = leavers.back();
    leavers.pop_back();
    if (std::exchange(family[state], std::nullopt))
      std::ranges::copy(sources[state], std::back_inserter(leavers));
  }

  std::vector<std::size_t> sizes(families.bytes.size());
  for (const auto& each : family) {
    if (each) ++sizes[*each];
  }
  for (auto& each : family) {
    if (each && sizes[*each] == 1) each.reset();
  }
  return families;
}

}  // namespace brzo::command
