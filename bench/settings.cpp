// Reads the command line.
#include "settings.hpp"

#include <getopt.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

#include "support/text.hpp"

namespace brzo::bench {
namespace {

double parse_seconds(const std::string& text) {
  char* end = nullptr;
  const double seconds = std::strtod(text.c_str(), &end);
  if (*end == '\0' && seconds > 0 && seconds <= 3600) return seconds;
  throw std::runtime_error("--time takes seconds, above 0 and up to 3600, not " + text);
}

std::string parse_filter(const std::string& text) {
  const auto compiled = Regex::try_compile(text);
  const Error* error = std::get_if<Error>(&compiled);
  if (error != nullptr) throw std::runtime_error("--filter " + text + ": " + error->what());
  return text;
}

bool& fast_path(plan::Tuning& tuning, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [known, path] : plan::fast_paths) {
    if (names.emplace_back(known) == name) return tuning.*path;
  }
  throw std::runtime_error("--without takes " + join(names, ", ") + ", not " + name);
}

scan::InstructionSet parse_instruction_set(const std::string& name) {
  std::vector<std::string> names;
  for (const scan::InstructionSet set : scan::available_instruction_sets()) {
    if (names.emplace_back(scan::name_of(set)) == name) return set;
  }
  throw std::runtime_error("this processor has " + join(names, ", ") + ", but not " + name);
}

void apply(Settings& settings, std::string_view name, const std::string& value) {
  settings.given.emplace_back(name);
  if (name == "filter") settings.filter = parse_filter(value);
  if (name == "time") settings.seconds = parse_seconds(value);
  if (name == "engines") settings.engines = split(value, ',');
  if (name == "instruction-set") settings.tuning.instruction_set = parse_instruction_set(value);
  if (name == "chart") settings.chart = value;
  if (name == "plan") settings.plan = true;
  if (name == "unicode") settings.unicode = true;
  if (name == "small") settings.small = true;
  if (name == "help") settings.help = true;
  if (name == "without") {
    for (const std::string& path : split(value, ',')) fast_path(settings.tuning, path) = false;
  }
}

}  // namespace

std::string_view Settings::describe_options() {
  return R"(  --filter REGEX          run only the rows whose name holds a match
  --time SECONDS          spend about this long on each figure (0.1)
  --engines LIST          race only these: brzo,re2,pcre2,hyperscan
  --plan                  print brzo's plan for each row of the race or the census
  --unicode               take the census with `unicode` on
  --without LIST          turn fast paths off, as in prefilters,lanes,masks
  --instruction-set NAME  use these vector kernels, not the best that the processor has
  --chart FILE.svg        draw the results of race or backtracking
  --small                 shrink made-up inputs, to check the answers quickly
  --help                  print this
)";
}

Settings Settings::parse(int argc, char** argv) {
  const auto valued = [](const char* name) { return option{name, required_argument, nullptr, 0}; };
  const auto flag = [](const char* name) { return option{name, no_argument, nullptr, 0}; };
  const std::array options = {valued("filter"),  valued("time"),  valued("engines"),
                              valued("without"), valued("chart"), valued("instruction-set"),
                              flag("plan"),      flag("small"),   flag("help"),
                              flag("unicode"),   flag(nullptr)};
  Settings settings;
  int index = 0;
  for (int found = 0; (found = getopt_long(argc, argv, "", options.data(), &index)) != -1;) {
    if (found != 0) throw std::runtime_error("--help lists the options");
    apply(settings, options[index].name, optarg == nullptr ? "" : optarg);
  }
  int next = optind;
  if (next < argc && !std::string_view(argv[next]).ends_with(".jsonl")) {
    settings.benchmark = argv[next++];
  }
  settings.files.assign(argv + next, argv + argc);
  return settings;
}

bool Settings::wants(std::string_view name) const {
  return filter.empty() || Regex(filter).contains(name);
}

Regex Settings::compile(std::string_view pattern, const Options& options) const {
  return detail::compile_tuned(std::array{std::string(pattern)}, options, tuning);
}

}  // namespace brzo::bench
