// Finding the right answer for each record, and holding each engine to them.
#include "collections/measure_job.hpp"

#include <algorithm>
#include <iterator>

#include "support/process.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

using Answers = std::vector<std::uint64_t>;  // One for each record.

// RE2's answers, or PCRE2's where RE2 refuses a rule.
std::optional<Answers> reference_answers(Job job, const JobInput& input) {
  Answers answers(input.records.size());
  for (const Peer& peer : {re2_peer(), pcre2_peer()}) {
    if (peer.compile_rules == nullptr) continue;
    try {
      const RecordSearcher searcher = peer.compile_rules(job, input.rules);
      std::ranges::transform(input.records, answers.begin(), std::cref(searcher));
      return answers;
    } catch (const Refusal&) {
      continue;
    }
  }
  return std::nullopt;
}

std::uint64_t match_all(const RecordSearcher& searcher, const std::vector<std::string>& records) {
  std::uint64_t sum = 0;
  for (const std::string& record : records) sum += searcher(record);
  return sum;
}

// Does the job once. Returns the task to time, or null after recording a failure.
Task checked_task(RulesCompiler compile, Job job, const JobInput& input,
                  const std::optional<Answers>& expected, JobMeasurement& measurement) {
  const std::vector<std::string>& records = input.records;
  try {
    const std::size_t heap_before = heap_bytes();
    const Stopwatch stopwatch;
    const RecordSearcher searcher = compile(job, input.rules);
    measurement.compile_seconds = stopwatch.seconds();
    for (std::size_t i = 0; i < records.size(); ++i) {
      const std::uint64_t answer = searcher(records[i]);
      if (!expected || answer == (*expected)[i]) continue;
      throw Refusal("it answers otherwise on record " + std::to_string(i + 1));
    }
    measurement.heap = std::max(heap_bytes(), heap_before) - heap_before;
    if (job != Job::build) return [searcher, &records] { return match_all(searcher, records); };
    return [=, &input] { return match_all(compile(job, input.rules), input.records); };
  } catch (const std::runtime_error& error) {
    measurement.failure = error.what();
    return nullptr;
  }
}

}  // namespace

std::size_t keep_rules_that_peers_take(Job job, const Engines& engines, Rules& rules) {
  const std::size_t all = rules.size();
  for (const Peer& peer : engines.peers) {
    const auto is_taken = [&](const std::string& rule) {
      try {
        peer.compile_rules(job, {rule});
        return true;
      } catch (const Refusal&) {
        return false;
      }
    };
    Rules taken;
    std::ranges::copy_if(rules, std::back_inserter(taken), is_taken);
    if (2 * taken.size() >= rules.size()) rules = std::move(taken);
  }
  return all - rules.size();
}

JobResult measure_job(Job job, const JobInput& input, const Engines& engines, double seconds) {
  const std::optional<Answers> expected = reference_answers(job, input);
  JobResult result;
  if (expected) result.matched = expected->size() - std::ranges::count(*expected, 0U);
  result.peers.resize(engines.peers.size());

  TimingGroup timed;
  if (engines.brzo) {
    timed.add(checked_task(compile_rules_with_brzo, job, input, expected, result.brzo),
              result.brzo);
  }
  for (std::size_t i = 0; i < engines.peers.size(); ++i) {
    timed.add(checked_task(engines.peers[i].compile_rules, job, input, expected, result.peers[i]),
              result.peers[i]);
  }
  timed.run(seconds);
  return result;
}

}  // namespace brzo::bench
