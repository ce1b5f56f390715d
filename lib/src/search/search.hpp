// What the driver and its engines share: where a search stands, where its matches go, and what an
// engine answers.
#pragma once

#include <brzo/match.hpp>
#include <memory>
#include <span>
#include <vector>

#include "charset/utf8.hpp"
#include "search/cursor.hpp"
#include "search/ledger.hpp"

namespace brzo::search {

class Compiled;
class LookTests;

inline constexpr std::size_t nowhere = ~std::size_t{0};
inline constexpr Match no_match{nowhere, nowhere, 0};

// A copy, word by word. A wider load of a result that was just stored would have to wait.
inline Match copy_of(const Match& match) { return {match.start, match.end, match.pattern}; }

// Where the next search starts after an empty match.
inline std::size_t after_character(std::string_view text, std::size_t at, bool unicode) {
  if (at == text.size()) return nowhere;
  return at + (unicode ? charset::decode(text, at).length : 1);
}

// Where matches go, and when a search is to yield. With no room and no store, they are only
// counted.
struct Sink {
  std::span<Match> room{};
  std::vector<Match>* store = nullptr;  // If there is one, it is the room, and grows as needed.
  std::size_t enough = nowhere;         // The search yields once it has this many,
  std::size_t deadline = nowhere;       // or once it has any and is this far,
  std::size_t last_start = nowhere;     // or once no match that starts up to here is left.
  // If it has these, it takes one match, and an engine that finds its groups too writes them here.
  std::size_t* slots = nullptr;
  std::size_t count = 0;
  bool any_will_do = false;  // The first sign of a match is enough.
  bool has_groups = false;   // An engine has written the slots.

  bool counts() const { return room.empty() && store == nullptr; }
  // Whether it takes matches past `enough`.
  bool takes_any_number() const { return store != nullptr || enough == nowhere; }
  bool is_full() const { return store == nullptr && count >= enough; }
  bool satisfied(std::size_t frontier) const {
    return count >= enough || (count > 0 && frontier >= deadline) || frontier > last_start;
  }

  void reserve(std::size_t more) {
    if (store != nullptr && count + more > room.size()) room = grow(*store, 2 * count + more);
  }

  [[gnu::noinline]] static std::span<Match> grow(std::vector<Match>& store, std::size_t size) {
    store.resize(std::max(store.size(), size));
    return store;
  }

  void add(const Match& match) {
    if (count >= room.size()) reserve(1);
    if (count < room.size()) room[count] = match;
    ++count;
  }
};

// What an engine answers. In each case the search's frontier says how far it is done.
struct Outcome {
  enum Status : std::uint8_t {
    yielded,     // The sink is satisfied, the text is done, or the ledger is overdrawn.
    needs_text,  // It has read all of an open text, or as far as a lookaround that is undecided.
    gave_up,     // It is slow on this text, or cannot go on.
  };

  Status status = yielded;
  std::size_t pause = 0;  // If it gave up, the bytes for which it is not worth trying again.
};

inline Outcome give_up(std::size_t pause = nowhere) { return {Outcome::gave_up, pause}; }

// What an engine remembers from one run to the next, if a search has several.
class EngineMemory {
 public:
  virtual ~EngineMemory() = default;
  // A stream has dropped the first bytes of its text.
  virtual void drop(std::size_t /*bytes*/) {}
};

struct Search {
  const Compiled& regex;
  std::string_view text;
  LookTests& tests;
  Ledger ledger;
  // No match that is yet to come starts before this; `nowhere` once there is none. It is a boundary
  // between characters, and never moves back.
  std::size_t frontier;
  std::size_t last_end = nowhere;  // Of the last match. An empty match there is passed over.
  // Where \G holds: at the end of the last match, or where the search began. Only the engines for
  // variants keep it up. It is `nowhere` once a stream has dropped that place.
  std::size_t origin = nowhere;
  Cursor cursor{};
  tuning::Backoff candidates_backoff{}, first_path_backoff{};
  std::unique_ptr<EngineMemory>* memory = nullptr;  // Null if the search has but one run.
  std::size_t most_pending = nowhere;  // Of a stream: its limit on the text from the frontier on.
  bool unicode;
  bool open = false;  // More text may come.

