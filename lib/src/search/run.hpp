// A run finds the matches in one text, a few at a time, and keeps what it learns in between.
#pragma once

#include <algorithm>
#include <brzo/match.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "charset/utf8.hpp"

namespace brzo::search {

inline constexpr std::size_t nowhere = ~std::size_t{0};
inline constexpr Match no_match{nowhere, nowhere, 0};

// A copy, word by word. A wider load of a result that was just stored would have to wait.
inline Match copy_of(const Match& match) { return {match.start, match.end, match.pattern}; }

// Where matches go, and when a run is to pause. With no room and no store, they are only counted.
struct Sink {
  std::span<Match> room{};
  std::vector<Match>* store = nullptr;  // If there is one, it is the room, and grows as needed.
  std::size_t enough = nowhere;         // The run pauses once it has this many,
  std::size_t deadline = nowhere;       // or once it has any and is this far,
  std::size_t last_start = nowhere;     // or once no match that starts up to here is left.
  bool any_will_do = false;             // The first sign of a match is enough.
  std::size_t count = 0;

  bool counts() const { return room.empty() && store == nullptr; }
  // Whether it takes matches past `enough`.
  bool takes_any_number() const { return store != nullptr || enough == nowhere; }
  bool is_full() const { return store == nullptr && count >= enough; }
  bool satisfied(std::size_t frontier) const {
    return count >= enough || (count > 0 && frontier >= deadline) || frontier > last_start;
  }
  void reserve(std::size_t more) {
    if (store == nullptr || count + more <= room.size()) return;
    store->resize(std::max(store->size(), 2 * count + more));
    room = *store;
  }
  void add(const Match& match) {
    if (count >= room.size()) reserve(1);
    if (count < room.size()) room[count] = match;
    ++count;
  }
};

class Answers;

struct Progress {
  // No match that is yet to come starts before this; `nowhere` once there is none.
  std::size_t frontier = 0;
  std::size_t last_end = nowhere;  // Of the last match. An empty match there is passed over.
  std::size_t furthest = 0;        // How far it has read, if a match can be of any length.
  // If the caller keeps the answers about lookarounds from run to run, these are they.
  Answers* answers = nullptr;

  bool finished() const { return frontier == nowhere; }
};

// Where the next search starts after an empty match.
inline std::size_t after_character(std::string_view text, std::size_t at, bool unicode) {
  if (at == text.size()) return nowhere;
  return at + (unicode ? charset::decode(text, at).length : 1);
}

class Run {
 public:
  // The frontier is a boundary between characters.
  Run(std::string_view text, const Progress& from) : text_(text), progress_(from) {}
  Run(const Run&) = delete;
  virtual ~Run() = default;

  // Goes on until the sink is satisfied or the text is done.
  virtual void next(Sink& sink) = 0;
  const Progress& progress() const { return progress_; }

 protected:
  const std::uint8_t* bytes() const { return charset::bytes_of(text_); }
  std::size_t offset(const std::uint8_t* place) const {
    return static_cast<std::size_t>(place - bytes());
  }
  bool goes_on(const Sink& sink) const {
    return !progress_.finished() && !sink.satisfied(progress_.frontier);
  }
  // Takes the leftmost match from the frontier on.
  void emit(Sink& sink, const Match& match, bool unicode = false) {
    const bool is_empty = match.start == match.end;
    if (!is_empty || match.end != progress_.last_end) sink.add(match);
    progress_.last_end = match.end;
    progress_.frontier = is_empty ? after_character(text_, match.end, unicode) : match.end;
  }
  // Lets a run that has taken over from this one go on.
  void defer_to(Run& successor, Sink& sink) {
    successor.next(sink);
    progress_ = successor.progress();
  }

  std::string_view text_;
  Progress progress_;
};

// A run over a text of which more may come. It gives only the matches that are certain.
class OpenRun : public Run {
 public:
  using Run::Run;

  // The text is now this one, which lacks the first `dropped` bytes of the last, and keeps a
  // character before the frontier. If `open`, more may follow it.
  virtual void set_text(std::string_view text, std::size_t dropped, bool open) = 0;
  // Moves the frontier on as far as the lengths of matches allow; if `hard`, by scanning too.
  virtual void narrow(bool hard) = 0;
};

}  // namespace brzo::search
