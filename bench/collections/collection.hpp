// Files that describe collections: one a line, in JSON. bench/README.md gives the format.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "collections/jobs.hpp"
#include "settings.hpp"
#include "support/source.hpp"

namespace brzo::bench {

// What one job works on.
struct JobInput {
  Rules rules;
  std::vector<std::string> records;
  bool streams_quiet_rules = false;  // The job stream uses only the rules that match no record.
};

struct Collection {
  std::string name;
  std::shared_ptr<Sources> sources;  // Those of its file.
  Source rules;
  std::vector<Source> records;  // Their texts are joined.
  std::size_t lines_per_record = 1;
  std::size_t searched_rules = SIZE_MAX;  // All jobs but build use only the first so many.
  bool streams_quiet_rules = false;

  // These may throw Unavailable.
  Rules all_rules() const;
  std::string text() const;
  // With `small`, every tenth rule and record.
  JobInput input(Job job, bool small) const;
};

// Those of one file.
std::vector<Collection> read_collections(const std::string& path);
// Those of the files that the settings name, or else the project's own.
std::vector<Collection> open_collections(const Settings& settings);

}  // namespace brzo::bench
