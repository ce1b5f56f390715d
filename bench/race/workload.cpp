// Reads workload files, and fetches the texts that they name.
#include "race/workload.hpp"

#include <algorithm>
#include <filesystem>

#include "support/json_lines.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

Model parse_model(const std::string& name) {
  static const std::vector<std::string> names = {"count",      "count-spans",      "count-captures",
                                                 "grep",       "grep-captures",    "first-captures",
                                                 "full-match", "full-match-lines", "compile"};
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw std::runtime_error("no model is named " + name + "; there are " + join(names, ", "));
  }
  return static_cast<Model>(found - names.begin());
}

Workload parse_row(const Json& object) {
  allow_only(object,
             {"name", "model", "patterns", "unicode", "case_insensitive", "haystack", "expect"});
  Workload row;
  row.name = object.at("name").get<std::string>();
  row.query.model = parse_model(object.at("model").get<std::string>());
  row.query.unicode = object.value("unicode", true);
  row.query.case_insensitive = object.value("case_insensitive", false);
  if (const Json& patterns = object.at("patterns"); patterns.is_object()) {
    row.pattern_lines = parse_source(patterns);
  } else {
    row.query.patterns = patterns.get<std::vector<std::string>>();
    if (row.query.patterns.empty()) throw std::runtime_error("patterns is empty");
  }
  row.haystack = parse_source(object.at("haystack"));
  if (const Json expect = object.value("expect", Json()); expect.is_boolean()) {
    row.expect = expect.get<bool>() ? 1 : 0;
  } else if (!expect.is_null()) {
    row.expect = parse_count(expect);
  }
  return row;
}

}  // namespace

std::string Query::alternation() const {
  return patterns.size() == 1 ? patterns.front() : "(?:" + join(patterns, ")|(?:") + ")";
}

WorkloadFile::WorkloadFile(const std::string& path, const Settings& settings)
    : name_(std::filesystem::path(path).filename()), sources_(path) {
  for_each_json_line(read_required_file(path), path,
                     [&](const Json& row) { rows_.push_back(parse_row(row)); });
  std::erase_if(rows_, [&](const Workload& row) { return !settings.wants(row.name); });
}

Query WorkloadFile::query(const Workload& row) {
  Query query = row.query;
  if (row.pattern_lines) {
    const std::string list = text(*row.pattern_lines);
    for (const std::string_view line : lines_of(list)) query.patterns.emplace_back(line);
  }
  return query;
}

std::vector<WorkloadFile> open_workloads(const Settings& settings) {
  std::vector<std::string> paths = settings.files;
  if (paths.empty()) {
    paths = {BRZO_SOURCE_DIR "/bench/workloads/everyday.jsonl",
             BRZO_SOURCE_DIR "/bench/workloads/demanding.jsonl",
             BRZO_SOURCE_DIR "/bench/workloads/lookarounds.jsonl",
             BRZO_SOURCE_DIR "/bench/workloads/constructs.jsonl"};
  }
  std::vector<WorkloadFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.emplace_back(path, settings);
  if (std::ranges::all_of(files, [](const WorkloadFile& file) { return file.rows().empty(); })) {
    throw std::runtime_error("no row of " + join(paths, ", ") + " has a name that matches `" +
                             settings.filter + "`");
  }
  return files;
}

}  // namespace brzo::bench
