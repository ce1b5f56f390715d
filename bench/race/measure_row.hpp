// One row of the race: every engine's answer is checked, then those that are right are timed.
#pragma once

#include <brzo/regex.hpp>
#include <optional>
#include <string>
#include <vector>

#include "race/chosen_engines.hpp"
#include "race/measurement.hpp"
#include "race/workload.hpp"
#include "settings.hpp"

namespace brzo::bench {

struct RowResult {
  std::string name;
  std::size_t bytes = 0;
  bool checked = false;  // False if neither the row nor a peer could say what is right.
  Measurement brzo;
  std::vector<Measurement> peers;  // In the order of the engines.
  std::optional<TableInfo> tables;
  std::string plan;

  // How many times as fast as a peer brzo is, if both ran.
  std::optional<double> ratio(std::size_t peer) const;
  std::optional<std::size_t> best_peer() const;
  std::optional<double> ratio_to_best() const;
};

// If nothing is `expected`, a peer says what is right.
RowResult measure_row(const std::string& name, const Query& query, const Haystack& haystack,
                      std::optional<std::uint64_t> expected, const Engines& engines,
                      const Settings& settings);

}  // namespace brzo::bench
