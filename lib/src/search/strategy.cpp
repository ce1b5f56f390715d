// What a strategy does unless it knows better.
#include "search/strategy.hpp"

#include "search/engine.hpp"
#include "search/groups/groups.hpp"
#include "search/overlaps.hpp"
#include "search/stream_run.hpp"
#include "search/whole.hpp"

namespace brzo::search {

Strategy::Strategy(const Analysis& analysis) : analysis_(analysis) {}

Strategy::~Strategy() = default;

std::unique_ptr<OpenRun> Strategy::start_stream() const {
  return start_stream_run(analysis_, this);
}

Match Strategy::find(std::string_view text, std::size_t from) const {
  Match match = no_match;
  Sink sink{.room = {&match, 1}, .enough = 1};
  search(text, {from}, sink);
  return match;
}

bool Strategy::contains(std::string_view text, std::size_t from) const {
  return find(text, from).start != nowhere;
}

bool Strategy::full_match(std::string_view text) const {
  return search::full_match(analysis_, text);
}

std::vector<std::size_t> Strategy::matching_patterns(std::string_view text) const {
  if (!contains(text, 0)) return {};
  if (!analysis_.tuning().rules || overlaps_fit(analysis_))
    return overlapping_patterns(analysis_, text);
  return overlap_rules_.get([&] { return make_rules(analysis_); }).matching_patterns(text);
}

const Engine& Strategy::engine_of(std::size_t pattern) const {
  const auto& engines = engines_.get(
      [&] { return std::make_unique<std::vector<plan::Lazy<Engine>>>(analysis_.pattern_count()); });
  return engines[pattern].get([&] {
    return std::make_unique<Engine>(plan::Recipe{
        {analysis_.recipe().patterns[pattern]}, analysis_.options(), analysis_.tuning()});
  });
}

bool Strategy::find_groups(std::string_view text, const Match& match, std::span<std::size_t> slots,
                           Answers* answers) const {
  return search::find_groups(analysis_, text, match, slots, answers);
}

void SingleRun::next(Sink& sink) {
  if (progress_.finished()) return;
  const Match match = strategy_.find(text_, progress_.frontier);
  if (match.start != nowhere) emit(sink, match);
  progress_.frontier = nowhere;
  progress_.furthest = text_.size();
}

}  // namespace brzo::search
