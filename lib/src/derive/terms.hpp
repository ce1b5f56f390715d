// Patterns as interned terms: two are equal just if their ids are.
//
// The constructors simplify. The derivative of `a*` by `a` is ε·a*, which `concat` makes `a*`, with
// the id that it had before. So a table sees that it is back in a state that it knows. Such rules
// leave every pattern with finitely many derivatives.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "charset/checked.hpp"
#include "charset/id_table.hpp"
#include "derive/symbols.hpp"
#include "derive/tuning.hpp"

namespace brzo::derive {

using TermList = boost::container::small_vector<TermId, 8>;

constexpr std::uint32_t index(TermId id) { return static_cast<std::uint32_t>(id); }

enum class Kind : std::uint8_t {
  nothing,
  epsilon,
  set,        // `value` is a SetId.
  assertion,  // `value` is a syntax::Assertion.
  tag,        // A tag: ε that writes the position to the capture slot `value`.
  accept,     // ε that ends the pattern number `value`.
  // These four take no character.
  look,     // `value` is a LookId, and `head` its body, turned round if it looks behind.
  pending,  // A lookahead that is partly read: `head` is what is left of the look `value`.
  passed,   // A Condition that is already worked out: `head`, and the deferred test `value`.
  known,    // In a Context: the look `value` holds just if `head` may end here.
  complement,
  repeat,
  again,   // A repeat met at the end of one of its rounds. If that round was empty, it is over.
  concat,  // These three nest to the right: `head` is never of the same kind.
  alternate,
  intersect,
};

struct Term {
  Kind kind = Kind::nothing;
  bool lazy = false;          // Of a repeat: it tries fewer rounds first.
  bool negative : 1 = false;  // Of a `look` or a `pending` one.
  // These follow from the other fields.
  bool nullable : 1 = false;        // It matches ε wherever it stands.
  bool maybe_nullable : 1 = false;  // It may, if the right assertions hold.
  bool looks : 1 = false;           // An assertion may be met before its first character.
  bool universal : 1 = false;       // It is known to match every string.
  bool looks_far : 1 = false;       // It holds a lookaround that is not near.
  bool empty_last : 1 = false;      // No path that takes a character comes after an empty one.
  bool has_rounds : 1 = false;      // It is an `again` with a finite count, or a row with one.

  TermId head{};  // The only operand, or the first.
  TermId tail{};
  std::uint32_t value = 0;  // Of a repeat, its least count.
  std::uint32_t max = 0;

  // The fields that tell one term from another.
  auto identity() const { return std::tuple(kind, lazy, bool{negative}, head, tail, value, max); }
};

class Terms {
 public:
  // With `priority`, the order of a linear form matters, and not only its language.
  Terms(const Symbols& symbols, bool priority);

  bool priority() const { return priority_; }

  const Symbols& symbols() const { return *symbols_; }
  // Valid until the next term is made. A term's operands have lower ids than it has.
  const Term& operator[](TermId id) const {
    assert(index(id) < terms_.size());
    return terms_[index(id)];
  }
  std::size_t size() const { return terms_.size(); }
  std::size_t bytes() const { return size() * sizeof(Term) + ids_.bytes(); }
  // What making terms and looking them up has cost so far.
  std::size_t work() const { return work_; }

  TermId leaf(Kind kind, std::uint32_t value) { return intern({.kind = kind, .value = value}); }
  TermId concat(TermId head, TermId tail);
  TermId repeat(TermId body, std::uint32_t min, std::uint32_t max, bool lazy);
  TermId again(TermId body, std::uint32_t min, std::uint32_t max, bool lazy);
  TermId complement(TermId body);
  // Alternation that keeps its order, which is the priority.
  TermId alternate(std::span<const TermId> choices);
  // Alternation and intersection as sorted sets, which makes the derivatives finite in number.
  TermId unite(std::span<const TermId> choices);
  TermId intersect(std::span<const TermId> parts);
  // The result of & or ~ tries its longest end first, whatever it has simplified to.
  TermId longest_first(TermId term);
  // The test that some beginning of the text from here matches `body`, or that none does.
  TermId pending(TermId body, bool negative, LookId origin);
  // Some chains of such tests as one chain, a sorted set. It takes time for every test in them.
  TermId all_pending(std::span<const TermId> chains);
  // The term as it is, not simplified.
  TermId intern(Term term);

  // Appends the operands of a chain of `kind`; any other term is a chain of one.
  void append_operands(TermId id, Kind kind, TermList& out) const;
  // A term as head·tail, with a head that is no concatenation.
  std::pair<TermId, TermId> split(TermId id) const {
    const Term& term = (*this)[id];
    return term.kind == Kind::concat ? std::pair(term.head, term.tail)
                                     : std::pair(id, TermId::epsilon);
  }

 private:
  void describe(Term& term) const;
  TermList sorted_operands(std::span<const TermId> parts, Kind kind);
  TermId chain(Kind kind, std::span<const TermId> operands, TermId last);

  const Symbols* symbols_;
  bool priority_;
  std::vector<Term> terms_;
  charset::IdTable ids_;
  std::size_t work_ = 0;
};

}  // namespace brzo::derive
