// Each step of a table of captures says, for each rest of the next state, which rest it came from
// and which marks lay between. Going forward, the steps that say anything are noted; then the
// winning rest is followed backward through those notes.
#include "search/captures.hpp"

#include <algorithm>

#include "scan/reader.hpp"
#include "syntax/limits.hpp"

namespace brzo::search {
namespace {
using detail::Access;
using table::Cell;
using table::StateId;
namespace flag = table::flag;
namespace note = table::note;

constexpr syntax::Limit most_slots{32'000'000,
                                   "group bounds held at once for a match's rival paths"};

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
    const Cell watched = flag::stop | flag::loops | flag::noted | (any_end ? flag::match : 0);
    start_ = start;
    StateId state = table.start(start == 0 ? engine_.symbols.side(edge)
                                           : in.side(in.before(text, text + start).column));
    std::size_t count = 0;
    std::size_t at = start;
    while (at < limit) {
      const scan::Symbol symbol = in.at(text + at, end);
      const Cell cell = table::cell_at(symbol.column, state);
      if ((cell & watched) != 0) {
        if ((cell & watched) != flag::noted) {
          if (cell == table::unknown) {
            state = fill(state, in.class_of(symbol.column), at, count);
            continue;
          }
          if ((cell & flag::loops) != 0) {
            const std::uint8_t* const exit = engine_.plan.kernels->find_exit(
                table.exits(state), text, text + at + 1, text + limit);
            at = static_cast<std::size_t>(exit - text) - 1;
          }
          if ((cell & flag::match) != 0) best_ = {at, table.payload(symbol.column, state), count};
          if ((cell & flag::stop) != 0) return write_best();
        }
        if ((cell & flag::noted) != 0) {
          const std::uint32_t payload = table.payload(symbol.column, state);
          const std::span<const std::uint32_t> ways = table.notes[payload];
          events_[count++] = {at, payload, ways[note::rests + 1]};
          crossings_ |= ways[note::rests];
          if (count == events_.size()) count = fold_events(count);
        }
      }
      state = table::target(cell);
      at += symbol.length;
    }
    const table::ClassId last = text + at == end ? edge : in.class_of(in.at(text + at, end).column);
    if (table.cell(state, last) == table::unknown) state = fill(state, last, at, count);
    if ((table.cell(state, last) & flag::match) != 0)
      best_ = {at, table.payload(state, last), count};
    return write_best();
  }

 private:
  struct Event {
    std::size_t at;
    std::uint32_t note;
    std::uint32_t marks;  // Those on the path that is being followed.
  };
  struct Best {
    std::size_t at;
    std::uint32_t note;  // Zero if there is no match that is yet to be written.
    std::size_t events;
  };

  StateId fill(StateId state, table::ClassId symbol, std::size_t at, std::size_t& count) {
    // If folding would take far more than the table does, the table may outgrow its share instead.
    const bool waits = at - start_ < 64 && count > 0 && rests(count) * width() > 1 << 17;
    if (waits) {
      walker_.change([&](table::Builder& builder) { return builder.fill(state, symbol); });
      return state;
    }
    if (walker_.full()) count = fold_events(count);
    walker_.fill({&state, 1}, symbol);
    return state;
  }

  std::size_t width() const { return 2 * engine_.most_groups(); }
  // How many rests are alive after an event.
  std::size_t rests(std::size_t count) const {
    return (walker_.table().notes[events_[count - 1].note].size() - note::rests) / 2;
  }

  // Writes the marks on the path to a rest, in the order that it passed them.
  void trace(std::size_t rest, std::size_t count, std::span<std::size_t> slots) {
    const charset::ListTable& notes = walker_.table().notes;
    // If the first rest always came from the first, its marks are at hand: one pass has done.
    crossings_ |= rest;
    for (std::size_t at = crossings_ == 0 ? 0 : count; at-- > 0;) {
      const std::uint32_t* const way = &notes[events_[at].note][note::rests + 2 * rest];
      rest = way[0];
      events_[at].marks = way[1];
    }
    if (!folded_.empty()) {
      std::copy_n(&folded_[rest * width()], slots.size(), slots.begin());
    }
    for (const Event& event : std::span(events_).first(count))
      write_marks(event.marks, event.at, slots);
  }

  void write_marks(std::uint32_t marks, std::size_t at, std::span<std::size_t> slots) const {
    while ((marks & note::listed) != 0) {
      const std::span<const std::uint32_t> link = walker_.table().notes[marks ^ note::listed];
      slots[link[0]] = at;
      marks = link[1];
    }
    constexpr std::uint32_t mask = (1U << note::slot_bits) - 1;
    slots[marks & mask] = slots[marks >> note::slot_bits & mask] =
        slots[marks >> 2 * note::slot_bits] = at;
  }

  // Says whether any match has been written.
  bool write_best() {
    if (best_.note == 0) return found_;
    const std::span<const std::uint32_t> done = walker_.table().notes[std::exchange(best_.note, 0)];
    const std::size_t pattern = done[note::done_pattern];
    const auto slots = engine_.reset(out_, pattern);
    trace(done[note::done_origin], best_.events, slots);
    write_marks(done[note::done_marks], best_.at, slots);
    slots[0] = start_;
    slots[1] = best_.at;
    return found_ = true;
  }

  // Turns the events into slots for each live rest, so that a long match takes no more memory and a
  // table may drop its notes. Returns the events left: none.
  [[gnu::noinline]] std::size_t fold_events(std::size_t count) {
    write_best();
    if (count == 0) return 0;
    most_slots.check(rests(count) * width());
    std::vector<std::size_t> slots(rests(count) * width(), Access::unset);
    for (std::size_t rest = 0; rest < rests(count); ++rest) {
      trace(rest, count, std::span(slots).subspan(rest * width(), width()));
    }
    folded_ = std::move(slots);
    return 0;
  }

  const Engine& engine_;
  Walker walker_;
  std::string_view text_;
  Captures& out_;
  std::size_t start_ = 0;
  std::size_t crossings_ = 0;  // Zero while the events hold the marks of the first rest.
  bool found_ = false;
  Best best_{0, 0, 0};
  std::vector<std::size_t> folded_;
  std::array<Event, 256> events_;
};

}  // namespace

void capture(const Engine& engine, std::string_view text, const Match& match, Captures& out) {
  const std::size_t groups = engine.groups(match.pattern);
  if (groups > 1 && Tracer(engine, text, out).run(match.start, match.end, false)) return;
  const auto slots = engine.reset(out, match.pattern);
  slots[0] = match.start;
  slots[1] = match.end;
}

bool capture_at_start(const Engine& engine, std::string_view text, Captures& out) {
  return Tracer(engine, text, out).run(0, text.size(), true);
}

}  // namespace brzo::search
