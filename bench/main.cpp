// brzo_bench: runs the benchmark that the command line names.
#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"

namespace brzo::bench {
namespace {

struct Benchmark {
  std::string_view name;
  bool (*run)(const Settings&);
  std::string_view summary;
  std::string_view takes;  // The options that it heeds, besides --time and --small.
};

bool all(const Settings& settings);

constexpr std::array benchmarks = {
    Benchmark{"race", race, "against RE2, PCRE2-JIT and Hyperscan (the default)",
              "files filter without instruction-set chart engines plan"},
    Benchmark{"collections", collections, "whole collections of rules, against the same three",
              "files filter engines"},
    Benchmark{"census", census, "each rule of the collections alone, against RE2 and PCRE2-JIT",
              "files filter without instruction-set plan unicode"},
    Benchmark{"backtracking", backtracking, "time against n, beside three backtrackers",
              "filter without instruction-set chart"},
    Benchmark{"states", states, "with and without simplification, and minimal", "filter"},
    Benchmark{"linear", linear, "the cost of ten times the text", "filter without instruction-set"},
    Benchmark{"memory", memory, "a huge DFA in flat memory", "without instruction-set"},
    Benchmark{"limits", limits, "outsize patterns, under caps", "filter without instruction-set"},
    Benchmark{"threads", threads, "two threads against one", "filter without instruction-set"},
    Benchmark{"load", load, "loading against compiling", "files filter"},
    Benchmark{"stream", stream, "chunks against find_all and replace_all, and memory over 5 GB",
              "filter without instruction-set"},
    Benchmark{"lex", lex, "the tokenizer, beside re2c and token by token", "filter"},
    Benchmark{"highlight", highlight, "a highlighter's step, beside Oniguruma",
              "files filter without instruction-set plan"},
    Benchmark{"calls", calls, "what a call through C adds", "filter"},
    Benchmark{"fields", fields, "what reading groups by name adds", "filter"},
    Benchmark{"grep", grep, "the command, beside ripgrep and GNU grep", "filter"},
    Benchmark{"lists", lists, "the command on long lists of keys, beside GNU grep", "filter"},
    Benchmark{"include", include, "the header's compile time, beside <regex>", "filter"},
    Benchmark{"all", all, "each of the above in turn", "files"},
};

void print_help() {
  std::cout << "Usage: brzo_bench [BENCHMARK] [WORKLOADS.jsonl...] [OPTION...]\n\n";
  for (const Benchmark& benchmark : benchmarks) {
    std::cout << "  " << std::left << std::setw(14) << benchmark.name << benchmark.summary << '\n';
  }
  std::cout << '\n'
            << Settings::describe_options()
            << "\nThe exit status is 1 if brzo gave a wrong answer, and 2 after an error.\n";
}

bool run_or_skip(const Benchmark& benchmark, const Settings& settings) {
  try {
    return benchmark.run(settings);
  } catch (const Unavailable& missing) {
    print_paragraph("Skipped " + std::string(benchmark.name) + ": " + missing.what() + ".");
    return true;
  }
}

// Each in a process of its own, so that none sees the memory that another used.
bool all(const Settings& settings) {
  bool right = true;
  for (const Benchmark& benchmark : benchmarks) {
    if (benchmark.run == all) continue;
    Settings own = settings;
    if (benchmark.run == collections || benchmark.run == census)
      own.files.clear();  // Their files have another format.
    const Outcome outcome = run_aside([&] { return run_or_skip(benchmark, own); });
    if (outcome.succeeded()) continue;
    print_paragraph("**" + std::string(benchmark.name) + " FAILED**: " + outcome.describe() + ".");
    right = false;
  }
  return right;
}

bool run(const Settings& settings) {
  const std::string& name = settings.benchmark;
  const auto* chosen = std::ranges::find(benchmarks, name, &Benchmark::name);
  if (chosen == benchmarks.end()) {
    throw std::runtime_error("no benchmark is named " + name + "; --help lists them");
  }
  const auto takes = [&](std::string_view option) {
    return option == "time" || option == "small" || chosen->takes.find(option) != std::string::npos;
  };
  if (!settings.files.empty() && !takes("files")) {
    throw std::runtime_error(name + " takes no workload file; leave out " + settings.files.front());
  }
  const auto stray = std::ranges::find_if_not(settings.given, takes);
  if (stray != settings.given.end())
    throw std::runtime_error(name + " takes no --" + *stray + "; leave it out");
  return run_or_skip(*chosen, settings);
}

}  // namespace
}  // namespace brzo::bench

int main(int argc, char** argv) {
  try {
    const auto settings = brzo::bench::Settings::parse(argc, argv);
    if (!settings.help) return brzo::bench::run(settings) ? 0 : 1;
    brzo::bench::print_help();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "brzo_bench: " << error.what() << '\n';
    return 2;
  }
}
