// The rules of a fair race, for one row.
#include "race/heat.hpp"

#include "race/brzo_engine.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

using Compiler = std::function<Searcher(const Query&)>;

// RE2's answer, or PCRE2's where RE2 refuses or, with Unicode, has other classes.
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

// Compiles and searches once. If the answer is right, gives the task to time; if not, an excuse.
Task qualify(const Compiler& compile, const Query& query, const Haystack& haystack,
             std::optional<std::uint64_t> expected, Entry& entry) {
  try {
    const Stopwatch stopwatch;
    const Searcher searcher = compile(query);
    entry.compile_seconds = stopwatch.seconds();
    const std::uint64_t answer = searcher(haystack);
    if (expected && answer != *expected) {
      throw Refusal("it answers " + std::to_string(answer) + ", not " + std::to_string(*expected));
    }
    if (query.model == Model::compile) {
      return [compile, &query, &haystack] { return compile(query)(haystack); };
    }
    return [searcher, &haystack] { return searcher(haystack); };
  } catch (const std::runtime_error& error) {
    entry.excuse = error.what();
    return nullptr;
  }
}

}  // namespace

std::optional<double> Heat::ratio(std::size_t peer) const {
  if (!brzo.seconds || !peers[peer].seconds) return std::nullopt;
  return *peers[peer].seconds / *brzo.seconds;
}

std::optional<std::size_t> Heat::best_peer() const {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < peers.size(); ++i) {
    if (peers[i].seconds && (!best || peers[i].seconds < peers[*best].seconds)) best = i;
  }
  return best;
}

std::optional<double> Heat::ratio_to_best() const {
  const std::optional<std::size_t> best = best_peer();
  return best ? ratio(*best) : std::nullopt;
}

Heat run_heat(WorkloadFile& file, const Workload& row, const Field& field,
              const Settings& settings) {
  const Query query = file.query(row);
  const std::string text = file.text(row.haystack);
  const Haystack haystack{text, lines_of(text)};
  const auto expected = row.expect ? row.expect : reference_answer(query, haystack);

  Heat heat;
  heat.name = row.name;
  heat.bytes = text.size();
  heat.checked = expected.has_value();
  heat.peers.resize(field.peers.size());

  std::vector<Task> tasks;
  std::vector<Entry*> entries;
  const auto enter = [&](const Compiler& compile, std::optional<std::uint64_t> right,
                         Entry& entry) {
    if (Task task = qualify(compile, query, haystack, right, entry)) {
      tasks.push_back(std::move(task));
      entries.push_back(&entry);
    }
  };

  std::optional<Regex> first_compiled;
  const Compiler compile_brzo = [&](const Query& asked) -> Searcher {
    const BrzoEngine engine = BrzoEngine::compile(asked, settings.tuning);
    if (!first_compiled) first_compiled = engine.regex;
    return engine.searcher(asked.model);
  };
  if (field.brzo) enter(compile_brzo, expected, heat.brzo);
  for (std::size_t i = 0; i < field.peers.size(); ++i) {
    const bool comparable = !field.peers[i].counts_every_end || !counts_matches(query.model);
    enter(field.peers[i].compile, comparable ? expected : std::nullopt, heat.peers[i]);
  }

  const std::vector<double> medians = median_seconds(tasks, settings.seconds);
  for (std::size_t i = 0; i < entries.size(); ++i) entries[i]->seconds = medians[i];
  if (first_compiled) {
    heat.tables = first_compiled->table_info();
    heat.plan = first_compiled->plan();
  }
  return heat;
}

}  // namespace brzo::bench
