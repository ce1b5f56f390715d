// How brzo grep prints a line, byte for byte as ripgrep does when it writes to a pipe.
#pragma once

#include <brzo/regex.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/output.hpp"
#include "request.hpp"

namespace brzo::command {

struct Line {
  std::string_view text;  // Without its end.
  std::uint64_t number, offset;
  bool had_return;  // Whether the file has `\r\n` after it.
};

class LinePrinter {
 public:
  // Throws if the replacement is malformed.
  LinePrinter(const Regex& regex, const GrepFlags& flags);

  void start_file(std::string_view name, bool with_name);

  void selected(const Line& line);
  void context(const Line& line);
  // Prints a part of a line on a line of its own.
  void match(const Line& part);
  // Whether selected lines come out just as they are, so that `verbatim` can print many at once.
  bool prints_verbatim() const;
  void verbatim(std::string_view lines) { finish(lines); }

  void separator() { finish("--\n"); }
  void count(std::uint64_t count);
  void file_name();
  void binary_match(std::uint64_t nul_offset);
  void flush() { out_.flush(); }

 private:
  std::string_view locate_matches(std::string_view line);
  void prefix(const Line& line, char divider);
  void highlighted(std::string_view text);
  void end_line(bool with_return);
  void finish(std::string_view last_bytes);

  const Regex& regex_;
  const GrepFlags& flags_;
  bool colour_;
  bool needs_spans_;  // Whether printing a line takes knowing where its matches are.
  std::string delimited_format_;
  Output out_;

  std::string name_;  // With its colour.
  bool with_name_ = false;
  std::string replaced_;
  std::vector<Span> spans_;
};

}  // namespace brzo::command
