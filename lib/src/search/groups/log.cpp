// The walk for groups once paths diverge. The steps that change anything are logged, and the
// winning path is then followed backward through the log.
#include <algorithm>

#include "search/groups/path.hpp"
#include "syntax/limits.hpp"

namespace brzo::search::path {
namespace {

constexpr syntax::Limit most_slots{32'000'000,
                                   "group bounds held at once for a match's rival paths",
                                   "write the groups that are not needed as (?:...)"};

// The steps since the paths diverged.
class Log {
 public:
  Log(const table::Lease& lease, LookTests& tests, std::span<std::size_t> slots)
      : analysis_(tests.analysis()), lease_(lease), tests_(tests), slots_(slots) {}

  [[gnu::flatten]] GroupsWalk walk(const Handover& from) {
    const table::Table& table = lease_.table();
    Walker walker(lease_, tests_, first_ = from.at, from.state);
    walker.stop = walker.skip_end = walker.begin + from.limit;
    Cell passed = from.passed;
    while (true) {
      std::size_t count = count_;
      const auto log = [&](Cell cell) {
        if ((cell & flag::stop) != 0 || count == events_.size()) return false;
        events_[count].at = walker.offset();
        events_[count].list = table.payload(walker.symbol.column, walker.state);
        count += (cell & flag::changes) / flag::changes;
        passed |= cell;
        return true;
      };
      walker.steps<flag::all>(log, [] { return true; });
      count_ = count;

      const table::Column column = next_column(walker, table);
      const Cell cell = table::cell_at(column, walker.state);
      StateId state = walker.state;
      if (count_ == events_.size()) {
        fold();
      } else if (cell == table::unknown) {
        lease_.explorer().note_bytes(0);
        if (from.may_halt && lease_.explorer().refuses_to_fill()) break;
        fill(state, walker.in.class_of(column), walker.offset());
      } else if (table::is_test(cell)) {
        if (!tests_.follow(table, cell, walker.offset(), state)) break;
      } else if ((cell & flag::match) == 0) {
        return failure(walker.offset(), passed);
      } else {
        const std::span<const std::uint32_t> done = table.lists[table.payload(column, state)];
        write_path(done[groups::done_origin], slots_);
        write_tags(table, done[groups::done_tags], walker.offset(), slots_.data());
        return {walker.offset(), GroupsWalk::matched};
      }
      walker.state = state;
    }
    return {walker.offset(), GroupsWalk::undecided};
  }

 private:
  struct Event {
    std::size_t at;
    std::uint32_t list;
    std::uint32_t tags;  // Those on the path that is being followed.
  };

  [[gnu::noinline]] void fill(StateId& state, table::ClassId symbol, std::size_t at) {
    table::Explorer& explorer = lease_.explorer();
    // If folding would take far more than the table does, the table may outgrow its share instead.
    if (at - first_ < 64 && count_ > 0 && partials() * width() > 1 << 17) {
      explorer.fill(state, symbol);
      return;
    }
    if (explorer.full()) fold();
    const Cell cell = explorer.flush_and_fill(state, symbol);
    if ((cell & ~flag::match) == table::cell_to(state) && analysis_.tuning().skips &&
        explorer.flushes() == 0)
      explorer.mark_loop(state, lease_.first_wide());
  }

  // The slots of a path of any pattern.
  std::size_t width() const {
    const auto groups_in = [](const syntax::Tree& tree) { return tree.group_names.size(); };
    if (width_ == 0)
      width_ = 2 * groups_in(*std::ranges::max_element(analysis_.trees(), {}, groups_in));
    return width_;
  }
  // How many partial derivatives are alive after the last event.
  std::size_t partials() const {
    return (lease_.table().lists[events_[count_ - 1].list].size() - groups::first_partial) / 2;
  }

  // Writes the tags on the path to a partial derivative, in the order that it passed them.
  void write_path(std::size_t partial, std::span<std::size_t> slots) {
    const table::Table& table = lease_.table();
    for (std::size_t at = count_; at-- > 0;) {
      const std::uint32_t* const way =
          &table.lists[events_[at].list][groups::first_partial + 2 * partial];
      partial = way[0];
      events_[at].tags = way[1];
    }
    if (!folded_.empty()) {
      std::copy_n(&folded_[partial * width()], slots.size(), slots.begin());
    } else if (slots.data() != slots_.data()) {
      std::ranges::copy(slots_, slots.begin());
    }
    for (const Event& event : std::span(events_).first(count_))
      write_tags(table, event.tags, event.at, slots.data());
  }

  // Turns the events into slots for each live partial derivative, so that a long match takes no
  // more memory and a table may drop its lists.
  [[gnu::noinline]] void fold() {
    if (count_ == 0) return;
    most_slots.check(partials() * width());
    std::vector<std::size_t> slots(partials() * width(), nowhere);
    for (std::size_t partial = 0; partial < partials(); ++partial)
      write_path(partial, std::span(slots).subspan(partial * width(), width()));
    folded_ = std::move(slots);
    count_ = 0;
  }

  const plan::Analysis& analysis_;
  const table::Lease& lease_;
  LookTests& tests_;
  std::span<std::size_t> slots_;
  std::size_t first_ = 0;
  mutable std::size_t width_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> folded_;
  std::array<Event, 256> events_;
};

}  // namespace

[[gnu::noinline]] GroupsWalk walk_logged(const table::Lease& lease, LookTests& tests,
                                         const Handover& from, std::span<std::size_t> slots) {
  return Log(lease, tests, slots).walk(from);
}

}  // namespace brzo::search::path
