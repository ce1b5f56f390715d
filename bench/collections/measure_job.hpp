// One job on one collection: each engine's answers are checked, then those that are right are
// timed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "collections/collection.hpp"
#include "race/chosen_engines.hpp"
#include "race/measurement.hpp"

namespace brzo::bench {

// Its seconds are for all the records.
struct JobMeasurement : Measurement {
  std::size_t heap = 0;  // What its rules hold after the records; 0 if that is unknown.
};

struct JobResult {
  std::optional<std::size_t> matched;  // How many records. Nothing if no peer could check them.
  JobMeasurement brzo;
  std::vector<JobMeasurement> peers;  // In the order of the engines.
};

// Drops the rules that a peer refuses, and says how many. A peer that refuses most sits out
// instead.
std::size_t keep_rules_that_peers_take(Job job, const Engines& engines, Rules& rules);

// Each figure takes about `seconds`.
JobResult measure_job(Job job, const JobInput& input, const Engines& engines, double seconds);

}  // namespace brzo::bench
