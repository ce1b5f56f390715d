// The options of each command. Each command has a CLI::App of its own rather than a subcommand,
// so that a run sets up only one, and no operand is ever taken for a command's name.
#include <array>
#include <brzo/version.hpp>
#include <limits>

#include "command_line/help.hpp"
#include "command_line/option_table.hpp"
#include "io/encoding.hpp"
#include "io/output.hpp"
#include "request.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

constexpr std::size_t any_number = std::numeric_limits<int>::max();

std::size_t table_size(const std::string& given) {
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

std::string c_identifier(const std::string& name) {
  const auto allowed = [](unsigned char each) { return std::isalnum(each) != 0 || each == '_'; };
  if (!name.empty() && std::ranges::all_of(name, allowed) && (name[0] < '0' || name[0] > '9')) {
    return name;
  }
  throw UsageError("--name: " + quote(name) +
                   " is not a C identifier: ASCII letters, digits and _, and no digit first");
}

void add_pattern_options(CLI::App& app, Options& options) {
  add_choice(app, "--syntax", options.syntax,
             {{"perl", Syntax::perl},
              {"boolean", Syntax::boolean},
              {"textbook", Syntax::textbook},
              {"kleene", Syntax::kleene}},
             options.syntax == Syntax::perl ? "The notation of patterns (default: perl)"
                                            : "The notation of patterns (default: boolean)");
  app.add_flag("-i,--ignore-case", options.case_insensitive, "Match letters in either case");
  app.add_flag_callback(
      "--longest", [&options] { options.match_kind = MatchKind::leftmost_longest; },
      "Take the longest match, not the first that backtracking finds");
  app.add_flag_callback(
      "--bytes", [&options] { options.unicode = false; },
      "Take pattern and text as bytes, not as UTF-8");
  add_option(
      app, "--table-bytes", "SIZE",
      "The most that tables take (default: " + std::to_string(options.table_bytes >> 20) + "M)",
      [&options](const std::string& given) { options.table_bytes = table_size(given); });
}

void add_encoding(CLI::App& app, Request& request) {
  add_text(app, "--encoding", request.encoding, "NAME",
           "Of files without a byte-order mark: latin1, windows-1252, utf-16...");
}

void add_load(CLI::App& app, Request& request) {
  add_text(app, "--load", request.stored_regex, "FILE",
           "Use what `brzo compile` saved, in place of PATTERN");
}

// Where the patterns of a search come from, and what must surround a match.
void add_search_options(CLI::App& app, Request& request) {
  add_list(app, "-e,--regexp", request.patterns, "PATTERN", "A pattern; may be repeated");
  add_list(app, "-f,--file", request.pattern_files, "FILE", "A file of patterns, one a line");
  app.add_flag("-F,--fixed-strings", request.fixed_strings, "Take patterns as literal text");
  Boundary& boundary = request.options.boundary;
  add_setter(app, "-w,--word-regexp", boundary, Boundary::word, "Match whole words only");
  add_setter(app, "-x,--line-regexp", boundary, Boundary::line, "Match whole lines only");
  add_encoding(app, request);
}

void add_dump_options(CLI::App& app, Request& request) {
  CLI::Option* const format = add_choice(app, "--format", request.format,
                                         {{"table", Format::table},
                                          {"json", Format::json},
                                          {"csv", Format::csv},
                                          {"dot", Format::dot},
                                          {"c", Format::c}},
                                         "How to print it (default: table)");
  add_option(app, "--name", "NAME", "Names NAME_full_match in C, or the graph (default: regex)",
             [&request](const std::string& given) { request.name = c_identifier(given); });
  app.add_flag("--plan", request.plan, "Print which scans a search would use and why, instead")
      ->excludes(format);
}

void add_match_options(CLI::App& app, Request& request) {
  add_choice(
      app, "--engine", request.engine,
      {{"table", Engine::table}, {"derivative", Engine::derivative}, {"oracle", Engine::oracle}},
      "The compiled table (default), plain derivatives, or backtracking");
  add_load(app, request);
  add_encoding(app, request);
}

void add_grep_options(CLI::App& app, Request& request) {
  GrepFlags& flags = request.grep;
  app.set_help_flag("--help", "Print this help");
  request.options.within_line = true;
  // A long list of words needs this much, and a table takes only what its text reaches.
  request.options.table_bytes = std::size_t{256} << 20;
  add_search_options(app, request);
  add_load(app, request);
  app.add_flag("-v,--invert-match", flags.invert, "Select the lines that hold no match");
  app.add_flag("-r,--recursive", flags.recursive, "Search directories; without FILE, this one");
  app.add_flag("-c,--count", flags.count, "Print how many lines are selected; with -o, matches");
  app.add_flag("-l,--files-with-matches", flags.files_with_matches, "Print only the files' names");
  app.add_flag("-q,--quiet", flags.quiet, "Print nothing, and stop at the first line selected");
  app.add_flag("-o,--only-matching", flags.only_matching, "Print each match on a line of its own");
  app.add_flag("-n,--line-number", flags.line_number, "Print line numbers");
  app.add_flag("-b,--byte-offset", flags.byte_offset, "Print byte offsets");
  add_setter(app, "-H,--with-filename", flags.with_filename, true,
             "Print the name of a single file too");
  add_setter(app, "-h,--no-filename", flags.with_filename, false,
             "Print no file names; without a pattern, -h is --help");
  add_choice(app, "--color", flags.colour,
             {{"auto", Colour::automatic}, {"always", Colour::always}, {"never", Colour::never}},
             "When to colour (default: auto, on a terminal only)");
  add_text(app, "--replace", flags.replacement, "FORMAT",
           "Print this for each match: $1 or ${name} is a group, $$ a dollar");
}

void add_lex_options(CLI::App& app, Request& request) {
  request.options.syntax = Syntax::boolean;
  add_choice(app, "--format", request.format, {{"text", Format::table}, {"json", Format::json}},
             "Text (default), or JSON Lines");
  add_encoding(app, request);
}

void add_compile_options(CLI::App& app, Request& request) {
  add_text(app, "-o,--output", request.output, "FILE", "Where to save it")->required();
  app.add_flag("--lines", request.options.within_line,
               "Save the tables for `brzo grep`, not those for `brzo match`");
  add_search_options(app, request);
}

struct Command {
  std::string_view name;
  const help::Text& help;
  Status (*run)(const Request&);
  void (*add_options)(CLI::App&, Request&);
  std::size_t patterns, fewest_others, most_others;  // How many operands it takes.
};

constexpr std::array<Command, 8> commands{{
    {"dump", help::dump, dump, add_dump_options, 1, 0, 0},
    {"match", help::match, match, add_match_options, 1, 0, any_number},
    {"explain", help::explain, explain, nullptr, 1, 1, 1},
    {"grep", help::grep, grep, add_grep_options, 1, 0, any_number},
    {"equiv", help::equiv, equiv, nullptr, 2, 0, 0},
    {"subset", help::subset, subset, nullptr, 2, 0, 0},
    {"lex", help::lex, lex, add_lex_options, 0, 1, 2},
    {"compile", help::compile, compile, add_compile_options, 1, 0, 0},
}};

std::string help_page(const std::string& invocation, const help::Text& text,
                      const std::string& body) {
  return std::string(text.summary) + "\n\nUsage: " + invocation + " " + text.usage + "\n" +
         body.substr(0, body.find_last_not_of('\n') + 1) + "\n\n" + text.examples +
         "\n\nExit status is 0 for yes, 1 for no and 2 for an error.\n";
}

std::string overview() {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(commands.size());
  for (const Command& command : commands) {
    rows.push_back({"", std::string(command.name), command.help.summary});
  }
  return help_page(
      "brzo", help::overview,
      "\nCommands:\n" + aligned(rows) + "\nOptions:\n" +
          aligned({{"", "-h,--help", "Print this help"}, {"", "--version", "Print the version"}}));
}

void print_version() { print(std::string("brzo ").append(version).append("\n")); }

bool has_pattern_options(const Request& request) {
  return request.stored_regex || !request.patterns.empty() || !request.pattern_files.empty();
}

// In grep, -h is an option of the search if there is a pattern to search for.
bool is_bare_h(const Arguments& given, const Request& request) {
  return given.operands.empty() && !has_pattern_options(request) &&
         std::ranges::count(given.options, "-h", &Arguments::Option::name) > 0;
}

// Moves the patterns out of the operands, unless an option gave them.
void take_patterns(const Command& command, Request& request) {
  const std::size_t wanted = has_pattern_options(request) ? 0 : command.patterns;
  auto& operands = request.operands;
  if (operands.size() < wanted + command.fewest_others) {
    throw UsageError(std::string("too few arguments: it takes ") + command.help.usage);
  }
  if (operands.size() > wanted + command.most_others) {
    throw UsageError(quote(operands[wanted + command.most_others]) +
                     " is one argument too many: it takes " + command.help.usage);
  }
  const auto others = operands.begin() + static_cast<std::ptrdiff_t>(wanted);
  request.patterns.insert(request.patterns.end(), operands.begin(), others);
  operands.erase(operands.begin(), others);
}

void check_nothing_is_ignored(const CLI::App& app, const Request& request) {
  if (!request.stored_regex) return;
  for (const std::string name :
       {"--syntax", "-i", "--longest", "--bytes", "--table-bytes", "-e", "-f", "-F"}) {
    const CLI::Option* const option = app.get_option_no_throw(name);
    if (option == nullptr || option->empty()) continue;
    std::string message = name;
    message += " cannot be used with --load: a saved regex keeps what it was compiled with; pass ";
    throw UsageError(message.append(name).append(" to `brzo compile`"));
  }
}

Request read_options(const Command& command, const std::vector<std::string>& arguments) {
  const std::string invocation = std::string("brzo ").append(command.name);
  Request request;
  CLI::App app("", invocation);
  app.option_defaults()->take_last();
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "")->group("");
  if (command.add_options != nullptr) command.add_options(app, request);
  add_pattern_options(app, request.options);
  const std::string see_help = "\nSee `" + invocation + " --help`.";
  try {
    const Arguments given =
        split_arguments(std::span(arguments).subspan(1),
                        [&](const std::string& name) { return kind_of(app, name); });
    app.parse(for_cli11(app, given));
    if (is_bare_h(given, request)) throw CLI::CallForHelp();
    request.operands = given.operands;
    check_nothing_is_ignored(app, request);
    take_patterns(command, request);
    if (!request.encoding.empty() && request.encoding != no_encoding) {
      const Decoder known(request.encoding);
    }
    request.run = command.run;
  } catch (const CLI::CallForHelp&) {
    print(help_page(invocation + " [OPTIONS] [--]", command.help, option_list(app)));
  } catch (const CLI::CallForVersion&) {
    print_version();
  } catch (const UsageError& error) {
    throw std::runtime_error(error.what() + see_help);
  } catch (const CLI::ParseError& error) {
    throw std::runtime_error(visible(error.what()) + see_help);
  }
  return request;
}

}  // namespace

Request read_command_line(const std::vector<std::string>& arguments) {
  if (arguments.empty()) {
    std::string page = overview();
    page.pop_back();
    throw std::runtime_error("name a command\n\n" + page);
  }
  const std::string& first = arguments[0];
  const auto* const command = std::ranges::find(commands, first, &Command::name);
  if (command != commands.end()) return read_options(*command, arguments);
  if (first == "--version") {
    print_version();
  } else if (first == "--help" || first == "-h") {
    print(overview());
  } else {
    throw std::runtime_error(quote(first) + " is not a command\nSee `brzo --help`.");
  }
  return {};
}

}  // namespace brzo::command
