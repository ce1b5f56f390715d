// One row of the race: every engine's answer is checked, then those that are right are timed.
#pragma once

#include <brzo/regex.hpp>
#include <optional>
#include <string>
#include <vector>

#include "race/field.hpp"
#include "race/workload.hpp"
#include "settings.hpp"

namespace brzo::bench {

struct Entry {
  std::optional<double> seconds;  // Nothing if the engine sat out.
  double compile_seconds = 0;     // From a single try.
  std::string excuse;             // Why it sat out.
};

struct Heat {
  std::string name;
  std::size_t bytes = 0;
  bool checked = false;  // False if neither the row nor a peer could say what is right.
  Entry brzo;
  std::vector<Entry> peers;  // In the order of the field.
  std::optional<TableInfo> tables;
  std::string plan;

  // How many times as fast as a peer brzo is, if both ran.
  std::optional<double> ratio(std::size_t peer) const;
  std::optional<std::size_t> best_peer() const;
  std::optional<double> ratio_to_best() const;
};

// Throws Unavailable if the row's text is not on this machine.
Heat run_heat(WorkloadFile& file, const Workload& row, const Field& field,
              const Settings& settings);

}  // namespace brzo::bench
