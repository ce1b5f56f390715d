// What is printed under a table of results.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "support/report.hpp"

namespace brzo::bench {

// How many times as well as its rival brzo did on a row. Under 1, the row is lost.
struct Ratio {
  std::string row;
  double value;
};

// A table in which each line sums up some rows.
class RatioSummary {
 public:
  explicit RatioSummary(const std::string& title);
  // Prints nothing if there are no ratios.
  void add(const std::string& label, const std::vector<Ratio>& ratios) const;

 private:
  Table table_;
};

// Remarks, each printed once with the rows that it is about.
class Remarks {
 public:
  void add(const std::string& remark, const std::string& row) { rows_[remark].push_back(row); }
  void print() const;

 private:
  std::map<std::string, std::vector<std::string>> rows_;
};

}  // namespace brzo::bench
