// Whole collections of rules against RE2, PCRE2-JIT and Hyperscan: the tables of results.
#include <algorithm>

#include "benchmarks.hpp"
#include "collections/measure_job.hpp"
#include "collections/server_jobs.hpp"
#include "support/summary.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

struct JobDescription {
  Job job;
  std::string name;
  std::vector<std::string_view> peers;  // By their keys.
  std::string explanation;
};

std::vector<JobDescription> job_descriptions() {
  return {
      {Job::build,
       "build",
       {"re2"},
       "The time to compile each rule and take its groups on the records, and the heap that all "
       "then hold. Each ratio is RE2's figure over brzo's."},
      {Job::loop,
       "loop",
       {"re2", "pcre2"},
       "The time for one record, to try the rules in turn until one matches and take its groups. "
       "Then how many times as fast as the faster peer brzo is."},
      {Job::set,
       "set",
       {"re2", "pcre2", "hyperscan"},
       "The time for one record, to find all the rules that match. RE2 runs them as an `RE2::Set`, "
       "and PCRE2 one by one. Then how many times as fast as the fastest peer brzo is."},
  };
}

// One job's table, with a row for each collection.
class Section {
 public:
  Section(const JobDescription& description, Engines engines)
      : job_(description.job),
        engines_(narrowed(std::move(engines), description)),
        table_(columns()) {}

  // Returns whether brzo was right.
  bool run(const std::string& row, JobInput input, double seconds) {
    if (const std::size_t dropped = keep_rules_that_peers_take(job_, engines_, input.rules))
      remarks_.add("Without the rules that a peer refuses", std::to_string(dropped) + " of " + row);
    const JobResult result = measure_job(job_, input, engines_, seconds);
    std::vector<std::string> cells = {row, std::to_string(input.rules.size()),
                                      std::to_string(input.records.size()),
                                      result.matched ? std::to_string(*result.matched) : absent};
    add_times(row, result, job_ == Job::build ? 1 : input.records.size(), cells);
    if (job_ == Job::build) add_heaps(row, result, cells);
    if (job_ != Job::build && result.brzo.seconds) {
      cells.insert(cells.end(), {duration(result.brzo.compile_seconds), heap_of(result.brzo)});
    }
    add_remarks(row, result);
    return table_.add_checked(result.brzo.failure.empty(), cells);
  }

  void skip(const std::string& row, const std::string& reason) {
    remarks_.add("Skipped: " + reason, row);
  }

  void print_summary() const {
    if (!speeds_.empty()) {
      const RatioSummary summary("Ratio of");
      summary.add("time", speeds_);
      summary.add("heap", heaps_);
    }
    remarks_.print();
  }

 private:
  static Engines narrowed(Engines engines, const JobDescription& description) {
    std::erase_if(engines.peers, [&](const Peer& peer) {
      return std::ranges::find(description.peers, peer.key) == description.peers.end();
    });
    return engines;
  }

  static std::string heap_of(const JobMeasurement& measurement) {
    return measurement.heap == 0 ? absent : size(measurement.heap);
  }

  bool compares() const { return engines_.brzo && !engines_.peers.empty(); }

  std::vector<Table::Column> columns() const {
    std::vector<Table::Column> columns = {
        Table::label("Row", 16), {"Rules", 5}, {"Records", 7}, {"Matched", 7}};
    const auto add_engines = [&](const std::string& suffix) {
      if (engines_.brzo) columns.push_back({"brzo" + suffix});
      for (const Peer& peer : engines_.peers) columns.push_back({std::string(peer.name) + suffix});
      if (compares()) columns.push_back({"Ratio", 7});
    };
    add_engines("");
    if (job_ == Job::build) add_engines(" heap");
    if (job_ != Job::build && engines_.brzo) columns.insert(columns.end(), {{"Compile"}, {"Heap"}});
    return columns;
  }

  void add_times(const std::string& row, const JobResult& result, std::size_t shares,
                 std::vector<std::string>& cells) {
    const auto time = [&](const JobMeasurement& measurement) {
      return measurement.seconds ? duration(*measurement.seconds / static_cast<double>(shares))
                                 : absent;
    };
    if (engines_.brzo) cells.push_back(time(result.brzo));
    std::optional<double> best;
    for (const JobMeasurement& peer : result.peers) {
      cells.push_back(time(peer));
      if (peer.seconds && (!best || *peer.seconds < *best)) best = peer.seconds;
    }
    if (compares())
      cells.push_back(add_ratio(speeds_, row, best.value_or(0), result.brzo.seconds.value_or(0)));
  }

  void add_heaps(const std::string& row, const JobResult& result, std::vector<std::string>& cells) {
    if (engines_.brzo) cells.push_back(heap_of(result.brzo));
    for (const JobMeasurement& peer : result.peers) cells.push_back(heap_of(peer));
    if (!compares()) return;
    cells.push_back(add_ratio(heaps_, row, static_cast<double>(result.peers.front().heap),
                              static_cast<double>(result.brzo.heap)));
  }

  // Returns the ratio's cell. A cost of 0 is one that was not measured.
  static std::string add_ratio(std::vector<Ratio>& ratios, const std::string& row, double theirs,
                               double ours) {
    if (theirs == 0 || ours == 0) return absent;
    ratios.push_back({row, theirs / ours});
    return figure(theirs / ours);
  }

  void add_remarks(const std::string& row, const JobResult& result) {
    if (!result.matched) remarks_.add("Unchecked, as no peer gave an answer", row);
    if (!result.brzo.failure.empty()) remarks_.add("**brzo failed**: " + result.brzo.failure, row);
    for (std::size_t i = 0; i < result.peers.size(); ++i) {
      const std::string name(engines_.peers[i].name);
      const JobMeasurement& peer = result.peers[i];
      if (!peer.seconds) remarks_.add(name + " was left out: " + peer.failure, row);
    }
  }

  Job job_;
  Engines engines_;
  Table table_;
  std::vector<Ratio> speeds_, heaps_;
  Remarks remarks_;
};

}  // namespace

bool collections(const Settings& settings) {
  const Engines engines = choose_engines(settings.engines);
  const std::vector<Collection> all = open_collections(settings);
  bool right = true;
  bool any = false;
  for (const JobDescription& description : job_descriptions()) {
    std::optional<Section> section;
    for (const Collection& collection : all) {
      const std::string row = collection.name + "/" + description.name;
      if (!settings.wants(row)) continue;
      if (!section) {
        print_heading("Collections: " + description.name, description.explanation);
        section.emplace(description, engines);
      }
      try {
        right &=
            section->run(row, collection.input(description.job, settings.small), settings.seconds);
      } catch (const Unavailable& missing) {
        section->skip(row, missing.what());
      }
    }
    if (section) section->print_summary();
    any = any || section;
  }
  for (const ServerJob& job : server_jobs()) {
    const std::optional<bool> result = run_server_job(job, all, engines, settings);
    right &= result.value_or(true);
    any = any || result;
  }
  if (!any) throw std::runtime_error("no row has a name that matches " + settings.filter);
  return right;
}

}  // namespace brzo::bench
