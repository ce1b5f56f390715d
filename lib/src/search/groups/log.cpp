// The walk for groups once paths diverge. The steps that change anything are logged, and the
// winning path is then followed backward through the log.
#include <algorithm>

#include "search/groups/path.hpp"
#include "search/looks/answers.hpp"
#include "syntax/limits.hpp"

namespace brzo::search::path {
namespace {

constexpr syntax::Limit most_slots{32'000'000,
                                   "group bounds held at once for a match's rival paths",
                                   "write the groups that are not needed as (?:...)"};

// The steps since the paths diverged.
class Log {
 public:
  Log(const plan::Analysis& analysis, table::Lease lease, std::span<std::size_t> slots)
      : analysis_(analysis), lease_(std::move(lease)), slots_(slots) {}

  Attempt walk(Place place) {
    const table::Table& table = lease_.table();
    const scan::Reader in(table, analysis_.tables().first_wide());
    first_ = place.offset();
    while (true) {
      const Cell stopped_by = log_steps(in, place);
      if (count_ == events_.size()) {
        fold();
        continue;
      }
      const table::Column column = place.next_column(in, table);
      const Cell cell = table::cell_at(column, place.state);
      if (cell == table::unknown) {
        fill(place, in.class_of(column));
      } else if (table::is_question(cell)) {
        if (!place.answers->answer(table, cell, place.offset(), place.state))
          return {place.offset(), Attempt::Outcome::undecided};
      } else if (place.at >= place.limit || (stopped_by & flag::stop) != 0) {
        if ((cell & flag::match) == 0) return place.failure();
        const std::span<const std::uint32_t> done = table.lists[table.payload(column, place.state)];
        write_path(done[groups::done_origin], slots_);
        write_marks(table, done[groups::done_marks], place.offset(), slots_.data());
        return place.success();
      }
    }
  }

 private:
  struct Event {
    std::size_t at;
    std::uint32_t list;
    std::uint32_t marks;  // Those on the path that is being followed.
  };

  // Goes on until the limit, a full log, or a cell with `stop`, which it returns and does not take.
  Cell log_steps(const scan::Reader& in, Place& place) {
    const std::size_t payloads = lease_.table().payload_offset();
    const std::uint8_t* at = place.at;
    StateId state = place.state;
    std::size_t count = count_;
    Cell passed = 0;
    Cell cell = 0;
    // Each step adds one event at most.
    const std::uint8_t* const limit =
        at + std::min<std::ptrdiff_t>(place.limit - at,
                                      static_cast<std::ptrdiff_t>(events_.size() - count));
    while (at < limit) {
      scan::Symbol symbol = in.at(at, place.end);
      cell = table::cell_at(symbol.column, state);
      if ((cell & flag::all) == 0) {
        state = static_cast<StateId>(cell);
        at += symbol.length;
        continue;
      }
      if ((cell & (flag::stop | flag::loops)) != 0) {
        if ((cell & flag::stop) != 0) break;
        in.skip(analysis_.kernels(), state, place.begin, at, place.limit, symbol);
      }
      events_[count].at = static_cast<std::size_t>(at - place.begin);
      events_[count].list = table::cell_at(symbol.column + payloads, state);
      count += (cell & flag::changes) / flag::changes;
      passed |= cell;
      state = table::target(cell);
      at += symbol.length;
    }
    count_ = count;
    place.at = at;
    place.state = state;
    place.passed |= passed;
    return cell;
  }

  void fill(Place& place, table::ClassId symbol) {
    analysis_.tables().note_growth(lease_);
    // If folding would take far more than the table does, the table may outgrow its share instead.
    if (place.offset() - first_ < 64 && count_ > 0 && rests() * width() > 1 << 17) {
      lease_.change([&](table::Explorer& explorer) { return explorer.fill(place.state, symbol); });
      return;
    }
    if (lease_.full()) fold();
    const Cell cell = lease_.fill({&place.state, 1}, symbol);
    if ((cell & ~flag::match) != table::cell_to(place.state) || !analysis_.tuning().skips ||
        analysis_.tables().refills())
      return;
    lease_.change([&](table::Explorer& explorer) {
      explorer.mark_loop(place.state, analysis_.tables().first_wide());
      return true;
    });
  }

  // The slots of a path of any pattern.
  std::size_t width() const {
    const auto groups_in = [](const syntax::Tree& tree) { return tree.group_names.size(); };
    if (width_ == 0)
      width_ = 2 * groups_in(*std::ranges::max_element(analysis_.trees(), {}, groups_in));
    return width_;
  }
  // How many rests are alive after the last event.
  std::size_t rests() const {
    return (lease_.table().lists[events_[count_ - 1].list].size() - groups::first_rest) / 2;
  }

  // Writes the marks on the path to a rest, in the order that it passed them.
  void write_path(std::size_t rest, std::span<std::size_t> slots) {
    const table::Table& table = lease_.table();
    for (std::size_t at = count_; at-- > 0;) {
      const std::uint32_t* const way =
          &table.lists[events_[at].list][groups::first_rest + 2 * rest];
      rest = way[0];
      events_[at].marks = way[1];
    }
    if (!folded_.empty()) {
      std::copy_n(&folded_[rest * width()], slots.size(), slots.begin());
    } else if (slots.data() != slots_.data()) {
      std::ranges::copy(slots_, slots.begin());
    }
    for (const Event& event : std::span(events_).first(count_))
      write_marks(table, event.marks, event.at, slots.data());
  }

  // Turns the events into slots for each live rest, so that a long match takes no more memory and a
  // table may drop its lists.
  void fold() {
    if (count_ == 0) return;
    most_slots.check(rests() * width());
    std::vector<std::size_t> slots(rests() * width(), nowhere);
    for (std::size_t rest = 0; rest < rests(); ++rest)
      write_path(rest, std::span(slots).subspan(rest * width(), width()));
    folded_ = std::move(slots);
    count_ = 0;
  }

  const plan::Analysis& analysis_;
  table::Lease lease_;
  std::span<std::size_t> slots_;
  std::size_t first_ = 0;
  mutable std::size_t width_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> folded_;
  std::array<Event, 256> events_;
};

}  // namespace

[[gnu::noinline]] Attempt walk_logged(const plan::Analysis& analysis, table::Lease lease,
                                      const Place& place, std::span<std::size_t> slots) {
  return Log(analysis, std::move(lease), slots).walk(place);
}

}  // namespace brzo::search::path
