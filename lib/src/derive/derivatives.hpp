// Linear forms: all the derivatives of a term at once, in the order that backtracking tries them.
//
// The linear form of `(?:ab|c)*d?` has an entry for each path to a first character, or to the end:
//
//   a, and then b·(ab|c)*·d?
//   c, and then (ab|c)*·d?
//   d, and then ε
//   done
//
// What is left after the character is a partial derivative, which is a state of Antimirov's NFA.
// On the text `abd` the first entry is the only one to take `a`, so the next linear form is that of
// b·(ab|c)*·d?. A state of a table is a list of partial derivatives, and one step takes the linear
// form of them all.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "derive/terms.hpp"

namespace brzo::derive {

// The set of an entry that takes no character, because the term may end here.
inline constexpr SetId done{~std::uint32_t{0}};

// What a path has come to depend on by passing lookarounds, once the next character is read.
struct Condition {
  // A chain of pending lookaheads that must hold after that character; ε if none, ∅ if one failed.
  TermId pending = TermId::epsilon;
  // A lookaround whose test is deferred to the search, which can read the text around the position.
  // Until then the path is taken to pass it.
  LookId test = LookId::none;
};

// One way on: take a character of `set`, and then match the partial derivative `partial`.
struct Entry {
  SetId set;
  TermId partial;         // If done, the `accept` that was reached, or ε.
  std::uint32_t origin;   // Which of the expanded terms it came from.
  std::uint32_t tags;     // The last tag passed on the way, as 1 + its index in Form::tags; or 0.
  Condition condition{};  // Unless it is done, what is pending is at the front of `partial` too.
};

struct Form {
  // A tag that some path passed. `earlier` is the one before it, numbered as in an Entry.
  struct Tag {
    std::uint32_t slot, earlier;
  };

  std::vector<Entry> entries;
  std::vector<Tag> tags;

  void clear() {
    entries.clear();
    tags.clear();
  }
};

class Derivatives {
 public:
  // A lookahead that is `carried` stays in the partial derivatives until it is decided:
  // D((?=a)·t) = (?=D(a))·D(t). Any other lookaround that the context does not decide has its test
  // deferred. Null carries them all.
  explicit Derivatives(Terms terms, const std::vector<bool>* carried = nullptr)
      : terms_(std::move(terms)), carried_(carried) {}

  Terms& terms() { return terms_; }
  const Terms& terms() const { return terms_; }

  // Appends the joined linear form of `partials` to `form`. It passes each term once, so of two
  // ways to one term the first stays. Each `TermId::nothing` in the list is passed over.
  void linear_form(std::span<const TermId> partials, const Context& context, Form& form);
  // The plain Brzozowski derivative, and whether the term matches ε.
  TermId derivative(TermId term, const Context& context, ClassId symbol);
  bool nullable(TermId term, const Context& context);

  // Steps the chain of `context.known`, in which each lookbehind b has the derivative of .*·b.
  TermId remember(const Context& context, ClassId symbol, TermId first);

  // A count of the steps taken so far, which is about proportional to the time.
  std::size_t work() const { return work_ + term_work_; }
  std::size_t bytes() const;

 private:
  // One step of expansion: on to `to`, by a character of `set`, or for free if that is `done`.
  struct Move {
    SetId set;
    TermId to;
  };
  struct Moves {
    std::uint32_t first = 0, count = 0;  // In `moves_`.
    // The one that begins a round with a progress check at its end, if any does.
    std::uint32_t checked_round = ~std::uint32_t{0};
  };
  struct Memo {
    Moves moves;
    // The last pass that met the term with nothing pending; and a bit for each number of empty
    // rounds that it was then inside.
    std::uint32_t pass = 0, depths = 0;
  };
  struct Key {
    TermId term;
    Context context;

    friend bool operator==(const Key&, const Key&) = default;
  };
  struct Hash {
    std::size_t operator()(const Key& key) const;
  };
  // A way through a term that has taken no character yet.
  struct Path {
    Move move;                   // Its next.
    std::uint32_t tags;          // As Entry::tags.
    std::uint32_t empty_rounds;  // How many of the rounds around it have taken no character yet.
    Condition condition{};
  };
  // One call of `linear_form`.
  struct Pass {
    std::uint32_t number = 0;
    // The visits for which a Memo has no room.
    std::vector<std::array<std::uint32_t, 3>> visits;
    charset::IdTable visit_ids;
  };
  // A term that begins with a count, as some pass met it.
  struct Count {
    std::uint32_t pass = 0, origin = 0;
    TermId term{};
  };
  // What a Context's `known` says of a lookaround.
  struct Known {
    TermId chain = TermId::epsilon;  // The last that named the lookaround.
    TermId body{};
  };

  void follow(Path& path, const Context& context, std::uint32_t origin, Form& form);
  bool fork(Path& path, const Context& context, std::uint32_t origin, Form& form);
  void add_entry(const Path& path, std::uint32_t origin, Form& form);
  bool ends_at_empty_round(const Term& repeat) const;
  Moves moves_of(TermId term, const Context& context);
  Moves add_repeat_moves(Term repeat, TermId tail);
  Moves add_alternate_moves(TermId choices, TermId tail);
  Moves add_boolean_moves(TermId head, TermId tail, const Context& context);
  Condition derive_all(TermId term, const Context& context, std::vector<TermId>& by_class);
  bool is_new_visit(TermId term, const Path& path);
  bool is_subsumed(TermId term, std::uint32_t origin);
  bool is_new_rare_visit(TermId term, const Path& path);
  TermId pass_tests(TermId term, const Context& context, Condition& condition);
  Condition test(TermId look, const Context& context);
  Condition test_afresh(const Term& look, const Context& context);
  std::optional<TermId> known_body(LookId look, TermId chain);
  Condition beginnings(TermId body, const Context& context, bool reads);
  void cover_terms();
  Memo& memo(TermId term) {
    if (index(term) >= memos_.size()) [[unlikely]]
      cover_terms();
    return memos_[index(term)];
  }

  Terms terms_;
  const std::vector<bool>* carried_;
  std::vector<Move> moves_;
  std::vector<Memo> memos_;
  std::vector<Count> counts_;  // By the body: the last that was expanded.
  std::unordered_map<Key, Moves, Hash> boolean_moves_;
  std::vector<std::pair<Key, std::optional<Condition>>> tests_;
  charset::IdTable test_ids_;
  std::vector<Known> known_;  // By LookId.
  TermId indexed_chain_ = TermId::epsilon;
  std::vector<Path> paths_;  // Those yet to be followed, the next last.
  std::uint32_t passes_ = 0;
  Pass* pass_ = nullptr;
  std::size_t work_ = 0;
  std::size_t term_work_ = 0;  // Of `terms_`, while linear forms were taken.
};

}  // namespace brzo::derive
