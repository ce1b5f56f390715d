// Numbering lines, and keeping context across the ends of blocks.
#include "commands/grep/excerpts.hpp"

#include <algorithm>

#include "text/survey.hpp"

namespace brzo::command {

void LineLocator::start_block(const Block& block) {
  block_ = block;
  counted_ = returns_passed_ = 0;
}

std::uint64_t LineLocator::number_at(std::size_t place) {
  if (flags_.line_number && place > counted_) {
    number_ += count_byte(block_.text.substr(counted_, place - counted_), flags_.line_end());
    counted_ = place;
  }
  return number_;
}

std::size_t LineLocator::returns_before(std::size_t place) {
  const auto returns = block_.returns;
  while (returns_passed_ < returns.size() && returns[returns_passed_] < place) ++returns_passed_;
  return returns_passed_;
}

Line LineLocator::part(std::string_view text) {
  const auto start = static_cast<std::size_t>(text.data() - block_.text.data());
  return {text, number_at(start), block_.offset + start + returns_before(start), false};
}

Line LineLocator::line(std::string_view text) {
  Line line = part(text);
  ++number_;
  counted_ = static_cast<std::size_t>(text.data() - block_.text.data()) + text.size() + 1;
  const std::size_t earlier = returns_passed_;
  line.had_return = returns_before(counted_) > earlier;
  return line;
}

Excerpts::Excerpts(LinePrinter& printer, const GrepFlags& flags)
    : printer_(printer),
      flags_(flags),
      before_(flags.before.value_or(flags.context.value_or(0))),
      after_(flags.after.value_or(flags.context.value_or(0))),
      locator_(flags) {}

void Excerpts::start_file() {
  locator_.start_file();
  held_.clear();
  after_left_ = 0;
  dropped_any_ = true;
}

void Excerpts::start_block(const Block& block) {
  locator_.start_block(block);
  done_ = 0;
}

void Excerpts::end_block() {
  if (flags_.has_context()) pass_over(locator_.block().text.size());
  locator_.end_block();
}

// Of the unselected lines up to `end`, prints the first as context and holds the last.
void Excerpts::pass_over(std::size_t end) {
  const char line_end = flags_.line_end();
  std::string_view lines = locator_.block().text.substr(done_, end - done_);
  done_ = end;
  for (; after_left_ > 0 && !lines.empty(); --after_left_) {
    const std::size_t size = std::min(lines.find(line_end), lines.size() - 1);
    printer_.context(locator_.line(lines.substr(0, size)));
    lines.remove_prefix(size + 1);
  }

  std::size_t first_held = lines.size();
  for (std::uint64_t count = 0; count < before_ && first_held > 0; ++count) {
    first_held = after_last(lines.substr(0, first_held - 1), line_end);
  }
  const auto hold = [this](std::string_view text) {
    held_.push_back({std::string(text), locator_.line(text)});
    held_.back().line.text = held_.back().text;  // A deque never moves its elements.
  };
  for_each_line(lines.substr(first_held), hold, line_end);
  dropped_any_ = dropped_any_ || first_held > 0 || held_.size() > before_;
  while (held_.size() > before_) held_.pop_front();
}

void Excerpts::select(std::size_t start, std::size_t end) {
  if (flags_.has_context()) {
    pass_over(start);
    if (printed_any_ && dropped_any_) printer_.separator();
    for (const HeldLine& held : held_) printer_.context(held.line);
    held_.clear();
    done_ = end;
    after_left_ = after_;
    printed_any_ = true;
    dropped_any_ = false;
  }
  const Block& block = locator_.block();
  const std::string_view lines = block.text.substr(start, end - start);
  if (printer_.prints_verbatim() && block.returns.empty()) return printer_.verbatim(lines);
  const auto print = [this](std::string_view text) { printer_.selected(locator_.line(text)); };
  for_each_line(lines, print, flags_.line_end());
}

}  // namespace brzo::command
