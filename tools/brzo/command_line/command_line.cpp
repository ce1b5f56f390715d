// From arguments to a request. Each command has a CLI::App of its own rather than a subcommand,
// so that a run sets up only one, and no operand is ever taken for a command's name.
#include <array>
#include <brzo/version.hpp>
#include <limits>

#include "command_line/help.hpp"
#include "command_line/options.hpp"
#include "io/encoding.hpp"
#include "io/output.hpp"
#include "request.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

constexpr std::size_t any_number = std::numeric_limits<int>::max();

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
    {"explain", help::explain, explain, add_alphabet, 1, 1, 1},
    {"grep", help::grep, grep, add_grep_options, 1, 0, any_number},
    {"equiv", help::equiv, equiv, add_alphabet, 2, 0, 0},
    {"subset", help::subset, subset, add_alphabet, 2, 0, 0},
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

// Puts the two faults that are left for CLI11 to find into plain words.
void parse(CLI::App& app, const Arguments& given) {
  try {
    app.parse(for_cli11(app, given));
  } catch (const CLI::RequiredError&) {
    throw UsageError("name the file to save to, with -o FILE or --output FILE");
  } catch (const CLI::ConversionError&) {
    for (const auto& [name, value] : given.options) {
      if (!value || kind_of(app, name) != OptionKind::flag) continue;
      throw UsageError(name + " takes no value; leave out " + quote('=' + *value));
    }
    throw;
  }
}

bool has_pattern_options(const Request& request) {
  return request.saved_regex || request.rules_file || !request.patterns.empty() ||
         !request.pattern_files.empty();
}

// In grep, -h is an option of the search if there is a pattern to search for.
bool is_bare_h(const Arguments& given, const Request& request) {
  return given.operands.empty() && !has_pattern_options(request) &&
         std::ranges::count(given.options, "-h", &Arguments::Option::name) > 0;
}

// Moves the patterns out of the operands, unless an option gave them.
void take_patterns(const Command& command, Request& request) {
  const std::size_t wanted = has_pattern_options(request) ? 0 : command.patterns;
  const std::string usage =
      std::string("`brzo ").append(command.name) + " " + command.help.usage + "`";
  auto& operands = request.operands;
  if (operands.size() < wanted + command.fewest_others) {
    throw UsageError("too few arguments; write " + usage);
  }
  if (operands.size() > wanted + command.most_others) {
    throw UsageError(quote(operands[wanted + command.most_others]) +
                     " is one argument too many; write " + usage +
                     ", and quote an argument that has spaces");
  }
  const auto others = operands.begin() + static_cast<std::ptrdiff_t>(wanted);
  request.patterns.insert(request.patterns.end(), operands.begin(), others);
  operands.erase(operands.begin(), others);
}

// Refuses an option that another would make meaningless, so that none is ignored.
void check_conflicts(const CLI::App& app, const Request& request) {
  const auto refuse = [&](const std::string& name, const char* other, const std::string& reason) {
    const CLI::Option* const option = app.get_option_no_throw(name);
    if (option == nullptr || option->empty()) return;
    throw UsageError(name + " cannot be used with " + other + ": " + reason);
  };
  for (const std::string name :
       {"--syntax", "-i", "--longest", "--bytes", "--table-bytes", "-e", "-f", "-F"}) {
    if (!request.saved_regex) break;
    refuse(name, "--load",
           "a saved regex keeps the patterns and options that it was compiled with; pass " + name +
               " to `brzo compile`");
  }
  for (const char* const name : {"-E", "-P"}) {
    if (request.fixed_strings) {
      refuse(name, "-F", "a pattern is either a regex or literal text; leave one of them out");
    } else if (request.options.syntax != Syntax::perl) {
      refuse(name, "this --syntax", "it asks for the perl syntax; leave one of them out");
    }
  }
  for (const char* const name : {"--format", "--compact", "--alphabet", "--utf8", "--rules"}) {
    if (request.plan) refuse(name, "--plan", "--plan prints no automaton; leave one of them out");
  }
  if (request.rules_file)
    refuse("--alphabet", "--rules", "a lexer reads every character; leave one of them out");
  if (request.compact && request.format != Format::dot) {
    throw UsageError("--compact changes only a graph; add --format dot");
  }
}

// Settles what follows from the options as a whole.
void complete(const CLI::App& app, Request& request) {
  if (request.rules_file && app.count("--syntax") == 0) request.options.syntax = Syntax::boolean;
  // The order of a list of strings means nothing, so "New York" must not hide "New York City".
  if (request.fixed_strings) request.options.match_kind = MatchKind::leftmost_longest;
  GrepFlags& flags = request.grep;
  flags.recursive = flags.recursive || flags.follows_links;
  for (Glob& glob : flags.directory_globs) {
    while (glob.pattern.size() > 1 && glob.pattern.ends_with('/')) glob.pattern.pop_back();
  }
}

Request read_options(const Command& command, const std::vector<std::string>& arguments) {
  const std::string invocation = std::string("brzo ").append(command.name);
  Request request;
  CLI::App app("", invocation);
  app.option_defaults()->take_last();
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "")->group("");
  command.add_options(app, request);
  add_pattern_options(app, request.options);
  const std::string see_help = "\nSee `" + invocation + " --help`.";
  try {
    const Arguments given =
        split_arguments(std::span(arguments).subspan(1),
                        [&](const std::string& name) { return kind_of(app, name); });
    parse(app, given);
    if (is_bare_h(given, request)) throw CLI::CallForHelp();
    request.operands = given.operands;
    check_conflicts(app, request);
    complete(app, request);
    take_patterns(command, request);
    if (!request.encoding.empty() && request.encoding != no_encoding) {
      const Decoder known(request.encoding);  // Throws if iconv does not know it.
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
    std::string message = quote(first) + " is not a command; start with one of";
    for (const Command& each : commands) message.append(" ").append(each.name) += ',';
    message.pop_back();
    throw std::runtime_error(message + "\nSee `brzo --help`.");
  }
  return {};
}

}  // namespace brzo::command
