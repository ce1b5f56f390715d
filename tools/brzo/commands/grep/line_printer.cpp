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
      needs_spans_(!flags.invert && (colour_ || flags.replacement || flags.only_matching)) {
  if (!flags.replacement) return;
  try {
    static_cast<void>(regex.replace_all("", *flags.replacement));
  } catch (const Error& error) {
    throw pattern_error(error, *flags.replacement, "--replace");
  }
  delimited_format_ = flags.line_end() + *flags.replacement + flags.line_end();
}

void LinePrinter::start_file(std::string_view name, bool with_name) {
  name_ = colour_ ? std::string(name_colour).append(name).append(plain) : std::string(name);
  with_name_ = with_name;
}

void LinePrinter::prefix(const Line& line, char divider) {
  const auto field = [&](std::uint64_t number, std::string_view colour) {
    if (colour_) {
      out_ << colour << number << plain << divider;
    } else {
      out_ << number << divider;
    }
  };
  if (with_name_) out_ << name_ << (flags_.null_after_name ? '\0' : divider);
  if (flags_.line_number) field(line.number, number_colour);
  if (flags_.byte_offset) field(line.offset, plain);
}

void LinePrinter::finish(std::string_view last_bytes) {
  out_ << last_bytes;
  if (flags_.line_buffered) out_.flush();
}

void LinePrinter::end_line(bool with_return) {
  if (with_return) out_ << '\r';
  out_ << flags_.line_end();
  if (flags_.line_buffered) out_.flush();
}

void LinePrinter::highlighted(std::string_view text) {
  if (colour_ && !text.empty()) {
    out_ << match_colour << text << plain;
  } else {
    out_ << text;
  }
}

// Returns the line as it is to be printed, and leaves the places of its matches in `spans_`.
std::string_view LinePrinter::locate_matches(std::string_view line) {
  spans_.clear();
  if (!flags_.replacement) {
    for (const Match& found : regex_.find_all(line)) spans_.push_back({found.start, found.end});
    return line;
  }
  // A line holds no line end, so those of the delimited format show where each replacement lies.
  const char delimiter = flags_.line_end();
  const std::size_t per_replacement = count_byte(delimited_format_, delimiter);
  std::size_t seen = 0;
  replaced_.clear();
  for (const char byte : regex_.replace_all(line, delimited_format_)) {
    if (byte == delimiter && ++seen == 1) {
      spans_.push_back({replaced_.size(), 0});
    } else if (byte == delimiter && seen == per_replacement) {
      spans_.back().end = replaced_.size();
      seen = 0;
    } else {
      replaced_ += byte;
    }
  }
  return replaced_;
}

void LinePrinter::selected(const Line& line) {
  const std::string_view text = needs_spans_ ? locate_matches(line.text) : line.text;
  if (flags_.wants_matches()) {
    for (const Span& span : spans_)
      match({span.in(text), line.number, line.offset + span.start, false});
    return;
  }
  prefix(line, ':');
  std::size_t printed = 0;
  for (std::size_t index = 0; colour_ && index < spans_.size(); ++index) {
    Span run = spans_[index];
    while (index + 1 < spans_.size() && spans_[index + 1].start == run.end) {
      run.end = spans_[++index].end;
    }
    out_ << text.substr(printed, run.start - printed);
    highlighted(run.in(text));
    printed = run.end;
  }
  out_ << text.substr(printed);
  // A replacement may bring its own line end.
  text.ends_with(flags_.line_end()) ? finish("") : end_line(line.had_return);
}

void LinePrinter::context(const Line& line) {
  if (flags_.wants_matches()) return;
  prefix(line, '-');
  out_ << line.text;
  end_line(line.had_return);
}

void LinePrinter::match(const Line& part) {
  prefix(part, ':');
  highlighted(part.text);
  part.text.ends_with(flags_.line_end()) ? finish("") : end_line(false);
}

bool LinePrinter::prints_verbatim() const {
  return !needs_spans_ && !with_name_ && !flags_.line_number && !flags_.byte_offset;
}

void LinePrinter::count(std::uint64_t count) {
  if (with_name_) out_ << name_ << (flags_.null_after_name ? '\0' : ':');
  out_ << count;
  finish("\n");
}

void LinePrinter::file_name() {
  out_ << name_;
  finish({flags_.null_after_name ? "\0" : "\n", 1});
}

void LinePrinter::binary_match(std::uint64_t nul_offset) {
  if (with_name_) out_ << name_ << ": ";
  out_ << R"(binary file matches (found "\0" byte around offset )" << nul_offset;
  finish(")\n");
}

}  // namespace brzo::command
