// Hints for a pattern that was probably written for GNU grep, and means something else here.
//
// `sshd\|cron` and `[[:alpha:]]` are valid and often meant, so they get no warning when they are
// compiled. A hint comes only once the text suggests that the difference matters.
#pragma once

#include <brzo/regex.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "request.hpp"

namespace brzo::command {

class Hints {
 public:
  struct Hint {
    std::string message;
    std::string_view pattern;
    std::size_t offset;

    void print() const;
  };

  // The regex must outlive this.
  Hints(const Request& request, const Regex& regex);

  // For a POSIX class, if the text has a character that it lacks only for not being ASCII. There is
  // at most one such hint in a search.
  std::optional<Hint> for_text(std::string_view text);
  // For an operator of basic regexes, such as `\|`. It is due if no line has had a match.
  const std::optional<Hint>& for_no_match() const { return basic_operator_; }

 private:
  struct AsciiClass {
    Regex lacking;
    Hint hint;
  };

  void find_basic_operator(std::string_view pattern);
  void find_ascii_classes(std::string_view pattern);

  std::optional<Hint> basic_operator_;
  std::vector<AsciiClass> ascii_classes_;
};

}  // namespace brzo::command
