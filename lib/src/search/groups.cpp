// While all the live paths pass the same marks, each step writes them straight to their slots, and
// to a spare one if there are none, so that no branch depends on them. Once paths diverge, the
// steps that change anything are logged, and the winning path is followed backward through the log.
#include "search/groups.hpp"

#include <algorithm>

#include "plan/plan.hpp"
#include "scan/masks/window.hpp"
#include "scan/reader.hpp"
#include "search/answers.hpp"
#include "syntax/limits.hpp"
#include "table/kinds/groups.hpp"

namespace brzo::search {
namespace {
using table::Cell;
using table::StateId;
namespace flag = table::flag;
namespace groups = table::groups;

constexpr syntax::Limit most_slots{32'000'000,
                                   "group bounds held at once for a match's rival paths",
                                   "write the groups that are not needed as (?:...)"};

void write_packed(std::uint32_t marks, std::size_t at, std::size_t* slots) {
  constexpr std::uint32_t mask = (1U << groups::slot_bits) - 1;
  slots[marks & mask] = at;
  slots[marks >> groups::slot_bits & mask] = at;
  slots[marks >> 2 * groups::slot_bits] = at;
}

void write_marks(const table::Table& table, std::uint32_t marks, std::size_t at,
                 std::size_t* slots) {
  while ((marks & groups::listed) != 0) {
    const std::span<const std::uint32_t> link = table.lists[marks ^ groups::listed];
    slots[link[0]] = at;
    marks = link[1];
  }
  write_packed(marks, at, slots);
}

// Where a walk stands. It ends at `limit`, or earlier if no path is left.
struct Place {
  const std::uint8_t* begin;
  const std::uint8_t* end;
  const std::uint8_t* limit;
  const std::uint8_t* at;
  StateId state;
  Answers* answers;  // Null if there is no lookaround.
  Cell passed = 0;   // The flags of all its steps.

