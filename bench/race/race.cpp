// The race against RE2, PCRE2-JIT and Hyperscan: the tables of results.
#include <algorithm>

#include "benchmarks.hpp"
#include "race/heat.hpp"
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
  Section(const Field& field, bool compiling)
      : field_(field), compiling_(compiling), table_(columns()) {}

  void add(Heat heat) {
    table_.add(cells(heat));
    if (!heat.checked) notes_.add("Unchecked, as no peer gave an answer", heat.name);
    if (!heat.brzo.excuse.empty()) {
      notes_.add("**brzo failed**: " + heat.brzo.excuse, heat.name);
    }
    for (std::size_t i = 0; i < field_.peers.size(); ++i) {
      if (heat.peers[i].seconds) continue;
      notes_.add(peer_name(i) + " sat out: " + heat.peers[i].excuse, heat.name);
    }
    heats_.push_back(std::move(heat));
  }

  void skip(const std::string& name, const std::string& reason) {
    notes_.add("Skipped: " + reason, name);
  }

  void print_summary() const {
    if (field_.brzo && !field_.peers.empty()) print_means();
    print_slowest_compile();
    notes_.print();
  }

  void print_plans() const {
    for (const Heat& heat : heats_) print_paragraph(heat.name + ":\n```\n" + heat.plan + "\n```");
  }

  bool brzo_was_right() const {
    return std::ranges::all_of(heats_, [](const Heat& heat) { return heat.brzo.excuse.empty(); });
  }

  std::vector<Bar> bars() const {
    std::vector<Bar> bars;
    for (const Heat& heat : heats_) {
      if (const auto ratio = heat.ratio_to_best()) {
        bars.push_back({heat.name, *ratio, peer_name(*heat.best_peer())});
      }
    }
    return bars;
  }

 private:
  std::string peer_name(std::size_t peer) const { return std::string(field_.peers[peer].name); }

  std::vector<Table::Column> columns() const {
    std::vector<Table::Column> columns = {Table::label("Row", 36), {"Text", 7}};
    if (field_.brzo) columns.push_back({"brzo", 8});
    for (const Peer& peer : field_.peers) columns.push_back({std::string(peer.name), 8});
    if (!field_.brzo) return columns;
    for (const Peer& peer : field_.peers) columns.push_back({"vs " + std::string(peer.name), 6});
    if (field_.peers.size() > 1) columns.push_back({"vs best", 6});
    if (!compiling_) columns.push_back({"Compile", 8});
    columns.insert(columns.end(), {{"States", 7}, {"Tables", 8}});
    return columns;
  }

  std::vector<std::string> cells(const Heat& heat) const {
    const auto time = [&](const Entry& entry) -> std::string {
      if (!entry.seconds) return absent;
      if (compiling_) return duration(*entry.seconds);
      return nanoseconds_per_byte(*entry.seconds, heat.bytes);
    };
    const auto times = [](std::optional<double> ratio) { return ratio ? figure(*ratio) : absent; };

    std::vector<std::string> cells = {heat.name, size(heat.bytes)};
    if (field_.brzo) cells.push_back(heat.brzo.seconds ? time(heat.brzo) : "FAILED");
    for (const Entry& entry : heat.peers) cells.push_back(time(entry));
    if (!heat.tables) return cells;
    for (std::size_t i = 0; i < heat.peers.size(); ++i) cells.push_back(times(heat.ratio(i)));
    if (heat.peers.size() > 1) cells.push_back(times(heat.ratio_to_best()));
    if (!compiling_) cells.push_back(duration(heat.brzo.compile_seconds));
    cells.push_back(std::to_string(heat.tables->states) + (heat.tables->complete ? "" : "+"));
    cells.push_back(size(heat.tables->bytes));
    return cells;
  }

  void print_means() const {
    const Standings standings("Against");
    const auto add_mean = [&](const std::string& against, auto ratio_of) {
      std::vector<Ratio> ratios;
      for (const Heat& heat : heats_) {
        if (const std::optional<double> ratio = ratio_of(heat))
          ratios.push_back({heat.name, *ratio});
      }
      standings.add(against, ratios);
    };
    for (std::size_t i = 0; i < field_.peers.size(); ++i) {
      add_mean(peer_name(i), [i](const Heat& heat) { return heat.ratio(i); });
    }
    if (field_.peers.size() > 1) add_mean("the best peer", std::mem_fn(&Heat::ratio_to_best));
    if (compiling_) return;
    add_mean("the best, on texts under " + size(short_text), [](const Heat& heat) {
      return heat.bytes < short_text ? heat.ratio_to_best() : std::nullopt;
    });
  }

  void print_slowest_compile() const {
    if (!field_.brzo || heats_.empty()) return;
    const auto seconds = [&](const Heat& heat) {
      return compiling_ ? heat.brzo.seconds.value_or(0) : heat.brzo.compile_seconds;
    };
    const Heat& slowest = *std::ranges::max_element(heats_, {}, seconds);
    print_paragraph("brzo's slowest compile is " + slowest.name + ", at " +
                    duration(seconds(slowest)) + ".");
  }

  const Field& field_;
  bool compiling_;
  Table table_;
  std::vector<Heat> heats_;
  Notes notes_;
};

// Nothing if the file has no rows of that kind.
std::optional<Section> run_section(WorkloadFile& file, bool compiling, const Field& field,
                                   const Settings& settings) {
  const auto belongs = [&](const Workload& row) {
    return (row.query.model == Model::compile) == compiling;
  };
  if (std::ranges::none_of(file.rows(), belongs)) return std::nullopt;
  const std::string unit = compiling ? "The time to compile and search once" : "Nanoseconds a byte";
  print_heading(
      file.name() + (compiling ? ": compiling" : ": searching"),
      unit +
          ", then how many times as fast brzo is. A + marks a regex that lacks a finished table.");
  Section section(field, compiling);
  for (const Workload& row : file.rows()) {
    try {
      if (belongs(row)) section.add(run_heat(file, row, field, settings));
    } catch (const Unavailable& missing) {
      section.skip(row.name, missing.what());
    }
  }
  section.print_summary();
  if (settings.plan && field.brzo) section.print_plans();
  return section;
}

}  // namespace

bool race(const Settings& settings) {
  const Field field = choose_field(settings.engines);
  if (!settings.chart.empty() && (!field.brzo || field.peers.empty())) {
    throw std::runtime_error("a chart needs brzo and at least one peer");
  }
  bool right = true;
  std::vector<BarGroup> groups;
  for (WorkloadFile& file : open_workloads(settings)) {
    for (const bool compiling : {false, true}) {
      const std::optional<Section> section = run_section(file, compiling, field, settings);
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
