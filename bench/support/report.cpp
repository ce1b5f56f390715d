// Markdown tables, and the way that numbers are written in them.
#include "support/report.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace brzo::bench {
namespace {

// A bar would end the cell, and a newline the row.
std::string as_cell(std::string_view text) {
  std::string cell;
  for (const char character : text) {
    if (character == '|') cell += '\\';
    cell += character == '\n' ? ' ' : character;
  }
  return cell;
}

}  // namespace

void print_heading(std::string_view title, std::string_view explanation) {
  std::cout << "\n## " << title << '\n';
  print_paragraph(explanation);
}

void print_paragraph(std::string_view text) { std::cout << '\n' << text << '\n' << std::flush; }

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)) {
  std::vector<std::string> titles;
  std::vector<std::string> rules;
  for (Column& column : columns_) {
    column.width = std::max(column.width, column.title.size());
    titles.push_back(column.title);
    rules.push_back(std::string(column.width - 1, '-') + (column.left ? '-' : ':'));
  }
  std::cout << '\n';
  add(titles);
  add(rules);
}

void Table::add(const std::vector<std::string>& cells) const {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string cell = i < cells.size() ? as_cell(cells[i]) : "";
    const auto characters = static_cast<std::size_t>(
        std::ranges::count_if(cell, [](char byte) { return (byte & 0xC0) != 0x80; }));
    const std::string padding(columns_[i].width - std::min(columns_[i].width, characters), ' ');
    std::cout << "| " << (columns_[i].left ? cell + padding : padding + cell) << ' ';
  }
  std::cout << "|\n" << std::flush;
}

bool Table::add_checked(bool right, std::vector<std::string> cells) const {
  if (!right) cells.front() += " **FAILED**";
  add(cells);
  return right;
}

std::string figure(double value) {
  const int magnitude = value > 0 ? static_cast<int>(std::floor(std::log10(value))) : 2;
  std::ostringstream text;
  text << std::fixed << std::setprecision(std::max(0, 2 - magnitude)) << value;
  return text.str();
}

std::string duration(double seconds) {
  if (seconds < 1e-6) return figure(seconds * 1e9) + " ns";
  if (seconds < 1e-3) return figure(seconds * 1e6) + " µs";
  if (seconds < 1) return figure(seconds * 1e3) + " ms";
  return figure(seconds) + " s";
}

std::string size(std::size_t bytes) {
  const auto amount = static_cast<double>(bytes);
  if (amount < 1e3) return std::to_string(bytes) + " B";
  if (amount < 1e6) return figure(amount / 1e3) + " KB";
  if (amount < 1e9) return figure(amount / 1e6) + " MB";
  return figure(amount / 1e9) + " GB";
}

std::string nanoseconds_per_byte(double seconds, std::size_t bytes) {
  return figure(seconds * 1e9 / static_cast<double>(std::max<std::size_t>(bytes, 1)));
}

std::string code(std::string_view text) {
  std::string fence = "`";
  while (text.find(fence) != std::string_view::npos) fence += '`';
  const std::string gap = fence.size() > 1 ? " " : "";
  return fence + gap + std::string(text) + gap + fence;
}

double geometric_mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

}  // namespace brzo::bench
