// brzo lex: printing the tokens of a text, with a stack of modes.
#include <algorithm>

#include "commands/lex/rules.hpp"
#include "io/input.hpp"
#include "io/output.hpp"
#include "patterns/patterns.hpp"
#include "text/text.hpp"

namespace brzo::command {
namespace {

// JSON holds no bytes, so each stands as the character of the same number.
std::string as_latin1(std::string_view bytes) {
  std::string out;
  for (const unsigned char byte : bytes) out += encoded(byte);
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

class Scanner {
 public:
  Scanner(const Request& request, const Lexer& lexer, std::string_view name, std::string_view text)
      : lexer_(lexer),
        json_(request.format == Format::json),
        unicode_(request.options.unicode),
        name_(name),
        text_(text),
        position_(text, unicode_) {
    for (const Mode& mode : lexer.modes) {
      std::vector<std::string>& names = rule_names_.emplace_back();
      for (const Tokenizer::Rule& rule : mode.tokenizer.rules()) {
        names.push_back(json_ ? json_string(rule.name) : visible(rule.name));
      }
    }
  }

  void run() {
    try {
      take_tokens();
    } catch (const TokenError& error) {
      const std::string_view left = text_.substr(error.offset());
      if (left != "\n") {  // The last newline needs no rule.
        const std::string_view line = left.substr(0, std::max<std::size_t>(left.find('\n'), 1));
        fail(error.offset(), "no rule " +
                                 (lexer_.modes.size() > 1 ? "of " + mode_name() + " " : "") +
                                 "matches " + quote(shortened(line, 20)));
      }
    }
    if (stack_.size() > 1) {
      fail(stack_.back().entered_at,
           mode_name() + " starts here, and the text ends before a rule pops it");
    }
    out_.flush();
  }

 private:
  struct Frame {
    std::size_t mode, entered_at;
  };

  const Mode& mode() const { return lexer_.modes[stack_.back().mode]; }
  std::string mode_name() const { return "the mode " + quote(mode().name); }

  // One run over the whole text is sure to take linear time, so it is used where it can be.
  void take_tokens() {
    if (lexer_.modes.size() == 1) {
      for (const Match& token : mode().tokenizer.tokens(text_)) take(token);
      return;
    }
    std::size_t at = 0;
    while (const auto token = mode().tokenizer.next(text_, at)) {
      take(*token);
      at = token->end;
    }
  }

  void take(const Match& token) {
    const Action& action = mode().actions[token.pattern];
    if (action.move == Action::Move::pop && stack_.size() == 1) {
      fail(token.start,
           quote(shortened(token.in(text_), 20)) + " pops a mode, but none was pushed");
    }
    if (!action.skips) print_token(token);
    if (action.move == Action::Move::push) stack_.push_back({action.pushed_mode, token.start});
    if (action.move == Action::Move::pop) stack_.pop_back();
  }

  void print_token(const Match& token) {
    const std::string& name = rule_names_[stack_.back().mode][token.pattern];
    const std::string_view text = token.in(text_);
    position_.move_to(token.start);
    if (json_) {
      out_ << R"({"rule":)" << name << R"(,"text":)"
           << (unicode_ ? json_string(text) : json_string(as_latin1(text))) << R"(,"line":)"
           << position_.line << R"(,"column":)" << position_.column << "}\n";
    } else {
      out_ << position_.line << ':' << position_.column << '\t' << name << '\t'
           << quote(text, unicode_) << '\n';
    }
  }

  [[noreturn]] void fail(std::size_t offset, const std::string& cause) {
    out_.flush();
    Position place(text_, unicode_);
    place.move_to(offset);
    throw std::runtime_error(visible(name_) + ":" + std::to_string(place.line) + ":" +
                             std::to_string(place.column) + ": " + cause);
  }

  const Lexer& lexer_;
  const bool json_, unicode_;
  const std::string_view name_, text_;
  std::vector<std::vector<std::string>> rule_names_;  // By mode and rule, as they are printed.
  std::vector<Frame> stack_{{0, 0}};
  Position position_;
  Output out_;
};

}  // namespace

Status lex(const Request& request) {
  const Lexer lexer = read_rules(request, request.operands[0]);
  Input input(request.operands.size() > 1 ? request.operands[1] : "-",
              {Input::Role::text, request.encoding, needs_utf8(lexer.patterns, request.options)});
  const std::string text = input.read_all();
  Scanner(request, lexer, input.file().name(), text).run();
  return Status::yes;
}

}  // namespace brzo::command
