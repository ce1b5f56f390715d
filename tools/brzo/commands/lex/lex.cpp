// brzo lex: reading a rules file, and printing the tokens of a text.
#include <algorithm>
#include <brzo/tokenizer.hpp>

#include "io/input.hpp"
#include "io/output.hpp"
#include "patterns/pattern_list.hpp"
#include "patterns/pattern_messages.hpp"
#include "patterns/patterns.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

struct Rules {
  std::vector<Tokenizer::Rule> rules;
  std::vector<std::string> patterns, places;
};

// Blanks at the end of a pattern do not count, but for one that a backslash escapes.
Rules read_rules(const Request& request) {
  const Regex comment(R"([ \t]*#.*)", {.unicode = false});
  const Regex rule(R"(^\s*(skip\s+)?([^\s=]+)\s*=\s*((?:\s*(?:\\.?|\S))+))", {.unicode = false});
  Rules read;
  PatternList lines(request);
  lines.add_file(request.operands[0]);
  for (std::size_t index = 0; index < lines.patterns().size(); ++index) {
    const std::string& line = lines.patterns()[index];
    const std::string place = lines.place(index);
    if (comment.full_match(line)) continue;
    const auto parts = rule.captures(line);
    if (!parts) {
      throw std::runtime_error(place + ": a rule is NAME = PATTERN, or skip NAME = PATTERN\n  " +
                               visible(shortened(line, 100)));
    }
    read.patterns.emplace_back((*parts)[3]->in(line));
    read.rules.push_back(
        {std::string((*parts)[2]->in(line)), read.patterns.back(), (*parts)[1].has_value()});
    read.places.push_back(place);
  }
  if (read.rules.empty()) throw FileError(request.operands[0], "holds no rules");
  return read;
}

Tokenizer compile_rules(const Rules& read, const Options& options) {
  try {
    return Tokenizer(read.rules, options);
  } catch (const Error& error) {
    if (!error.pattern()) throw;
    throw pattern_error(error, read.patterns[*error.pattern()], read.places[*error.pattern()]);
  }
}

void print_rule_warnings(const Tokenizer& tokenizer, const Rules& read, Options options) {
  // Those of single patterns are shown with a caret, and even if the rules are too large to
  // compare.
  options.match_kind = MatchKind::leftmost_longest;
  print_warnings(read.patterns, options, [&](std::size_t rule) { return read.places[rule]; });
  try {
    for (const Tokenizer::Warning& warning : tokenizer.warnings()) {
      if (warning.kind == Tokenizer::Warning::Kind::ambiguous) continue;
      warn(read.places[warning.rule] + ": " + warning.message);
    }
  } catch (const Error&) {
    warn("the rules are too large to check for useless ones; raise --table-bytes");
  }
}

// JSON holds no bytes, so each stands as the character of the same number.
std::string as_latin1(std::string_view bytes) {
  std::string out;
  for (const unsigned char byte : bytes) {
    if (byte >= 0x80) out += static_cast<char>(0xC0 | byte >> 6);
    out += static_cast<char>(byte >= 0x80 ? byte & 0xBF : byte);
  }
  return out;
}

// The line and the column, in characters, of places that only move forward.
class Position {
 public:
  Position(std::string_view text, bool unicode) : text_(text), unicode_(unicode) {}

  void move_to(std::size_t offset) {
    for (; at_ < offset; ++at_) {
      if (text_[at_] == '\n') {
        ++line;
        column = 1;
      } else if (!unicode_ || (text_[at_] & 0xC0) != 0x80) {
        ++column;
      }
    }
  }

  std::uint64_t line = 1, column = 1;

 private:
  std::string_view text_;
  bool unicode_;
  std::size_t at_ = 0;
};

}  // namespace

Status lex(const Request& request) {
  const Options& options = request.options;
  const Rules read = read_rules(request);
  const Tokenizer tokenizer = compile_rules(read, options);
  print_rule_warnings(tokenizer, read, options);
  const bool json = request.format == Format::json;
  std::vector<std::string> names;
  names.reserve(read.rules.size());
  for (const auto& rule : read.rules) {
    names.push_back(json ? json_string(rule.name) : visible(rule.name));
  }

  Input input(request.operands.size() > 1 ? request.operands[1] : "-",
              {Input::Role::text, request.encoding, needs_utf8(read.patterns, options)});
  const std::string text = input.rest();
  Position position(text, options.unicode);
  Output out;
  try {
    for (const Match& token : tokenizer.tokens(text)) {
      position.move_to(token.start);
      if (json) {
        out << R"({"rule":)" << names[token.pattern] << R"(,"text":)"
            << (options.unicode ? json_string(token.in(text))
                                : json_string(as_latin1(token.in(text))))
            << R"(,"line":)" << position.line << R"(,"column":)" << position.column << "}\n";
      } else {
        out << position.line << ':' << position.column << '\t' << names[token.pattern] << '\t'
            << quote(token.in(text), options.unicode) << '\n';
      }
    }
  } catch (const TokenError& error) {
    const std::string_view rest = std::string_view(text).substr(error.offset());
    if (rest != "\n") {  // The last newline needs no rule.
      out.flush();
      throw std::runtime_error(
          visible(input.file().name()) + ":" + std::to_string(error.line()) + ":" +
          std::to_string(error.column()) + ": no rule matches " +
          quote(shortened(rest.substr(0, std::max<std::size_t>(rest.find('\n'), 1)), 20)));
    }
  }
  out.flush();
  return Status::yes;
}

}  // namespace brzo::command
