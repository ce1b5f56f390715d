// What the command line asked for, and the commands that carry it out.
#pragma once

#include <brzo/options.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace brzo::command {

enum class Status { yes = 0, no = 1, error = 2 };

inline Status status_of(bool yes) { return yes ? Status::yes : Status::no; }

// A whole line has no word character on either side, so -x with -w is -x.
inline Boundary stricter(Boundary one, Boundary other) {
  return one == Boundary::line || other == Boundary::none ? one : other;
}

enum class Format { table, json, csv, dot, c };
enum class Engine { table, derivative, oracle };
enum class Colour { automatic, always, never };

// Which files have their names printed in place of their lines.
enum class Listing { none, matching, lacking };
// What becomes of a file that holds a NUL byte.
enum class Binary { summarised, text, skipped };

struct Glob {
  std::string pattern;
  bool includes;
};

struct GrepFlags {
  // Which files are read, and how.
  bool recursive = false;
  bool follows_links = false;
  std::vector<Glob> file_globs, directory_globs;  // In the order given.
  Binary binary = Binary::summarised;
  bool null_data = false;

  // Which lines are selected.
  bool extended_regexp = false, perl_regexp = false;  // They change only which hints are given.
  bool invert = false;
  std::optional<std::uint64_t> max_count;

  // What is printed.
  bool quiet = false;
  bool no_messages = false;
  Listing listing = Listing::none;
  bool count = false;
  bool only_matching = false;
  std::optional<std::uint64_t> before, after, context;  // The first two override the third.
  std::optional<bool> with_filename;  // Unless -H or -h says, only where files may be several.
  bool null_after_name = false;
  bool line_number = false;
  bool byte_offset = false;
  Colour colour = Colour::automatic;
  std::optional<std::string> replacement;
  bool line_buffered = false;

  char line_end() const { return null_data ? '\0' : '\n'; }
  bool has_context() const { return before || after || context; }
  // An inverted search selects lines without matches, so it prints and counts them whole.
  bool wants_matches() const { return only_matching && !invert; }
};

struct Request {
  // Null if only help or the version was asked for. Throws an error that is fit to print.
  Status (*run)(const Request&) = nullptr;

  Options options;
  std::vector<std::string> patterns;
  std::vector<std::string> pattern_files;
  bool fixed_strings = false;
  std::optional<std::string> saved_regex;
  // The strings or files that are left once the patterns have been taken.
  std::vector<std::string> operands;
  std::string encoding;
  std::optional<std::string> alphabet;

  Format format = Format::table;
  std::string name = "regex";
  bool plan = false;
  bool compact = false;
  bool utf8 = false;
  std::optional<std::string> rules_file;
  Engine engine = Engine::table;
  std::string output;
  GrepFlags grep;
};

// Prints help or the version if asked to, and throws for a bad command line.
Request read_command_line(const std::vector<std::string>& arguments);

Status dump(const Request& request);
Status match(const Request& request);
Status explain(const Request& request);
Status grep(const Request& request);
Status equiv(const Request& request);
Status subset(const Request& request);
Status lex(const Request& request);
Status compile(const Request& request);

}  // namespace brzo::command
