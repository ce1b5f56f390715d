// Prefixes, colours and replacements.
#include "commands/grep/line_printer.hpp"

#include <unistd.h>

#include <cstdlib>

#include "patterns/pattern_messages.hpp"
#include "text/survey.hpp"

namespace brzo::command {
namespace {

constexpr std::string_view plain = "\x1B[0m";
constexpr std::string_view name_colour = "\x1B[0m\x1B[35m";
constexpr std::string_view number_colour = "\x1B[0m\x1B[32m";
constexpr std::string_view match_colour = "\x1B[0m\x1B[1m\x1B[31m";

bool wants_colour(Colour colour) {
  if (colour != Colour::automatic) return colour == Colour::always;
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return isatty(STDOUT_FILENO) != 0 && variable("TERM") != "dumb" && variable("NO_COLOR").empty();
}

}  // namespace

LinePrinter::LinePrinter(const Regex& regex, const GrepFlags& flags)
    : regex_(regex),
      flags_(flags),
      colour_(wants_colour(flags.colour)),
      marks_matches_(!flags.invert && (colour_ || flags.replacement)) {
  if (!flags.replacement) return;
  try {
    static_cast<void>(regex.replace_all("", *flags.replacement));
  } catch (const Error& error) {
    throw pattern_error(error, *flags.replacement, "--replace");
  }
  fenced_format_.append("\n").append(*flags.replacement).append("\n");
}

void LinePrinter::start_file(std::string_view name, bool with_name) {
  name_ = colour_ ? std::string(name_colour).append(name).append(plain) : std::string(name);
  with_name_ = with_name;
  line_number_ = 1;
}

void LinePrinter::start_block(const Block& block) {
  block_ = block;
  counted_ = returns_passed_ = 0;
}

void LinePrinter::end_block() {
  if (flags_.line_number) line_number_ += count_newlines(block_.text.substr(counted_));
}

std::size_t LinePrinter::returns_before(std::size_t place) {
  const auto returns = block_.returns;
  while (returns_passed_ < returns.size() && returns[returns_passed_] < place) ++returns_passed_;
  return returns_passed_;
}

void LinePrinter::prefix(std::size_t start, std::size_t extra_offset) {
  const auto field = [this](std::uint64_t number, std::string_view colour) {
    if (colour_) {
      out_ << colour << number << plain << ':';
    } else {
      out_ << number << ':';
    }
  };
  if (with_name_) out_ << name_ << ':';
  if (flags_.line_number) {
    if (start > counted_) {
      line_number_ += count_newlines(block_.text.substr(counted_, start - counted_));
      counted_ = start;
    }
    field(line_number_, number_colour);
  }
  if (flags_.byte_offset) {
    field(block_.offset + start + returns_before(start) + extra_offset, plain);
  }
}

void LinePrinter::highlighted(std::string_view text) {
  if (colour_ && !text.empty()) {
    out_ << match_colour << text << plain;
  } else {
    out_ << text;
  }
}

// Returns the line as it is to be printed, and leaves the places of its matches in `marks_`.
std::string_view LinePrinter::mark_matches(std::string_view line) {
  marks_.clear();
  if (!flags_.replacement) {
    for (const Match& found : regex_.find_all(line)) marks_.push_back({found.start, found.end});
    return line;
  }
  // A line holds no newline, so those of the fenced format show where each replacement lies.
  const std::size_t per_replacement = count_newlines(fenced_format_);
  std::size_t seen = 0;
  replaced_.clear();
  for (const char byte : regex_.replace_all(line, fenced_format_)) {
    if (byte == '\n' && ++seen == 1) {
      marks_.push_back({replaced_.size(), 0});
    } else if (byte == '\n' && seen == per_replacement) {
      marks_.back().end = replaced_.size();
      seen = 0;
    } else {
      replaced_ += byte;
    }
  }
  return replaced_;
}

void LinePrinter::line(std::size_t start, std::string_view text) {
  const std::size_t end = start + text.size();
  if (marks_matches_) text = mark_matches(text);
  if (marks_matches_ && flags_.only_matching) {
    for (const Span& mark : marks_) {
      prefix(start, mark.start);
      highlighted(mark.in(text));
      if (!mark.in(text).ends_with('\n')) out_ << '\n';
    }
    return;
  }
  prefix(start);
  std::size_t printed = 0;
  for (std::size_t index = 0; colour_ && index < marks_.size(); ++index) {
    Span run = marks_[index];
    while (index + 1 < marks_.size() && marks_[index + 1].start == run.end) {
      run.end = marks_[++index].end;
    }
    out_ << text.substr(printed, run.start - printed);
    highlighted(run.in(text));
    printed = run.end;
  }
  out_ << text.substr(printed);
  if (!text.ends_with('\n')) {
    const std::size_t before = returns_before(end);
    if (returns_before(end + 1) > before) out_ << '\r';
    out_ << '\n';
  }
  ++line_number_;
  counted_ = end + 1;
}

void LinePrinter::lines(std::size_t start, std::size_t end) {
  const std::string_view text = block_.text.substr(start, end - start);
  if (!marks_matches_ && !with_name_ && !flags_.line_number && !flags_.byte_offset &&
      block_.returns.empty()) {
    out_ << text;
    return;
  }
  for_each_line(text, [this](std::string_view each) {
    line(static_cast<std::size_t>(each.data() - block_.text.data()), each);
  });
}

void LinePrinter::match(const Match& match) {
  prefix(match.start);
  highlighted(match.in(block_.text));
  out_ << '\n';
}

void LinePrinter::count(std::uint64_t count) {
  if (with_name_) out_ << name_ << ':';
  out_ << count << '\n';
}

void LinePrinter::file_name() { out_ << name_ << '\n'; }

void LinePrinter::binary_match(std::uint64_t nul_offset) {
  if (with_name_) out_ << name_ << ": ";
  out_ << R"(binary file matches (found "\0" byte around offset )" << nul_offset << ")\n";
}

}  // namespace brzo::command
