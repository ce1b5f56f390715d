// The strategy of the search table: a DFA for "the pattern, starting anywhere".
#include "search/strategy.hpp"

#include "search/search_table/leap.hpp"
#include "search/search_table/table_run.hpp"
#include "search/stream_run.hpp"

namespace brzo::search {
namespace search_table {
namespace {

class SearchTable final : public StrategyWith<SearchTable, TableRun>, public Setting {
 public:
  explicit SearchTable(const Analysis& own)
      : StrategyWith(own),
        Setting(own),
        leaps_over_(own.tuning().leaps ? tables.finished(table::Kind::search) : nullptr) {}

  Match find(std::string_view text, std::size_t from) const override {
    const Leap first = looks ? first_leaps_asking(text, from, Want::start_and_end)
                             : first_leaps(text, from, Want::start_and_end, nullptr);
    return first.outcome == Leap::Outcome::stuck ? Strategy::find(text, first.match.start)
                                                 : copy_of(first.match);
  }

  bool contains(std::string_view text, std::size_t from) const override {
    const Leap first = looks ? first_leaps_asking(text, from, Want::any)
                             : first_leaps(text, from, Want::any, nullptr);
    if (first.outcome != Leap::Outcome::stuck) return first.outcome == Leap::Outcome::matched;
    Sink sink{.enough = 1, .any_will_do = true};
    search(text, {first.match.start}, sink);
    return sink.count > 0;
  }

  std::unique_ptr<OpenRun> start_stream() const override {
    return start_stream_run(analysis, nullptr);
  }

  std::string describe() const override {
    std::string text = "prefilter: " + (anchored ? "none: a match can start at one place only"
                                                 : analysis.prefilter().describe());
    text += anchored        ? "\nstarts: where the search does\n"
            : least == most ? "\nstarts: from the fixed length\n"
            : plan::needs_reverse(analysis)
                ? "\nstarts: by a reverse scan, where the forward one cannot tell\n"
                : "\nstarts: from the forward scan\n";
    return text;
  }

 private:
  // A run is set up only once the text has proved long.
  [[gnu::always_inline]] Leap first_leaps(std::string_view text, std::size_t from, Want want,
                                          Answers* answers) const {
    for (int left = leaps_over_ != nullptr ? 6 : 0; left > 0; --left) {
      const Leap next = leap(*this, *leaps_over_, text, from, want, answers);
      if (next.outcome != Leap::Outcome::passed || next.match.start == nowhere) return next;
      from = next.match.start;
    }
    return {Leap::Outcome::stuck, {from, from, 0}, from, 0};
  }

  [[gnu::noinline]] Leap first_leaps_asking(std::string_view text, std::size_t from,
                                            Want want) const {
    Answers answers(analysis, text);
    return first_leaps(text, from, want, &answers);
  }

  const table::Table* leaps_over_;  // Null if the table grows.
};

}  // namespace
}  // namespace search_table

std::unique_ptr<Strategy> make_search_table(const Analysis& analysis) {
  return std::make_unique<search_table::SearchTable>(analysis);
}

std::unique_ptr<Run> start_table_run(const Analysis& analysis, std::string_view text,
                                     const Progress& from) {
  return std::make_unique<search_table::TableRun>(search_table::Setting(analysis), text, from,
                                                  true);
}

}  // namespace brzo::search
