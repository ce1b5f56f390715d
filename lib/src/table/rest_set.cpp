// Taking states apart, and putting them together again.
#include "table/rest_set.hpp"

#include <algorithm>

namespace brzo::table {

Cell RestSet::fill(StateId rest, ClassId symbol) {
  may_be_full_ = true;
  const Cell cell = lease_.change([&](Explorer& explorer) { return explorer.fill(rest, symbol); });
  cover_table();
  return cell;
}

void RestSet::split(StateId state) {
  const auto first = static_cast<std::uint32_t>(parts_.size());
  const auto end = lease_.change([&](Explorer& explorer) {
    const State whole = explorer.state(state);
    const std::vector<std::uint32_t> words(whole.begin(), whole.end());
    for (const std::uint32_t rest : Automaton::rests_of(words)) {
      const bool looks = explorer.automaton().terms()[derive::TermId{rest}].looks;
      parts_.push_back(explorer.add(
          std::array{looks ? words[0] : static_cast<std::uint32_t>(Side::other), rest}));
    }
    return static_cast<std::uint32_t>(parts_.size());
  });
  cover_table();
  Slot& slot = slots_[slot_of(state)];
  slot.first = first;
  slot.count = end - first;
  if (slot.count <= 1) slot.only = slot.count == 0 ? dead_ : parts_[first];
  members_.resize(std::max(members_.size(), parts_.size()));
}

void RestSet::make_room(std::span<Member> kept) {
  may_be_full_ = false;
  // The slots take nearly as much as the table does.
  const bool is_full =
      lease_.change([](Explorer& explorer) { return explorer.bytes() > explorer.budget() / 2; });
  if (!is_full) return;
  std::vector<StateId> states;
  for (const std::span<Member> list : {members(), kept}) {
    for (const Member& member : list) states.push_back(member.rest);
  }
  auto renumbered = lease_.change([&](Explorer& explorer) {
    explorer.flush(states);
    return states.begin();
  });
  for (const std::span<Member> list : {members(), kept}) {
    for (Member& member : list) member.rest = *renumbered++;
  }
  slots_.clear();
  cover_table();
  parts_.resize(1);
}

StateId RestSet::join() {
  return lease_.change([&](Explorer& explorer) {
    std::vector<std::uint32_t> words{0};
    for (const Member& member : members()) {
      words[0] |= explorer.state(member.rest)[0];
      words.push_back(explorer.state(member.rest)[1]);
    }
    std::sort(words.begin() + 1, words.end());
    return explorer.add(words);
  });
}

}  // namespace brzo::table
