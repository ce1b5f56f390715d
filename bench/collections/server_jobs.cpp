// The jobs first, stream and streams. Each checks brzo against its own call on the whole text,
// which the job set checks against the peers.
#include "collections/server_jobs.hpp"

#include <algorithm>
#include <brzo/brzo.hpp>

#include "collections/measure_job.hpp"
#include "support/process.hpp"
#include "support/summary.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

constexpr Options bytes{.unicode = false};
constexpr std::size_t chunk_bytes = 1500;

std::uint64_t digest_of(std::span<const std::size_t> rules) {
  std::uint64_t sum = 0;
  for (const std::size_t rule : rules) sum += Answer(rule).digest();
  return sum;
}

// The records, a line each and again and again, up to 500 KB.
std::string stream_of(const JobInput& input, const Settings& settings) {
  const std::size_t size = settings.small ? 10'000 : 500'000;
  std::string text;
  for (std::size_t at = 0; text.size() < size; ++at)
    text.append(input.records[at % input.records.size()]).append("\n");
  return text.substr(0, size);
}

std::vector<std::string_view> chunks_of(std::string_view text) {
  std::vector<std::string_view> chunks;
  for (std::size_t at = 0; at < text.size(); at += chunk_bytes)
    chunks.push_back(text.substr(at, chunk_bytes));
  return chunks;
}

std::size_t heap_since(std::size_t before) { return std::max(heap_bytes(), before) - before; }

ServerRow first(const JobInput& input, const Peer* hyperscan, const Settings& settings) {
  const std::size_t heap = heap_bytes();
  const Stopwatch compiling;
  const Regex regex = Regex::many(input.rules, bytes);
  regex.prepare();
  const double prepared = compiling.seconds();
  const Task pass = [&] {
    std::uint64_t sum = 0;
    for (const std::string& record : input.records)
      sum += digest_of(regex.matching_patterns(record));
    return sum;
  };
  const std::size_t held = heap_since(heap);
  const Stopwatch passing;
  const std::uint64_t answer = pass();
  const double cold = passing.seconds();
  const double warm = median_seconds({pass}, settings.seconds)[0];
  std::string theirs = absent;
  try {
    const Stopwatch their_compiling;
    if (hyperscan != nullptr && hyperscan->compile_rules(Job::set, input.rules))
      theirs = duration(their_compiling.seconds());
  } catch (const Refusal&) {
    theirs = "refused";
  }
  return {{duration(prepared), theirs, size(held), duration(cold), duration(warm)},
          warm / cold,
          answer == pass()};
}

ServerRow stream(const JobInput& input, const Peer*, const Settings& settings) {
  // A rule that matches ordinary traffic would not be left on.
  Rules rules = input.rules;
  std::erase_if(rules, [&](const std::string& rule) {
    if (!input.streams_quiet_rules) return false;
    const Regex alone(rule, bytes);
    return std::ranges::any_of(input.records,
                               [&](const std::string& record) { return alone.contains(record); });
  });

  const Regex regex = Regex::many(rules, bytes);
  const std::string text = stream_of(input, settings);
  const std::vector<std::string_view> chunks = chunks_of(text);
  const auto feed = [&](StreamSearch& search) {
    std::uint64_t count = 0;
    for (const std::string_view chunk : chunks) count += search.feed(chunk).size();
    return count;
  };
  const Task whole = [&] { return regex.count(text); };
  const Task chunked = [&] {
    StreamSearch search(regex);
    const std::uint64_t count = feed(search);
    return count + search.finish().size();
  };
  const bool is_right = whole() == chunked();
  const std::vector<double> seconds = median_seconds({whole, chunked}, settings.seconds);

  std::optional<StreamSearch> open(regex);
  feed(*open);
  const std::size_t pending = text.size() - open->settled();
  const std::size_t with_stream = heap_bytes();
  open.reset();
  const std::size_t held = with_stream - std::min(with_stream, heap_bytes());
  return {{std::to_string(rules.size()), nanoseconds_per_byte(seconds[0], text.size()),
           nanoseconds_per_byte(seconds[1], text.size()), size(held), size(pending)},
          seconds[0] / seconds[1],
          is_right};
}

TrafficSearcher with_brzo(const Regex& regex) {
  return [regex](const Traffic& traffic, const std::function<void()>& while_open) {
    std::uint64_t sum = 0;
    std::vector<StreamPatterns> streams;
    streams.reserve(traffic.streams);
    while (streams.size() < traffic.streams) streams.emplace_back(regex);
    traffic.play([&](std::size_t stream, std::string_view chunk) {
      sum += digest_of(streams[stream].feed(chunk));
    });
    while_open();
    for (StreamPatterns& stream : streams) sum += digest_of(stream.finish());
    return sum;
  };
}

