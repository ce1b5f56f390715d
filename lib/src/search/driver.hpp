// The driver, which every search goes through. It runs the engines of the plan in turn, and it is
// why a search takes linear time.
//
// Take `.*z|A` on a line of a million `A`, and then ordinary lines. The search table reads to the
// end of that line for each one-letter match, which soon overdraws the ledger. The driver changes
// to the next engine, masks, which read the line twice for all its matches. Past the end of the
// line, it goes back to the table.
//
// The *frontier* is the offset before which no match is left to find. A *turn* is one run of an
// engine, and its *span* is the text from the frontier to the furthest offset that was read.
//
// The rule. The driver runs the first engine of the plan that is not sitting out. When one gives
// up, or overdraws the ledger, it and those before it sit out until the frontier has passed the
// span. After an overdraft, the next engine starts a new account.
//
// Why that is linear, for a text of n bytes and a fixed pattern:
//
// 1. An engine writes its reads in the ledger, and looks at the balance after each match or failed
//    candidate, which reads the span a few times at most. So a turn reads its span a bounded number
//    of times.
// 2. An engine that stops by itself sits out past all that was read, and never reads that again.
//    Otherwise its turn was cut short by the return of an earlier engine, and that one hands back
//    only by sitting out past all that was read. So with k engines, a byte lies in at most k spans
//    of each. A plan lists at most eight.
// 3. The last engine never sits out, and needs no ledger: the NFA and the search for one long
//    string are linear by construction.
// 4. The prefilter's cursor, and what is known of lookarounds, belong to the search, and outlast
//    the turns. Each lookaround has a ledger of its own: see looks/tests.hpp.
// 5. Groups are found by walks over the match alone, and matches do not overlap.
//
// An iteration makes a few searches that may read far, and then keeps one driver: see
// iteration.hpp. A stream keeps one for all its chunks, or searches again only what the new input
// pays for: see stream/stream.hpp.
//
// The one exception is a group inside a lookaround of unbounded length, which is read for each
// match.
#pragma once

#include <array>

#include "search/compiled.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search {

class Driver {
 public:
  // For the text of `tests`, from a boundary between characters on.
  Driver(const Compiled& regex, LookTests& tests, std::size_t from, std::size_t last_end = nowhere)
      : search_{.regex = regex,
                .text = tests.text(),
                .tests = tests,
                .ledger = {regex.analysis().tuning(), from},
                .frontier = from,
                .last_end = last_end,
                .origin = std::min(last_end, from),
                .unicode = regex.options().unicode} {}
  Driver(const Driver&) = delete;

  Search& search() { return search_; }
  const Search& search() const { return search_; }

  // Goes on until the sink is satisfied, the text is done, or more of it is needed.
  void run(Sink& sink);

  // The engine at this place in the plan's list sits out, as the rule says.
  void sit_out(std::size_t stage, std::size_t until);

  plan::Engine last_engine() const { return search_.regex.plan().engines[last_stage_]; }
  // For a driver that will be run again: its engine may keep what it has learnt.
  void keep_memory() { search_.memory = &memory_; }
  // The text is now this one, which lacks the first `dropped` bytes of the last, and keeps a
  // character before the frontier. If `open`, more may follow it.
  void set_text(std::string_view text, std::size_t dropped, bool open);
  // Goes on from a later place, whose matches before it were found by other means.
  void skip_to(std::size_t frontier, std::size_t last_end);

 private:
  bool suits_open_text(std::size_t stage) const;

  Search search_;
  // By place in the plan's list, the frontier at which an engine may run again.
  std::array<std::size_t, plan::most_engines> returns_at_{};
  std::size_t last_stage_ = 0;
  std::unique_ptr<EngineMemory> memory_;
};

// Those of the first path, or of the plan's first engine, or else ones that make a Driver at once.
FirstTurns first_turns_of(const plan::Plan& plan, bool on_lines);

// False only if no match starts at `from` or later.
[[gnu::always_inline]] inline bool passes_gate(const Compiled& regex, std::string_view text,
                                               std::size_t from) {
  const plan::Gate& gate = regex.plan().gate;
  if (text.size() - from < gate.least || text.size() > gate.most_text) return false;
  if (gate.edge_bytes && !text.empty() &&
      !gate.edge_bytes->contains(charset::bytes_of(text)[gate.is_last_byte ? text.size() - 1 : 0]))
    return false;
  if (const std::string_view edge(gate.edge_string.data(), gate.edge_string.size());
      !edge.empty() && !(gate.is_last_byte ? text.ends_with(edge) : text.starts_with(edge)))
    return false;
  if (text.size() - from > tuning::gate_text) return true;
  if (gate.prefilter != nullptr && !gate.prefilter->may_match(text, from)) return false;
  if (!gate.tries_spare) return true;
  const plan::Prefilter& spare = regex.analysis().spare_prefilter();
  return !spare.has_buckets() || spare.may_match(text, from);
}

// The calls from a boundary on. Where there is no match, the first gives `no_match`.
inline Match find(const Compiled& regex, std::string_view text, std::size_t from,
                  std::size_t last_end = nowhere) {
  if (!passes_gate(regex, text, from)) return no_match;
  Call call{last_end};
  regex.first_turn(Want::match, text.size() - from)(regex, text, from, call);
  return copy_of(call.match);
}

template <Want Wanted = Want::count>
std::size_t count(const Compiled& regex, std::string_view text, std::size_t from = 0) {
  if (!passes_gate(regex, text, from)) return 0;
  Call call;
  return regex.first_turn(Wanted, text.size() - from)(regex, text, from, call);
}

inline bool contains(const Compiled& regex, std::string_view text, std::size_t from = 0) {
  return count<Want::any>(regex, text, from) > 0;
}

}  // namespace brzo::search
