// Each step of a table of captures says, for each rest of the next state, which rest it came from
// and which marks lay between. Going forward, the steps that say anything are noted; then the
// winning rest is followed backward through those notes.
#include "search/captures.hpp"

#include <algorithm>

#include "scan/loops.hpp"
#include "scan/reader.hpp"

namespace brzo::search {
namespace {
using detail::Access;
using table::Cell;
using table::StateId;
namespace flag = table::flag;
namespace note = table::note;

class Tracer {
 public:
  Tracer(const Engine& engine, std::string_view text, Captures& out)
      : engine_(engine), walker_(engine.tables.walker(Job::captures)), text_(text), out_(out) {}

  // Finds the last match from `start` that ends at `limit`, or also before it if `any_end`.
  bool run(std::size_t start, std::size_t limit, bool any_end) {
    const table::Table& table = walker_.table();
    const scan::Reader in(table, engine_.plan.first_wide);
    const std::uint8_t* const text = charset::bytes_of(text_);
    const std::uint8_t* const end = text + text_.size();
    const table::ClassId edge = engine_.symbols.end();
    const Cell watched = flag::stop | flag::loops | (any_end ? flag::match : 0);
    start_ = start;
    StateId state = table.start(start == 0 ? engine_.symbols.side(edge)
                                           : in.side(in.before(text, text + start).column));
    std::size_t count = 0;
    std::size_t at = start;
    while (at < limit) {
      if (count == events_.size()) count = fold_events(count);
      const scan::Symbol symbol = in.at(text + at, end);
      const Cell cell = table::cell_at(symbol.column, state);
      const std::uint32_t payload = table.payload(symbol.column, state);
      if ((cell & watched) != 0) {
        if (cell == table::unknown) {
          state = fill(state, in.class_of(symbol.column), count);
          continue;
        }
        if ((cell & flag::loops) != 0) {
          const std::uint8_t* const exit =
              scan::leave_loop(*engine_.plan.kernels, table, state, text + at + 1, text + limit);
          at = static_cast<std::size_t>(exit - text) - 1;
        }
        if ((cell & flag::match) != 0) best_ = {at, payload, count};
        if ((cell & flag::stop) != 0) return write_best();
      }
      events_[count] = {at, payload};
      count += cell / flag::noted & 1;
      state = table::target(cell);
      at += symbol.length;
    }
    const table::ClassId last = text + at == end ? edge : in.class_of(in.at(text + at, end).column);
    if (table.cell(state, last) == table::unknown) state = fill(state, last, count);
    if ((table.cell(state, last) & flag::match) != 0)
      best_ = {at, table.payload(state, last), count};
    return write_best();
  }

 private:
  struct Event {
    std::size_t at;
    std::uint32_t note;
  };
  struct Best {
    std::size_t at;
    std::uint32_t note;  // Zero if there is no match that is yet to be written.
    std::size_t events;
  };

  StateId fill(StateId state, table::ClassId symbol, std::size_t& count) {
    if (walker_.full()) count = fold_events(count);
    walker_.fill({&state, 1}, symbol);
    return state;
  }

  // Writes the marks on the path to a rest. Of two writes to one slot, the later stays.
  void trace_back(std::size_t rest, std::size_t count, std::span<std::size_t> slots) const {
    const charset::ListTable& notes = walker_.table().notes;
    while (count-- > 0) {
      const std::uint32_t* const way = &notes[events_[count].note][note::rests + 2 * rest];
      rest = way[0];
      write_marks(way[1], events_[count].at, slots);
    }
    if (folded_.empty()) return;
    const std::size_t* const earlier = &folded_[rest * 2 * engine_.most_groups()];
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      if (slots[slot] == Access::unset) slots[slot] = earlier[slot];
    }
  }

  void write_marks(std::uint32_t list, std::size_t at, std::span<std::size_t> slots) const {
    for (const std::uint32_t slot : walker_.table().notes[list]) {
      slots[slot] = slots[slot] == Access::unset ? at : slots[slot];
    }
  }

  // Says whether any match has been written.
  bool write_best() {
    if (best_.note == 0) return found_;
    const std::span<const std::uint32_t> done = walker_.table().notes[std::exchange(best_.note, 0)];
    const std::size_t pattern = done[note::done_pattern];
    const auto slots =
        Access::reset(out_, engine_.groups(pattern), pattern, engine_.names(pattern));
    write_marks(done[note::done_marks], best_.at, slots);
    trace_back(done[note::done_origin], best_.events, slots);
    slots[0] = start_;
    slots[1] = best_.at;
    return found_ = true;
  }

  // Turns the events into slots for each live rest, so that a long match takes no more memory and a
  // table may drop its notes. Returns the events left: none.
  [[gnu::noinline]] std::size_t fold_events(std::size_t count) {
    write_best();
    if (count == 0) return 0;
    const std::size_t rests =
        (walker_.table().notes[events_[count - 1].note].size() - note::rests) / 2;
    const std::size_t width = 2 * engine_.most_groups();
    std::vector<std::size_t> slots(rests * width, Access::unset);
    for (std::size_t rest = 0; rest < rests; ++rest) {
      trace_back(rest, count, std::span(slots).subspan(rest * width, width));
    }
    folded_ = std::move(slots);
    return 0;
  }

  const Engine& engine_;
  Walker walker_;
  std::string_view text_;
  Captures& out_;
  std::size_t start_ = 0;
  bool found_ = false;
  Best best_{0, 0, 0};
  std::vector<std::size_t> folded_;
  std::array<Event, 256> events_;
};

}  // namespace

void capture(const Engine& engine, std::string_view text, const Match& match, Captures& out) {
  const std::size_t groups = engine.groups(match.pattern);
  if (groups > 1 && Tracer(engine, text, out).run(match.start, match.end, false)) return;
  const auto slots = Access::reset(out, groups, match.pattern, engine.names(match.pattern));
  slots[0] = match.start;
  slots[1] = match.end;
}

bool capture_at_start(const Engine& engine, std::string_view text, Captures& out) {
  return Tracer(engine, text, out).run(0, text.size(), true);
}

}  // namespace brzo::search
