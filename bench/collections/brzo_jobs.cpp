// brzo on a collection: each job is the calls that a user would write.
#include <brzo/regex.hpp>

#include "collections/jobs.hpp"

namespace brzo::bench {
namespace {

constexpr Options bytes{.unicode = false};

RecordSearcher as_one_set(const Rules& rules) {
  return [regex = Regex::many(rules, bytes)](std::string_view record) {
    std::uint64_t sum = 0;
    for (const std::size_t rule : regex.matching_patterns(record)) sum += Answer(rule).digest();
    return sum;
  };
}

std::uint64_t digest_of(std::size_t rule, const Captures& captures) {
  Answer answer(rule);
  for (std::size_t group = 0; group < captures.size(); ++group) {
    if (const auto span = captures[group]) answer.add_group(group, span->start, span->end);
  }
  return answer.digest();
}

RecordSearcher in_turn(const Rules& rules, bool first_only) {
  std::vector<Regex> regexes;
  regexes.reserve(rules.size());
  for (const std::string& rule : rules) regexes.emplace_back(rule, bytes);
  return [first_only, regexes = std::move(regexes)](std::string_view record) {
    std::uint64_t sum = 0;
    for (std::size_t rule = 0; rule < regexes.size(); ++rule) {
      const std::optional<Captures> captures = regexes[rule].captures(record);
      if (!captures) continue;
      sum += digest_of(rule, *captures);
      if (first_only) break;
    }
    return sum;
  };
}

}  // namespace

RecordSearcher compile_rules_with_brzo(Job job, const Rules& rules) {
  return job == Job::set ? as_one_set(rules) : in_turn(rules, job == Job::loop);
}

}  // namespace brzo::bench
