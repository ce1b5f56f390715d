// The driver, which every search goes through. It runs the engines of the plan in turn, and it is
// why a search takes linear time.
//
// Take `.*[^A-Z]|[A-Z]` on a line of a million `A`, and then ordinary lines. The search table reads
// to the end of that line for each one-letter match, which soon overdraws the ledger. The driver
// changes to the next engine, masks, which read the line twice for all its matches. Past the end of
// the line, it goes back to the table.
//
// The rule. The driver runs the first engine that is not resting. When one gives up, or overdraws
// the ledger, it and those before it rest until the frontier has passed the furthest offset that
// was read. After an overdraft, the next engine starts a new account.
//
// Why that is linear, for a text of n bytes and a fixed pattern:
//
// 1. Call the text from the frontier to the furthest offset a turn's *span*. An engine writes all
//    its reads in the ledger, and looks at the balance after each match or failed candidate, which
//    reads the span a few times at most. So a turn reads its span a bounded number of times.
// 2. An engine rests until the frontier has passed its span, so its spans cover no byte twice but
//    where a later engine read ahead. There are at most eight engines.
// 3. The last engine never rests, and needs no ledger: the NFA and the search for one long string
//    are linear by construction. An earlier engine may cut its turn short, but can hand back only
//    by resting past all that was read.
// 4. The prefilter's cursor, and what is known of lookarounds, belong to the search, and outlast
//    the turns. Each lookaround has a ledger of its own: see looks/tests.hpp.
// 5. Groups are found by walks over the match alone, and matches do not overlap.
//
// An iteration keeps one driver for all its matches, and a stream for all its chunks. The one
// exception is a group inside a lookaround of unbounded length, which is read for each match.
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
                .unicode = regex.options().unicode} {}
  Driver(const Driver&) = delete;

  Search& search() { return search_; }
  const Search& search() const { return search_; }

  // Goes on until the sink is satisfied, the text is done, or more of it is needed.
  void run(Sink& sink);

  // For a driver that will be run again: its engine may keep what it has learnt.
  void keep_memory() { search_.memory = &memory_; }
  // The text is now this one, which lacks the first `dropped` bytes of the last, and keeps a
  // character before the frontier. If `open`, more may follow it.
  void set_text(std::string_view text, std::size_t dropped, bool open);
  // Goes on from a later place, whose matches before it were found by other means.
  void skip_to(std::size_t frontier, std::size_t last_end);

 private:
  Outcome run_on_decided_part(plan::Engine engine, Sink& sink);
  void rest(std::size_t stage, std::size_t pause);

  Search search_;
  // By place in the plan's list, the frontier at which an engine may run again.
  std::array<std::size_t, plan::most_engines> rests_until_{};
  std::size_t last_stage_ = 0;
  std::unique_ptr<EngineMemory> memory_;
};

// What the gate makes of a text, from a boundary on.
struct Admission {
  enum Verdict : std::uint8_t { rejected, admitted, matched };

  Verdict verdict;
  Candidate candidate{};
};

[[gnu::always_inline]] inline Admission pass_gate(const plan::Gate& gate, std::string_view text,
                                                  std::size_t from) {
  if (text.size() - from < gate.least || text.size() > gate.most_text) return {Admission::rejected};
  if (gate.first_bytes &&
      (from > 0 || (!text.empty() && !gate.first_bytes->contains(charset::bytes_of(text)[0]))))
    return {Admission::rejected};
  if (gate.prefilter == nullptr || text.size() > gate.prefiltered_text)
    return {Admission::admitted};
  const plan::Prefilter::Hit hit = gate.prefilter->next_literal(text, from, nowhere, false);
  if (hit.offset == nowhere) return {Admission::rejected};
  return {gate.hit_is_match && hit.buckets != 0 ? Admission::matched : Admission::admitted,
          {hit, nowhere, true}};
}

// One run of a driver, on a text that the gate has not rejected. Returns whether it read so little
// past its last match that the next might as well start afresh.
bool search_once(const Compiled& regex, std::string_view text, std::size_t from,
                 const Admission& admission, Sink& sink);

struct Found {
  Match match;
  bool has_groups = false;  // The engine that found it wrote its groups too.
  bool was_cheap = false;   // As `search_once` says.
};

// The first match from a boundary on. If an engine may find its groups too, `make_slots()` gives
// their slots, as groups/groups.hpp has them.
template <class MakeSlots>
[[gnu::always_inline]] inline Found find_with_groups(const Compiled& regex, std::string_view text,
                                                     std::size_t from, MakeSlots make_slots) {
  const Admission admission = pass_gate(regex.plan().gate, text, from);
  if (admission.verdict == Admission::rejected) return {no_match};
  if (admission.verdict == Admission::matched) {
    const auto [start, buckets] = admission.candidate.literal;
    const auto [length, pattern] = regex.plan().gate.prefilter->winner(buckets);
    return {{start, start + length, pattern}};
  }
  Match match = no_match;
  Sink sink{.room = {&match, 1},
            .enough = 1,
            .slots = regex.plan().finds_groups ? make_slots() : nullptr};
  const bool was_cheap = search_once(regex, text, from, admission, sink);
  return {copy_of(match), sink.has_groups, was_cheap};
}

// The first match from a boundary on, or `no_match`.
[[gnu::always_inline]] inline Match find(const Compiled& regex, std::string_view text,
                                         std::size_t from) {
  return copy_of(
      find_with_groups(regex, text, from, []() -> std::size_t* { return nullptr; }).match);
}

// The number of matches from a boundary on, or whether there is one.
template <bool AnyWillDo>
[[gnu::always_inline]] inline std::size_t count(const Compiled& regex, std::string_view text,
                                                std::size_t from = 0) {
  const Admission admission = pass_gate(regex.plan().gate, text, from);
  if (admission.verdict == Admission::rejected) return 0;
  if (AnyWillDo && admission.verdict == Admission::matched) return 1;
  Sink sink{.enough = AnyWillDo ? 1 : nowhere, .any_will_do = AnyWillDo};
  search_once(regex, text, from, admission, sink);
  return sink.count;
}

inline bool contains(const Compiled& regex, std::string_view text, std::size_t from = 0) {
  return count<true>(regex, text, from) > 0;
}

}  // namespace brzo::search
