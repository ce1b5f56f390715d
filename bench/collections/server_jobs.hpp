// What a server asks of a collection: a first request with no stall, and streams.
#pragma once

#include <optional>
#include <span>

#include "collections/collection.hpp"
#include "race/chosen_engines.hpp"

namespace brzo::bench {

struct ServerRow {
  std::vector<std::string> cells;
  std::optional<double> ratio;  // Above 1, brzo is ahead of what it is held against.
  bool is_right = true;
};

struct ServerJob {
  std::string name, explanation;
  std::vector<std::string> columns;
  // `hyperscan` is null if it is not to run.
  ServerRow (*run)(const JobInput&, const Peer* hyperscan, const Settings&);
};

std::vector<ServerJob> server_jobs();

// Prints the job's table, and says whether brzo was right; nothing if the filter leaves no row.
std::optional<bool> run_server_job(const ServerJob& job, std::span<const Collection> collections,
                                   const Engines& engines, const Settings& settings);

}  // namespace brzo::bench
