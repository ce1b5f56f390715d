// Prints results as Markdown, on standard output.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace brzo::bench {

inline constexpr const char* absent = "–";

void print_heading(std::string_view title, std::string_view explanation);
void print_paragraph(std::string_view text);

// Each row is printed as it comes, so that a long run shows its progress.
class Table {
 public:
  struct Column {
    std::string title;
    std::size_t width = 9;
    bool left = false;
  };
  static Column label(std::string title, std::size_t width) {
    return {std::move(title), width, true};
  }

  explicit Table(std::vector<Column> columns);
  void add(const std::vector<std::string>& cells) const;
  // Marks the row as failed unless `right`, which it returns.
  bool add_checked(bool right, std::vector<std::string> cells) const;

 private:
  std::vector<Column> columns_;
};

// Three significant digits, and never an exponent.
std::string figure(double value);
std::string duration(double seconds);
std::string size(std::size_t bytes);
std::string nanoseconds_per_byte(double seconds, std::size_t bytes);
// As Markdown code.
std::string code(std::string_view text);

double geometric_mean(const std::vector<double>& values);

}  // namespace brzo::bench
