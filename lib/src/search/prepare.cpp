// Building ahead of time what calls would build as they go.
//
// The budget may not hold it all, so the order is that of use: searching, which rules match,
// groups, and the rest. But the table that `save` writes comes first, so that it has the same room
// as ever.
#include "search/looks/tests.hpp"
#include "search/rules/rule_set.hpp"
#include "search/rules/rule_tables.hpp"

namespace brzo::search {
using plan::Engine;
using table::Kind;

void Compiled::prepare_search() const {
  if (plan_.main == Engine::rules) return rules().prepare();
  if (plan_.main == Engine::literal_list) return;
  if (plan_.gate.tries_spare) analysis_.spare_prefilter();
  if (plan_.main == Engine::search_table && plan::needs_reverse(analysis_))
    analysis_.tables().finished(Kind::reverse);
  if (analysis_.facts().looks) prepare_tests(analysis_);
}

void Compiled::prepare() const {
  if (compiled_ != 0) analysis_.tables().finished(Kind::whole);
  const bool is_list = analysis_.pattern_count() > 1;
  const bool has_rules = plan_.main == Engine::rules;
  if (plan_.main != Engine::literal_list &&
      (has_rules || (is_list && analysis_.tables().finished(Kind::overlaps) == nullptr)))
    rule_tables().prepare(false);
  rule_tables().prepare(true);
  prepare_search();
  horizon();
  for (std::size_t each = 0; sequel_ && each < sequel_->variants().count() && has_room(); ++each) {
    sequel_->variant(each).prepare_search();
    sequel_->variant(each).analysis().tables().finished(Kind::anchored);
  }
  if (has_rules) analysis_.tables().finished(Kind::anchored);
  if (has_rules || plan_.main == Engine::literal_list) return;

  if (plan_.has_tags) {
    analysis_.first_path(true);
    analysis_.tables().finished(Kind::groups);
  }
  for (const Kind kind : {Kind::anchored, Kind::search, Kind::whole}) {
    if (has_room() && (kind != Kind::whole || !plan_.whole_by_masks))
      analysis_.tables().finished(kind);
  }
}

}  // namespace brzo::search
