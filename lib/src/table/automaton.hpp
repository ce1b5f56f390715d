// States as lists of derivatives, and the step from one to the next.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "derive/derivatives.hpp"
#include "table/table.hpp"

namespace brzo::table {

// What a table is for.
enum class Job : std::uint8_t {
  search,    // Where the leftmost match ends.
  reverse,   // Read backward from a match's end: every place where it could start.
  whole,     // Whether the whole text matches.
  captures,  // Read from a match's start: which marks its path passes.
  overlaps,  // Every pattern that matches, at every place.
};
inline constexpr std::size_t job_count = 5;

// What tables are built from. All of it must outlive them.
struct Source {
  std::span<const syntax::Tree> trees;
  const derive::Symbols* symbols;
  bool longest = true;
  bool tokens = false;        // A match is not empty, and starts where the search does.
  bool track_starts = false;  // If not, every match is `late`, which may save states.
};

// A state is a header and then the rests of its live attempts, in order of priority. The rests of a
// search are in groups, each closed by ∅: the doomed, the leading attempt's, and then the later
// ones, together for leftmost-first and start by start for leftmost-longest. A doomed rest is one
// that is known never to match in the text at hand; it is carried along so that no attempt that
// comes to the same rest is followed again.
using State = std::span<const std::uint32_t>;

// A state together with the terms that only it needs, so that it can outlive its automaton.
struct Snapshot {
  std::vector<derive::Term> terms;
  std::vector<std::uint32_t> state;
};

// The list in a table's notes that a step of captures has for its payload. After these fields come
// an origin and marks for each rest of the next state.
namespace note {
enum : std::uint8_t { done_origin, done_marks, done_pattern, rests };
// Marks are one word: up to three slots of ten bits, padded with slot 0, which no mark writes; or,
// with `listed` set, the number of a list that holds a slot and the marks before it.
inline constexpr unsigned slot_bits = 10;
inline constexpr std::uint32_t listed = 1U << 31;
}  // namespace note

class Automaton {
 public:
  struct Step {
    State next;  // Valid until the next step.
    Cell flags;
    std::uint32_t payload;
  };
  // Of `likeness`: the step is that of the start state.
  static constexpr std::uint32_t like_start = ~std::uint32_t{0};

  Automaton(const Source& source, Job job);

  bool has_payloads() const;
  // Whether an attempt can start other than at the start of the text.
  bool starts_anywhere() const { return starts_anywhere_; }
  std::vector<std::uint32_t> start(Side before) const;
  std::vector<std::uint32_t> dead() const { return {0}; }
  static Side side(State state) { return static_cast<Side>(state[0] & 0xFF); }

  // Makes `state` the one that the next two calls are about.
  void open(State state);
  Step step(ClassId symbol, charset::ListTable& notes);
  // For each class and the end, the first one that is sure to take the same step.
  std::span<const std::uint32_t> likeness();

  // `state`, with the rests of `failed` doomed: all of them, or those that already are.
  std::vector<std::uint32_t> with_doomed(State state, State failed, bool all);
  // `state`, but that it starts no more attempts.
  static std::vector<std::uint32_t> without_new_attempts(State state);
  // The union of the rests of a state that has no groups.
  derive::TermId term_of(State state);
  Snapshot snapshot(State state) const;
  std::vector<std::uint32_t> restore(const Snapshot& snapshot);

  const derive::Terms& terms() const { return derivatives_.terms(); }
  std::size_t work() const { return derivatives_.work() + work_; }
  // What it has gathered since it was made, and what it took then.
  std::size_t grown_bytes() const { return derivatives_.bytes() + openings_.bytes() - base_bytes_; }
  std::size_t base_bytes() const { return base_bytes_; }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  static constexpr std::uint32_t doomed_group = 0;
  static constexpr std::uint32_t leading_group = 1;
  static constexpr std::uint32_t group_end = index(derive::TermId::nothing);
  static constexpr std::uint32_t searching = 0x100;  // In a header: new attempts still start.

  // A linear form, less the entries that a match outranks.
  struct View {
    bool ready = false;
    derive::Form form;
    derive::Entry done{};
    std::vector<std::uint32_t> patterns;  // Those that are done, the winner first.
  };
  // What the loop that fills `next_` remembers of a term.
  struct Seen {
    std::uint32_t step = 0;
    std::uint32_t count_step = 0, count_at = 0;  // The last kept rest that is a count before it.
  };

  void look(std::span<const derive::TermId> rests, Side after, bool is_start, View& view);
  const View& view(Side after);
  const View& start_view(Side after);
  std::uint32_t opening(ClassId symbol);
  Step search_step(ClassId symbol);
  Step anchored_step(ClassId symbol, charset::ListTable& notes);
  std::uint32_t encode_marks(const derive::Form& form, std::uint32_t last,
                             charset::ListTable& notes);
  void begin_state();
  bool keep(derive::TermId rest);
  void close_group();
  void sort_group();
  State finish_state(Side before, bool searches);
  bool can_start_inside();

  Source source_;
  Job job_;
  derive::Derivatives derivatives_;
  derive::TermId root_;
  std::size_t base_terms_;
  std::size_t base_bytes_;
  bool starts_anywhere_ = false;

  // The first step of a new attempt, by the side before it and its class: a list of rests.
  std::array<std::vector<View>, derive::side_count> start_views_;
  std::array<std::vector<std::uint32_t>, derive::side_count> opening_ids_;
  charset::ListTable openings_;

  // The open state.
  std::uint32_t header_ = 0;
  std::vector<derive::TermId> rests_;
  std::vector<std::uint32_t> group_of_;
  bool looks_ = false;
  std::array<View, derive::side_count> views_;

  std::vector<std::uint32_t> next_;
  std::size_t group_start_ = 0;
  std::vector<Seen> seen_;
  std::uint32_t steps_ = 0;
  std::vector<std::uint32_t> scratch_, marks_, likeness_;
  std::size_t work_ = 0;
};

}  // namespace brzo::table