  std::size_t offset() const { return static_cast<std::size_t>(at - begin); }
  table::Column next_column(const scan::Reader& in, const table::Table& table) const {
    return at == end ? table.end_column() : in.at(at, end).column;
  }
  // What a walk gives whose last cell has no match.
  Attempt failure() const {
    return {offset(),
            (passed & flag::match) != 0 ? Attempt::Outcome::undecided : Attempt::Outcome::failed};
  }
  Attempt success() const { return {offset(), Attempt::Outcome::matched}; }
};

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

[[gnu::noinline]] Attempt walk_logged(const plan::Analysis& analysis, table::Lease lease,
                                      const Place& place, std::span<std::size_t> slots) {
  return Log(analysis, std::move(lease), slots).walk(place);
}

Place place_at(const scan::Reader& in, std::string_view text, std::size_t start, std::size_t limit,
               Answers* answers) {
  const std::uint8_t* const begin = charset::bytes_of(text);
  return {begin,  begin + text.size(), begin + limit, begin + start, in.start(begin, begin + start),
          answers};
}

// Returns what `match_with_groups` does. If the table is `growing`, the walk may take that lease.
[[gnu::always_inline]] inline Attempt walk(const plan::Analysis& analysis,
                                           const table::Table& table, table::Lease* growing,
                                           std::string_view text, std::size_t start,
                                           std::size_t limit, std::span<std::size_t> slots,
                                           Answers* answers) {
  const scan::Reader in(table, analysis.tables().first_wide());
  Place place = place_at(in, text, start, limit, answers);
  const auto go_on_logged = [&] {
    return walk_logged(analysis, growing != nullptr ? std::move(*growing) : table::Lease(table),
                       Place(place), slots);
  };
  if (!analysis.tuning().direct_groups) return go_on_logged();
  const std::size_t shared_marks = 2 * table.payload_offset();
  while (place.at < place.limit) {
    scan::Symbol symbol = in.at(place.at, place.end);
    const Cell cell = table::cell_at(symbol.column, place.state);
    if ((cell & flag::all) == 0) {
      place.state = static_cast<StateId>(cell);
      place.at += symbol.length;
      continue;
    }
    if ((cell & (flag::stop | flag::diverges | flag::loops)) != 0) {
      if ((cell & flag::stop) != 0) break;
      if ((cell & flag::diverges) != 0) return go_on_logged();
      in.skip(analysis.kernels(), place.state, place.begin, place.at, place.limit, symbol);
    }
    write_packed(table::cell_at(symbol.column + shared_marks, place.state), place.offset(),
                 slots.data());
    place.passed |= cell;
    place.state = table::target(cell);
    place.at += symbol.length;
  }
  const table::Column column = place.next_column(in, table);
  if (const Cell cell = table::cell_at(column, place.state); (cell & flag::match) == 0) {
    return table::is_undecided(cell) ? go_on_logged() : place.failure();
  }
  write_marks(table, table.lists[table.payload(column, place.state)][groups::done_marks],
              place.offset(), slots.data());
  return place.success();
}

[[gnu::noinline]] Attempt walk_growing(const plan::Analysis& analysis, std::string_view text,
                                       std::size_t start, std::size_t limit,
                                       std::span<std::size_t> slots, Answers* answers) {
  table::Lease lease = analysis.tables().growing(table::Kind::groups);
  return walk(analysis, lease.table(), &lease, text, start, limit, slots, answers);
}

// If all the groups are in a lookahead at the match's start, only its body need be walked.
bool find_groups_ahead(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                       std::span<std::size_t> slots) {
  const table::Table* const table =
      analysis.tables(derive::LookId{0}).finished(table::Kind::groups);
  if (table == nullptr || !analysis.tuning().direct_groups) return false;
  if (walk(analysis, *table, nullptr, text, start, text.size(), slots, nullptr).outcome ==
      Attempt::Outcome::matched)
    return true;
  std::ranges::fill(slots, nowhere);
  return false;
}

}  // namespace

bool masks_tell_groups(const plan::Analysis& analysis) {
  return !analysis.tables().symbols().has_boolean() && !analysis.facts().look_groups &&
         analysis.program(scan::masks::Direction::backward) != nullptr;
}

const table::Table* build_groups_table(const plan::Analysis& analysis) {
  const table::Tables& tables = analysis.tables();
  const plan::Facts& facts = analysis.facts();
  const bool is_hopeless = plan::explodes(facts.anchored_growth) || analysis.tuning().no_table_fits;
  const std::size_t foreseen =
      is_hopeless ? 0
                  : 8 * static_cast<std::size_t>(facts.positions() + facts.anchored_growth) + 1000;
  const bool has_other_way = (is_hopeless || facts.counted > 0) && masks_tell_groups(analysis);
  return tables.finished(table::Kind::groups, has_other_way ? foreseen : table::Tables::any_rows);
}

Attempt match_with_groups(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                          std::span<std::size_t> slots, Answers* answers) {
  if (const table::Table* const table = groups_table(analysis))
    return walk(analysis, *table, nullptr, text, start, text.size(), slots, answers);
  if (!analysis.grows_before_masks()) return {start, Attempt::Outcome::undecided};
  return walk_growing(analysis, text, start, text.size(), slots, answers);
}

bool find_groups(const plan::Analysis& analysis, std::string_view text, const Match& match,
                 std::span<std::size_t> slots, Answers* answers) {
  if (analysis.facts().looks) {
    if (analysis.facts().groups_lie_ahead && find_groups_ahead(analysis, text, match.start, slots))
      return true;
    Answers own(analysis, text);
    if (answers == nullptr) return find_groups(analysis, text, match, slots, &own);
    if (analysis.facts().look_groups)
      return find_look_groups(analysis, text, match, slots, *answers);
  }
  const auto finds = [&](Attempt attempt) {
    return attempt.outcome == Attempt::Outcome::matched && attempt.end == match.end;
  };
  if (const table::Table* const table = groups_table(analysis)) {
    return finds(walk(analysis, *table, nullptr, text, match.start, match.end, slots, answers));
  }
  if (masks_tell_groups(analysis) && !analysis.grows_before_masks())
    return find_groups_by_masks(analysis, text, match, slots, answers);
  return finds(walk_growing(analysis, text, match.start, match.end, slots, answers));
}

bool find_groups_by_masks(const plan::Analysis& analysis, std::string_view text, const Match& match,
                          std::span<std::size_t> slots, Answers* answers) {
  using namespace scan::masks;
  Answers own(analysis, text);
  Window window(*analysis.program(Direction::backward), analysis.kernels(), text,
                answers != nullptr ? *answers : own);
  const Window::Place start = window.cover(match.start, match.end, Seeds::first_place);
  return window.next_start(start) == start && window.follow(start, slots.data()).has_value();
}

}  // namespace brzo::search
