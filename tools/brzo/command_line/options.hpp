// The options of each command. It is all inline, for the same reason as the option table.
#pragma once

#include <cctype>
#include <charconv>
#include <limits>

#include "command_line/option_table.hpp"
#include "request.hpp"

namespace brzo::command {

inline std::size_t table_size(const std::string& given) {
  std::string digits = given;
  try {
    if (given.find('-') == std::string::npos && CLI::AsSizeValue(false)(digits).empty()) {
      return std::stoull(digits);
    }
  } catch (const CLI::ValidationError&) {
    // Some versions throw the fault that others return.
  }
  throw UsageError("--table-bytes: " + quote(given) + " is not a size, such as 500K or 1G");
}

// A number too large to hold is as good as the largest.
inline std::uint64_t line_count(const std::string& name, std::string_view given) {
  std::uint64_t count = std::numeric_limits<std::uint64_t>::max();
  if (given.empty() || given.find_first_not_of("0123456789") != std::string_view::npos) {
    throw UsageError(name + ": " + quote(given) + " is not a number of lines, such as 3");
  }
  std::from_chars(given.data(), given.data() + given.size(), count);
  return count;
}

inline std::string c_identifier(const std::string& name) {
  const auto allowed = [](unsigned char each) { return std::isalnum(each) != 0 || each == '_'; };
  if (!name.empty() && std::ranges::all_of(name, allowed) && (name[0] < '0' || name[0] > '9')) {
    return name;
  }
  throw UsageError("--name: " + quote(name) +
                   " is not a C identifier: ASCII letters, digits and _, and no digit first");
}

inline void add_pattern_options(CLI::App& app, Options& options) {
  add_choice(app, "--syntax", options.syntax,
             {{"perl", Syntax::perl},
              {"boolean", Syntax::boolean},
              {"textbook", Syntax::textbook},
              {"kleene", Syntax::kleene},
              {"pcre2", Syntax::pcre2},
              {"python", Syntax::python},
              {"oniguruma", Syntax::oniguruma}},
             options.syntax == Syntax::perl ? "The notation of patterns (default: perl)"
                                            : "The notation of patterns (default: boolean)");
  app.add_flag("-i,--ignore-case", options.case_insensitive, "Match letters in either case");
  app.add_flag_callback(
      "--longest", [&options] { options.match_kind = MatchKind::leftmost_longest; },
      "Take the longest match, not the first that backtracking finds");
  app.add_flag_callback(
      "--bytes", [&options] { options.unicode = false; },
      "Take pattern and text as bytes, not as UTF-8");
  add_option(app, "--table-bytes", "SIZE",
             "The most memory for DFA tables (default: " +
                 std::to_string(options.table_bytes >> 20) + "M)",
             [&options](const std::string& given) { options.table_bytes = table_size(given); });
}

inline void add_encoding(CLI::App& app, Request& request) {
  add_text(app, "--encoding", request.encoding, "NAME",
           "Read files as this, not UTF-8: latin1, windows-1252, utf-16...");
}

inline void add_load(CLI::App& app, Request& request) {
  add_text(app, "--load", request.saved_regex, "FILE",
           "Use what `brzo compile` saved, in place of PATTERN");
}

inline void add_alphabet(CLI::App& app, Request& request) {
  add_text(app, "--alphabet", request.alphabet, "CHARS",
           "Consider only strings of these characters, as in --alphabet 01");
}

// Where the patterns of a search come from, and what must surround a match.
inline void add_search_options(CLI::App& app, Request& request) {
  add_list(app, "-e,--regexp", request.patterns, "PATTERN", "A pattern; may be repeated");
  add_list(app, "-f,--file", request.pattern_files, "FILE", "A file of patterns, one a line");
  app.add_flag("-F,--fixed-strings", request.fixed_strings, "Take patterns as literal text");
  Boundary& boundary = request.options.boundary;
  const auto demand = [&boundary](Boundary given) {
    return [&boundary, given] { boundary = stricter(boundary, given); };
  };
  app.add_flag_callback("-w,--word-regexp", demand(Boundary::word), "Match whole words only");
  app.add_flag_callback("-x,--line-regexp", demand(Boundary::line), "Match whole lines only");
  add_encoding(app, request);
}

inline void add_dump_options(CLI::App& app, Request& request) {
  add_choice(app, "--format", request.format,
             {{"table", Format::table},
              {"json", Format::json},
              {"csv", Format::csv},
              {"dot", Format::dot},
              {"c", Format::c}},
             "How to print it (default: table)");
  add_option(app, "--name", "NAME",
             "Start the names in C with NAME, or name the graph (default: regex)",
             [&request](const std::string& given) { request.name = c_identifier(given); });
  app.add_flag("--utf8", request.utf8,
               "Print the table over the bytes of UTF-8, not over code points");
  add_text(app, "--rules", request.rules_file, "FILE",
           "Print the table of these `brzo lex` rules, in place of PATTERN");
  app.add_flag("--compact", request.compact,
               "In a graph, number the states and omit their regexes");
  app.add_flag("--plan", request.plan, "Print the engines that a search would use, not the DFA");
  add_alphabet(app, request);
}

inline void add_match_options(CLI::App& app, Request& request) {
  add_choice(
      app, "--engine", request.engine,
      {{"table", Engine::table}, {"derivative", Engine::derivative}, {"oracle", Engine::oracle}},
      "The compiled table (default), plain derivatives, or backtracking");
  add_alphabet(app, request);
  add_load(app, request);
  add_encoding(app, request);
}

inline void add_grep_file_options(CLI::App& app, GrepFlags& flags) {
  app.add_flag("-r,--recursive", flags.recursive, "Search directories; without FILE, this one");
  app.add_flag("-R,--dereference-recursive", flags.follows_links,
               "The same, following the links in them");
  const auto add_glob = [&app](const char* name, bool includes, const char* description,
                               std::vector<Glob>& globs) {
    const auto keep = [&globs, includes](const std::string& given) {
      globs.push_back({given, includes});
    };
    add_option(app, name, "GLOB", description, keep)->trigger_on_parse();
  };
  add_glob("--include", true, "Search only files whose names match", flags.file_globs);
  add_glob("--exclude", false, "Skip files whose names match", flags.file_globs);
  add_glob("--exclude-dir", false, "Skip directories whose names match", flags.directory_globs);
  add_setter(app, "-a,--text", flags.binary, Binary::text, "Print the lines of binary files too");
  add_setter(app, "-I", flags.binary, Binary::skipped, "Take binary files to hold no match");
  app.add_flag("-z,--null-data", flags.null_data, "Lines end with NUL, in input and output");
  app.add_flag("-s,--no-messages", flags.no_messages, "Do not report files that cannot be read");
}

inline void add_grep_output_options(CLI::App& app, GrepFlags& flags) {
  app.add_flag("-c,--count", flags.count, "Print how many lines are selected; with -o, matches");
  add_setter(app, "-l,--files-with-matches", flags.listing, Listing::matching,
             "Print only the names of files with a selected line");
  add_setter(app, "-L,--files-without-match", flags.listing, Listing::lacking,
             "Print only the names of files without one");
  app.add_flag("-q,--quiet", flags.quiet, "Print nothing, and stop at the first line selected");
  app.add_flag("-o,--only-matching", flags.only_matching, "Print each match on a line of its own");
  const auto add_context = [&app](const std::string& name, std::optional<std::uint64_t>& lines,
                                  const char* description) {
    add_option(app, name, "N", description, [&lines, name](const std::string& given) {
      lines = line_count(name.substr(0, 2), given);
    });
  };
  add_context("-A,--after-context", flags.after, "Print N lines after each selected line too");
  add_context("-B,--before-context", flags.before, "Print N lines before it");
  add_context("-C,--context", flags.context, "Print N lines before and after it");
  app.add_flag("-n,--line-number", flags.line_number, "Print line numbers");
  app.add_flag("-b,--byte-offset", flags.byte_offset, "Print byte offsets");
  add_setter(app, "-H,--with-filename", flags.with_filename, true,
             "Print the name of a single file too");
  add_setter(app, "-h,--no-filename", flags.with_filename, false,
             "Print no file names; without a pattern, -h is --help");
  app.add_flag("-Z,--null", flags.null_after_name, "Print NUL after each file name");
  add_choice(app, "--color", flags.colour,
             {{"auto", Colour::automatic}, {"always", Colour::always}, {"never", Colour::never}},
             "When to colour (default: auto, on a terminal only)");
  add_text(app, "--replace", flags.replacement, "FORMAT",
           "Print this for each match: $1 or ${name} is a group, $$ a dollar");
  app.add_flag("--line-buffered", flags.line_buffered, "Write each line as soon as it is found");
}

inline void add_grep_options(CLI::App& app, Request& request) {
  GrepFlags& flags = request.grep;
  app.set_help_flag("--help", "Print this help");
  request.options.within_line = true;
  // A long list of words needs this much, and a table takes only what its text reaches.
  request.options.table_bytes = std::size_t{256} << 20;
  add_search_options(app, request);
  app.add_flag("-E,--extended-regexp", flags.extended_regexp,
               "Use the perl syntax, which is the default");
  app.add_flag("-P,--perl-regexp", flags.perl_regexp, "The same");
  add_load(app, request);
  app.add_flag("-v,--invert-match", flags.invert, "Select the lines that hold no match");
  add_option(app, "-m,--max-count", "N", "Stop reading a file after N selected lines",
             [&flags](const std::string& given) {
               // As in GNU grep, a negative number is no limit.
               const bool negative = given.size() > 1 && given[0] == '-' &&
                                     given.find_first_not_of("0123456789", 1) == std::string::npos;
               const std::uint64_t count = line_count("-m", given.substr(negative ? 1 : 0));
               flags.max_count = negative && count > 0 ? std::nullopt : std::optional(count);
             });
  add_grep_file_options(app, flags);
  add_grep_output_options(app, flags);
}

inline void add_lex_options(CLI::App& app, Request& request) {
  request.options.syntax = Syntax::boolean;
  add_choice(app, "--format", request.format, {{"text", Format::table}, {"json", Format::json}},
             "Text (default), or JSON Lines");
  add_encoding(app, request);
}

inline void add_compile_options(CLI::App& app, Request& request) {
  add_text(app, "-o,--output", request.output, "FILE", "Where to save it")->required();
  app.add_flag("--lines", request.options.within_line,
               "Save the tables for `brzo grep`, not those for `brzo match`");
  add_search_options(app, request);
}

}  // namespace brzo::command
