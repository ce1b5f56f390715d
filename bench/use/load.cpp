// Loading a stored regex against compiling it, and whether it then searches as fast.
#include <algorithm>
#include <set>

#include "benchmarks.hpp"
#include "race/brzo_engine.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

class Comparison {
 public:
  explicit Comparison(const Settings& settings) : settings_(settings) {}

  // Every row's answer is checked, but only those that are slow to compile are timed.
  void add(WorkloadFile& file, const Workload& row) {
    const Query query = file.query(row);
    const std::string text = file.text(row.haystack);
    const Haystack haystack{text, lines_of(text)};
    const Stopwatch stopwatch;
    const BrzoEngine compiled = BrzoEngine::compile(query, {});
    const bool slow = stopwatch.seconds() > 0.001;
    const bool complete = compiled.regex.table_info().complete;
    const std::string stored = compiled.regex.save();
    const BrzoEngine loaded{Regex::load(stored)};

    const std::vector<Task> tasks = {
        [&] { return BrzoEngine::compile(query, {}).regex.patterns().size(); },
        [&] { return Regex::load(stored).patterns().size(); },
        [&] { return result_of(compiled, query.model, haystack); },
        [&] { return result_of(loaded, query.model, haystack); }};
    const bool same = tasks[2]() == tasks[3]();
    ++checked_;
    if (same && !(slow && complete)) return;
    const std::vector<double> seconds = median_seconds(tasks, settings_.seconds);
    if (seconds[0] > 0.005) gains_.emplace(seconds[0] / seconds[1], row.name);
    right_ &= table_.add_checked(
        same, {row.name, size(stored.size()), duration(seconds[0]), duration(seconds[1]),
               figure(seconds[0] / seconds[1]), figure(seconds[2] / seconds[3])});
  }

  bool finish() const {
    std::string summary = "Answers were compared on " + std::to_string(checked_) + " rows. ";
    if (gains_.empty()) {
      summary += "None with complete tables takes over 5 ms to compile.";
    } else {
      summary += "Where compiling takes over 5 ms, the least gain is " +
                 figure(gains_.begin()->first) + ", on " + gains_.begin()->second + ".";
    }
    print_paragraph(summary);
    return right_;
  }

 private:
  const Settings& settings_;
  Table table_{{Table::label("Row", 36), {"Stored"}, {"Compile"}, {"Load"}, {"Gain"}, {"Speed"}}};
  std::set<std::pair<double, std::string>> gains_;
  std::size_t checked_ = 0;
  bool right_ = true;
};

}  // namespace

bool load(const Settings& settings) {
  std::vector<WorkloadFile> files = open_workloads(settings);
  print_heading("Stored regexes",
                "The search rows whose tables are complete and take over 1 ms to compile. The gain "
                "is compile time over load time. The speed is that of the loaded regex's search "
                "over the compiled one's.");
  Comparison comparison(settings);
  std::vector<std::string> skipped;
  for (WorkloadFile& file : files) {
    for (const Workload& row : file.rows()) {
      try {
        if (row.query.model != Model::compile) comparison.add(file, row);
      } catch (const Unavailable& missing) {
        skipped.push_back("- Skipped " + row.name + ": " + missing.what());
      }
    }
  }
  if (!skipped.empty()) print_paragraph(join(skipped, "\n"));
  return comparison.finish();
}

}  // namespace brzo::bench
