// A highlighter's step: the earliest match of a grammar's rules from an offset in a line, with its
// groups. Each line is stepped through from match to match, as an editor does.
#include <map>

#include "api/tuned.hpp"
#include "benchmarks.hpp"
#include "support/json_lines.hpp"
#include "support/summary.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

#ifdef BRZO_HAVE_ONIGURUMA
#define ONIG_ESCAPE_UCHAR_COLLISION
#include <oniguruma.h>
#endif

namespace brzo::bench {

#ifdef BRZO_HAVE_ONIGURUMA
namespace {
using Rules = std::vector<std::string>;

constexpr Options oniguruma{.syntax = Syntax::oniguruma};

// What a step found: the match's end, and a digest of its rule and groups.
struct Step {
  std::size_t end;
  std::uint64_t digest;
};

// The rules that start a token or a region, by grammar; less those that brzo refuses.
std::map<std::string, Rules> read_grammars(const std::string& path, Remarks& remarks) {
  std::map<std::string, Rules> grammars;
  std::size_t refused = 0;
  for_each_json_line(read_required_file(path), path, [&](const Json& row) {
    const std::string key = row.value("key", "match");
    const auto pattern = row.at("pattern").get<std::string>();
    if (key != "match" && key != "begin") return;
    const bool compiles = std::holds_alternative<Regex>(Regex::try_compile(pattern, oniguruma));
    if (compiles) grammars[row.at("grammar").get<std::string>()].push_back(pattern);
    refused += compiles ? 0 : 1;
  });
  if (refused > 0) remarks.add("Without the rules that brzo refuses", std::to_string(refused));
  return grammars;
}

const OnigUChar* units(std::string_view text, std::size_t offset = 0) {
  return reinterpret_cast<const OnigUChar*>(text.data()) + offset;
}

class RegSet {
 public:
  explicit RegSet(const Rules& rules) {
    OnigEncoding encoding = ONIG_ENCODING_UTF8;
    onig_initialize(&encoding, 1);
    OnigRegSet* set = nullptr;
    onig_regset_new(&set, 0, nullptr);
    set_.reset(set);
    for (const std::string& rule : rules) {
      OnigRegex regex = nullptr;
      OnigErrorInfo details;
      if (onig_new(&regex, units(rule), units(rule, rule.size()), ONIG_OPTION_CAPTURE_GROUP,
                   encoding, ONIG_SYNTAX_DEFAULT, &details) != ONIG_NORMAL ||
          onig_regset_add(set, regex) != ONIG_NORMAL)
        throw Unavailable("an Oniguruma that takes " + code(rule));
    }
  }

  std::optional<Step> step(std::string_view line, std::size_t from, OnigRegSetLead lead) const {
    const OnigUChar* const end = units(line, line.size());
    int start = 0;
    const int rule = onig_regset_search(set_.get(), units(line), end, units(line, from), end, lead,
                                        ONIG_OPTION_NONE, &start);
    if (rule < 0) return std::nullopt;
    const OnigRegion& groups = *onig_regset_get_region(set_.get(), rule);
    auto digest = static_cast<std::uint64_t>(rule);
    for (int group = 0; group < groups.num_regs; ++group) {
      if (groups.beg[group] >= 0)
        digest =
            31 * digest + static_cast<std::uint64_t>(7 * groups.beg[group] + groups.end[group]);
    }
    return Step{static_cast<std::size_t>(groups.end[0]), digest};
  }

 private:
  std::unique_ptr<OnigRegSet, void (*)(OnigRegSet*)> set_{nullptr, onig_regset_free};
};

std::optional<Step> step(const Regex& regex, std::string_view line, std::size_t from) {
  const std::optional<Captures> groups = regex.captures(line, from);
  if (!groups) return std::nullopt;
  std::uint64_t digest = groups->pattern();
  for (const std::optional<Span> group : *groups) {
    if (group) digest = 31 * digest + 7 * group->start + group->end;
  }
  return Step{(*groups)[0]->end, digest};
}

// The lines are ASCII, so after an empty match the next step starts a byte on.
template <class TakeStep>
Task through_lines(const std::vector<std::string>& lines, TakeStep take_step) {
  return [&lines, take_step] {
    std::uint64_t digest = 0;
    for (const std::string& line : lines) {
      for (std::size_t from = 0; from < line.size();) {
        const std::optional<Step> found = take_step(line, from);
        if (!found || found->end == line.size()) break;
        digest = 3 * digest + found->digest;
        from = std::max(found->end, from + 1);
      }
    }
    return digest;
  };
}

std::vector<std::string> lines_for(const std::string& grammar, std::size_t count) {
  const bool is_prose = grammar == "markdown" || grammar == "html";
  const std::string text = sample_text(grammar == "python" ? "python"
                                       : is_prose          ? "english"
                                                           : "c-headers");
  std::vector<std::string> lines;
  for (const std::string_view line : lines_of(text)) {
    if (lines.size() < count &&
        std::ranges::all_of(line, [](unsigned char byte) { return byte < 0x80; }))
      lines.push_back(std::string(line) + "\n");
  }
  return lines;
}

}  // namespace

bool highlight(const Settings& settings) {
  print_heading("A highlighter's step",
                "The time for a line, in which each step finds the earliest match of all the rules "
                "from an offset, and its groups. OnigRegSet has the faster of its two strategies.");
  const Table table({Table::label("Grammar", 12), {"Rules"}, {"brzo"}, {"OnigRegSet"}, {"Ratio"}});
  const std::string path = settings.files.empty() || settings.benchmark == "all"
                               ? BRZO_SOURCE_DIR "/bench/workloads/grammars.jsonl"
                               : settings.files[0];
  Remarks remarks;
  std::vector<Ratio> ratios;
  bool right = true;
  for (const auto& [name, rules] : read_grammars(path, remarks)) {
    if (!settings.wants(name)) continue;
    const std::vector<std::string> lines = lines_for(name, settings.scaled(1000));
    const Regex regex = detail::compile_tuned(rules, oniguruma, settings.tuning);
    const RegSet set(rules);
    std::vector<Task> tasks{through_lines(
        lines, [&](std::string_view line, std::size_t from) { return step(regex, line, from); })};
    for (const OnigRegSetLead lead : {ONIG_REGSET_POSITION_LEAD, ONIG_REGSET_REGEX_LEAD})
      tasks.push_back(through_lines(lines, [&set, lead](std::string_view line, std::size_t from) {
        return set.step(line, from, lead);
      }));
    const bool agrees = tasks[0]() == tasks[1]() || tasks[0]() == tasks[2]();
    const auto seconds = median_seconds(tasks, settings.seconds);
    const double peer = std::min(seconds[1], seconds[2]);
    ratios.push_back({name, peer / seconds[0]});
    const auto count = static_cast<double>(lines.size());
    right &=
        table.add_checked(agrees, {name, std::to_string(rules.size()), duration(seconds[0] / count),
                                   duration(peer / count), figure(ratios.back().value)});
    if (settings.plan) print_paragraph(regex.plan());
  }
  RatioSummary("Ratio of").add("time", ratios);
  remarks.print();
  return right;
}
#else
bool highlight(const Settings&) { throw Unavailable("Oniguruma"); }
#endif

}  // namespace brzo::bench
