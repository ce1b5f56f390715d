// A term is head·tail, and the kind of its head says what its moves are. A linear form follows the
// free moves, depth first, until each path takes a character or is done.
#include "derive/derivatives.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <utility>

#include "charset/checked.hpp"

namespace brzo::derive {
using syntax::unbounded;

void Derivatives::linear_form(std::span<const TermId> partials, const Context& context,
                              Form& form) {
  if (++passes_ == 0) {
    for (Memo& each : memos_) each.pass = 0;
    counts_.clear();
    passes_ = 1;
  }
  // The operands of & and ~ have passes of their own, inside this one.
  Pass pass{.number = passes_, .visits = {}, .visit_ids = {}};
  Pass* const outer = std::exchange(pass_, &pass);
  const std::size_t floor = paths_.size();
  const std::size_t uncharged = terms_.work() - term_work_;
  for (std::uint32_t origin = 0; origin < partials.size(); ++origin) {
    Path path{{done, partials[origin]}, 0, 0};
    follow(path, context, origin, form);
    while (paths_.size() > floor) {
      path = paths_.back();
      paths_.pop_back();
      follow(path, context, origin, form);
    }
  }
  assert(pass_ == &pass && paths_.size() == floor);
  pass_ = outer;
  term_work_ = terms_.work() - uncharged;
}

// A path that comes to a term in the same condition as an earlier one would only repeat it.
inline bool Derivatives::is_new_visit(TermId term, const Path& path) {
  if (path.condition.pending != TermId::epsilon || path.empty_rounds >= 32)
    return is_new_rare_visit(term, path);
  Memo& own = memo(term);
  const std::uint32_t earlier = own.pass == pass_->number ? own.depths : 0;
  own.pass = pass_->number;
  own.depths = earlier | 1U << path.empty_rounds;
  return own.depths != earlier;
}

// Field by field, here and in `fork`: a wide load of what was just stored in parts would stall.
inline void Derivatives::add_entry(const Path& path, std::uint32_t origin, Form& form) {
  assert(path.condition.pending != TermId::nothing);
  const bool carries = path.condition.pending != TermId::epsilon && path.move.set != done;
  const TermId partial =
      carries ? terms_.concat(path.condition.pending, path.move.to) : path.move.to;
  Entry& entry = form.entries.emplace_back();
  entry.set = path.move.set;
  entry.partial = partial;
  entry.origin = origin;
  entry.tags = path.tags;
  entry.condition = path.condition;
}

// Sends the path down the first free move of its term, or else the last. The moves before that are
// entries, and each after it gets a copy of the path, the next on top. False if there is no move.
inline bool Derivatives::fork(Path& path, const Context& context, std::uint32_t origin,
                              Form& form) {
  const TermId term = path.move.to;
  const Moves moves = memo(term).moves.count != 0 ? memo(term).moves : moves_of(term, context);
  if (moves.count == 0) return false;
  work_ += cost::step * moves.count;
  const auto empty_rounds = [&](std::size_t at) {
    return path.empty_rounds + (at == moves.checked_round ? 1 : 0);
  };
  const std::size_t last = moves.first + moves.count - 1;
  std::size_t taken = moves.first;
  for (path.move = moves_[taken]; taken < last && path.move.set != done;
       path.move = moves_[++taken])
    add_entry(path, origin, form);
  for (std::size_t at = last; at > taken; --at) {
    Path& other = paths_.emplace_back();
    other.move = moves_[at];
    other.tags = path.tags;
    other.empty_rounds = empty_rounds(at);
    other.condition = path.condition;
  }
  path.empty_rounds = empty_rounds(taken);
  return true;
}

// Follows a path to its entry, or until it fails.
void Derivatives::follow(Path& path, const Context& context, std::uint32_t origin, Form& form) {
  Move& move = path.move;
  while (move.set == done) {
    work_ += cost::step;
    if (!is_new_visit(move.to, path)) return;
    const auto [head_id, tail] = terms_.split(move.to);
    const Term& head = terms_[head_id];
    switch (head.kind) {
      case Kind::nothing:
        return;
      case Kind::epsilon:
      case Kind::accept:
        return add_entry(path, origin, form);
      case Kind::set:
        move = {static_cast<SetId>(head.value), tail};
        continue;
      case Kind::assertion:
        if (!holds(context, head.value)) return;
        move.to = tail;
        continue;
      case Kind::passed:
        if (LookId{head.value} != LookId::none) {
          if (path.condition.test == LookId::none) path.condition.test = LookId{head.value};
          move.to = TermId::epsilon;
          return add_entry(path, origin, form);
        }
        [[fallthrough]];
      case Kind::look:
      case Kind::pending:
        move.to = pass_tests(move.to, context, path.condition);
        continue;
      case Kind::tag:
        form.tags.push_back({head.value, path.tags});
        path.tags = static_cast<std::uint32_t>(form.tags.size());
        move.to = tail;
        continue;
      case Kind::again:
        // The progress check: a round that took no character ends its repeat.
        if (path.empty_rounds == 0) break;
        --path.empty_rounds;
        move.to = tail;
        continue;
      default:
        break;
    }
    const bool is_plain = path.empty_rounds == 0 && path.condition.pending == TermId::epsilon &&
                          path.condition.test == LookId::none;
    if (head.max != 0 && is_plain && terms_[head.head].kind != Kind::set &&
        is_subsumed(move.to, origin))
      return;
    if (!fork(path, context, origin, form)) return;
  }
  add_entry(path, origin, form);
}

// After `ab`, (a?b?){9}c has 8 rounds left or 7, and the path with 7 adds nothing.
//
// r{a,b}·t matches all that r{c,d}·t does, if d ≤ b, and a ≤ c or r is nullable. So once an earlier
// origin has expanded the first, no path through the second can win. A count of single characters
// need not come here: it is the front of its partial derivative, where a table compares them.
bool Derivatives::is_subsumed(TermId term, std::uint32_t origin) {
  const auto [head, tail] = terms_.split(term);
  const Term& own = terms_[head];
  const Term& body = terms_[own.head];
  assert(own.kind == Kind::repeat || own.kind == Kind::again);
  if (index(own.head) >= counts_.size()) counts_.resize(index(own.head) + 1);
  Count& last = counts_[index(own.head)];
  if (last.pass == pass_->number && last.origin < origin) {
    const auto [earlier_head, earlier_tail] = terms_.split(last.term);
    const Term& earlier = terms_[earlier_head];
    if (earlier_tail == tail && own.max <= earlier.max &&
        (earlier.value <= own.value || body.nullable))
      return true;
  }
  last = {pass_->number, origin, term};
  return false;
}

// Whether a repeat has a progress check. For a star that is the rule. For a count such as
// (a?b?){90000} it spares a step from passing through every round.
//
// After an empty round of r{m,n}·t, the later rounds offer each partial derivative p of r again,
// as p·r{m-2,n-2}·t and so on down. The first round's p·r{m-1,n-1}·t matches all that those do, if
// rounds can always be empty or none is owed. They can then not win, provided that it came first.
bool Derivatives::ends_at_empty_round(const Term& repeat) const {
  if (repeat.max <= 1 || !terms_[repeat.head].maybe_nullable) return false;
  if (repeat.max == unbounded && repeat.value <= 1) return true;
  const Term& body = terms_[repeat.head];
  return (body.nullable || repeat.value <= 1) && (body.empty_last || !terms_.priority());
}

Derivatives::Moves Derivatives::moves_of(TermId term, const Context& context) {
  const auto [head, tail] = terms_.split(term);
  const Kind kind = terms_[head].kind;
  if (kind == Kind::complement || kind == Kind::intersect) {
    const Key key{term, terms_[head].looks ? context : Context{}};
    if (const auto known = boolean_moves_.find(key); known != boolean_moves_.end()) {
      return known->second;
    }
    const Moves moves = add_boolean_moves(head, tail, context);
    return boolean_moves_[key] = moves;
  }
  assert(kind == Kind::alternate || kind == Kind::repeat || kind == Kind::again);
  const Moves moves = kind == Kind::alternate ? add_alternate_moves(head, tail)
                                              : add_repeat_moves(terms_[head], tail);
  return memo(term).moves = moves;
}

// r{m,n}·t = r·r{m-1,n-1}·t, and then t if m = 0 (first, if lazy).
Derivatives::Moves Derivatives::add_repeat_moves(Term repeat, TermId tail) {
  assert(repeat.max > 0 && repeat.value <= repeat.max);
  const TermId body = repeat.head;
  const std::uint32_t min = repeat.value;
  const std::uint32_t least = min == 0 ? 0 : min - 1;
  const std::uint32_t most = repeat.max == unbounded ? unbounded : repeat.max - 1;
  const bool checks_progress = ends_at_empty_round(repeat);
  const TermId fewer = checks_progress ? terms_.again(body, least, most, repeat.lazy)
                                       : terms_.repeat(body, least, most, repeat.lazy);
  Moves moves{static_cast<std::uint32_t>(moves_.size()), min == 0 ? 2U : 1U};
  if (min == 0 && repeat.lazy) moves_.push_back({done, tail});
  if (checks_progress) moves.checked_round = static_cast<std::uint32_t>(moves_.size());
  const TermId after = terms_.concat(fewer, tail);
  moves_.push_back(terms_[body].kind == Kind::set
                       ? Move{static_cast<SetId>(terms_[body].value), after}
                       : Move{done, terms_.concat(body, after)});
  if (min == 0 && !repeat.lazy) moves_.push_back({done, tail});
  return moves;
}

// (r|s)·t = r·t | s·t. Choices with one head are first joined, a·r | a·s = a·(r|s), which makes a
// list of words a trie. A choice moves up only past heads that share no character with its own.
Derivatives::Moves Derivatives::add_alternate_moves(TermId choices, TermId tail) {
  const charset::Alphabet& alphabet = terms_.symbols().alphabet();
  struct Branch {
    TermId head;
    std::vector<TermId> tails;
  };
  std::vector<Branch> branches;
  boost::container::flat_map<ClassId, std::size_t> last_taker;  // A branch, since the last barrier.
  TermList list;
  terms_.append_operands(choices, Kind::alternate, list);
  work_ += cost::look_up * list.size();
  for (const TermId choice : list) {
    const auto [head, own_tail] = terms_.split(choice);
    const Term& term = terms_[head];
    const bool is_set = term.kind == Kind::set;
    std::size_t latest = is_set ? 0 : branches.size();  // 1 + the branch that it cannot pass.
    if (is_set) {
      alphabet.for_each_class(static_cast<SetId>(term.value), [&](ClassId id) {
        const auto taker = last_taker.find(id);
        if (taker != last_taker.end()) latest = std::max(latest, taker->second);
      });
    }
    if (latest != 0 && branches[latest - 1].head == head && term.kind <= Kind::assertion) {
      std::vector<TermId>& tails = branches[latest - 1].tails;
      if (tails.back() != own_tail) tails.push_back(own_tail);
      continue;
    }
    branches.push_back({head, {own_tail}});
    if (is_set) {
      alphabet.for_each_class(static_cast<SetId>(term.value),
                              [&](ClassId id) { last_taker[id] = branches.size(); });
    } else {
      last_taker.clear();
    }
  }
  const auto first = static_cast<std::uint32_t>(moves_.size());
  for (const Branch& branch : branches) {
    const TermId partial = terms_.concat(terms_.alternate(branch.tails), tail);
    const Term& head = terms_[branch.head];
    const auto set = static_cast<SetId>(head.value);
    moves_.push_back(head.kind == Kind::set ? Move{set, partial}
                                            : Move{done, terms_.concat(branch.head, partial)});
  }
  return {first, static_cast<std::uint32_t>(branches.size())};
}

// D(~r) = ~D(r) and D(r&s) = D(r)&D(s), class by class; then the tail, if the head is nullable.
Derivatives::Moves Derivatives::add_boolean_moves(TermId head, TermId tail,
                                                  const Context& context) {
  const Symbols& symbols = terms_.symbols();
  std::vector<TermId> result;
  Condition ends;
  if (terms_[head].kind == Kind::complement) {
    std::vector<TermId> inner;
    ends = derive_all(terms_[head].head, context, inner);
    ends.pending = terms_.pending(ends.pending, true, LookId::none);
    result.resize(inner.size());
    symbols.alphabet().for_each_class(*symbols.everything(), [&](ClassId id) {
      result[index(id)] = terms_.complement(inner[index(id)]);
    });
  } else {
    std::vector<TermId> part;
    for (TermId left = head; left != TermId::nothing;) {
      const Term term = terms_[left];
      const bool last = term.kind != Kind::intersect;
      const Condition own = derive_all(last ? left : term.head, context, part);
      const TermId own_end = terms_.pending(own.pending, false, LookId::none);
      ends = {terms_.all_pending(std::array{ends.pending, own_end}), std::min(ends.test, own.test)};
      if (result.empty()) result = part;
      for (std::size_t id = 0; id < part.size(); ++id) {
        result[id] = terms_.intersect(std::array{result[id], part[id]});
      }
      left = last ? TermId::nothing : term.tail;
    }
  }
  const auto first = static_cast<std::uint32_t>(moves_.size());
  const auto passed = [&] {
    return terms_.intern({.kind = Kind::passed,
                          .head = ends.pending,
                          .value = static_cast<std::uint32_t>(ends.test)});
  };
  // Nothing is known of the operands until the deferred test is made, so it may end here.
  if (ends.test != LookId::none) {
    ends.pending = TermId::epsilon;
    moves_.push_back({done, passed()});
    return {first, 1};
  }
  for (std::size_t id = 0; id < result.size(); ++id) {
    if (result[id] == TermId::nothing) continue;
    const TermId partial = terms_.concat(terms_.longest_first(result[id]), tail);
    moves_.push_back({static_cast<SetId>(id), partial});
  }
  if (ends.pending != TermId::nothing)
    moves_.push_back(
        {done, ends.pending == TermId::epsilon ? tail : terms_.concat(passed(), tail)});
  return {first, static_cast<std::uint32_t>(moves_.size() - first)};
}

// The derivative by every class. Returns the condition for ending here, with any deferred test.
Condition Derivatives::derive_all(TermId term, const Context& context,
                                  std::vector<TermId>& by_class) {
  const charset::Alphabet& alphabet = terms_.symbols().alphabet();
  Form form;
  linear_form({&term, 1}, context, form);
  std::vector<TermList> partials(alphabet.size());
  TermList ends;
  LookId deferred = LookId::none;
  for (const Entry& entry : form.entries) {
    deferred = std::min(deferred, entry.condition.test);
    if (entry.set == done) ends.push_back(entry.condition.pending);
    if (entry.set == done) continue;
    alphabet.for_each_class(entry.set,
                            [&](ClassId id) { partials[index(id)].push_back(entry.partial); });
  }
  by_class.clear();
  for (const TermList& each : partials) {
    by_class.push_back(terms_.unite({each.data(), each.size()}));
    work_ += cost::look_up * (2 + each.size());
  }
  return {terms_.unite({ends.data(), ends.size()}), deferred};
}

TermId Derivatives::derivative(TermId term, const Context& context, ClassId symbol) {
  Form form;
  linear_form({&term, 1}, context, form);
  TermList partials;
  for (const Entry& entry : form.entries) {
    if (entry.set != done && terms_.symbols().alphabet().contains(entry.set, symbol)) {
      partials.push_back(entry.partial);
    }
  }
  return terms_.unite({partials.data(), partials.size()});
}

bool Derivatives::nullable(TermId term, const Context& context) {
  Form form;
  linear_form({&term, 1}, context, form);
  return std::ranges::any_of(form.entries, [](const Entry& entry) { return entry.set == done; });
}

void Derivatives::cover_terms() { memos_.resize(terms_.size() + 32); }

std::size_t Derivatives::bytes() const {
  return terms_.bytes() + moves_.size() * sizeof(Move) + memos_.size() * sizeof(Memo) +
         counts_.size() * sizeof(Count) + 64 * boolean_moves_.size() +
         tests_.size() * sizeof(tests_[0]) + test_ids_.bytes();
}

}  // namespace brzo::derive
