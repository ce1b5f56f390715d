// One job on one collection: each engine's answers are checked, then those that are right are
// timed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "collections/collection.hpp"
#include "race/field.hpp"

namespace brzo::bench {

struct Showing {
  std::optional<double> seconds;   // For all the records. Nothing if the engine sat out.
  std::string excuse;              // Why it sat out.
  double compile_seconds = 0;      // From a single try.
  std::size_t heap = 0;            // What its rules hold after the records; 0 if that is unknown.
  std::size_t rules_left_out = 0;  // Of a set, because it refuses them.
};

struct Trial {
  std::optional<std::size_t> matched;  // How many records. Nothing if no peer could check them.
  Showing brzo;
  std::vector<Showing> peers;  // In the order of the field.
};

// Each figure takes about `seconds`.
Trial run_trial(Job job, const Material& material, const Field& field, double seconds);

}  // namespace brzo::bench
