// From the lines of a rules file to a tokenizer for each mode.
#include "commands/lex/rules.hpp"

#include <algorithm>

#include "io/file.hpp"
#include "io/output.hpp"
#include "patterns/pattern_list.hpp"
#include "patterns/pattern_messages.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

struct WrittenRule {
  std::string name, pattern, location;
  Action action;
  std::string pushed_name;
};

struct WrittenMode {
  std::string name, location;
  std::vector<WrittenRule> rules;
};

Regex byte_regex(std::string_view pattern) { return Regex(pattern, {.unicode = false}); }

// Blanks at the end of a pattern do not count, but for one that a backslash escapes.
WrittenRule parse_rule(const std::string& line, const std::string& location) {
  static const Regex form =
      byte_regex(R"(^\s*(?<skip>skip\s+)?(?:push\s+(?<push>[^\s=]+)\s+|(?<pop>pop\s+))?)"
                 R"((?<name>[^\s=]+)\s*=\s*(?<pattern>(?:\s*(?:\\.?|\S))+))");
  const auto parts = form.captures(line);
  if (!parts) {
    throw std::runtime_error(location +
                             ": write a rule as [skip] [push MODE | pop] NAME = PATTERN, "
                             "and start a mode with `mode NAME`\n  " +
                             visible(shortened(line, 100)));
  }
  const auto part = [&](std::string_view name) { return std::string(parts->text(name, line)); };
  WrittenRule rule{
      part("name"), part("pattern"), location, {.skips = !part("skip").empty()}, part("push")};
  if (!rule.pushed_name.empty()) rule.action.move = Action::Move::push;
  if (!part("pop").empty()) rule.action.move = Action::Move::pop;
  return rule;
}

// A # after a blank looks like a comment, but is one only under (?x).
void warn_of_comment(const WrittenRule& rule) {
  static const Regex up_to_hash =
      byte_regex(R"(^(?:\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])+\]|[^\\\[])*?[ \t]#)");
  static const Regex extended = byte_regex(R"(\(\?[a-zA-Z]*x)");
  if (rule.pattern.find('#') == std::string::npos || extended.contains(rule.pattern)) return;
  if (const auto found = up_to_hash.find(rule.pattern)) {
    warn_at(rule.location,
            "this # and what follows are part of the pattern; put a comment on a line of its own, "
            "and for the character, write \\#",
            rule.pattern, found->end - 1);
  }
}

// Rules before the first `mode` line are in the mode "main".
std::vector<WrittenMode> parse_modes(const Request& request, const std::string& path) {
  const Regex comment = byte_regex(R"([ \t]*#.*)");
  const Regex heading = byte_regex(R"(\s*mode\s+([^\s=]+)\s*)");
  PatternList lines(request);
  lines.add_file(path);
  std::vector<WrittenMode> modes;
  for (std::size_t index = 0; index < lines.patterns().size(); ++index) {
    const std::string& line = lines.patterns()[index];
    const std::string location = lines.location(index);
    if (comment.full_match(line)) continue;
    if (const auto parts = heading.full_captures(line)) {
      const std::string name(parts->text(1, line));
      if (const auto same = std::ranges::find(modes, name, &WrittenMode::name);
          same != modes.end()) {
        throw std::runtime_error(location + ": the mode " + quote(name) + " starts at " +
                                 same->location +
                                 " already; move these rules there, or give them another name");
      }
      modes.push_back({name, location, {}});
    } else {
      if (modes.empty()) modes.push_back({"main", location, {}});
      warn_of_comment(modes.back().rules.emplace_back(parse_rule(line, location)));
    }
  }
  if (modes.empty()) {
    throw FileError(path, "holds no rules; write one a line, as NAME = PATTERN");
  }
  return modes;
}

// Finds the mode that each rule pushes.
void link(std::vector<WrittenMode>& modes) {
  std::vector<bool> is_entered(modes.size());
  for (WrittenMode& mode : modes) {
    if (mode.rules.empty()) {
      throw std::runtime_error(mode.location + ": the mode " + quote(mode.name) +
                               " has no rules; write them under this line");
    }
    for (WrittenRule& rule : mode.rules) {
      if (rule.action.move != Action::Move::push) continue;
      const auto pushed = std::ranges::find(modes, rule.pushed_name, &WrittenMode::name);
      if (pushed == modes.end()) {
        throw std::runtime_error(rule.location + ": there is no mode " + quote(rule.pushed_name) +
                                 "; start it with the line `mode " + visible(rule.pushed_name) +
                                 "`");
      }
      rule.action.pushed_mode = static_cast<std::size_t>(pushed - modes.begin());
      is_entered[rule.action.pushed_mode] = true;
    }
  }
  for (std::size_t index = 1; index < modes.size(); ++index) {
    if (is_entered[index]) continue;
    warn(modes[index].location + ": no rule pushes the mode " + quote(modes[index].name) +
         ", so its rules never apply");
  }
}

Mode compile_mode(const WrittenMode& mode, const Options& options) {
  std::vector<Tokenizer::Rule> rules;
  std::vector<Action> actions;
  std::vector<std::string> locations;
  for (const WrittenRule& rule : mode.rules) {
    rules.push_back({rule.name, rule.pattern});
    actions.push_back(rule.action);
    locations.push_back(rule.location);
  }
  try {
    return {mode.name, Tokenizer(std::move(rules), options), std::move(actions),
            std::move(locations)};
  } catch (const Error& error) {
    if (!error.pattern()) throw;
    const WrittenRule& rule = mode.rules[*error.pattern()];
    throw pattern_error(error, rule.pattern, rule.location);
  }
}

void warn_of_useless_rules(const WrittenMode& mode, const Tokenizer& tokenizer) {
  try {
    for (const Tokenizer::Warning& warning : tokenizer.warnings()) {
      if (warning.kind == Tokenizer::Warning::Kind::ambiguous) continue;
      warn(mode.rules[warning.rule].location + ": " + warning.message);
    }
  } catch (const Error&) {
    warn("the rules are too large to check for useless ones; raise --table-bytes");
  }
}

}  // namespace

Lexer read_rules(const Request& request, const std::string& path) {
  std::vector<WrittenMode> modes = parse_modes(request, path);
  link(modes);
  Lexer lexer;
  std::vector<std::string> locations;
  for (const WrittenMode& mode : modes) {
    lexer.modes.push_back(compile_mode(mode, request.options));
    for (const WrittenRule& rule : mode.rules) {
      lexer.patterns.push_back(rule.pattern);
      locations.push_back(rule.location);
    }
  }
  // The warnings of single patterns are shown with a caret, and even if the rules are too large to
  // compare.
  Options options = request.options;
  options.match_kind = MatchKind::leftmost_longest;
  print_warnings(lexer.patterns, options, [&](std::size_t rule) { return locations[rule]; });
  for (std::size_t index = 0; index < modes.size(); ++index) {
    warn_of_useless_rules(modes[index], lexer.modes[index].tokenizer);
  }
  return lexer;
}

}  // namespace brzo::command
