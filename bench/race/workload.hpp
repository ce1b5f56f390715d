// Workload files: one benchmark a line, in JSON. bench/README.md gives the format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "settings.hpp"
#include "support/source.hpp"

namespace brzo::bench {

enum class Model {
  count,
  count_spans,
  count_captures,
  grep,
  grep_captures,
  first_captures,
  full_match,
  full_match_lines,
  compile,
};

// What an engine is asked to compile, and for which use.
struct Query {
  std::vector<std::string> patterns;
  Model model = Model::count;
  bool unicode = false;
  bool case_insensitive = false;

  bool wants_captures() const {
    return model == Model::count_captures || model == Model::grep_captures ||
           model == Model::first_captures;
  }
  bool wants_full_match() const {
    return model == Model::full_match || model == Model::full_match_lines;
  }
  // One pattern that matches as the list does, for engines that take only one.
  std::string alternation() const;
};

struct Workload {
  std::string name;
  Query query;
  std::optional<Source> pattern_lines;  // If set, each of its lines is one of the patterns.
  Source haystack;
  std::optional<std::uint64_t> expect;
};

class WorkloadFile {
 public:
  // Keeps the rows that the settings want. An error names the line at fault.
  WorkloadFile(const std::string& path, const Settings& settings);

  const std::string& name() const { return name_; }
  const std::vector<Workload>& rows() const { return rows_; }

  // These read a file or run a command only on first use, and may throw Unavailable.
  Query query(const Workload& row);
  std::string text(const Source& source) { return sources_.text(source); }

 private:
  std::string name_;
  Sources sources_;
  std::vector<Workload> rows_;
};

// The project's own files if none is named. Throws if the filter leaves no row at all.
std::vector<WorkloadFile> open_workloads(const Settings& settings);

}  // namespace brzo::bench
