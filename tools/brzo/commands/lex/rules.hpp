// The rules file of brzo lex.
#pragma once

#include <brzo/tokenizer.hpp>
#include <string>
#include <vector>

#include "request.hpp"

namespace brzo::command {

// What happens when a rule has matched.
struct Action {
  enum class Move { stay, push, pop };

  bool skips = false;
  Move move = Move::stay;
  std::size_t pushed_mode = 0;
};

// The rules that apply while this mode is on top of the stack.
struct Mode {
  std::string name;
  // Its own rules skip nothing, since a skipped token may still change the mode.
  Tokenizer tokenizer;
  // These two have one for each rule. A location is "file:line".
  std::vector<Action> actions;
  std::vector<std::string> locations;
};

struct Lexer {
  std::vector<Mode> modes;            // A text starts in the first.
  std::vector<std::string> patterns;  // Those of all the modes.
};

// Reads and compiles a rules file, and prints its warnings.
Lexer read_rules(const Request& request, const std::string& path);

}  // namespace brzo::command
