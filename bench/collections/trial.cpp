// The rules of a fair race, for a collection.
#include "collections/trial.hpp"

#include <algorithm>

#include "support/process.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

using Answers = std::vector<std::uint64_t>;  // One for each record.

// RE2's answers, or PCRE2's where RE2 refuses a rule.
std::optional<Answers> reference_answers(Job job, const Material& material) {
  Answers answers(material.records.size());
  for (const Peer& peer : {re2_peer(), pcre2_peer()}) {
    if (peer.compile_rules == nullptr) continue;
    try {
      const RecordSearcher searcher = peer.compile_rules(job, material.rules);
      std::ranges::transform(material.records, answers.begin(), std::cref(searcher));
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

// Does the job once. If the answers are right, gives the task to time; if not, an excuse.
Task qualify(RulesCompiler compile, Job job, const Material& material,
             const std::optional<Answers>& expected, Showing& showing) {
  const std::vector<std::string>& records = material.records;
  try {
    const std::size_t heap_before = heap_bytes();
    const Stopwatch stopwatch;
    const RecordSearcher searcher = compile(job, material.rules);
    showing.compile_seconds = stopwatch.seconds();
    for (std::size_t i = 0; i < records.size(); ++i) {
      const std::uint64_t answer = searcher(records[i]);
      if (!expected || answer == (*expected)[i]) continue;
      throw Refusal("it answers otherwise on record " + std::to_string(i + 1));
    }
    showing.heap = std::max(heap_bytes(), heap_before) - heap_before;
    if (job != Job::build) return [searcher, &records] { return match_all(searcher, records); };
    return [=, &material] { return match_all(compile(job, material.rules), material.records); };
  } catch (const std::runtime_error& error) {
    showing.excuse = error.what();
    return nullptr;
  }
}

Rules rules_taken_by(RulesCompiler compile, Rules rules) {
  std::erase_if(rules, [&](const std::string& rule) {
    try {
      compile(Job::set, {rule});
      return false;
    } catch (const Refusal&) {
      return true;
    }
  });
  return rules;
}

// A second chance for a peer that failed with a whole set: the rules that it takes, if they are
// fewer. `part` holds them for as long as the task lives.
Task qualify_with_part(RulesCompiler compile, const Material& material, Material& part,
                       Showing& showing) {
  part = {rules_taken_by(compile, material.rules), material.records};
  if (part.rules.empty() || part.rules.size() == material.rules.size()) return nullptr;
  showing = {};
  showing.rules_left_out = material.rules.size() - part.rules.size();
  return qualify(compile, Job::set, part, reference_answers(Job::set, part), showing);
}

}  // namespace

Trial run_trial(Job job, const Material& material, const Field& field, double seconds) {
  const std::optional<Answers> expected = reference_answers(job, material);
  Trial trial;
  if (expected) trial.matched = expected->size() - std::ranges::count(*expected, 0U);
  trial.peers.resize(field.peers.size());

  std::vector<Task> tasks;
  std::vector<Showing*> timed;
  const auto enter = [&](Task task, Showing& showing) {
    if (!task) return;
    tasks.push_back(std::move(task));
    timed.push_back(&showing);
  };
  if (field.brzo) {
    enter(qualify(compile_rules_with_brzo, job, material, expected, trial.brzo), trial.brzo);
  }
  std::vector<Material> parts(field.peers.size());
  for (std::size_t i = 0; i < field.peers.size(); ++i) {
    const RulesCompiler compile = field.peers[i].compile_rules;
    Showing& showing = trial.peers[i];
    Task task = qualify(compile, job, material, expected, showing);
    if (!task && job == Job::set) task = qualify_with_part(compile, material, parts[i], showing);
    enter(std::move(task), showing);
  }

  const std::vector<double> medians = median_seconds(tasks, seconds);
  for (std::size_t i = 0; i < timed.size(); ++i) timed[i]->seconds = medians[i];
  return trial;
}

}  // namespace brzo::bench
