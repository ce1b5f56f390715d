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
  std::size_t heap = 0;            // What its rules hold after the records; 0 if that is unknown.
  std::size_t rules_left_out = 0;  // Of a set, because it refuses them.
};

struct JobResult {
  std::optional<std::size_t> matched;  // How many records. Nothing if no peer could check them.
  JobMeasurement brzo;
  std::vector<JobMeasurement> peers;  // In the order of the engines.
};

// Each figure takes about `seconds`.
JobResult measure_job(Job job, const JobInput& input, const Engines& engines, double seconds);

}  // namespace brzo::bench
