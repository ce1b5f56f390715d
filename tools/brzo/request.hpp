// What the command line asked for, and the commands that carry it out.
#pragma once

#include <brzo/options.hpp>
#include <optional>
#include <string>
#include <vector>

namespace brzo::command {

enum class Status { yes = 0, no = 1, error = 2 };

inline Status status_of(bool yes) { return yes ? Status::yes : Status::no; }

enum class Format { table, json, csv, dot, c };
enum class Engine { table, derivative, oracle };
enum class Colour { automatic, always, never };

struct GrepFlags {
  bool count = false;
  bool only_matching = false;
  bool line_number = false;
  bool byte_offset = false;
  bool invert = false;
  bool files_with_matches = false;
  bool quiet = false;
  bool recursive = false;
  std::optional<bool> with_filename;  // Unless -H or -h says, only where files may be several.
  Colour colour = Colour::automatic;
  std::optional<std::string> replacement;
};

struct Request {
  // Null if only help or the version was asked for. Throws an error that is fit to print.
  Status (*run)(const Request&) = nullptr;

  Options options;
  std::vector<std::string> patterns;
  std::vector<std::string> pattern_files;
  bool fixed_strings = false;
  std::optional<std::string> stored_regex;
  // The strings or files that are left once the patterns have been taken.
  std::vector<std::string> operands;
  std::string encoding;

  Format format = Format::table;
  std::string name = "regex";
  bool plan = false;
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
