// Waking rules, and merging their matches.
#include "search/rules/rules_run.hpp"

#include <algorithm>

namespace brzo::search::rules {
namespace {

constexpr std::size_t usual_segment = 8192;

}  // namespace

auto RulesRun::loses_to() const {
  return [longest = rules_.analysis().longest()](const Lead& one, const Lead& other) {
    if (one.start != other.start) return one.start > other.start;
    return longest && one.end != other.end ? one.end < other.end : one.rule > other.rule;
  };
}

void RulesRun::push(const Lead& lead) {
  leads_.push_back(lead);
  std::push_heap(leads_.data(), leads_.data() + leads_.size(), loses_to());
}

RulesRun::Lead RulesRun::pop() {
  std::pop_heap(leads_.data(), leads_.data() + leads_.size(), loses_to());
  const Lead best = leads_.back();
  leads_.pop_back();
  return best;
}

void RulesRun::next(Sink& sink) {
  while (!successor_ && goes_on(sink)) {
    if (leads_.empty() || leads_.front().start >= settled_ || progress_.frontier >= settled_) {
      progress_.frontier = std::max(progress_.frontier, settled_);
      if (goes_on(sink)) jump(sink);
      if (goes_on(sink)) take_segment();
      continue;
    }
    const Lead best = pop();
    if (best.end != nowhere && best.start >= progress_.frontier) {
      emit(sink, {best.start, best.end, rules_.pattern_of(best.rule)},
           rules_.analysis().options().unicode);
      push(best);
      continue;
    }
    look(best);
    // Rules such as `ab` and `b.*z` can make each other start again at every match. One table of
    // them all is slower, but it is linear.
    if (reread_ > (64 << 10) + 16 * (progress_.furthest - origin_) &&
        rules_.analysis().facts().match.most == plan::any_length) {
      successor_ = start_table_run(rules_.analysis(), text_, progress_);
    }
  }
  if (successor_) defer_to(*successor_, sink);
}

// The prefilter of all the rules together knows their classes too, and so passes more than keys do.
void RulesRun::jump(const Sink& sink) {
  const std::size_t from = progress_.frontier;
  if (text_.size() - from < usual_segment || factor_ > from) return;
  const plan::Prefilter& prefilter = rules_.analysis().prefilter();
  if (!prefilter.on()) return;
  factor_ = prefilter.next_factor(text_, from, sink.last_start, false).offset;
  progress_.frontier =
      factor_ == nowhere ? nowhere
                         : rules_.boundary(text_, from, prefilter.reach_back(text_, from, factor_));
  if (progress_.frontier - from > 2 * first_segment) segment_ = first_segment;
  settled_ = progress_.frontier;
}

void RulesRun::take_segment() {
  const std::size_t first = progress_.frontier;
  std::size_t end = first;
  // Keys are looked for past the segment, as far as a match in it could hold one.
  for (std::size_t size = segment_; settled_ <= first + (end - first) / 2; size *= 2) {
    end = std::min(text_.size(), first + size);
    settled_ = end == text_.size() ? nowhere : rules_.settled_by(text_, first, end);
  }
  segment_ = std::min(2 * (end - first), usual_segment);
  progress_.furthest = std::max(progress_.furthest, end);
  rules_.wake_rules(text_, first, end, end == text_.size(), awake_,
                    [&](std::uint32_t rule, std::size_t from) {
                      push({from, nowhere, rule, rule, 0});
                      return true;
                    });
  for (const std::uint32_t rule : rules_.keyless()) {
    if (awake_.add(rule)) push({first, nowhere, rule, rule, 0});
  }
  const auto all_joined = static_cast<std::uint32_t>(rules_.size());
  if (!rules_.joined().empty() && awake_.add(all_joined)) push({first, nowhere, all_joined, 0, 0});
}

// Asks a rule for its next match, unless that starts past the segment.
void RulesRun::look(Lead lead) {
  const std::size_t from =
      rules_.boundary(text_, progress_.frontier, std::max(lead.start, progress_.frontier));
  Match match = no_match;
  Sink sink{
      .room = {&match, 1}, .enough = 1, .last_start = settled_ == nowhere ? nowhere : settled_ - 1};
  const Engine& engine = rules_.engine(lead.engine);
  Answers& all = progress_.answers != nullptr ? *progress_.answers : own_answers_;
  Answers* const answers = engine.looks() ? &all.of_part(lead.engine, engine.analysis()) : nullptr;
  const Progress reached =
      engine.strategy().search(text_, {.frontier = from, .answers = answers}, sink);

  const std::size_t again = std::min(reached.furthest, lead.read_to);
  reread_ += again - std::min(again, from + 512);
  lead.read_to = std::max(lead.read_to, reached.furthest);
  progress_.furthest = std::max(progress_.furthest, reached.furthest);
  const bool is_found = match.start != nowhere;
  lead.start = is_found ? match.start : reached.frontier;
  lead.end = match.end;
  if (lead.engine == rules_.size()) lead.rule = is_found ? rules_.joined()[match.pattern] : 0;
  // A rule that has learnt nothing of later segments sleeps until its keys wake it again.
  const bool knows_more =
      settled_ != nowhere && std::max(lead.start, lead.read_to) > settled_ + 4096;
  if (is_found || knows_more) return push(lead);
  awake_.remove(lead.engine);
}

}  // namespace brzo::search::rules