  const std::uint8_t* bytes() const { return charset::bytes_of(text); }
  std::size_t offset(const std::uint8_t* place) const {
    return static_cast<std::size_t>(place - bytes());
  }
  // The start of the character that holds `at`, which is not before the boundary `floor`.
  std::size_t boundary(std::size_t floor, std::size_t at) const {
    return unicode && at < text.size() ? charset::unit_start(text, floor, at) : at;
  }

  bool finished() const { return frontier == nowhere; }
  bool goes_on(const Sink& sink) const {
    return !finished() && !sink.satisfied(frontier) && !ledger.is_overdrawn();
  }
  // There are no more matches.
  Outcome finish() {
    frontier = nowhere;
    return {};
  }

  // Takes the leftmost match from the frontier on.
  void emit(Sink& sink, const Match& match) {
    const bool is_empty = match.start == match.end;
    if (!is_empty || match.end != last_end) sink.add(match);
    last_end = match.end;
    frontier = is_empty ? after_character(text, match.end, unicode) : match.end;
  }

  // The same, for those engines. If the syntax `retries`, only an empty match rules out another at
  // its end, and the search goes on from that very place.
  void emit_and_resume(Sink& sink, const Match& match, bool retries) {
    origin = match.end;
    if (!retries) return emit(sink, match);
    sink.add(match);
    frontier = match.end;
    last_end = match.start == match.end ? match.end : nowhere;
  }
  // The characters from the origin to the frontier, or `most` if they are more.
  std::size_t distance(std::size_t most) const {
    if (origin == nowhere || frontier - origin >= 4 * most) return most;
    std::size_t count = 0;
    for (std::size_t at = origin; at < frontier; ++count) at = after_character(text, at, unicode);
    return std::min(count, most);
  }

  // Moves the frontier to the next place where a match may start, and returns where the literal of
  // such a match may. If there is none the search is finished. The prefilter must be on.
  std::size_t next_candidate(const plan::Analysis& analysis, std::size_t last_start,
                             scan::HitList* list = nullptr) {
    if (!cursor.has_hit || cursor.literal.offset < frontier + cursor.prefilter->least_before()) {
      cursor.choose_prefilter(analysis, frontier, last_end);
      cursor.literal = cursor.prefilter->next_literal(text, frontier, last_start, open, list);
      cursor.start = nowhere;
      cursor.has_hit = true;
    }
    const std::size_t literal = cursor.literal.offset;
    if (literal == nowhere) return frontier = nowhere;
    if (cursor.start == nowhere) {
      cursor.start = boundary(frontier, cursor.prefilter->reach_back(text, frontier, literal));
      ledger.reach(literal);
      ledger.charge(literal - cursor.start);
    }
    frontier = std::max(frontier, cursor.start);
    return literal;
  }

  // The frontier at which an engine may run again, once it has given up or overdrawn the ledger.
  // Each new account comes with free reads, which the search must advance to earn.
  std::size_t return_point(const Outcome& outcome) const {
    const std::size_t pause = std::max(outcome.pause, ledger.is_overdrawn() ? ledger.free() : 0);
    return std::max(ledger.furthest() + 1,
                    frontier + std::clamp<std::size_t>(pause, 1, nowhere - frontier));
  }

  // Runs an engine that is a `State`, which is made from the search and has a `run(sink)`.
  template <class State>
  Outcome run_with(Sink& sink) {
    if (memory == nullptr) return State(*this).run(sink);
    if (!*memory) *memory = std::make_unique<State>(*this);
    return static_cast<State&>(**memory).run(sink);
  }
};

}  // namespace brzo::search
