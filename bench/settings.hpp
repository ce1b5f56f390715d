// What the command line asks of a benchmark.
#pragma once

#include <brzo/regex.hpp>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "api/tuned.hpp"

namespace brzo::bench {

struct Settings {
  std::string benchmark = "race";
  std::vector<std::string> files;  // Of workloads.
  std::vector<std::string> given;  // The names of the options.
  std::string filter;
  double seconds = 0.1;              // For each figure.
  std::vector<std::string> engines;  // Empty for all.
  bool plan = false;
  bool small = false;
  bool unicode = false;
  bool help = false;
  plan::Tuning tuning;
  std::string chart;  // Where to write it; empty for nowhere.

  // Reads the command line, or throws an error that names the fault.
  static Settings parse(int argc, char** argv);
  static std::string_view describe_options();

  // Whether the filter lets a row of this name run.
  bool wants(std::string_view name) const;
  // The rows that it lets run. It is an error if there are none.
  template <class Rows, class Name = std::identity>
  auto choose(const Rows& rows, Name name = {}) const {
    std::vector<typename Rows::value_type> chosen;
    for (const auto& row : rows) {
      if (wants(std::invoke(name, row))) chosen.push_back(row);
    }
    if (chosen.empty()) throw std::runtime_error("no row has a name that matches " + filter);
    return chosen;
  }
  // The size of an input: as given, or with --small a hundredth of it.
  std::size_t scaled(std::size_t size) const { return small ? (size + 99) / 100 : size; }
  // Compiles with the chosen fast paths.
  Regex compile(std::string_view pattern, const Options& options = {}) const;
};

}  // namespace brzo::bench
