// Reads the descriptions of collections, and their rules and records.
#include "collections/collection.hpp"

#include <algorithm>

#include "support/json_lines.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

constexpr std::size_t records_to_build_on = 50;

Collection parse_collection(const Json& object) {
  allow_only(object, {"name", "rules", "records", "lines_per_record", "searched_rules",
                      "streams_quiet_rules"});
  const auto read_count = [&](const std::string& key, std::size_t& count) {
    if (object.contains(key)) count = parse_count(object.at(key));
    if (count == 0) throw std::runtime_error(key + " must be at least 1");
  };
  Collection collection;
  collection.name = object.at("name").get<std::string>();
  collection.rules = parse_source(object.at("rules"));
  const Json& records = object.at("records");
  for (const Json& part : records.is_array() ? records : Json::array({records}))
    collection.records.push_back(parse_source(part));
  read_count("lines_per_record", collection.lines_per_record);
  read_count("searched_rules", collection.searched_rules);
  collection.streams_quiet_rules = object.value("streams_quiet_rules", false);
  return collection;
}

// A record keeps the line ends inside it, but not its last.
std::vector<std::string> cut_into_records(std::string_view text, std::size_t lines_each) {
  const std::vector<std::string_view> lines = lines_of(text);
  std::vector<std::string> records;
  for (std::size_t first = 0; first < lines.size(); first += lines_each) {
    const std::string_view last = lines[first + std::min(lines_each, lines.size() - first) - 1];
    records.emplace_back(lines[first].data(), last.data() + last.size());
  }
  return records;
}

void keep_first(std::vector<std::string>& items, std::size_t most) {
  if (items.size() > most) items.resize(most);
}

std::vector<std::string> every_tenth(const std::vector<std::string>& items) {
  std::vector<std::string> kept;
  for (std::size_t i = 0; i < items.size(); i += 10) kept.push_back(items[i]);
  return kept;
}

}  // namespace

Rules Collection::all_rules() const {
  Rules all;
  for_each_json_line(sources->text(rules), "the rules of " + name, [&](const Json& rule) {
    all.push_back(rule.at("pattern").get<std::string>());
  });
  if (all.empty()) throw std::runtime_error(name + " has no rules");
  return all;
}

std::string Collection::text() const {
  std::string all;
  for (const Source& part : records) all += sources->text(part);
  return all;
}

JobInput Collection::input(Job job, bool small) const {
  JobInput all{all_rules(), cut_into_records(text(), lines_per_record), streams_quiet_rules};
  if (all.records.empty()) throw std::runtime_error(name + " has no records");
  if (job != Job::build) keep_first(all.rules, searched_rules);
  if (small) all = {every_tenth(all.rules), every_tenth(all.records), streams_quiet_rules};
  if (job == Job::build) keep_first(all.records, records_to_build_on);
  return all;
}

std::vector<Collection> read_collections(const std::string& path) {
  std::vector<Collection> collections;
  const auto sources = std::make_shared<Sources>(path);
  for_each_json_line(read_required_file(path), path, [&](const Json& object) {
    collections.emplace_back(parse_collection(object)).sources = sources;
  });
  if (collections.empty()) throw std::runtime_error(path + " holds no collection");
  return collections;
}

std::vector<Collection> open_collections(const Settings& settings) {
  std::vector<std::string> paths = settings.files;
  if (paths.empty()) paths.emplace_back(BRZO_SOURCE_DIR "/bench/workloads/collections.jsonl");
  std::vector<Collection> collections;
  for (const std::string& path : paths)
    std::ranges::move(read_collections(path), std::back_inserter(collections));
  return collections;
}

}  // namespace brzo::bench