ServerRow streams(const JobInput& input, const Peer* hyperscan, const Settings& settings) {
  const std::string text = stream_of(input, settings);
  const Traffic traffic{chunks_of(text), settings.small ? 20U : 10'000U};
  const Regex regex = Regex::many(input.rules, bytes);
  // The answers come from another, so that the tables for whole texts take none of its budget.
  const Regex judge = Regex::many(input.rules, bytes);
  std::vector<std::uint64_t> answers(traffic.chunks.size());
  for (std::size_t first = 0; first < answers.size(); ++first) {
    answers[first] = digest_of(judge.matching_patterns(
        std::string_view(text).substr(first * chunk_bytes, Traffic::chunks_each * chunk_bytes)));
  }
  std::uint64_t expected = 0;
  for (std::size_t each = 0; each < traffic.streams; ++each)
    expected += answers[traffic.first_chunk(each)];

  std::vector<TrafficSearcher> searchers{with_brzo(regex)};
  try {
    if (hyperscan != nullptr) searchers.push_back(hyperscan->compile_for_streams(input.rules));
  } catch (const Refusal&) {
    hyperscan = nullptr;
  }
  std::vector<Task> tasks;
  std::vector<std::string> heaps;
  for (const TrafficSearcher& searcher : searchers) {
    const Task task = [&] { return searcher(traffic, [] {}); };
    if (task() != expected) break;
    tasks.push_back(task);
    const std::size_t heap = heap_bytes();
    searcher(traffic, [&] { heaps.push_back(size(heap_since(heap) / traffic.streams)); });
  }
  const std::vector<double> seconds = median_seconds(tasks, settings.seconds);
  ServerRow row{std::vector<std::string>(4, absent), std::nullopt, !tasks.empty()};
  for (std::size_t each = 0; each < tasks.size(); ++each) {
    row.cells[each] =
        nanoseconds_per_byte(seconds[each], traffic.streams * Traffic::chunks_each * chunk_bytes);
    row.cells[2 + each] = heaps[each];
  }
  if (tasks.size() > 1) row.ratio = seconds[1] / seconds[0];
  return row;
}

}  // namespace

std::vector<ServerJob> server_jobs() {
  return {
      {"first",
       "The time to compile the set and `prepare` it, beside Hyperscan's to compile it, and the "
       "heap that it then holds. The ratio is a later pass over the records to the first.",
       {"Prepare", "Hyperscan", "Heap", "First", "Later"},
       first},
      {"stream",
       "Nanoseconds a byte for `count` on 500 KB of records, and for a `StreamSearch` in chunks "
       "of 1,500 bytes. Then the heap of the open stream, and its pending text.",
       {"Rules", "count", "Stream", "Heap", "Pending"},
       stream},
      {"streams",
       "Nanoseconds a byte for 10,000 open `StreamPatterns`, each fed three chunks of 1,500 "
       "bytes, and for Hyperscan's stream mode. Then the heap of one open stream.",
       {"brzo", "Hyperscan", "brzo heap", "Hyperscan heap"},
       streams}};
}

std::optional<bool> run_server_job(const ServerJob& job, std::span<const Collection> collections,
                                   const Engines& engines, const Settings& settings) {
  Engines peers = engines;
  std::erase_if(peers.peers, [&](const Peer& peer) {
    return peer.key != "re2" && (peer.compile_for_streams == nullptr || job.name == "stream");
  });
  const auto hyperscan = std::ranges::find(peers.peers, "hyperscan", &Peer::key);
  std::vector<Table::Column> columns{Table::label("Row", 20)};
  for (const std::string& title : job.columns) columns.push_back({title});
  columns.push_back({"Ratio", 7});

  std::optional<Table> table;
  std::vector<Ratio> ratios;
  Remarks remarks;
  bool is_right = true;
  for (const Collection& collection : collections) {
    const std::string name = collection.name + "/" + job.name;
    if (!engines.brzo || !settings.wants(name)) continue;
    if (!table) {
      print_heading("Collections: " + job.name, job.explanation);
      table.emplace(columns);
    }
    try {
      JobInput input = collection.input(Job::set, settings.small);
      keep_rules_that_peers_take(Job::set, peers, input.rules);
      ServerRow row =
          job.run(input, hyperscan != peers.peers.end() ? &*hyperscan : nullptr, settings);
      row.cells.insert(row.cells.begin(), name);
      row.cells.push_back(row.ratio ? figure(*row.ratio) : absent);
      if (row.ratio) ratios.push_back({name, *row.ratio});
      is_right &= table->add_checked(row.is_right, row.cells);
    } catch (const Unavailable& missing) {
      remarks.add(std::string("Skipped: ") + missing.what(), name);
    }
  }
  if (!table) return std::nullopt;
  if (!ratios.empty()) RatioSummary("Ratio of").add("time", ratios);
  remarks.print();
  return is_right;
}

}  // namespace brzo::bench
