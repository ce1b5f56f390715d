// A survey visits every partial derivative once, by itself. A lookahead that is pending where one
// is done cannot be carried, and the survey begins again without it.
#include "derive/carrying.hpp"

#include <brzo/error.hpp>
#include <unordered_set>

#include "derive/derivatives.hpp"
#include "derive/lower.hpp"
#include "derive/tuning.hpp"

namespace brzo::derive {
namespace {

class Survey {
 public:
  Survey(std::span<const syntax::Tree> trees, const Symbols& symbols, const Carrying& tried)
      : symbols_(symbols), derivatives_({symbols, true}, &tried.carried) {
    found_.carried = tried.carried;
    for (std::size_t number = 0; number < trees.size(); ++number) {
      if (!has_looks(trees[number])) continue;
      const TermId root = lower(derivatives_.terms(), trees[number], number, {});
      for (std::size_t id = 0; id <= symbols.alphabet().size(); ++id) meet(root, ClassId(id));
    }
  }

  // Nothing if the partial derivatives are too many.
  std::optional<Carrying> run() && {
    std::vector<bool> occurs(symbols_.after().size());
    for (std::size_t id = 0; id <= symbols_.alphabet().size(); ++id)
      occurs[index(symbols_.after()[ClassId(id)])] = true;
    while (!todo_.empty()) {
      const auto [partial, before] = todo_.back();
      todo_.pop_back();
      const bool looks = derivatives_.terms()[partial].looks;
      for (std::size_t after = 0; after < occurs.size(); ++after) {
        if (looks ? occurs[after] : after == 0) visit(partial, before, static_cast<Side>(after));
      }
      if (derivatives_.work() + work_ > tuning::survey_work ||
          pending_ >
              tuning::pending_partials + tuning::pending_per_plain * (met_.size() - pending_))
        return std::nullopt;
    }
    return std::move(found_);
  }

 private:
  void meet(TermId partial, ClassId last) {
    const Terms& terms = derivatives_.terms();
    const Side before = terms[partial].looks ? symbols_.side(last) : Side::other;
    ++work_;
    if (!terms[partial].looks_far ||
        !met_.insert(std::uint64_t{index(before)} << 32 | index(partial)).second)
      return;
    todo_.emplace_back(partial, before);
    pending_ += terms[terms.split(partial).first].kind == Kind::pending ? 1 : 0;
  }

  void visit(TermId partial, Side before, Side after) {
    const Terms& terms = derivatives_.terms();
    const bool looks = terms[partial].looks;
    form_.clear();
    derivatives_.linear_form({&partial, 1}, symbols_.context(before, after), form_);
    for (const Entry& entry : form_.entries) {
      const bool defers = entry.condition.test != LookId::none;
      if (entry.set == done) {
        found_.has_tests = found_.has_tests || defers;
        for (TermId left = entry.condition.pending; left != TermId::epsilon;
             left = terms.split(left).second)
          found_.carried[terms[terms.split(left).first].value] = false;
        continue;
      }
      symbols_.alphabet().for_each_class(entry.set, [&](ClassId id) {
        if (looks && symbols_.after()[id] != after) return;
        found_.has_tests = found_.has_tests || defers;
        meet(entry.partial, id);
      });
    }
  }

  const Symbols& symbols_;
  Derivatives derivatives_;
  Carrying found_;
  Form form_;
  std::unordered_set<std::uint64_t> met_;
  std::vector<std::pair<TermId, Side>> todo_;
  std::size_t pending_ = 0, work_ = 0;
};

}  // namespace

Carrying choose_carrying(std::span<const syntax::Tree> trees, const Symbols& symbols) {
  const Looks& looks = symbols.lookarounds();
  Carrying none(looks);
  // Whether & or ~ is decided may depend on how it was simplified, which differs among tables.
  if (looks.all_near() || symbols.has_boolean()) return none;
  Carrying tried = none;
  // A deferred test inside a lookahead would hide from the survey what is pending behind it.
  for (std::size_t id = 0; id < tried.carried.size(); ++id)
    tried.carried[id] = !looks.all()[id].holds_far;
  try {
    for (int tries = 0; tries < tuning::survey_tries; ++tries) {
      std::optional<Carrying> found = Survey(trees, symbols, tried).run();
      if (!found) break;
      if (found->carried == tried.carried) return *std::move(found);
      tried = *std::move(found);
    }
  } catch (const Error&) {
    return none;  // One partial derivative alone has too many ways on.
  }
  return none;
}

}  // namespace brzo::derive
