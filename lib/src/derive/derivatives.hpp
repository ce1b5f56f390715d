// Linear forms: all the derivatives of a term at once, in the order that backtracking tries them.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "derive/terms.hpp"

namespace brzo::derive {

// The set of an entry that takes no character, because the term may end here.
inline constexpr SetId done{~std::uint32_t{0}};

// One way on: take a character of `set`, and then match `rest`.
struct Entry {
  SetId set;
  TermId rest;           // If done, the `accept` that was reached, or ε.
  std::uint32_t origin;  // Which of the expanded terms it came from.
  std::uint32_t marks;   // The last mark passed on the way, as 1 + its place in Form::marks; or 0.
};

struct Form {
  struct Mark {
    std::uint32_t slot, earlier;
  };

  std::vector<Entry> entries;
  std::vector<Mark> marks;

  void clear() {
    entries.clear();
    marks.clear();
  }
};

class Derivatives {
 public:
  explicit Derivatives(Terms terms) : terms_(std::move(terms)) {}

  Terms& terms() { return terms_; }
  const Terms& terms() const { return terms_; }

  // Appends the joined linear form of `rests` to `form`. It passes each term once, so of two ways
  // to one term the first stays. Each `TermId::nothing` in the list is passed over.
  void linear_form(std::span<const TermId> rests, Context context, Form& form);
  // The plain Brzozowski derivative, and whether the term matches ε.
  TermId derivative(TermId term, Context context, ClassId symbol);
  bool nullable(TermId term, Context context);

  // A count of the steps taken so far, which is about proportional to the time.
  std::size_t work() const { return work_; }
  std::size_t bytes() const;

 private:
  // One step of expansion: on to `to`, by a character of `set`, or for free if that is `done`.
  struct Move {
    SetId set;
    TermId to;
  };
  struct Moves {
    std::uint32_t first = 0, count = 0;
  };
  struct Memo {
    Moves moves;
    std::uint32_t visit = 0;  // The last pass that met the term.
  };
  struct Task {
    Move move;
    std::uint32_t marks;
    std::uint32_t empty_loops;  // How many of the loops around it have taken no character yet.
  };

  void expand(Task task, Context context, Entry model, Form& form);
  Moves moves_of(TermId term, Context context);
  void add_repeat_moves(Term repeat, TermId tail);
  void add_alternate_moves(TermId choices, TermId tail);
  Moves add_boolean_moves(TermId head, TermId tail, Context context);
  bool derive_all(TermId term, Context context, std::vector<TermId>& by_class);
  Memo& memo(TermId term) {
    if (index(term) >= memos_.size()) memos_.resize(terms_.size() + 32);
    return memos_[index(term)];
  }

  Terms terms_;
  std::vector<Move> moves_;
  std::vector<Memo> memos_;
  std::unordered_map<std::uint64_t, Moves> boolean_moves_;  // By term and context.
  std::vector<Task> tasks_;
  std::uint32_t passes_ = 0;
  struct Pass {
    std::uint32_t number = 0;
    std::unordered_set<std::uint64_t> inside_loops;  // Terms met inside such loops.
  }* pass_ = nullptr;
  std::size_t work_ = 0;
};

}  // namespace brzo::derive
