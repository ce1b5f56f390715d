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
        most_text_(analysis.facts().at_end ? analysis.facts().match.most : nowhere),
        prefilter_(is_slow_to_fail() && analysis.prefilter().on() ? &analysis.prefilter()
                                                                  : nullptr) {}

  Match find(std::string_view text, std::size_t from) const override {
    return search<false>(text, from);
  }
  bool contains(std::string_view text, std::size_t from) const override {
    return search<true>(text, from).start == 0;
  }

 private:
  // Whether nearly any text keeps the attempt alive for a while, as it does in `^.*foo`.
  bool is_slow_to_fail() const {
    if (finished_ == nullptr || analysis_.facts().match.most != plan::any_length) return false;
    const table::StateId start = finished_->start(table::Side::edge);
    charset::ByteSet alive;
    for (unsigned byte = 0; byte < 0x80; ++byte) {
      const table::Cell cell = table::cell_at(finished_->columns()[byte], start);
      if ((cell & (table::flag::stop | table::flag::match)) == 0 || table::is_question(cell))
        alive.add(byte);
    }
    return alive.chance_among_ascii() > 0.9;
  }

  template <bool AnyWillDo>
  Match search(std::string_view text, std::size_t from) const {
    if (from > 0 || text.size() > most_text_) return no_match;
    // In a long text, looking for a factor might take far longer than the walk.
    if (prefilter_ != nullptr && text.size() <= 1024 &&
        prefilter_->next_factor(text, 0, nowhere, false).offset == nowhere)
      return no_match;
    if (finished_ == nullptr || finished_->asks) return walk_slowly(analysis_, text, 0, AnyWillDo);
    return walk_anchored<AnyWillDo>(analysis_.kernels(), *finished_, tables_.first_wide(), text, 0);
  }

  const table::Tables& tables_;
  const table::Table* finished_;
  std::size_t most_text_;             // No longer text has a match.
  const plan::Prefilter* prefilter_;  // Null unless it is likely to spare a long walk.
};

}  // namespace

std::unique_ptr<Strategy> make_from_start(const Analysis& analysis) {
  return std::make_unique<FromStart>(analysis);
}

}  // namespace brzo::search
