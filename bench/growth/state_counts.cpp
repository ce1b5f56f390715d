// The library always simplifies, so the derivative without simplification is written out here.
#include "growth/state_counts.hpp"

#include <map>
#include <set>
#include <vector>

#include "derive/lower.hpp"
#include "syntax/parse.hpp"
#include "table/explorer.hpp"
#include "table/minimise.hpp"

namespace brzo::bench {
namespace {
using derive::ClassId;
using derive::Kind;
using derive::TermId;

// Brzozowski's rules as they stand: two derivatives are one state only if they are written alike.
class Unsimplified {
 public:
  explicit Unsimplified(derive::Terms& terms) : terms_(terms) {}

  TermId derivative(TermId id, ClassId symbol) {
    const auto known = memo_.find({id, symbol});
    return known != memo_.end() ? known->second : memo_[{id, symbol}] = derive(id, symbol);
  }

 private:
  TermId join(Kind kind, TermId head, TermId tail) {
    return terms_.intern({.kind = kind, .head = head, .tail = tail});
  }

  TermId derive(TermId id, ClassId symbol) {
    const derive::Term term = terms_[id];
    if (term.kind < Kind::complement) {
      const auto set = static_cast<derive::SetId>(term.value);
      const bool takes =
          term.kind == Kind::set && terms_.symbols().alphabet().contains(set, symbol);
      return takes ? TermId::epsilon : TermId::nothing;
    }
    const TermId head = derivative(term.head, symbol);
    if (term.kind == Kind::complement) return join(term.kind, head, TermId::nothing);
    if (term.kind == Kind::repeat) {
      const std::uint32_t max = term.max == syntax::unbounded ? term.max : term.max - 1;
      return join(Kind::concat, head,
                  terms_.repeat(term.head, std::max(term.value, 1U) - 1, max, false));
    }
    if (term.kind != Kind::concat) return join(term.kind, head, derivative(term.tail, symbol));
    const TermId through = join(Kind::concat, head, term.tail);
    return terms_[term.head].nullable
               ? join(Kind::alternate, through, derivative(term.tail, symbol))
               : through;
  }

  derive::Terms& terms_;
  std::map<std::pair<TermId, ClassId>, TermId> memo_;
};

std::optional<std::size_t> count_unsimplified(const syntax::Tree& tree,
                                              const derive::Symbols& symbols, std::size_t limit) {
  derive::Terms terms(symbols, false);
  Unsimplified unsimplified(terms);
  std::vector<TermId> states{derive::lower(terms, tree, 0, {})};
  std::set<TermId> seen{states[0], TermId::nothing};
  for (std::size_t done = 0; done < states.size(); ++done) {
    if (states.size() > limit) return std::nullopt;
    for (std::size_t id = 0; id < symbols.alphabet().size(); ++id) {
      const TermId next = unsimplified.derivative(states[done], static_cast<ClassId>(id));
      if (seen.insert(next).second) states.push_back(next);
    }
  }
  return states.size();
}

}  // namespace

StateCounts count_states(std::string_view pattern, std::size_t limit) {
  const syntax::Tree tree = syntax::parse(pattern, {});
  const derive::Symbols symbols({&tree, 1}, true);
  table::Explorer explorer({.trees = {&tree, 1}, .symbols = &symbols}, table::Kind::whole,
                           Options{}.table_bytes);
  while (explorer.explore()) explorer.check_budget("the table");
  return {count_unsimplified(tree, symbols, limit), explorer.table().rows() - 2,
          table::minimise(explorer.table(), table::Kind::whole).table.rows() - 2};
}

}  // namespace brzo::bench
