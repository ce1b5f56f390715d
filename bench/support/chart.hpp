// Charts, as SVG. They have no background, and use mid-tones that read on white and on dark pages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace brzo::bench {

struct Bar {
  std::string name;
  double ratio;
  std::string against;
};

struct BarGroup {
  std::string title;
  std::vector<Bar> bars;
};

// Bars that start from 1 on a logarithmic scale, so that a loss points the other way.
std::string ratio_chart(std::string_view title, const std::vector<BarGroup>& groups);

struct Point {
  double n, seconds;
};

struct Curve {
  std::string name;
  std::vector<Point> points;
};

// Every panel has the same curves in the same order.
struct Panel {
  std::string title;
  std::vector<Curve> curves;
};

// Time, on a logarithmic scale, against n; the panels stand side by side.
std::string time_chart(std::string_view title, const std::vector<Panel>& panels);

}  // namespace brzo::bench
