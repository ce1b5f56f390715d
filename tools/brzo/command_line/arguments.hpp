// Cutting a command line into options and operands, as getopt does, without changing a byte.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace brzo::command {

// A fault of the command line. Its reader is sent to --help.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class OptionKind {
  unknown,
  flag,
  value,
  // Like grep's --color: without `=`, it takes the next argument only if that is "auto", "always"
  // or "never", and otherwise means "auto".
  when,
};

struct Arguments {
  struct Option {
    std::string name;                  // With its dashes: "-n" or "--line-number".
    std::optional<std::string> value;  // Of a flag too, as in `--count=false`.
  };
  std::vector<Option> options;
  std::vector<std::string> operands;
};

// Short options may be bundled, as in `-ne PATTERN`, and all that follows `--` is an operand.
Arguments split_arguments(std::span<const std::string> words,
                          const std::function<OptionKind(const std::string&)>& kind_of);

}  // namespace brzo::command
