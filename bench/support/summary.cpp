// Means, worst rows and remarks.
#include "support/summary.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace brzo::bench {

RatioSummary::RatioSummary(const std::string& title)
    : table_({Table::label(title, 31),
              {"Rows", 4},
              {"Lost", 4},
              {"Geometric mean"},
              {"1st percentile"},
              {"Worst"},
              Table::label("Worst row", 36)}) {}

void RatioSummary::add(const std::string& label, const std::vector<Ratio>& ratios) const {
  if (ratios.empty()) return;
  std::vector<double> values(ratios.size());
  std::ranges::transform(ratios, values.begin(), &Ratio::value);
  const auto lost = std::ranges::count_if(values, [](double value) { return value < 1; });
  std::ranges::sort(values);
  const Ratio& worst = *std::ranges::min_element(ratios, {}, &Ratio::value);
  table_.add({label, std::to_string(ratios.size()), std::to_string(lost),
              figure(geometric_mean(values)),
              values.size() < 100 ? absent : figure(values[values.size() / 100]),
              figure(worst.value), worst.row});
}

void Remarks::print() const {
  std::vector<std::string> lines;
  lines.reserve(rows_.size());
  for (const auto& [remark, rows] : rows_)
    lines.push_back("- " + remark + " (" + join(rows, ", ") + ")");
  if (!lines.empty()) print_paragraph(join(lines, "\n"));
}

}  // namespace brzo::bench
