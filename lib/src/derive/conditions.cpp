// What passing a lookaround comes to, given the characters on the two sides of the position.
//
// Before `c`, the test (?=ab) fails at once. Before `a` it depends on what comes next. If it is
// carried, the path goes on with (?=b) pending; if not, the test is deferred to the search. The
// search then comes back with the result in the context's `known`, and the test is decided.
#include <algorithm>
#include <utility>

#include "charset/checked.hpp"
#include "derive/derivatives.hpp"
#include "syntax/limits.hpp"

namespace brzo::derive {
namespace {

constexpr syntax::Limit most_ways{100'000, "combinations of undecided lookaheads at one place",
                                  "use fewer lookaheads, or shorter ones"};

}  // namespace

std::size_t Derivatives::Hash::operator()(const Key& key) const {
  const Context& own = key.context;
  const std::uint64_t sides = std::uint64_t{index(own.before)} << 40 | index(own.after) << 17 |
                              std::uint64_t{own.assertions} << 1 | (own.backward ? 1 : 0);
  return static_cast<std::size_t>(charset::mix(
      charset::mix(0, std::uint64_t{index(key.term)} << 32 | index(own.known)), sides));
}

bool Derivatives::is_new_rare_visit(TermId term, const Path& path) {
  const std::array visit{index(term), index(path.condition.pending), path.empty_rounds};
  const std::size_t count = pass_->visits.size();
  if (path.condition.pending != TermId::epsilon) most_ways.check(count);
  work_ += cost::look_up + cost::new_entry;
  const auto equal = [&](std::uint32_t id) { return pass_->visits[id] == visit; };
  const std::uint64_t hash =
      charset::mix(charset::mix(0, std::uint64_t{visit[0]} << 32 | visit[1]), visit[2]);
  return count == pass_->visit_ids.intern(hash, equal, [&] {
    pass_->visits.push_back(visit);
    return static_cast<std::uint32_t>(count);
  });
}

// Passes the test at the front of a term, and returns what follows it; ∅ if it fails. If that
// leaves something pending, it goes on to the end of the row of tests, so that n of them make one
// chain and not n.
TermId Derivatives::pass_tests(TermId term, const Context& context, Condition& condition) {
  const auto begins_with_test = [&](TermId id) {
    const Kind kind = terms_[terms_.split(id).first].kind;
    return kind == Kind::look || kind == Kind::pending;
  };
  TermList chains{condition.pending};
  do {
    const auto [head, tail] = terms_.split(term);
    const Condition own = test(head, context);
    if (own.pending == TermId::nothing) return TermId::nothing;
    if (own.pending != TermId::epsilon) chains.push_back(own.pending);
    if (condition.test == LookId::none) condition.test = own.test;
    term = tail;
  } while (chains.size() > 1 && begins_with_test(term));
  if (chains.size() > 1) condition.pending = terms_.all_pending({chains.data(), chains.size()});
  return term;
}

// What must match after the next character, for some beginning of the text to match `body`. Unless
// it `reads`, only the empty beginning counts.
Condition Derivatives::beginnings(TermId body, const Context& context, bool reads) {
  const Symbols& symbols = terms_.symbols();
  const ClassId next = context.backward ? symbols.before().model(context.before)
                                        : symbols.after().model(context.after);
  Form form;
  linear_form({&body, 1}, context, form);
  TermList choices;
  LookId deferred = LookId::none;
  for (const Entry& entry : form.entries) {
    const bool takes = entry.set != done && reads && next != symbols.end() &&
                       symbols.alphabet().contains(entry.set, next);
    if (entry.set != done && !takes) continue;
    const TermId left = takes ? entry.partial : entry.condition.pending;
    if (entry.condition.test == LookId::none && terms_[left].nullable) return {};
    deferred = std::min(deferred, entry.condition.test);
    choices.push_back(left);
  }
  work_ += cost::inner_form + cost::step * form.entries.size();
  return {terms_.unite({choices.data(), choices.size()}), deferred};
}

// The `head` that a Context's `known` has for a lookaround. A pass has one such chain, which is
// read once.
std::optional<TermId> Derivatives::known_body(LookId look, TermId chain) {
  if (chain == TermId::epsilon) return std::nullopt;
  if (std::exchange(indexed_chain_, chain) != chain) {
    known_.resize(terms_.symbols().lookarounds().all().size());
    for (TermId left = chain; left != TermId::epsilon; left = terms_.split(left).second) {
      const Term& each = terms_[terms_.split(left).first];
      assert(each.kind == Kind::known && each.value < known_.size());
      known_[each.value] = {chain, each.head};
      work_ += cost::step;
    }
  }
  const Known& own = known_[index(look)];
  return own.chain == chain ? std::optional(own.body) : std::nullopt;
}

// A test is remembered under just those parts of the context that it can see. So the states of a
// table share it, whatever they know of other lookarounds.
Condition Derivatives::test(TermId look_id, const Context& context) {
  const Term look = terms_[look_id];
  const LookId id{look.value};
  if (look.kind == Kind::passed) return {look.head, id};
  assert(look.kind == Kind::look || look.kind == Kind::pending);
  const bool is_whole = look.kind == Kind::look;
  const std::optional<TermId> known = is_whole ? known_body(id, context.known) : std::nullopt;
  if (known && !terms_[*known].looks)
    return {terms_[*known].nullable != look.negative ? TermId::epsilon : TermId::nothing};

  Key key{look_id, context};
  if (!known && !terms_[look.head].looks_far) key.context.known = TermId::epsilon;
  if (!known && !terms_[look.head].looks) {
    const bool behind = is_whole && terms_.symbols().lookarounds()[id].behind;
    key.context.assertions = 0;
    (behind ? key.context.after : key.context.before) = Side::other;
  }
  work_ += cost::look_up;
  const std::size_t count = tests_.size();
  const auto equal = [&](std::uint32_t at) { return tests_[at].first == key; };
  const std::uint32_t at = test_ids_.intern(Hash()(key), equal, [&] {
    tests_.emplace_back(key, std::nullopt);
    return static_cast<std::uint32_t>(count);
  });
  if (const std::optional<Condition> remembered = tests_[at].second) return *remembered;
  work_ += cost::new_entry;
  const Condition own = test_afresh(look, context);
  tests_[at].second = own;
  return own;
}

Condition Derivatives::test_afresh(const Term& look, const Context& context) {
  const LookId id{look.value};
  const bool is_whole = look.kind == Kind::look;
  Condition body;
  if (const auto known = is_whole ? known_body(id, context.known) : std::nullopt) {
    body = beginnings(*known, context, false);
  } else {
    Context own = context;
    own.backward = is_whole && terms_.symbols().lookarounds()[id].behind;
    body = beginnings(look.head, own, true);
    const bool is_decided = body.test == LookId::none && body.pending <= TermId::epsilon;
    const bool is_carried = !is_whole || (!own.backward && !context.backward &&
                                          (carried_ == nullptr || (*carried_)[index(id)]));
    if (!is_decided && !is_carried) body.test = id;
  }
  if (body.test != LookId::none) return {TermId::epsilon, body.test};
  return {terms_.pending(body.pending, look.negative, id)};
}

TermId Derivatives::remember(const Context& context, ClassId symbol, TermId first) {
  TermList old;
  TermList fresh;
  terms_.append_operands(context.known, Kind::concat, old);
  terms_.append_operands(first, Kind::concat, fresh);
  assert(old.size() == fresh.size());
  TermId chain = TermId::epsilon;
  for (std::size_t at = old.size(); at-- > 0;) {
    Term known = terms_[old[at]];
    assert(known.kind == Kind::known && known.value == terms_[fresh[at]].value);
    const TermId stepped = derivative(known.head, context, symbol);
    known.head = terms_.unite(std::array{stepped, terms_[fresh[at]].head});
    chain = terms_.concat(terms_.intern(known), chain);
  }
  return chain;
}

}  // namespace brzo::derive
