// The walk from one start, and whether any more input could change its result.
#include "search/stream/tail.hpp"

#include "search/groups/groups.hpp"
#include "search/rules/rule_set.hpp"
#include "search/walker.hpp"

namespace brzo::search {
using table::Cell;
using table::StateId;
namespace flag = table::flag;

// A call earns as much as a few bytes do, since it takes as long. A set earns what its rules would.
void StreamTail::earn(std::size_t new_bytes) {
  const bool has_rules = regex_.plan().main == plan::Engine::rules;
  ledger_.drop(ledger_.furthest());
  ledger_.reach((new_bytes + 8) * (has_rules ? regex_.rules().size() : 1));
}

void StreamTail::read(std::string_view text, std::uint64_t base, std::vector<StreamMatch>* found,
                      std::uint64_t last_start) {
  tests_.set_text(text, static_cast<std::size_t>(base - std::exchange(base_, base)), true);
  if (ledger_.is_overdrawn()) return;

  const table::Lease lease = regex_.analysis().tables().lease(table::Kind::anchored);
  StateId state = at_ > start_ ? lease.restore(saved_) : StateId{};
  while (start_ <= last_start && !ledger_.is_overdrawn() && is_decided(lease, state)) {
    if (best_ && best_->end != last_end_) {
      if (found == nullptr) return restart(start_);
      skip_match(found->emplace_back(*best_));
      continue;
    }
    const std::size_t next = after_character(text, start_ - base, regex_.options().unicode);
    if (next == nowhere) break;
    restart(base + next);
  }
  if (at_ > start_) saved_ = lease.save(state);
}

// Walks on, and says whether the thread is over, with `best_` as its result.
[[gnu::flatten]] bool StreamTail::is_decided(const table::Lease& lease, StateId& state) {
  const auto from = static_cast<std::size_t>(at_ - base_);
  const std::size_t rows = lease.table().rows();
  Walker walker = at_ == start_ ? Walker(lease, tests_, from) : Walker(lease, tests_, from, state);
  const Halt halt = walker.walk<flag::all>(nowhere, [&](Cell cell) {
    if ((cell & flag::match) != 0) best_ = {start_, base_ + walker.offset(), walker.payload()};
    return (cell & flag::stop) == 0;
  });
  // A new state of a lazy DFA takes as long as some hundreds of steps.
  ledger_.charge(1 + walker.offset() - from + (lease.table().rows() != rows ? 512 : 0));
  at_ = base_ + walker.offset();
  state = walker.state;
  if (halt == Halt::visitor || state == lease.table().dead()) return true;
  return halt == Halt::limit && is_decided_at_end(lease, state);
}

// The end of the input and every character must all stop the thread, with one result.
[[gnu::noinline]] bool StreamTail::is_decided_at_end(const table::Lease& lease, StateId& state) {
  const table::Table& table = lease.table();
  std::optional<StreamMatch> result;
  for (std::size_t id = table.steps(); id-- > 0;) {
    const auto symbol = static_cast<table::ClassId>(id);
    StateId taker = state;
    const Cell cell = tests_.step(lease, taker, symbol, tests_.text().size());
    // In a lazy DFA, the state for a test's result takes every step, and the old one may be gone.
    if (lease.is_lazy()) state = taker;
    if (table::is_test(cell) || ((cell & flag::stop) == 0 && table::target(cell) != table.dead()))
      return false;
    const std::optional<StreamMatch> own =
        (cell & flag::match) != 0 ? StreamMatch{start_, at_, table.payload(taker, symbol)} : best_;
    if (!own || (result && own != result)) return false;
    result = own;
  }
  if (checks_groups_ && result->end == at_ && !are_groups_decided(result->pattern)) return false;
  best_ = result;
  return true;
}

// Of a match that ends with the text. `(a)\b|(a)` is sure of its match before it is of its groups.
bool StreamTail::are_groups_decided(std::size_t pattern) const {
  const auto start = static_cast<std::size_t>(start_ - base_);
  const std::size_t before = std::min(start, stream_context);
  const std::string_view text = tests_.text().substr(start - before);
  const auto groups_before = [&](std::string_view next) {
    std::vector<std::size_t> slots(2 * regex_.most_groups(), nowhere);
    const std::string longer = std::string(text).append(next);
    LookTests tests(regex_.analysis(), longer);
    find_groups(regex_, tests, {before, text.size(), pattern}, slots);
    slots[0] = nowhere;
    return slots;
  };
  // One character for each derive::Side but the edge.
  constexpr std::array<std::string_view, derive::named_sides - 1> sides{" ", "\n", "\r", "a",
                                                                        "\xC3\xA9"};
  const std::vector<std::size_t> at_edge = groups_before("");
  return std::ranges::all_of(sides,
                             [&](std::string_view next) { return groups_before(next) == at_edge; });
}

}  // namespace brzo::search
