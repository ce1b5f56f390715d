// A term is head·tail, and the kind of its head says what its moves are. A linear form follows the
// free moves, depth first, until each path takes a character or is done.
#include "derive/derivatives.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <utility>

namespace brzo::derive {
using syntax::unbounded;

void Derivatives::linear_form(std::span<const TermId> rests, const Context& context, Form& form) {
  if (++passes_ == 0) {
    for (Memo& each : memos_) each.visit = 0;
    passes_ = 1;
  }
  // The operands of & and ~ have passes of their own, inside this one.
  Pass pass{.number = passes_, .inside_loops = {}};
  Pass* const outer = std::exchange(pass_, &pass);
  const std::size_t floor = tasks_.size();
  for (std::uint32_t origin = 0; origin < rests.size(); ++origin) {
    const Entry model{done, TermId::epsilon, origin, 0};
    expand({{done, rests[origin]}, 0, 0}, context, model, form);
    while (tasks_.size() > floor) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      expand(task, context, model, form);
    }
  }
  pass_ = outer;
}

// Follows one path until it ends or forks.
void Derivatives::expand(Task task, const Context& context, Entry model, Form& form) {
  const auto emit = [&](SetId set, TermId rest) {
    if (task.condition.pending != TermId::epsilon && set != done)
      rest = terms_.concat(task.condition.pending, rest);
    form.entries.push_back({set, rest, model.origin, task.marks, task.condition});
  };
  if (task.move.set != done) return emit(task.move.set, task.move.to);
  for (TermId term = task.move.to;;) {
    ++work_;
    const bool is_plain = task.empty_loops == 0 && task.condition.pending == TermId::epsilon;
    if (is_plain ? std::exchange(memo(term).visit, pass_->number) == pass_->number
                 : !is_new_visit(term, task))
      return;
    const auto [head_id, tail] = terms_.split(term);
    const Term head = terms_[head_id];
    switch (head.kind) {
      case Kind::nothing:
        return;
      case Kind::epsilon:
      case Kind::accept:
        return emit(done, term);
      case Kind::set:
        return emit(static_cast<SetId>(head.value), tail);
      case Kind::assertion:
        if (!holds(context, head.value)) return;
        term = tail;
        continue;
      case Kind::look:
      case Kind::pending:
      case Kind::passed: {
        const Condition own = test(head_id, context);
        if (own.pending == TermId::nothing) return;
        task.condition.pending = terms_.both_pending(task.condition.pending, own.pending);
        if (task.condition.question == LookId::none) task.condition.question = own.question;
        if (head.kind == Kind::passed && own.question != LookId::none)
          return emit(done, TermId::epsilon);
        term = tail;
        continue;
      }
      case Kind::mark:
        form.marks.push_back({head.value, task.marks});
        task.marks = static_cast<std::uint32_t>(form.marks.size());
        term = tail;
        continue;
      case Kind::again:
        // The progress check: an iteration that took no character ends its loop.
        if (task.empty_loops == 0) break;
        --task.empty_loops;
        term = tail;
        continue;
      default:
        break;
    }
    const bool checked =
        head.max == unbounded && head.value <= 1 && terms_[head.head].maybe_nullable;
    const Moves moves = moves_of(term, context);
    work_ += moves.count;
    for (std::size_t at = moves.first + moves.count; at-- > moves.first;) {
      const bool enters_loop = checked && moves_[at].to != tail;
      tasks_.push_back(
          {moves_[at], task.marks, task.empty_loops + (enters_loop ? 1 : 0), task.condition});
    }
    return;
  }
}

Derivatives::Moves Derivatives::moves_of(TermId term, const Context& context) {
  if (memo(term).moves.count != 0) return memo(term).moves;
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
  const auto first = static_cast<std::uint32_t>(moves_.size());
  const std::size_t terms_before = terms_.size();
  if (kind == Kind::alternate) {
    add_alternate_moves(head, tail);
  } else {
    add_repeat_moves(terms_[head], tail);
  }
  work_ += 4 * (terms_.size() - terms_before);
  return memo(term).moves = {first, static_cast<std::uint32_t>(moves_.size() - first)};
}

// r{m,n}·t = r·r{m-1,n-1}·t, and then t if m = 0 (first, if lazy).
void Derivatives::add_repeat_moves(Term repeat, TermId tail) {
  const TermId body = repeat.head;
  const std::uint32_t min = repeat.value;
  const bool endless = repeat.max == unbounded;
  const TermId fewer = endless && min <= 1 && terms_[body].maybe_nullable
                           ? terms_.again(body, repeat.lazy)
                           : terms_.repeat(body, min == 0 ? 0 : min - 1,
                                           endless ? unbounded : repeat.max - 1, repeat.lazy);
  if (min == 0 && repeat.lazy) moves_.push_back({done, tail});
  moves_.push_back({done, terms_.concat(body, terms_.concat(fewer, tail))});
  if (min == 0 && !repeat.lazy) moves_.push_back({done, tail});
}

