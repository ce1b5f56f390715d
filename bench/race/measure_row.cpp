// Finding a row's right answer, and holding each engine to it.
#include "race/measure_row.hpp"

#include "race/brzo_engine.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

using Compiler = std::function<Searcher(const Query&)>;

// RE2's answer. PCRE2's is taken if RE2 refuses, and with Unicode, where RE2's `\w` is only ASCII.
std::optional<std::uint64_t> reference_answer(const Query& query, const Haystack& haystack) {
  for (const Peer& peer : {query.unicode ? pcre2_peer() : re2_peer(), pcre2_peer()}) {
    try {
      if (peer.compile != nullptr) return peer.compile(query)(haystack);
    } catch (const Refusal&) {
      continue;
    }
  }
  return std::nullopt;
}

bool counts_matches(Model model) {
  return model == Model::count || model == Model::count_spans || model == Model::compile;
}

// Compiles and searches once. Returns the task to time, or null after recording a failure.
Task checked_task(const Compiler& compile, const Query& query, const Haystack& haystack,
                  std::optional<std::uint64_t> expected, Measurement& measurement) {
  try {
    const Stopwatch stopwatch;
    const Searcher searcher = compile(query);
    measurement.compile_seconds = stopwatch.seconds();
    const std::uint64_t answer = searcher(haystack);
    if (expected && answer != *expected) {
      throw Refusal("it answers " + std::to_string(answer) + ", not " + std::to_string(*expected));
    }
    if (query.model == Model::compile) {
      return [compile, &query, &haystack] { return compile(query)(haystack); };
    }
    return [searcher, &haystack] { return searcher(haystack); };
  } catch (const std::runtime_error& error) {
    measurement.failure = error.what();
    return nullptr;
  }
}

}  // namespace

std::optional<double> RowResult::ratio(std::size_t peer) const {
  if (!brzo.seconds || !peers[peer].seconds) return std::nullopt;
  return *peers[peer].seconds / *brzo.seconds;
}

std::optional<std::size_t> RowResult::best_peer() const {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < peers.size(); ++i) {
    if (peers[i].seconds && (!best || peers[i].seconds < peers[*best].seconds)) best = i;
  }
  return best;
}

std::optional<double> RowResult::ratio_to_best() const {
  const std::optional<std::size_t> best = best_peer();
  return best ? ratio(*best) : std::nullopt;
}

RowResult measure_row(const std::string& name, const Query& query, const Haystack& haystack,
                      std::optional<std::uint64_t> expected, const Engines& engines,
                      const Settings& settings) {
  if (!expected) expected = reference_answer(query, haystack);

  RowResult result;
  result.name = name;
  result.bytes = haystack.text.size();
  result.checked = expected.has_value();
  result.peers.resize(engines.peers.size());

  TimingGroup timed;
  const auto enter = [&](const Compiler& compile, std::optional<std::uint64_t> right,
                         Measurement& measurement) {
    timed.add(checked_task(compile, query, haystack, right, measurement), measurement);
  };

  std::optional<Regex> first_compiled;
  const Compiler compile_brzo = [&](const Query& asked) -> Searcher {
    const BrzoEngine engine = BrzoEngine::compile(asked, settings.tuning);
    if (!first_compiled) first_compiled = engine.regex;
    return engine.searcher(asked.model);
  };
  if (engines.brzo) enter(compile_brzo, expected, result.brzo);
  for (std::size_t i = 0; i < engines.peers.size(); ++i) {
    const bool comparable = !engines.peers[i].counts_every_end || !counts_matches(query.model);
    enter(engines.peers[i].compile, comparable ? expected : std::nullopt, result.peers[i]);
  }

  timed.run(settings.seconds);
  if (first_compiled) {
    result.tables = first_compiled->table_info();
    result.plan = first_compiled->plan();
  }
  return result;
}

}  // namespace brzo::bench
