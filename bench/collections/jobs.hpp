// The three jobs that a collection of rules is put to, written once for every engine.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "race/workload.hpp"

namespace brzo::bench {

enum class Job {
  build,  // The groups of every rule that matches. Compiling is timed too.
  loop,   // The groups of the first rule that matches.
  set,    // Which rules match.
};

using Rules = std::vector<std::string>;

// That a rule matched, and where its groups lie, as one number.
class Answer {
 public:
  explicit Answer(std::size_t rule) { mix(rule + 1); }

  void add_group(std::size_t group, std::size_t start, std::size_t end) {
    mix((std::uint64_t{group} << 52) ^ (std::uint64_t{start} << 26) ^ end);
  }
  std::uint64_t digest() const { return digest_; }

 private:
  void mix(std::uint64_t value) {
    digest_ = (digest_ + value) * 0x9E3779B97F4A7C15;
    digest_ ^= digest_ >> 32;
  }

  std::uint64_t digest_ = 0;
};

// Compiled rules. For a record, it gives the sum of the digests of its answers: 0 if there are
// none, and the same in whatever order they were found.
using RecordSearcher = std::function<std::uint64_t(std::string_view record)>;
using RulesCompiler = RecordSearcher (*)(Job, const Rules&);

RecordSearcher compile_rules_with_brzo(Job job, const Rules& rules);

// Many streams that are open at once. They take turns, and each is fed a few chunks in a row.
struct Traffic {
  static constexpr std::size_t chunks_each = 3;
  std::vector<std::string_view> chunks;  // They lie end to end.
  std::size_t streams;

  std::size_t first_chunk(std::size_t stream) const {
    return stream % (chunks.size() + 1 - chunks_each);
  }
  // Calls `feed(stream, chunk)` for all of it.
  template <class Feed>
  void play(Feed feed) const {
    for (std::size_t round = 0; round < chunks_each; ++round) {
      for (std::size_t stream = 0; stream < streams; ++stream)
        feed(stream, chunks[first_chunk(stream) + round]);
    }
  }
};

// Gives the sum of the digests of the rules that match each stream. It calls `while_open` before it
// ends the streams.
using TrafficSearcher =
    std::function<std::uint64_t(const Traffic&, const std::function<void()>& while_open)>;
using TrafficCompiler = TrafficSearcher (*)(const Rules&);

inline Query query_for(Job job, Rules rules) {
  return {std::move(rules), job == Job::set ? Model::grep : Model::grep_captures};
}

// Any job, for an engine that takes one rule at a time. It is made from a query and `extras`, and
// supplies `contains(text)`, `find(text, from)`, and for that match `add_groups(answer)`.
template <class Engine, class... Extras>
RecordSearcher rule_by_rule(Job job, const Rules& rules, Extras... extras) {
  std::vector<std::shared_ptr<Engine>> engines;
  engines.reserve(rules.size());
  for (const std::string& rule : rules) {
    engines.push_back(std::make_shared<Engine>(query_for(job, {rule}), extras...));
  }
  return [job, engines = std::move(engines)](std::string_view record) {
    std::uint64_t sum = 0;
    for (std::size_t rule = 0; rule < engines.size(); ++rule) {
      Engine& engine = *engines[rule];
      if (!(job == Job::set ? engine.contains(record) : engine.find(record, 0))) continue;
      Answer answer(rule);
      if (job != Job::set) engine.add_groups(answer);
      sum += answer.digest();
      if (job == Job::loop) break;
    }
    return sum;
  };
}

}  // namespace brzo::bench
