// What the steps of every kind of table are made from: the linear form of one state, that of a new
// thread, and the next state.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "derive/derivatives.hpp"
#include "table/kind.hpp"
#include "table/next_state.hpp"

namespace brzo::table {

// A state together with the terms that only it needs, so that it can outlive its automaton.
struct Snapshot {
  boost::container::small_vector<std::uint32_t, 6> state;
  std::vector<derive::Term> terms;

  friend bool operator<(const Snapshot& one, const Snapshot& other) {
    if (one.state != other.state) return one.state < other.state;
    return std::ranges::lexicographical_compare(one.terms, other.terms, {}, &derive::Term::identity,
                                                &derive::Term::identity);
  }
};

class Automaton {
 public:
  // A linear form, less the entries that a match outranks.
  struct View {
    bool ready = false;
    derive::Form form;
    derive::Entry done{};
    std::vector<std::uint32_t> patterns;         // Those that are done, the winner first.
    bool has_tests = false;                      // Some entry has a test.
    derive::LookId test = derive::LookId::none;  // One on which being done depends.

    bool is_done() const { return !patterns.empty(); }
  };
  // Of `likeness`: the step is that of the start state.
  static constexpr std::uint32_t like_start = ~std::uint32_t{0};

  Automaton(const Source& source, Kind kind);
  Automaton(const Automaton&) = delete;

  const Source& source() const { return source_; }
  // Whether a thread can start other than at the start of the text.
  bool starts_anywhere() const { return starts_anywhere_; }
  std::vector<std::uint32_t> start(Side before, std::size_t variant = 0) const;
  static Side side(State state) { return static_cast<Side>(state[0] & side_bits); }

  // Makes `state` the one that the calls from here to `likeness` are about.
  void open(State state);
  bool searching() const { return (header_ & searching_bit) != 0; }
  std::uint32_t tier_of(const derive::Entry& entry) const { return tier_of_[entry.origin]; }
  // The forms of the state and of a new thread, where `symbol` comes next.
  const View& view(ClassId symbol) { return view(ahead_[symbol]); }
  const View& start_view(ClassId symbol) { return start_view(ahead_[symbol]); }
  // The partial derivatives that a new thread has after `symbol`.
  std::span<const std::uint32_t> opening(ClassId symbol) { return openings_[opening_id(symbol)]; }
  // Begins the next state, and calls `take(entry)` for each entry of the view that takes `symbol`.
  // No view may be asked for the first time between this and `finish`.
  template <class Take>
  void follow(const View& from, ClassId symbol, Take take) {
    next_.begin();
    next_.work += 8 + from.form.entries.size() / 2;
    test_ = from.test;
    if (at_end(symbol)) return;
    for (const derive::Entry& entry : from.form.entries) {
      if (!source_.symbols->alphabet().contains(entry.set, symbol)) continue;
      if (from.has_tests) consult(entry);
      take(entry);
    }
  }
  // Notes that the step depends on a new thread too.
  void consult(const View& start, ClassId symbol);
  // If the last step had a test, it is void.
  derive::LookId test() const { return test_; }
  // The open state, once that test has an answer.
  std::vector<std::uint32_t> with_result(bool answer);
  // The same, keeping every partial derivative.
  void follow(const View& from, ClassId symbol) {
    follow(from, symbol, [&](const derive::Entry& entry) { next_.keep(entry.partial); });
  }
  NextState& next() { return next_; }
  bool at_end(ClassId symbol) const { return symbol == source_.symbols->end(); }
  // The step to the next state, with `stop` if nothing can follow. If it `searches`, new threads
  // still start.
  Step finish(ClassId symbol, Cell flags, Payload payload = {}, bool searches = false);
  // For each class and the end, the first one that is sure to take the same step.
  std::span<const std::uint32_t> likeness();

  // `state`, but that it starts no more threads.
  static std::vector<std::uint32_t> without_new_threads(State state);
  static State partials_of(State state) {
    return state.subspan((state[0] & knows_bit) != 0 ? 2 : 1);
  }
  // The union of the partial derivatives of a state that has no tiers.
  derive::TermId term_of(State state);
  Snapshot snapshot(State state) const;
  std::vector<std::uint32_t> restore(const Snapshot& snapshot);

  const derive::Terms& terms() const { return derivatives_.terms(); }
  std::size_t work() const { return derivatives_.work() + next_.work; }
  // What it has gathered since it was made, and what it took then.
  std::size_t grown_bytes() const { return derivatives_.bytes() + openings_.bytes() - base_bytes_; }
  std::size_t base_bytes() const { return base_bytes_; }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  void look(std::span<const derive::TermId> partials, Side after, bool is_start, View& view);
  const View& view(Side after);
  const View& start_view(Side after);
  std::uint32_t opening_id(ClassId symbol);
  bool can_start_inside();
  void consult(const derive::Entry& entry) {
    if (test_ == derive::LookId::none && !next_.has(entry.partial)) test_ = entry.condition.test;
  }
  derive::Context context(Side next) const;
  std::size_t start_number() const;

  Source source_;
  const Traits* traits_;
  // The sides of the character that was read last, and of the one that is read next.
  const derive::Sides& behind_;
  const derive::Sides& ahead_;
  std::vector<bool> carried_;
  derive::Derivatives derivatives_;
  boost::container::small_vector<derive::TermId, 1> roots_;  // By variant.
  derive::TermId root_;                                      // The first.
  derive::TermId first_memory_;  // What is known of lookbehinds at the start, if it tests none.
  std::size_t base_terms_;
  std::size_t base_bytes_;
  bool starts_anywhere_ = false;

  // The first step of a new thread, by the side before it and its class: a list of partial
  // derivatives. The last is for the open state alone, if that knows anything.
  std::vector<std::vector<View>> start_views_;
  std::vector<std::vector<std::uint32_t>> opening_ids_;
  charset::ListTable openings_;

  // The open state.
  std::uint32_t header_ = 0;
  std::vector<derive::TermId> partials_;
  std::vector<std::uint32_t> tier_of_;
  bool looks_ = false;
  std::vector<View> views_;
  derive::TermId known_ = derive::TermId::epsilon;
  derive::LookId test_ = derive::LookId::none;

  NextState next_;
  std::vector<std::uint32_t> splits_, likeness_;
};

}  // namespace brzo::table
