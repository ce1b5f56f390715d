// The census: the rules of whole collections, each raced alone. Nobody picks its rows.
#include <algorithm>
#include <filesystem>

#include "benchmarks.hpp"
#include "collections/collection.hpp"
#include "race/measure_row.hpp"
#include "support/summary.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

constexpr std::size_t worst_shown = 15;
// A row that every engine finishes sooner has read next to nothing.
constexpr double least_seconds = 2e-6;
// The rows are so many that each gets only this part of --time.
constexpr double share_of_time = 0.02;

struct Row {
  std::string collection, pattern;
  RowResult result;

  double ratio() const { return result.ratio_to_best().value_or(0); }
};

// Whether brzo takes a pattern, and gives no warning that other engines read it differently.
bool is_comparable(const std::string& pattern, const Settings& settings) {
  const auto compiled = Regex::try_compile(pattern, {.unicode = settings.unicode});
  return std::holds_alternative<Regex>(compiled) && std::get<Regex>(compiled).warnings().empty();
}

bool is_too_quick(const RowResult& result) {
  const auto is_quick = [](const Measurement& each) {
    return each.seconds.value_or(0) < least_seconds;
  };
  return is_quick(result.brzo) && std::ranges::all_of(result.peers, is_quick);
}

// One way to use every pattern: on lines, or on the whole text.
class Census {
 public:
  Census(Model model, const Engines& engines, Settings settings)
      : model_(model), engines_(engines), settings_(std::move(settings)) {
    settings_.seconds *= share_of_time;
  }

  void take(const Collection& collection) {
    const Rules rules = collection.all_rules();
    const std::string text = collection.text();
    const Haystack haystack{text, lines_of(text)};
    const std::size_t stride = settings_.small ? 100 : settings_.filter.empty() ? 3 : 1;
    for (std::size_t number = 0; number < rules.size(); number += stride) {
      const std::string name =
          collection.name + '/' + std::to_string(number) + (is_on_lines() ? "/lines" : "/text");
      if (!settings_.wants(name) || !is_comparable(rules[number], settings_)) continue;
      // The race steps PCRE2 past an empty match, which moves its \G. That of brzo stays.
      if (!is_on_lines() && rules[number].find("\\G") != std::string::npos) continue;
      RowResult result = measure_row(name, {{rules[number]}, model_, settings_.unicode}, haystack,
                                     std::nullopt, engines_, settings_);
      if (!result.brzo.failure.empty()) {
        remarks_.add("**brzo failed**: " + result.brzo.failure, name);
        is_right_ = false;
      } else if (result.best_peer() && !is_too_quick(result)) {
        rows_.push_back({collection.name, rules[number], std::move(result)});
      }
    }
  }

  // Returns whether all of brzo's answers were right.
  bool run(const std::string& path) {
    const std::vector<Collection> collections = read_collections(path);
    for (const Collection& collection : collections) {
      try {
        take(collection);
      } catch (const Unavailable&) {
        remarks_.add("Skipped, as their rules or texts are not on this machine", collection.name);
      }
    }
    print_heading(std::filesystem::path(path).filename().string() +
                      (is_on_lines() ? ": on lines" : ": on text"),
                  std::string(is_on_lines() ? "The groups of the first match in each line"
                                            : "The number of matches in the whole text") +
                      ": how many times as fast as the faster of RE2 and PCRE2-JIT brzo is.");
    if (!rows_.empty()) {
      print_means(collections);
      print_worst();
    }
    remarks_.print();
    return is_right_;
  }

 private:
  bool is_on_lines() const { return model_ == Model::first_captures; }

  void print_means(const std::vector<Collection>& collections) const {
    const RatioSummary summary("Collection");
    std::vector<Ratio> all;
    for (const Collection& collection : collections) {
      std::vector<Ratio> own;
      for (const Row& row : rows_) {
        if (row.collection == collection.name) own.push_back({row.result.name, row.ratio()});
      }
      summary.add(collection.name, own);
      all.insert(all.end(), own.begin(), own.end());
    }
    summary.add("all", all);
  }

  // With --plan it shows every row, and its plan.
  void print_worst() {
    std::ranges::sort(rows_, {}, &Row::ratio);
    if (!settings_.plan) rows_.resize(std::min(rows_.size(), worst_shown));
    const Table table(
        {Table::label("Row", 24), {"ns a byte"}, {"Ratio"}, Table::label("Pattern", 60)});
    for (const Row& row : rows_) {
      table.add({row.result.name,
                 nanoseconds_per_byte(row.result.brzo.seconds.value_or(0), row.result.bytes),
                 figure(row.ratio()), code(beginning_of(row.pattern))});
    }
    if (!settings_.plan) return;
    for (const Row& row : rows_)
      print_paragraph(row.result.name + ":\n```\n" + row.result.plan + "\n```");
  }

  static std::string beginning_of(const std::string& pattern) {
    static const Regex first_characters("^.{0,100}");
    const std::size_t end = first_characters.find(pattern).value_or(Match{}).end;
    return pattern.substr(0, end) + (end < pattern.size() ? "…" : "");
  }

  Model model_;
  const Engines& engines_;
  Settings settings_;
  std::vector<Row> rows_;
  Remarks remarks_;
  bool is_right_ = true;
};

}  // namespace

bool census(const Settings& settings) {
  const Engines engines = choose_engines({"brzo", "re2", "pcre2"});
  if (engines.peers.empty()) throw Unavailable("it needs RE2 or PCRE2");
  std::vector<std::string> paths = settings.files;
  if (paths.empty()) {
    paths = {BRZO_SOURCE_DIR "/bench/workloads/census.jsonl",
             BRZO_SOURCE_DIR "/bench/workloads/collections.jsonl"};
  }
  bool right = true;
  for (const std::string& path : paths) {
    for (const Model model : {Model::first_captures, Model::count})
      right = Census(model, engines, settings).run(path) && right;
  }
  return right;
}

}  // namespace brzo::bench
