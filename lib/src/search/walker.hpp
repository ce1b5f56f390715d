// The step of a table, written once. Every walk is this loop, with a visitor for the cells whose
// flags it watches.
//
// To find where `a+b?` ends in `aabx`, a walk of the anchored table watches `match`. The cells over
// the second `a`, the `b` and the `x` have it, and the visitor notes each place. The last also has
// `stop`, at which the visitor ends the walk: the match ends at 3.
//
// A walker stays in registers only if all is inlined, so a function that makes one is `flatten`.
// The walker itself passes looping states by vector, fills in the cells that a lazy DFA lacks,
// tests lookarounds, and takes the step over the edge of the text.
#pragma once

#include <bit>

#include "scan/reader.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search {

// Why a walk ended.
enum class Halt : std::uint8_t {
  limit,      // It came to its limit, or to the end of an open text.
  edge,       // It took the step over the edge of the text.
  visitor,    // The visitor refused the next step.
  undecided,  // The next cell is not filled in, or tests a lookaround that more text must decide.
  thrashing,  // The next cell is not filled in, and the lazy DFA is paused.
};

// What a walk does for a cell that a lazy DFA lacks, while that DFA is paused.
enum class IfPaused : std::uint8_t { step_nfa, halt, fill };

// The steps that are out of line take and give values, so that a walker can live in registers.
struct Decision {
  table::StateId state;
  bool is_decided;
};

// A run of steps of the NFA. Bit k of `matches` says that the cell k bytes from `first_match` had
// `match`.
struct NfaSteps {
  std::size_t at;
  table::StateId state;
  std::size_t first_match;
  std::uint64_t matches;
};

// Fills in a state's cell, and moves to the state for each lookaround's result.
Decision decide(const table::Lease& lease, LookTests& tests, table::StateId state,
                table::ClassId symbol, std::size_t at, bool as_if_closed);
NfaSteps step_nfa(const table::Lease& lease, LookTests& tests, table::StateId state, std::size_t at,
                  std::size_t limit, bool backward);

template <bool Backward = false>
class Walker {
 public:
  // It walks the text of `tests`.
  Walker(const table::Lease& lease, LookTests& tests, std::size_t from, table::StateId first)
      : in(lease.table(), lease.first_wide()),
        begin(charset::bytes_of(tests.text())),
        end(begin + tests.text().size()),
        at(begin + from),
        start(at),
        skip_end(end),
        state(first),
        lease_(lease),
        tests_(tests) {}
  Walker(const table::Lease& lease, LookTests& tests, std::size_t from)
      : Walker(lease, tests, from, {}) {
    state = Backward ? in.start_backward(tests.text(), from) : in.start(begin, at);
  }

  std::size_t offset(const std::uint8_t* place) const {
    return static_cast<std::size_t>(place - begin);
  }
  std::size_t offset() const { return offset(at); }
  // Of the cell that is being visited.
  std::uint32_t payload() const {
    return lease_.table().has_payloads() ? lease_.table().payload(symbol.column, state) : 0;
  }

  // Steps while `more()` and it is short of `stop`. Calls `visit(cell)` before each step whose cell
  // has `stop`, `loops` or one of the `Watched` flags, and takes the step if that returns true. In
  // a run of a looping state, it visits only the last. Unless it watches all, it keeps `start`.
  template <table::Cell Watched, class Visit, class More>
  Halt steps(Visit visit, More more) {
    namespace flag = table::flag;
    const auto goes_on = [&] { return (Backward ? at > stop : at < stop) && more(); };
    const auto take = [&](table::Cell cell, std::size_t length) {
      if constexpr (Watched != flag::all) start = (cell & flag::start) != 0 ? at : start;
      at = Backward ? at - length : at + length;
    };
    while (goes_on()) {
      // The plain steps have a loop of their own, so that what they need stays in registers.
      table::StateId now = state;
      table::Cell cell = 0;
      while (true) {
        const scan::Symbol next = Backward ? in.before(begin, at) : in.at(at, end);
        cell = table::cell_at(next.column, now);
        if ((cell & (Watched | flag::stop | flag::loops)) != 0) {
          symbol = next;
          break;
        }
        // With no flags at all, the cell is the next state as it stands.
        now = Watched == flag::all ? static_cast<table::StateId>(cell) : table::target(cell);
        take(cell, next.length);
        if (goes_on()) continue;
        state = now;
        return Halt::limit;
      }
      state = now;
      if ((cell & (flag::stop | flag::loops)) != 0) {
        if (table::is_undecided(cell)) return Halt::undecided;
        if (!Backward && (cell & (flag::loops | ends_skips)) == flag::loops) skip();
      }
      if (!visit(cell)) return Halt::visitor;
      state = table::target(cell);
      take(cell, symbol.length);
    }
    return Halt::limit;
  }

