// The strategy for a pattern that ends with `$`: one walk of the reverse table, from the end of the
// text.
#include "search/reverse.hpp"
#include "search/strategy.hpp"

namespace brzo::search {
namespace {

class FromEnd final : public StrategyWith<FromEnd, SingleRun> {
 public:
  explicit FromEnd(const Analysis& analysis)
      : StrategyWith(analysis),
        table_(*analysis.tables().finished(table::Kind::reverse)),
        first_wide_(analysis.tables().first_wide()) {}

  Match find(std::string_view text, std::size_t from) const override {
    return search<false>(text, from);
  }
  bool contains(std::string_view text, std::size_t from) const override {
    return search<true>(text, from).start != nowhere;
  }

 private:
  template <bool AnyWillDo>
  Match search(std::string_view text, std::size_t from) const {
    // A search forward can skip, and so may be many times as fast as a walk that goes on and on.
    const std::size_t size = text.size();
    const std::size_t floor = size - std::min(size - from, 512 + size / 32);
    table::Lease lease(table_);
    Answers answers(analysis_, text);
    const Start start = walk_back<AnyWillDo>(lease, first_wide_, text, floor, size, &answers);
    if (start.may_be_earlier && floor > from) return search_forward(text, from);
    return start.offset == nowhere ? no_match : Match{start.offset, size, 0};
  }

  Match search_forward(std::string_view text, std::size_t from) const {
    return forward_.get([&] { return make_forward(); }).find(text, from);
  }

  std::unique_ptr<Strategy> make_forward() const {
    const bool needs_masks =
        plan::explodes(analysis_.facts().search_growth) && plan::has_masks(analysis_);
    return needs_masks ? make_masks(analysis_) : make_search_table(analysis_);
  }

  const table::Table& table_;
  unsigned first_wide_;
  plan::Lazy<Strategy> forward_;
};

}  // namespace

std::unique_ptr<Strategy> make_from_end(const Analysis& analysis) {
  return std::make_unique<FromEnd>(analysis);
}

}  // namespace brzo::search
