// The strategy for a pattern that starts with `^`: one walk of the anchored table.
#include "search/anchored.hpp"
#include "search/strategy.hpp"

namespace brzo::search {
namespace {
using table::Cell;
using table::Kind;
namespace flag = table::flag;

class FromStart final : public StrategyWith<FromStart, SingleRun> {
 public:
  explicit FromStart(const Analysis& analysis)
      : StrategyWith(analysis),
        tables_(analysis.tables()),
        finished_(tables_.finished(Kind::anchored)),
        most_text_(analysis.facts().at_end ? analysis.facts().match.most : nowhere) {}

  Match find(std::string_view text, std::size_t from) const override {
    return search<false>(text, from);
  }
  bool contains(std::string_view text, std::size_t from) const override {
    return search<true>(text, from).start == 0;
  }

 private:
  template <bool AnyWillDo>
  Match search(std::string_view text, std::size_t from) const {
    if (from > 0 || text.size() > most_text_) return no_match;
    if (finished_ == nullptr) return walk_growing(text, AnyWillDo);
    return walk_anchored<AnyWillDo>(analysis_.kernels(), *finished_, tables_.first_wide(), text, 0);
  }

  // The same over a table that grows.
  Match walk_growing(std::string_view text, bool any_will_do) const {
    table::Lease lease = tables_.growing(Kind::anchored);
    table::StateId state = lease.table().start(table::Side::edge);
    Match match = no_match;
    for (std::size_t at = 0;;) {
      const auto [id, length] =
          scan::Reader(lease.table(), tables_.first_wide()).class_at(text, at);
      const Cell cell = lease.step(state, id);
      if ((cell & flag::match) != 0) match = {0, at, lease.table().payload(state, id)};
      if ((cell & (any_will_do ? flag::stop | flag::match : flag::stop)) != 0) return match;
      state = table::target(cell);
      at += length;
    }
  }

  const table::Tables& tables_;
  const table::Table* finished_;
  std::size_t most_text_;  // No longer text has a match.
};

}  // namespace

std::unique_ptr<Strategy> make_from_start(const Analysis& analysis) {
  return std::make_unique<FromStart>(analysis);
}

}  // namespace brzo::search
