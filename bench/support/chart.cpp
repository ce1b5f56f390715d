// Draws the two kinds of chart.
#include "support/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "support/report.hpp"

namespace brzo::bench {
namespace {

constexpr std::string_view grey = "#7d8590";
constexpr std::array<std::string_view, 4> colours = {"#2f81f7", "#db6d28", "#a371f7", "#2da44e"};

class Canvas {
 public:
  Canvas(double width, double height, std::string_view title) {
    svg_ << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << R"(" height=")"
         << height << R"(" viewBox="0 0 )" << width << ' ' << height
         << R"(" font-family="sans-serif" font-size="12">)" << '\n'
         << "<title>" << escaped(title) << "</title>\n";
    text(12, 22, title, R"(font-size="15" font-weight="bold")");
  }

  void text(double x, double y, std::string_view words, std::string_view style = "",
            std::string_view colour = grey) {
    svg_ << R"(<text x=")" << std::round(x) << R"(" y=")" << std::round(y) << R"(" fill=")"
         << colour << R"(" )" << style << '>' << escaped(words) << "</text>\n";
  }

  void line(const std::vector<std::array<double, 2>>& points, std::string_view colour,
            std::string_view style) {
    svg_ << R"(<polyline fill="none" stroke=")" << colour << R"(" )" << style << R"( points=")";
    for (const auto& [x, y] : points) {
      svg_ << std::round(x * 10) / 10 << ',' << std::round(y * 10) / 10 << ' ';
    }
    svg_ << "\"/>\n";
  }

  std::string finish() const { return svg_.str() + "</svg>\n"; }

 private:
  static std::string escaped(std::string_view words) {
    std::string xml;
    for (const char character : words) {
      if (character == '<' || character == '>' || character == '&') {
        xml += "&#" + std::to_string(character) + ';';
      } else {
        xml += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
      }
    }
    return xml;
  }

  std::ostringstream svg_;
};

constexpr std::string_view faint = R"(stroke-opacity="0.25")";
constexpr std::string_view thick = R"(stroke-width="2.5" stroke-linejoin="round")";
constexpr std::string_view centred = R"(text-anchor="middle")";
constexpr std::string_view flush_right = R"(text-anchor="end")";

// Whole powers of ten that span some values, laid between two coordinates.
struct LogAxis {
  double from, to;
  int least, most;

  void cover(double value) {
    least = std::min(least, static_cast<int>(std::floor(std::log10(value))));
    most = std::max(most, static_cast<int>(std::ceil(std::log10(value))));
  }
  double at(double value) const {
    return from + (to - from) * (std::log10(value) - least) / (most - least);
  }
};

std::string plain(double value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

// A power of ten, as in "10 µs".
std::string time_label(int power) {
  constexpr std::array units = {" ns", " µs", " ms", " s"};
  const int unit = std::clamp((power + 9) / 3, 0, 3);
  return plain(std::pow(10, power + 9 - 3 * unit)) + units[unit];
}

void draw_panel(Canvas& canvas, const Panel& panel, double left, double width,
                const LogAxis& time) {
  double last_n = 1;
  for (const Curve& curve : panel.curves) {
    for (const Point& point : curve.points) last_n = std::max(last_n, point.n);
  }
  canvas.text(left + width / 2, time.to - 10, panel.title,
              R"(text-anchor="middle" font-family="monospace" font-size="13" font-weight="bold")");
  for (int power = time.least; power <= time.most; ++power) {
    const double y = time.at(std::pow(10, power));
    canvas.line({{left, y}, {left + width, y}}, grey, faint);
  }
  canvas.text(left, time.from + 16, "0");
  canvas.text(left + width / 2, time.from + 16, plain(last_n / 2), centred);
  canvas.text(left + width, time.from + 16, "n = " + plain(last_n), flush_right);
  for (std::size_t i = 0; i < panel.curves.size(); ++i) {
    std::vector<std::array<double, 2>> points;
    for (const Point& point : panel.curves[i].points) {
      points.push_back({left + width * point.n / last_n, time.at(point.seconds)});
    }
    canvas.line(points, colours[i % colours.size()], thick);
  }
}

}  // namespace

std::string ratio_chart(std::string_view title, const std::vector<BarGroup>& groups) {
  constexpr double top = 56;
  constexpr double step = 17;
  LogAxis ratio{.from = 280, .to = 720, .least = 0, .most = 1};
  double bottom = top;
  for (const BarGroup& group : groups) {
    bottom += step * static_cast<double>(group.bars.size() + 2);
    for (const Bar& bar : group.bars) ratio.cover(bar.ratio);
  }

  Canvas canvas(860, bottom, title);
  for (int power = ratio.least; power <= ratio.most; ++power) {
    const double value = std::pow(10, power);
    canvas.line({{ratio.at(value), top}, {ratio.at(value), bottom - step / 2}}, grey,
                power == 0 ? "" : faint);
    canvas.text(ratio.at(value), top - 6, plain(value) + "×", centred);
  }
  double y = top;
  for (const BarGroup& group : groups) {
    canvas.text(12, y += step, group.title, R"(font-weight="bold")");
    for (const Bar& bar : group.bars) {
      canvas.text(ratio.from - 8, y += step, bar.name, flush_right);
      canvas.line({{ratio.at(1), y - 4}, {ratio.at(bar.ratio), y - 4}},
                  colours[bar.ratio < 1 ? 1 : 0], R"(stroke-width="11")");
      canvas.text(ratio.at(std::max(bar.ratio, 1.0)) + 6, y,
                  figure(bar.ratio) + "× " + bar.against);
    }
    y += step;
  }
  return canvas.finish();
}

std::string time_chart(std::string_view title, const std::vector<Panel>& panels) {
  constexpr double margin = 64;
  constexpr double width = 150;
  constexpr double gap = 18;
  LogAxis time{.from = 300, .to = 62, .least = -7, .most = -6};
  for (const Panel& panel : panels) {
    for (const Curve& curve : panel.curves) {
      for (const Point& point : curve.points) time.cover(point.seconds);
    }
  }

  const auto left_of = [](std::size_t panel) {
    return margin + (width + gap) * static_cast<double>(panel);
  };
  Canvas canvas(left_of(std::max<std::size_t>(panels.size(), 4)), 354, title);
  for (int power = time.least; power <= time.most; ++power) {
    canvas.text(margin - 8, time.at(std::pow(10, power)) + 4, time_label(power), flush_right);
  }
  for (std::size_t i = 0; i < panels.size(); ++i) {
    draw_panel(canvas, panels[i], left_of(i), width, time);
  }
  for (std::size_t i = 0; !panels.empty() && i < panels.front().curves.size(); ++i) {
    const std::string_view colour = colours[i % colours.size()];
    canvas.line({{left_of(i), 338}, {left_of(i) + 22, 338}}, colour, thick);
    canvas.text(left_of(i) + 28, 342, panels.front().curves[i].name, R"(font-size="13")", colour);
  }
  return canvas.finish();
}

}  // namespace brzo::bench
