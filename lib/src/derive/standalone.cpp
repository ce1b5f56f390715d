// An assertion at the front of a derivative looks back at a character that is no longer there. If
// that matters, the term is opened up by one step: r = δ(r) | the union of c·D_c(r).
#include "derive/standalone.hpp"

#include <boost/container/flat_map.hpp>
#include <unordered_set>

#include "derive/derivatives.hpp"
#include "derive/lower.hpp"

namespace brzo::derive {
namespace {

TermId opened(Derivatives& derivatives, TermId term, Side before) {
  Terms& terms = derivatives.terms();
  const Symbols& symbols = terms.symbols();
  boost::container::flat_map<TermId, std::vector<TermId>> heads;
  for (std::uint32_t at = 0; at < symbols.alphabet().size(); ++at) {
    const auto id = static_cast<ClassId>(at);
    const TermId partial =
        derivatives.derivative(term, symbols.context(before, symbols.after()[id]), id);
    heads[partial].push_back(terms.leaf(Kind::set, at));
  }
  std::vector<TermId> choices;
  choices.reserve(heads.size() + 1);
  for (const auto& [partial, classes] : heads)
    choices.push_back(terms.concat(terms.unite(classes), partial));
  if (derivatives.nullable(term, symbols.context(before, Side::edge)))
    choices.push_back(TermId::epsilon);
  return terms.unite(choices);
}

}  // namespace

bool looks_far_behind(const Terms& terms, TermId term) {
  std::vector<TermId> todo{term};
  std::unordered_set<TermId> met;
  while (!todo.empty()) {
    const Term& each = terms[todo.back()];
    todo.pop_back();
    if (!each.looks_far) continue;
    if (each.kind == Kind::look && terms.symbols().lookarounds()[LookId{each.value}].behind)
      return true;
    for (const TermId part : {each.head, each.tail}) {
      if (met.insert(part).second) todo.push_back(part);
    }
  }
  return false;
}

std::optional<syntax::Tree> standalone(const Terms& terms, TermId term, Side before,
                                       std::size_t max_nodes) {
  if (looks_far_behind(terms, term)) return std::nullopt;
  if (!terms[term].looks || before == Side::edge) return raise(terms, term, max_nodes);
  Derivatives derivatives(terms);
  const TermId there = opened(derivatives, term, before);
  const bool matters = there != opened(derivatives, term, Side::edge);
  return raise(derivatives.terms(), matters ? there : term, max_nodes);
}

}  // namespace brzo::derive
