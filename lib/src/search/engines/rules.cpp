// The engine of rules, for many patterns whose joint table would not fit.
//
// With the rules `GET /\w+` and `\d+ ms`, it scans a segment of the text for `GET /` and ` ms`.
// Each rule that these trigger gives its next match, by a search of its own, and the best of those
// wins. A rule's next match is remembered until the frontier passes its start.
#include "search/driver.hpp"
#include "search/engines/engines.hpp"
#include "search/rules/rule_set.hpp"
#include "search/rules/set_scan.hpp"

namespace brzo::search {
namespace {

class RulesSearch final : public EngineMemory {
 public:
  explicit RulesSearch(Search& search)
      : search_(search),
        rules_(search.regex.rules()),
        tuning_(search.regex.analysis().tuning()),
        triggered_(rules_.size()),
        complete_(search.frontier),
        segment_(tuning_.shrunk(tuning::first_segment)) {}

  Outcome run(Sink& sink) {
    // Segments start short only so that an early match costs little.
    if (sink.takes_any_number()) segment_ = tuning_.shrunk(tuning::usual_segment);
    while (search_.goes_on(sink)) {
      if (leads_.empty() || leads_.front().start >= complete_ || search_.frontier >= complete_) {
        search_.frontier = std::max(search_.frontier, complete_);
        if (search_.goes_on(sink)) jump(sink);
        if (search_.goes_on(sink)) take_segment();
        continue;
      }
      std::pop_heap(leads_.data(), leads_.data() + leads_.size(), loses_to_);
      const Lead best = leads_.back();
      leads_.pop_back();
      if (best.end == nowhere || best.start < search_.frontier) {
        look(best);
      } else {
        search_.emit(sink, {best.start, best.end, rules_.pattern_of(best.rule)});
        push(best);
      }
    }
    return {};
  }

 private:
  // What is known of a triggered rule: its next match or, if `end` is `nowhere`, that it has none
  // before `start`.
  struct Lead {
    std::size_t start, end;
    std::uint32_t part;  // The rule, or all the joined ones.
    std::uint32_t rule;  // No earlier rule makes the match.
    std::size_t read_to;
  };

  struct LosesTo {
    bool operator()(const Lead& one, const Lead& other) const {
      if (one.start != other.start) return one.start > other.start;
      return longest && one.end != other.end ? one.end < other.end : one.rule > other.rule;
    }

    bool longest;
  };

  void push(const Lead& lead) {
    leads_.push_back(lead);
    std::push_heap(leads_.data(), leads_.data() + leads_.size(), loses_to_);
  }

  // The prefilter of all the rules together knows their classes too, and so passes more text.
  void jump(const Sink& sink) {
    const std::size_t from = search_.frontier;
    if (search_.text.size() - from < tuning_.shrunk(tuning::usual_segment)) return;
    const Analysis& analysis = search_.regex.analysis();
    if (analysis.prefilter().on()) search_.next_candidate(analysis, sink.last_start);
    if (search_.frontier - from > 2 * tuning::first_segment)
      segment_ = tuning_.shrunk(tuning::first_segment);
    complete_ = search_.frontier;
  }

  void take_segment() {
    const std::string_view text = search_.text;
    const std::size_t first = search_.frontier;
    std::size_t end = first;
    // Literals are looked for past the segment, as far as a match in it could hold one.
    for (std::size_t size = segment_; complete_ <= first + (end - first) / 2; size *= 2) {
      end = std::min(text.size(), first + size);
      complete_ = end == text.size() ? nowhere : rules_.complete_before(text, first, end);
    }
    segment_ = std::min(2 * (end - first), tuning_.shrunk(tuning::usual_segment));
    search_.ledger.note(first, end);
    rules_.trigger(text, first, end, triggered_, [&](std::uint32_t rule, std::size_t from) {
      push({from, nowhere, rule, rule, 0});
    });
    for (const std::uint32_t rule : rules_.untriggered()) {
      if (triggered_.add(rule)) push({first, nowhere, rule, rule, 0});
    }
    const auto all_joined = static_cast<std::uint32_t>(rules_.size());
    if (!rules_.joined().empty() && triggered_.add(all_joined))
      push({first, nowhere, all_joined, 0, 0});
  }

  // Searches for a rule's next match, unless that starts past the segment.
  void look(Lead lead) {
    const std::size_t from =
        search_.boundary(search_.frontier, std::max(lead.start, search_.frontier));
    const Compiled& rule = rules_.part(lead.part);
    LookTests none(rule.analysis(), search_.text);
    Driver driver(
        rule, rule.plan().looks ? search_.tests.of_part(lead.part, rule.analysis()) : none, from);
    Match match = no_match;
    Sink sink{
        .room = {&match, 1}, .enough = 1, .last_start = complete_ - (complete_ == nowhere ? 0 : 1)};
    driver.run(sink);

    // Each rule may read the text once, and a little again after each match. But rules such as `ab`
    // and `b.*z` can make each other start again at every match, and that is charged. The set earns
    // what all its rules would.
    const std::size_t read_to = std::max(driver.search().ledger.furthest(),
                                         std::min(driver.search().frontier, search_.text.size()));
    const std::size_t again = std::min(read_to, lead.read_to);
    search_.ledger.reach(read_to);
    owed_ += again - std::min(again, from + tuning_.shrunk(tuning::free_rule_reads));
    search_.ledger.charge(owed_ / rules_.size());
    owed_ %= rules_.size();
    lead.read_to = std::max(lead.read_to, read_to);

    const bool is_found = match.start != nowhere;
    lead.start = is_found ? match.start : driver.search().frontier;
    lead.end = match.end;
    if (lead.part == rules_.size()) lead.rule = is_found ? rules_.joined()[match.pattern] : 0;
    // A rule that has learnt nothing of later segments waits until its literals trigger it again.
    const bool knows_more =
        complete_ != nowhere && std::max(lead.start, lead.read_to) > complete_ + segment_ / 2;
    if (is_found || knows_more) return push(lead);
    triggered_.remove(lead.part);
  }

  Search& search_;
  const rules::RuleSet& rules_;
  const plan::Tuning& tuning_;
  LosesTo loses_to_{search_.regex.analysis().longest()};
  rules::Bits triggered_;
  boost::container::small_vector<Lead, 24> leads_;  // A heap, the best first.
  std::size_t complete_;  // Every rule with a match that starts before this has been triggered.
  std::size_t segment_;
  std::size_t owed_ = 0;  // Reads that are yet to be charged.
};

}  // namespace

Outcome run_rules(Search& search, Sink& sink) {
  if (search.regex.plan().at_start && search.frontier > 0) return search.finish();
  // On a long text, one rule might read it all in vain before another matches early.
  if (!sink.any_will_do || search.text.size() - search.frontier > tuning::usual_segment / 2)
    return search.run_with<RulesSearch>(sink);
  sink.count +=
      rules::any_matches(search.regex.rule_tables(), search.text, search.frontier) ? 1 : 0;
  return search.finish();
}

}  // namespace brzo::search
