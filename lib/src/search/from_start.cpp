// The strategy for a pattern that starts with `^`: one walk of the anchored table.
#include "search/anchored.hpp"
#include "search/strategy.hpp"

namespace brzo::search {
namespace {
using table::Kind;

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
    if (finished_ == nullptr || finished_->asks) return walk_slowly(analysis_, text, 0, AnyWillDo);
    return walk_anchored<AnyWillDo>(analysis_.kernels(), *finished_, tables_.first_wide(), text, 0);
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
