// The leftmost matches of a set of rules. The text is taken a segment at a time: its keys wake some
// rules, each of those gives its next match, and the best of them wins. A rule's next match is
// remembered until the frontier passes it.
#pragma once

#include "search/looks/answers.hpp"
#include "search/rules/rule_set.hpp"

namespace brzo::search::rules {

class RulesRun final : public Run {
 public:
  RulesRun(const RuleSet& rules, std::string_view text, const Progress& from)
      : Run(text, from),
        rules_(rules),
        own_answers_(rules.analysis(), text),
        awake_(rules.size()),
        origin_(from.frontier),
        settled_(from.frontier) {}

  void next(Sink& sink) override;

 private:
  // What is known of a rule that is awake: its next match or, if `end` is `nowhere`, that it has
  // none before `start`.
  struct Lead {
    std::size_t start, end;
    std::uint32_t engine;  // The rule, or all the joined ones.
    std::uint32_t rule;    // No earlier rule makes the match.
    std::size_t read_to;
  };

  static constexpr std::size_t first_segment = 256;

  auto loses_to() const;
  void push(const Lead& lead);
  Lead pop();
  void jump(const Sink& sink);
  void take_segment();
  void look(Lead lead);

  const RuleSet& rules_;
  Answers own_answers_;
  Awake awake_;
  boost::container::small_vector<Lead, 24> leads_;  // A heap, the best first.
  std::size_t origin_;
  std::size_t settled_;  // Every rule with a match that starts before this is awake.
  std::size_t segment_ = first_segment;
  std::size_t factor_ = 0;  // Where the prefilter last pointed.
  std::size_t reread_ = 0;  // Bytes that some rule has read twice.
  std::unique_ptr<Run> successor_;
};

}  // namespace brzo::search::rules
