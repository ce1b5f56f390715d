// Whole collections of rules against RE2, PCRE2-JIT and Hyperscan: the tables of results.
#include <algorithm>

#include "benchmarks.hpp"
#include "collections/trial.hpp"
#include "support/summary.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

struct Event {
  Job job;
  std::string name;
  std::vector<std::string_view> peers;  // By their keys.
  std::string explanation;
};

std::vector<Event> events() {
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
       {"hyperscan"},
       "The time for one record, to find all the rules that match. Then how many times as fast "
       "brzo is."},
  };
}

// One job's table, with a row for each collection.
class Section {
 public:
  Section(const Event& event, Field field)
      : job_(event.job), field_(narrowed(std::move(field), event)), table_(columns()) {}

  // Returns whether brzo was right.
  bool run(const std::string& row, const Material& material, double seconds) {
    const Trial trial = run_trial(job_, material, field_, seconds);
    std::vector<std::string> cells = {row, std::to_string(material.rules.size()),
                                      std::to_string(material.records.size()),
                                      trial.matched ? std::to_string(*trial.matched) : absent};
    add_times(row, trial, job_ == Job::build ? 1 : material.records.size(), cells);
    if (job_ == Job::build) add_heaps(row, trial, cells);
    if (job_ != Job::build && trial.brzo.seconds) {
      cells.insert(cells.end(), {duration(trial.brzo.compile_seconds), heap_of(trial.brzo)});
    }
    take_notes(row, trial);
    return table_.add_checked(trial.brzo.excuse.empty(), cells);
  }

  void skip(const std::string& row, const std::string& reason) {
    notes_.add("Skipped: " + reason, row);
  }

  void print_summary() const {
    if (!speeds_.empty()) {
      const Standings standings("Ratio of");
      standings.add("time", speeds_);
      standings.add("heap", heaps_);
    }
    notes_.print();
  }

 private:
  static Field narrowed(Field field, const Event& event) {
    std::erase_if(field.peers, [&](const Peer& peer) {
      return std::ranges::find(event.peers, peer.key) == event.peers.end();
    });
    return field;
  }

  static std::string heap_of(const Showing& showing) {
    return showing.heap == 0 ? absent : size(showing.heap);
  }

  bool compares() const { return field_.brzo && !field_.peers.empty(); }

  std::vector<Table::Column> columns() const {
    std::vector<Table::Column> columns = {
        Table::label("Row", 16), {"Rules", 5}, {"Records", 7}, {"Matched", 7}};
    const auto add_engines = [&](const std::string& suffix) {
      if (field_.brzo) columns.push_back({"brzo" + suffix});
      for (const Peer& peer : field_.peers) columns.push_back({std::string(peer.name) + suffix});
      if (compares()) columns.push_back({"Ratio", 7});
    };
    add_engines("");
    if (job_ == Job::build) add_engines(" heap");
    if (job_ != Job::build && field_.brzo) columns.insert(columns.end(), {{"Compile"}, {"Heap"}});
    return columns;
  }

  void add_times(const std::string& row, const Trial& trial, std::size_t shares,
                 std::vector<std::string>& cells) {
    const auto time = [&](const Showing& showing) {
      return showing.seconds ? duration(*showing.seconds / static_cast<double>(shares)) : absent;
    };
    if (field_.brzo) cells.push_back(time(trial.brzo));
    std::optional<double> best;
    for (const Showing& peer : trial.peers) {
      cells.push_back(time(peer));
      if (peer.seconds && (!best || *peer.seconds < *best)) best = peer.seconds;
    }
    if (compares())
      cells.push_back(add_ratio(speeds_, row, best.value_or(0), trial.brzo.seconds.value_or(0)));
  }

  void add_heaps(const std::string& row, const Trial& trial, std::vector<std::string>& cells) {
    if (field_.brzo) cells.push_back(heap_of(trial.brzo));
    for (const Showing& peer : trial.peers) cells.push_back(heap_of(peer));
    if (!compares()) return;
    cells.push_back(add_ratio(heaps_, row, static_cast<double>(trial.peers.front().heap),
                              static_cast<double>(trial.brzo.heap)));
  }

  // Returns the ratio's cell. A cost of 0 is one that was not measured.
  static std::string add_ratio(std::vector<Ratio>& ratios, const std::string& row, double theirs,
                               double ours) {
    if (theirs == 0 || ours == 0) return absent;
    ratios.push_back({row, theirs / ours});
    return figure(theirs / ours);
  }

  void take_notes(const std::string& row, const Trial& trial) {
    if (!trial.matched) notes_.add("Unchecked, as no peer gave an answer", row);
    if (!trial.brzo.excuse.empty()) notes_.add("**brzo failed**: " + trial.brzo.excuse, row);
    for (std::size_t i = 0; i < trial.peers.size(); ++i) {
      const std::string name(field_.peers[i].name);
      const Showing& peer = trial.peers[i];
      if (!peer.seconds) notes_.add(name + " sat out: " + peer.excuse, row);
      if (peer.rules_left_out == 0) continue;
      notes_.add(name + " ran without the rules that it refuses",
                 std::to_string(peer.rules_left_out) + " of " + row);
    }
  }

  Job job_;
  Field field_;
  Table table_;
  std::vector<Ratio> speeds_, heaps_;
  Notes notes_;
};

}  // namespace

bool collections(const Settings& settings) {
  const Field field = choose_field(settings.engines);
  const std::vector<Collection> all = open_collections(settings);
  bool right = true;
  bool any = false;
  for (const Event& event : events()) {
    std::optional<Section> section;
    for (const Collection& collection : all) {
      const std::string row = collection.name + "/" + event.name;
      if (!settings.wants(row)) continue;
      if (!section) {
        print_heading("Collections: " + event.name, event.explanation);
        section.emplace(event, field);
      }
      try {
        right &=
            section->run(row, collection.material(event.job, settings.small), settings.seconds);
      } catch (const Unavailable& missing) {
        section->skip(row, missing.what());
      }
    }
    if (section) section->print_summary();
    any = any || section;
  }
  if (!any) throw std::runtime_error("no row has a name that matches " + settings.filter);
  return right;
}

}  // namespace brzo::bench
