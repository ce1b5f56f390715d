// What every engine in the race has in common: the models, written once over six calls.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "collections/jobs.hpp"
#include "race/workload.hpp"

namespace brzo::bench {

// An engine cannot compile a pattern, or cannot finish a search.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Lines are cut beforehand, so that only the engine is timed.
struct Haystack {
  std::string_view text;
  std::vector<std::string_view> lines = {};
};

// A compiled query, which gives its model's result.
using Searcher = std::function<std::uint64_t(const Haystack&)>;

struct Peer {
  std::string_view name;
  std::string_view key;               // Its name on the command line.
  Searcher (*compile)(const Query&);  // Null if this build lacks the peer.
  RulesCompiler compile_rules;
  bool counts_every_end = false;  // If so, its counts of matches mean something else.
  TrafficCompiler compile_for_streams = nullptr;
};

Peer re2_peer();
Peer pcre2_peer();
Peer hyperscan_peer();

template <class Engine>
std::uint64_t result_of(Engine& engine, Model model, const Haystack& haystack) {
  const auto sum_over_lines = [&](auto call) {
    std::uint64_t sum = 0;
    for (const std::string_view line : haystack.lines) sum += call(line);
    return sum;
  };
  switch (model) {
    case Model::count:
    case Model::compile:
      return engine.count(haystack.text);
    case Model::count_spans:
      return engine.matched_bytes(haystack.text);
    case Model::count_captures:
      return engine.matched_groups(haystack.text);
    case Model::grep:
      return sum_over_lines([&](std::string_view line) { return engine.contains(line); });
    case Model::grep_captures:
      return sum_over_lines([&](std::string_view line) { return engine.matched_groups(line); });
    case Model::first_captures:
      return sum_over_lines([&](std::string_view line) { return engine.first_groups(line); });
    case Model::full_match:
      return engine.full_match(haystack.text);
    case Model::full_match_lines:
      return sum_over_lines([&](std::string_view line) { return engine.full_match(line); });
  }
  throw std::logic_error("unknown model");
}

template <class Engine>
Searcher compile_with(const Query& query) {
  return [engine = std::make_shared<Engine>(query), model = query.model](const Haystack& haystack) {
    return result_of(*engine, model, haystack);
  };
}

// The counting calls, for an engine that finds one match at a time. It supplies
// `bool find(text, from)`, and for that match `start()`, `end()` and `groups_set()`.
template <class Engine>
class OneAtATime {
 public:
  explicit OneAtATime(bool unicode) : unicode_(unicode) {}

  std::uint64_t count(std::string_view text) {
    return sum(text, [](const Engine&) { return 1U; });
  }
  std::uint64_t matched_bytes(std::string_view text) {
    return sum(text, [](const Engine& engine) { return engine.end() - engine.start(); });
  }
  std::uint64_t matched_groups(std::string_view text) {
    return sum(text, [](const Engine& engine) { return engine.groups_set(); });
  }
  std::uint64_t first_groups(std::string_view text) {
    auto& engine = static_cast<Engine&>(*this);
    return engine.find(text, 0) ? engine.groups_set() : 0;
  }

 private:
  // As in find_all, an empty match at the end of the last one is skipped.
  template <class Weigh>
  std::uint64_t sum(std::string_view text, Weigh weigh) {
    auto& engine = static_cast<Engine&>(*this);
    std::uint64_t total = 0;
    std::size_t last_end = SIZE_MAX;
    for (std::size_t from = 0; from <= text.size() && engine.find(text, from);) {
      from = engine.end();
      if (from != last_end) total += weigh(engine);
      last_end = from;
      if (engine.start() != from) continue;
      ++from;
      while (unicode_ && from < text.size() && (text[from] & 0xC0) == 0x80) ++from;
    }
    return total;
  }

  bool unicode_;
};

}  // namespace brzo::bench