// (r|s)·t = r·t | s·t. Choices with one head are first joined, a·r | a·s = a·(r|s), which makes a
// list of words a trie. A choice moves up only past heads that share no character with its own.
void Derivatives::add_alternate_moves(TermId choices, TermId tail) {
  const charset::Alphabet& alphabet = terms_.symbols().alphabet();
  struct Branch {
    TermId head;
    std::vector<TermId> tails;
  };
  std::vector<Branch> branches;
  boost::container::flat_map<ClassId, std::size_t> last_taker;  // A branch, since the last barrier.
  TermList list;
  terms_.append_operands(choices, Kind::alternate, list);
  work_ += 4 * list.size();
  for (const TermId choice : list) {
    const auto [head, rest] = terms_.split(choice);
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
      if (tails.back() != rest) tails.push_back(rest);
      continue;
    }
    branches.push_back({head, {rest}});
    if (is_set) {
      alphabet.for_each_class(static_cast<SetId>(term.value),
                              [&](ClassId id) { last_taker[id] = branches.size(); });
    } else {
      last_taker.clear();
    }
  }
  for (const Branch& branch : branches) {
    const TermId rest = terms_.concat(terms_.alternate(branch.tails), tail);
    const Term& head = terms_[branch.head];
    const auto set = static_cast<SetId>(head.value);
    moves_.push_back(head.kind == Kind::set ? Move{set, rest}
                                            : Move{done, terms_.concat(branch.head, rest)});
  }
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
      ends = {terms_.both_pending(ends.pending, terms_.pending(own.pending, false, LookId::none)),
              std::min(ends.question, own.question)};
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
                          .value = static_cast<std::uint32_t>(ends.question)});
  };
  // Nothing is known of the operands until the question is answered, so the term may end here.
  if (ends.question != LookId::none) {
    ends.pending = TermId::epsilon;
    moves_.push_back({done, passed()});
    return {first, 1};
  }
  for (std::size_t id = 0; id < result.size(); ++id) {
    if (result[id] == TermId::nothing) continue;
    const TermId rest = terms_.concat(terms_.longest_first(result[id]), tail);
    moves_.push_back({static_cast<SetId>(id), rest});
  }
  if (ends.pending != TermId::nothing)
    moves_.push_back(
        {done, ends.pending == TermId::epsilon ? tail : terms_.concat(passed(), tail)});
  return {first, static_cast<std::uint32_t>(moves_.size() - first)};
}

// The derivative by every class. Returns when the term may end here, and any question on the way.
Condition Derivatives::derive_all(TermId term, const Context& context,
                                  std::vector<TermId>& by_class) {
  const charset::Alphabet& alphabet = terms_.symbols().alphabet();
  Form form;
  linear_form({&term, 1}, context, form);
  std::vector<TermList> rests(alphabet.size());
  TermList ends;
  LookId question = LookId::none;
  for (const Entry& entry : form.entries) {
    question = std::min(question, entry.condition.question);
    if (entry.set == done) ends.push_back(entry.condition.pending);
    if (entry.set == done) continue;
    alphabet.for_each_class(entry.set, [&](ClassId id) { rests[index(id)].push_back(entry.rest); });
  }
  by_class.clear();
  for (const TermList& each : rests) {
    by_class.push_back(terms_.unite({each.data(), each.size()}));
    work_ += 8 + 4 * each.size();
  }
  return {terms_.unite({ends.data(), ends.size()}), question};
}

TermId Derivatives::derivative(TermId term, const Context& context, ClassId symbol) {
  Form form;
  linear_form({&term, 1}, context, form);
  TermList rests;
  for (const Entry& entry : form.entries) {
    if (entry.set != done && terms_.symbols().alphabet().contains(entry.set, symbol)) {
      rests.push_back(entry.rest);
    }
  }
  return terms_.unite({rests.data(), rests.size()});
}

bool Derivatives::nullable(TermId term, const Context& context) {
  Form form;
  linear_form({&term, 1}, context, form);
  return std::ranges::any_of(form.entries, [](const Entry& entry) { return entry.set == done; });
}

std::size_t Derivatives::bytes() const {
  return terms_.bytes() + moves_.size() * sizeof(Move) + memos_.size() * sizeof(Memo) +
         64 * (boolean_moves_.size() + tests_.size());
}

}  // namespace brzo::derive
