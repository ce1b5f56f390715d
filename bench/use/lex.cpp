// The tokenizer and the generated scanner, beside those of re2c and flex for the same rules.
#include <algorithm>
#include <brzo/regex.hpp>
#include <brzo/tokenizer.hpp>

#include "benchmarks.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"
#include "use/c_scanner.hpp"

namespace brzo::bench {
namespace {

// Those of re2c, flex and generated C.
std::vector<Task> scanners([[maybe_unused]] const std::string& text) {
#ifdef BRZO_HAVE_SCANNERS
  return {[&] { return scan_by_re2c(text); },
          [padded = text + std::string(2, '\0')]() mutable { return scan_by_flex(padded); },
          [&] { return scan_by_generated_c(text); }};
#else
  throw Unavailable("this build did not find re2c, flex and the brzo command");
#endif
}

std::vector<Tokenizer::Rule> c_rules() {
  const std::string file = read_file(BRZO_SOURCE_DIR "/tools/examples/c.rules");
  std::vector<Tokenizer::Rule> rules;
  for (const Captures& rule : Regex(R"((?m)^(skip +)?(\w+) *= *(.*))").captures_all(file)) {
    rules.push_back({.name = std::string(rule[2]->in(file)),
                     .pattern = std::string(rule[3]->in(file)),
                     .skip = rule[1].has_value()});
  }
  return rules;
}

}  // namespace

bool lex(const Settings& settings) {
  const auto texts = settings.choose(std::vector<std::string>{"c", "c-headers"});
  const Tokenizer tokenizer(c_rules(), {.syntax = Syntax::boolean});
  print_heading("Tokens",
                "Cutting C into tokens by `tools/examples/c.rules`: re2c's nanoseconds a byte, and "
                "then each other's speed as a share of re2c's. All must give the same tokens.");
  const Table table({Table::label("Text", 9),
                     {"Size"},
                     {"re2c"},
                     {"flex"},
                     {"Generated C"},
                     {"tokens"},
                     {"next"}});
  bool right = true;
  for (const std::string& name : texts) {
    const std::string text = sample_text(name);
    std::vector<Task> tasks = scanners(text);
    tasks.emplace_back([&] {
      Digest digest;
      for (const Match& token : tokenizer.tokens(text)) digest.add(token);
      return digest.value;
    });
    tasks.emplace_back([&] {
      Digest digest;
      for (std::size_t at = 0;;) {
        const std::optional<Match> token = tokenizer.next(text, at);
        if (!token) return digest.value;
        digest.add(*token);
        at = token->end;
      }
    });
    const std::vector<double> seconds = median_seconds(tasks, 3 * settings.seconds);
    std::vector<std::string> cells{name, size(text.size()),
                                   nanoseconds_per_byte(seconds[0], text.size())};
    for (std::size_t at = 1; at < tasks.size(); ++at)
      cells.push_back(figure(seconds[0] / seconds[at]));
    right &= table.add_checked(
        std::ranges::all_of(tasks, [&](const Task& each) { return each() == tasks[0](); }), cells);
  }
  return right;
}

}  // namespace brzo::bench
