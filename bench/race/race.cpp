// The race against RE2, PCRE2-JIT and Hyperscan: the tables of results.
#include <algorithm>

#include "benchmarks.hpp"
#include "race/measure_row.hpp"
#include "support/chart.hpp"
#include "support/report.hpp"
#include "support/summary.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

// Under so many bytes, the cost of a call counts for more than that of its bytes.
constexpr std::size_t short_text = 500;

// The search rows of a file, or its compile rows.
class Section {
 public:
  Section(const Engines& engines, bool compiling)
      : engines_(engines), compiling_(compiling), table_(columns()) {}

  void add(RowResult result) {
    table_.add(cells(result));
    if (!result.checked) remarks_.add("Unchecked, as no peer gave an answer", result.name);
    if (!result.brzo.failure.empty()) {
      remarks_.add("**brzo failed**: " + result.brzo.failure, result.name);
    }
    for (std::size_t i = 0; i < engines_.peers.size(); ++i) {
      if (result.peers[i].seconds) continue;
      remarks_.add(peer_name(i) + " was left out: " + result.peers[i].failure, result.name);
    }
    results_.push_back(std::move(result));
  }

  void skip(const std::string& name, const std::string& reason) {
    remarks_.add("Skipped: " + reason, name);
  }

  void print_summary() const {
    if (engines_.brzo && !engines_.peers.empty()) print_means();
    print_slowest_compile();
    remarks_.print();
  }

  void print_plans() const {
    for (const RowResult& result : results_)
      print_paragraph(result.name + ":\n```\n" + result.plan + "\n```");
  }

  bool brzo_was_right() const {
    return std::ranges::all_of(results_,
                               [](const RowResult& result) { return result.brzo.failure.empty(); });
  }

  std::vector<Bar> bars() const {
    std::vector<Bar> bars;
    for (const RowResult& result : results_) {
      if (const auto ratio = result.ratio_to_best()) {
        bars.push_back({result.name, *ratio, peer_name(*result.best_peer())});
      }
    }
    return bars;
  }

 private:
  std::string peer_name(std::size_t peer) const { return std::string(engines_.peers[peer].name); }

  std::vector<Table::Column> columns() const {
    std::vector<Table::Column> columns = {Table::label("Row", 36), {"Text", 7}};
    if (engines_.brzo) columns.push_back({"brzo", 8});
    for (const Peer& peer : engines_.peers) columns.push_back({std::string(peer.name), 8});
    if (!engines_.brzo) return columns;
    for (const Peer& peer : engines_.peers) columns.push_back({"vs " + std::string(peer.name), 6});
    if (engines_.peers.size() > 1) columns.push_back({"vs best", 6});
    if (!compiling_) columns.push_back({"Compile", 8});
    columns.insert(columns.end(), {{"States", 7}, {"Tables", 8}});
    return columns;
  }

  std::vector<std::string> cells(const RowResult& result) const {
    const auto time = [&](const Measurement& measurement) -> std::string {
      if (!measurement.seconds) return absent;
      if (compiling_) return duration(*measurement.seconds);
      return nanoseconds_per_byte(*measurement.seconds, result.bytes);
    };
    const auto times = [](std::optional<double> ratio) { return ratio ? figure(*ratio) : absent; };

    std::vector<std::string> cells = {result.name, size(result.bytes)};
    if (engines_.brzo) cells.push_back(result.brzo.seconds ? time(result.brzo) : "FAILED");
    for (const Measurement& measurement : result.peers) cells.push_back(time(measurement));
    if (!result.tables) return cells;
    for (std::size_t i = 0; i < result.peers.size(); ++i) cells.push_back(times(result.ratio(i)));
    if (result.peers.size() > 1) cells.push_back(times(result.ratio_to_best()));
    if (!compiling_) cells.push_back(duration(result.brzo.compile_seconds));
    cells.push_back(std::to_string(result.tables->states) + (result.tables->complete ? "" : "+"));
    cells.push_back(size(result.tables->bytes));
    return cells;
  }

  void print_means() const {
    const RatioSummary summary("Against");
    const auto add_mean = [&](const std::string& against, auto ratio_of) {
      std::vector<Ratio> ratios;
      for (const RowResult& result : results_) {
        if (const std::optional<double> ratio = ratio_of(result))
          ratios.push_back({result.name, *ratio});
      }
      summary.add(against, ratios);
    };
    for (std::size_t i = 0; i < engines_.peers.size(); ++i) {
      add_mean(peer_name(i), [i](const RowResult& result) { return result.ratio(i); });
    }
    if (engines_.peers.size() > 1)
      add_mean("the best peer", std::mem_fn(&RowResult::ratio_to_best));
    if (compiling_) return;
    add_mean("the best, on texts under " + size(short_text), [](const RowResult& result) {
      return result.bytes < short_text ? result.ratio_to_best() : std::nullopt;
    });
  }

  void print_slowest_compile() const {
    if (!engines_.brzo || results_.empty()) return;
    const auto seconds = [&](const RowResult& result) {
      return compiling_ ? result.brzo.seconds.value_or(0) : result.brzo.compile_seconds;
    };
    const RowResult& slowest = *std::ranges::max_element(results_, {}, seconds);
    print_paragraph("brzo's slowest compile is " + slowest.name + ", at " +
                    duration(seconds(slowest)) + ".");
  }

  const Engines& engines_;
  bool compiling_;
  Table table_;
  std::vector<RowResult> results_;
  Remarks remarks_;
};

// Nothing if the file has no rows of that kind.
std::optional<Section> run_section(WorkloadFile& file, bool compiling, const Engines& engines,
                                   const Settings& settings) {
  const auto belongs = [&](const Workload& row) {
    return (row.query.model == Model::compile) == compiling;
  };
  if (std::ranges::none_of(file.rows(), belongs)) return std::nullopt;
  const std::string unit = compiling ? "The time to compile and search once" : "Nanoseconds a byte";
  print_heading(file.name() + (compiling ? ": compiling" : ": searching"),
                unit +
                    ", then how many times as fast brzo is. A + after the states means that the "
                    "table is not complete, and grows during a search.");
  Section section(engines, compiling);
  for (const Workload& row : file.rows()) {
    if (!belongs(row)) continue;
    try {
      const std::string text = file.text(row.haystack);
      section.add(measure_row(row.name, file.query(row), {text, lines_of(text)}, row.expect,
                              engines, settings));
    } catch (const Unavailable& missing) {
      section.skip(row.name, missing.what());
    }
  }
  section.print_summary();
  if (settings.plan && engines.brzo) section.print_plans();
  return section;
}

}  // namespace

bool race(const Settings& settings) {
  const Engines engines = choose_engines(settings.engines);
  if (!settings.chart.empty() && (!engines.brzo || engines.peers.empty())) {
    throw std::runtime_error("a chart needs brzo and at least one peer");
  }
  bool right = true;
  std::vector<BarGroup> groups;
  for (WorkloadFile& file : open_workloads(settings)) {
    for (const bool compiling : {false, true}) {
      const std::optional<Section> section = run_section(file, compiling, engines, settings);
      if (!section) continue;
      right = right && section->brzo_was_right();
      if (!compiling) groups.push_back({file.name(), section->bars()});
    }
  }
  if (!settings.chart.empty()) {
    write_file(settings.chart, ratio_chart("brzo's speed over the best peer of each row", groups));
  }
  return right;
}

}  // namespace brzo::bench
