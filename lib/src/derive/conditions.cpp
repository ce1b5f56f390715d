// What passing a lookaround comes to, given the characters on the two sides of the position.
#include <algorithm>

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

bool Derivatives::is_new_visit(TermId term, const Task& task) {
  if (task.condition.pending != TermId::epsilon) {
    most_ways.check(pass_->inside_loops.size());
    // No term that a path comes to has this form.
    term = terms_.intern({.kind = Kind::known, .head = task.condition.pending, .tail = term});
    work_ += 8;
  }
  return pass_->inside_loops.insert(std::uint64_t{task.empty_loops} << 32 | index(term)).second;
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
  LookId question = LookId::none;
  for (const Entry& entry : form.entries) {
    const bool takes = entry.set != done && reads && next != symbols.end() &&
                       symbols.alphabet().contains(entry.set, next);
    if (entry.set != done && !takes) continue;
    const TermId left = takes ? entry.rest : entry.condition.pending;
    if (entry.condition.question == LookId::none && terms_[left].nullable) return {};
    question = std::min(question, entry.condition.question);
    choices.push_back(left);
  }
  work_ += 16 + form.entries.size();
  return {terms_.unite({choices.data(), choices.size()}), question};
}

Condition Derivatives::test(TermId look_id, const Context& context) {
  const Term look = terms_[look_id];
  const LookId id{look.value};
  if (look.kind == Kind::passed) return {look.head, id};
  if (const auto known = tests_.find({look_id, context}); known != tests_.end())
    return known->second;

  TermId known = look.kind == Kind::look ? context.known : TermId::epsilon;
  while (known != TermId::epsilon && terms_[terms_.split(known).first].value != look.value)
    known = terms_.split(known).second;
  Context own = context;
  Condition body;
  if (known != TermId::epsilon) {
    body = beginnings(terms_[terms_.split(known).first].head, own, false);
  } else {
    own.backward = look.kind == Kind::look && terms_.symbols().lookarounds()[id].behind;
    body = beginnings(look.head, own, true);
    const bool is_settled = body.question == LookId::none && body.pending <= TermId::epsilon;
    const bool is_carried =
        look.kind == Kind::pending ||
        (!own.backward && !context.backward && (carried_ == nullptr || (*carried_)[index(id)]));
    if (!is_settled && !is_carried) body.question = id;
  }
  const TermId pending =
      body.question != LookId::none ? TermId::epsilon : terms_.pending(body.pending, look.lazy, id);
  return tests_[{look_id, context}] = {pending, body.question};
}

TermId Derivatives::remember(const Context& context, ClassId symbol, TermId first) {
  TermList old;
  TermList fresh;
  terms_.append_operands(context.known, Kind::concat, old);
  terms_.append_operands(first, Kind::concat, fresh);
  TermId chain = TermId::epsilon;
  for (std::size_t at = old.size(); at-- > 0;) {
    Term known = terms_[old[at]];
    const TermId stepped = derivative(known.head, context, symbol);
    known.head = terms_.unite(std::array{stepped, terms_[fresh[at]].head});
    chain = terms_.concat(terms_.intern(known), chain);
  }
  return chain;
}

}  // namespace brzo::derive