  // The same, deciding cells as it goes. If it comes to the edge of the text, and no more may
  // follow, it visits that too if `to_edge`.
  template <table::Cell Watched, IfPaused Paused, class Visit, class More>
  Halt walk_to_stop(bool to_edge, Visit visit, More more) {
    while (true) {
      const std::uint8_t* const from = at;
      Halt halt = steps<Watched>(visit, more);
      if (lease_.is_lazy()) [[unlikely]] {
        lease_.explorer().note_bytes(static_cast<std::size_t>(Backward ? from - at : at - from));
      }
      if (halt == Halt::limit) {
        if (!to_edge || (Backward ? at != begin : at != end || tests_.is_open()) || !more())
          return halt;
        symbol = {lease_.table().end_column(), 0};
        const table::Cell cell = table::cell_at(symbol.column, state);
        if (!table::is_undecided(cell)) return visit(cell) ? Halt::edge : Halt::visitor;
      }
      if (halt == Halt::visitor) return halt;
      if (const table::Cell cell = table::cell_at(symbol.column, state); cell != table::unknown) {
        table::StateId result = state;
        const bool is_decided = tests_.follow(lease_.table(), cell, offset(), result);
        state = result;
        if (is_decided) continue;
        if (!as_if_closed) return Halt::undecided;
      }
      if (Paused != IfPaused::fill && symbol.length > 0 &&
          table::cell_at(symbol.column, state) == table::unknown &&
          lease_.explorer().refuses_to_fill()) {
        if constexpr (Paused == IfPaused::halt) return Halt::thrashing;
        const NfaSteps made = step_nfa(lease_, tests_, state, offset(), offset(stop), Backward);
        const bool has_moved = made.at != offset();
        state = made.state;
        symbol.column = lease_.table().end_column();
        for (std::uint64_t left = made.matches; left != 0; left &= left - 1) {
          const int distance = std::countr_zero(left);
          at = begin + made.first_match + (Backward ? -distance : distance);
          if (!visit(table::flag::match)) return Halt::visitor;
        }
        at = begin + made.at;
        if (has_moved) continue;
        symbol = Backward ? in.before(begin, at) : in.at(at, end);
      }
      const Decision decision =
          decide(lease_, tests_, state, in.class_of(symbol.column), offset(), as_if_closed);
      state = decision.state;
      if (!decision.is_decided) return Halt::undecided;
    }
  }

  // Forward it visits the places before `limit`, and backward those from `limit` on.
  template <table::Cell Watched, IfPaused Paused = IfPaused::step_nfa, class Visit>
  Halt walk(std::size_t limit, Visit visit) {
    stop =
        begin + (Backward ? limit - std::min<std::size_t>(limit, 1) : std::min(limit, offset(end)));
    return walk_to_stop<Watched, Paused>(Backward ? limit == 0 : limit > offset(end), visit,
                                         [] { return true; });
  }

  scan::Reader in;
  const std::uint8_t* begin;
  const std::uint8_t* end;
  const std::uint8_t* at;
  const std::uint8_t* start;           // Of a search's leading thread.
  const std::uint8_t* stop = nullptr;  // A visitor may move it.
  const std::uint8_t* skip_end;        // A boundary that no skip passes.
  table::StateId state;
  scan::Symbol symbol{};       // Of the step that it visits, or that it halted at.
  std::size_t skipped = 0;     // The steps that skips have saved.
  table::Cell ends_skips = 0;  // It visits the first cell of a run that has this flag.
  bool as_if_closed = false;   // An undecided lookaround is tested as if the text ended.

 private:
  void skip() {
    const std::uint8_t* const first = at;
    if (at + symbol.length >= skip_end) return;
    in.skip(tests_.analysis().kernels(), state, begin, at, skip_end, symbol);
    skipped +=
        std::max(static_cast<std::size_t>(at - first), tuning::skip_cost) - tuning::skip_cost;
  }

  const table::Lease& lease_;
  LookTests& tests_;
};

// Where a walk in one direction last had a match, and how far it read.
struct Reached {
  std::size_t match;  // `nowhere` if it had none.
  std::size_t read_to;
  std::uint32_t pattern;
  bool is_alive;  // It came to its limit, and so a match may lie beyond.
};

// By an anchored table, the end of the match that starts at `from`. Or by a reverse table, the
// earliest start, not before `limit`, of one that ends there. If `AnyWillDo`, the first it meets.
template <bool Backward, bool AnyWillDo = false>
Reached walk_one_thread(const table::Lease& lease, LookTests& tests, std::size_t from,
                        std::size_t limit) {
  namespace flag = table::flag;
  Walker<Backward> walker(lease, tests, from);
  walker.as_if_closed = true;
  walker.ends_skips = AnyWillDo ? flag::match : 0;
  walker.in.template pass_chain<Backward ? -1 : 1>(walker.state, walker.at,
                                                   Backward ? walker.begin + limit : walker.end);
  Reached reached{nowhere, 0, 0, false};
  const Halt halt = walker.template walk<flag::all>(limit, [&](table::Cell cell) {
    if ((cell & flag::match) != 0) {
      reached.match = walker.offset();
      if constexpr (!Backward) reached.pattern = walker.payload();
    }
    return (cell & (AnyWillDo ? flag::stop | flag::match : flag::stop)) == 0;
  });
  return {reached.match, walker.offset(), reached.pattern, halt == Halt::limit};
}

}  // namespace brzo::search
