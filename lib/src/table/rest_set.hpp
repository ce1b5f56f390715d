// A state kept as its rests, for when states are too many to store but rests are few.
//
// Each rest is a state of its own in a growing table, so its steps are worked out only once. A step
// of the whole set takes a few nanoseconds for each rest, where filling a cell takes a microsecond.
#pragma once

#include <span>
#include <vector>

#include "table/lease.hpp"

namespace brzo::table {

class RestSet {
 public:
  struct Member {
    StateId rest;
    std::size_t start;  // Of its attempt. The set only carries it along.
  };

  // The table must grow, and have no tiers.
  explicit RestSet(Lease& lease) : lease_(lease), dead_(lease.table().dead()) { cover_table(); }

  // Those of the last step, in order.
  std::span<const Member> members() const { return std::span(members_).first(size_); }
  std::span<Member> members() { return std::span(members_).first(size_); }
  // Begins the next step, with no members, and returns the last step's. If the table is full it
  // starts afresh, and only those and the `kept` ones stay valid.
  std::span<const Member> begin_step(std::span<Member> kept = {}) {
    if (may_be_full_) make_room(kept);
    members_.swap(earlier_);
    if (members_.size() < earlier_.size()) members_.resize(earlier_.size());
    ++round_;
    return std::span(earlier_).first(std::exchange(size_, 0));
  }
  Cell cell(StateId rest, ClassId symbol) {
    const Cell known = lease_.table().cell(rest, symbol);
    return known != unknown ? known : fill(rest, symbol);
  }
  // Adds each rest of a state that is not a member yet.
  void add(StateId state, std::size_t start) {
    if (slots_[slot_of(state)].first == 0) split(state);
    const Slot& own = slots_[slot_of(state)];
    for (const StateId rest : std::span(parts_).subspan(own.first, own.count)) {
      members_[size_] = {rest, start};
      size_ += std::exchange(slots_[slot_of(rest)].round, round_) != round_ ? 1 : 0;
    }
  }
  // Steps the first of some members, for as long as each has no match and is known to become one
  // rest or none. Returns the others.
  std::span<const Member> add_plain_steps(std::span<const Member> from, ClassId symbol) {
    const Column column = lease_.table().column(symbol);
    Slot* const slots = slots_.data();
    Member* out = members_.data() + size_;
    const std::size_t round = round_;
    // The dead state counts as a member already, so that no branch depends on whether a rest died.
    slots[slot_of(dead_)].round = round;
    std::size_t done = 0;
    for (; done < from.size(); ++done) {
      const Cell cell = cell_at(column, from[done].rest);
      const StateId rest = slots[slot_of(target(cell))].only;
      if ((cell & flag::match) != 0 || rest == StateId{}) break;
      *out = {rest, from[done].start};
      out += std::exchange(slots[slot_of(rest)].round, round) != round ? 1 : 0;
    }
    size_ = static_cast<std::size_t>(out - members_.data());
    return from.subspan(done);
  }
  // The one state of all the members.
  StateId join();

 private:
  struct Slot {
    std::uint32_t first = 0, count = 0;  // Its rests in `parts_`; zero until it is split.
    StateId only{};                      // If it has one rest, that; if none, the dead state.
    std::size_t round = 0;               // The last step that had it as a member.
  };

  static std::size_t slot_of(StateId state) {
    return static_cast<std::size_t>(state) / (flag::all + 1);
  }
  Cell fill(StateId rest, ClassId symbol);
  void cover_table() { slots_.resize(slot_of(lease_.table().state(lease_.table().rows()))); }
  void split(StateId state);
  void make_room(std::span<Member> kept);

  Lease& lease_;
  StateId dead_;
  std::vector<Slot> slots_;
  std::vector<StateId> parts_{StateId{}};
  std::vector<Member> members_{1}, earlier_{1};  // Each has room for every rest, and one more.
  std::size_t size_ = 0;
  std::size_t round_ = 1;
  bool may_be_full_ = false;
};

}  // namespace brzo::table
