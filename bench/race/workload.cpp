// Reads workload files, and fetches the texts that they name.
#include "race/workload.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "support/text.hpp"

namespace brzo::bench {
namespace {

using Json = nlohmann::json;

Model parse_model(const std::string& name) {
  static const std::vector<std::string> names = {
      "count",         "count-spans", "count-captures",   "grep",
      "grep-captures", "full-match",  "full-match-lines", "compile"};
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw std::runtime_error("no model is named " + name + "; there are " + join(names, ", "));
  }
  return static_cast<Model>(found - names.begin());
}

void allow_only(const Json& object, const std::vector<std::string>& keys) {
  if (!object.is_object()) throw std::runtime_error("expected an object, not " + object.dump());
  for (const auto& item : object.items()) {
    if (std::ranges::find(keys, item.key()) == keys.end()) {
      throw std::runtime_error("unknown key " + item.key() + "; there are " + join(keys, ", "));
    }
  }
}

std::uint64_t parse_count(const Json& value) {
  if (!value.is_number_unsigned()) throw std::runtime_error(value.dump() + " is not a count");
  return value.get<std::uint64_t>();
}

Source parse_source(const Json& object) {
  allow_only(object, {"text", "file", "command", "repeat", "lines"});
  if (object.count("text") + object.count("file") + object.count("command") != 1) {
    throw std::runtime_error("give just one of text, file and command");
  }
  Source source;
  const std::array keys = {"text", "file", "command"};
  for (std::size_t kind = 0; kind < keys.size(); ++kind) {
    if (!object.contains(keys[kind])) continue;
    source.kind = static_cast<Source::Kind>(kind);
    source.value = object.at(keys[kind]).get<std::string>();
  }
  if (object.contains("repeat")) source.repeat = parse_count(object.at("repeat"));
  if (object.contains("lines")) {
    source.first_line = parse_count(object.at("lines").at(0));
    source.end_line = parse_count(object.at("lines").at(1));
    if (source.end_line < source.first_line) throw std::runtime_error("lines runs backward");
  }
  return source;
}

Workload parse_row(std::string_view line) {
  const Json object = Json::parse(line);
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

// The offset at which line `number` starts, or the end of a text with fewer lines.
std::size_t line_start(std::string_view text, std::size_t number) {
  std::size_t offset = 0;
  for (; number > 0 && offset < text.size(); --number) {
    offset = std::min(text.find('\n', offset), text.size() - 1) + 1;
  }
  return offset;
}

}  // namespace

std::string Query::alternation() const {
  return patterns.size() == 1 ? patterns.front() : "(?:" + join(patterns, ")|(?:") + ")";
}

WorkloadFile::WorkloadFile(const std::string& path, const Settings& settings)
    : name_(std::filesystem::path(path).filename()),
      folder_(std::filesystem::absolute(path).parent_path()) {
  const std::string content = read_file(path);
  std::size_t number = 0;
  for (const std::string_view line : lines_of(content)) {
    ++number;
    if (line.find_first_not_of(" \t") == std::string_view::npos) continue;
    try {
      rows_.push_back(parse_row(line));
    } catch (const std::exception& error) {
      throw std::runtime_error(path + ":" + std::to_string(number) + ": " + error.what());
    }
  }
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

std::string WorkloadFile::text(const Source& source) {
  std::string whole = source.value;
  if (source.kind == Source::Kind::file) {
    whole = read_file(std::filesystem::path(folder_) / source.value);
  } else if (source.kind == Source::Kind::command) {
    if (!outputs_.contains(source.value)) {
      outputs_.emplace(source.value, command_output(folder_, source.value));
    }
    whole = outputs_.at(source.value);
  }
  if (source.repeat != 1) whole = repeated(whole, source.repeat);
  whole.resize(line_start(whole, source.end_line));
  return whole.erase(0, line_start(whole, source.first_line));
}

std::vector<WorkloadFile> open_workloads(const Settings& settings) {
  std::vector<std::string> paths = settings.files;
  if (paths.empty()) paths.emplace_back(BRZO_SOURCE_DIR "/bench/workloads/everyday.jsonl");
  std::vector<WorkloadFile> files;
  try {
    for (const std::string& path : paths) files.emplace_back(path, settings);
  } catch (const Unavailable& missing) {
    throw std::runtime_error(missing.what());  // A file that was asked for is not just skipped.
  }
  if (std::ranges::all_of(files, [](const WorkloadFile& file) { return file.rows().empty(); })) {
    throw std::runtime_error("no row of " + join(paths, ", ") + " has a name that matches `" +
                             settings.filter + "`");
  }
  return files;
}

}  // namespace brzo::bench
