// The simplifying constructors. None recurses, so no term is too deep for them.
#include "derive/terms.hpp"

#include <algorithm>

#include "derive/counts.hpp"

namespace brzo::derive {
namespace {
using syntax::unbounded;

std::span<const TermId> all_but_last(const TermList& list) {
  return {list.data(), list.size() - 1};
}

}  // namespace

Terms::Terms(const Symbols& symbols, bool priority) : symbols_(&symbols), priority_(priority) {
  terms_.reserve(32);
  intern({.kind = Kind::nothing});
  intern({.kind = Kind::epsilon});
}

TermId Terms::intern(Term term) {
  using charset::mix;
  const std::uint64_t operands = std::uint64_t{index(term.head)} << 32 | index(term.tail);
  const std::uint64_t counts = std::uint64_t{term.value} << 32 | term.max;
  const auto equal = [&](std::uint32_t id) { return terms_[id].identity() == term.identity(); };
  const std::uint64_t hash =
      mix(mix(static_cast<std::uint64_t>(term.kind) << 60, operands), counts);
  work_ += cost::look_up;
  return static_cast<TermId>(ids_.intern(hash, equal, [&] {
    work_ += cost::new_entry;
    assert(terms_.empty() || index(std::max(term.head, term.tail)) < terms_.size());
    describe(term);
    assert(!term.nullable || term.maybe_nullable);
    terms_.push_back(term);
    return static_cast<std::uint32_t>(terms_.size() - 1);
  }));
}

void Terms::describe(Term& term) const {
  const auto is = [&](bool nullable, bool maybe_nullable, bool looks) {
    term.nullable = nullable;
    term.maybe_nullable = maybe_nullable;
    term.looks = looks;
    term.empty_last = term.empty_last || !maybe_nullable;
  };
  term.empty_last = true;
  if (term.kind == Kind::nothing || term.kind == Kind::set) return is(false, false, false);
  term.looks_far = term.kind == Kind::pending ||
                   (term.kind == Kind::look && !symbols_->lookarounds()[LookId{term.value}].near);
  if (term.kind == Kind::assertion || (term.kind >= Kind::look && term.kind <= Kind::known))
    return is(false, true, true);
  if (term.kind < Kind::complement) return is(true, true, false);
  const Term& head = (*this)[term.head];
  const Term& tail = (*this)[term.tail];
  term.looks_far = head.looks_far || tail.looks_far;
  term.has_rounds = term.kind == Kind::concat ? head.has_rounds || tail.has_rounds
                                              : term.kind == Kind::again && term.max != unbounded;
  switch (term.kind) {
    case Kind::complement:
      term.universal = head.kind == Kind::nothing;
      return is(!head.maybe_nullable, !head.nullable, head.looks);
    case Kind::alternate:
      term.empty_last = !head.maybe_nullable && tail.empty_last;
      return is(head.nullable || tail.nullable, head.maybe_nullable || tail.maybe_nullable,
                head.looks || tail.looks);
    case Kind::concat:
    case Kind::intersect:
      term.empty_last = term.kind == Kind::intersect || (head.empty_last && tail.empty_last);
      return is(head.nullable && tail.nullable, head.maybe_nullable && tail.maybe_nullable,
                head.looks || (tail.looks && (head.maybe_nullable || term.kind != Kind::concat)));
    default:
      term.empty_last = head.empty_last && !term.lazy;
      term.universal = term.value == 0 && term.max == unbounded && head.kind == Kind::set &&
                       static_cast<SetId>(head.value) == symbols_->everything();
      return is(term.value == 0 || head.nullable, term.value == 0 || head.maybe_nullable,
                head.looks);
  }
}

void Terms::append_operands(TermId id, Kind kind, TermList& out) const {
  for (; (*this)[id].kind == kind; id = (*this)[id].tail) out.push_back((*this)[id].head);
  out.push_back(id);
}

TermId Terms::chain(Kind kind, std::span<const TermId> operands, TermId last) {
  for (std::size_t at = operands.size(); at-- > 0;) {
    last = intern({.kind = kind, .head = operands[at], .tail = last});
  }
  return last;
}

TermId Terms::concat(TermId head, TermId tail) {
  // r·∅ = ∅·r = ∅, and r·ε = ε·r = r.
  if (head == TermId::nothing || tail == TermId::nothing) return TermId::nothing;
  if (head == TermId::epsilon) return tail;
  if (tail == TermId::epsilon) return head;
  // (r·s)·t = r·(s·t)
  TermList parts;
  append_operands(head, Kind::concat, parts);
  return chain(Kind::concat, {parts.data(), parts.size()}, tail);
}

TermId Terms::repeat(TermId body, std::uint32_t min, std::uint32_t max, bool lazy) {
  assert(min <= max);
  // r{0} = ε{m,n} = ∅* = ε, and r{1} = r.
  if (max == 0 || body == TermId::epsilon) return TermId::epsilon;
  if (body == TermId::nothing) return min == 0 ? TermId::epsilon : TermId::nothing;
  if (min == 1 && max == 1) return body;
  return intern(
      {.kind = Kind::repeat, .lazy = lazy && min != max, .head = body, .value = min, .max = max});
}

TermId Terms::again(TermId body, std::uint32_t min, std::uint32_t max, bool lazy) {
  assert(min <= max && max > 0 && (*this)[body].maybe_nullable);
  return intern(
      {.kind = Kind::again, .lazy = lazy && min != max, .head = body, .value = min, .max = max});
}

TermId Terms::complement(TermId body) {
  // ~~r = r
  if ((*this)[body].kind == Kind::complement) return (*this)[body].head;
  if ((*this)[body].universal) return TermId::nothing;
  return intern({.kind = Kind::complement, .head = body});
}

TermId Terms::alternate(std::span<const TermId> choices) {
  if (choices.size() == 1) return choices[0];
  TermList flat;
  for (const TermId choice : choices) {
    if (choice != TermId::nothing) append_operands(choice, Kind::alternate, flat);
  }
  return flat.empty() ? TermId::nothing : chain(Kind::alternate, all_but_last(flat), flat.back());
}

// r|r = r and r|s = s|r, and the same for &.
TermList Terms::sorted_operands(std::span<const TermId> parts, Kind kind) {
  TermList flat;
  for (const TermId part : parts) append_operands(part, kind, flat);
  work_ += cost::step * flat.size();
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  return flat;
}

TermId Terms::unite(std::span<const TermId> choices) {
  TermList flat = sorted_operands(choices, Kind::alternate);
  drop_held_by_counts(*this, flat, work_);
  // r|~∅ = ~∅
  for (const TermId choice : flat) {
    if ((*this)[choice].universal) return choice;
  }
  return alternate({flat.data(), flat.size()});
}

TermId Terms::intersect(std::span<const TermId> parts) {
  const TermList flat = sorted_operands(parts, Kind::intersect);
  TermList kept;
  for (const TermId part : flat) {
    // r&∅ = r&~r = ∅, and r&~∅ = r.
    const Term& term = (*this)[part];
    const bool opposed =
        term.kind == Kind::complement && std::binary_search(flat.begin(), flat.end(), term.head);
    if (part == TermId::nothing || opposed) return TermId::nothing;
    if (!term.universal) kept.push_back(part);
  }
  return kept.empty() ? flat[0] : chain(Kind::intersect, all_but_last(kept), kept.back());
}

TermId Terms::pending(TermId body, bool negative, LookId origin) {
  if (body == TermId::nothing || (*this)[body].nullable)
    return (body == TermId::nothing) == negative ? TermId::epsilon : TermId::nothing;
  return intern({.kind = Kind::pending,
                 .negative = negative,
                 .head = body,
                 .value = static_cast<std::uint32_t>(origin)});
}

TermId Terms::all_pending(std::span<const TermId> chains) {
  TermList undecided;
  for (const TermId each : chains) {
    if (each == TermId::nothing) return each;
    if (each != TermId::epsilon) undecided.push_back(each);
  }
  if (undecided.size() <= 1) return undecided.empty() ? TermId::epsilon : undecided[0];
  const TermList flat = sorted_operands({undecided.data(), undecided.size()}, Kind::concat);
  assert(std::ranges::all_of(flat, [&](TermId id) { return (*this)[id].kind == Kind::pending; }));
  return chain(Kind::concat, all_but_last(flat), flat.back());
}

TermId Terms::longest_first(TermId term) {
  const Kind kind = (*this)[term].kind;
  if (!priority_ || kind <= Kind::complement || kind == Kind::intersect) return term;
  return intern({.kind = Kind::intersect, .head = term, .tail = term});
}

}  // namespace brzo::derive
