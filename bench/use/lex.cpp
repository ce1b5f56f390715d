// The tokenizer beside a scanner that re2c generates from the same rules.
#include <brzo/regex.hpp>
#include <brzo/tokenizer.hpp>

#include "benchmarks.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"
#include "use/c_scanner.hpp"

namespace brzo::bench {
namespace {

#ifdef BRZO_HAVE_RE2C
auto* generated_scanner() { return scan_c; }
#else
decltype(scan_c)* generated_scanner() { throw Unavailable("this build did not find re2c"); }
#endif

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
  const auto scanner = generated_scanner();
  const Tokenizer tokenizer(c_rules(), {.syntax = Syntax::boolean});
  print_heading("Tokens",
                "Nanoseconds a byte to cut C into tokens by `tools/examples/c.rules`, then brzo's "
                "share of re2c's speed; then the same by `next`, and how many times as long that "
                "takes. All must give the same tokens.");
  const Table table(
      {Table::label("Text", 9), {"Size"}, {"brzo"}, {"re2c"}, {"Speed"}, {"next"}, {"Times"}});
  bool right = true;
  for (const std::string& name : texts) {
    const std::string text = sample_text(name);
    const Task ours = [&] {
      Digest digest;
      for (const Match& token : tokenizer.tokens(text)) digest.add(token);
      return digest.value;
    };
    const Task theirs = [&] { return scanner(text); };
    const Task one_by_one = [&] {
      Digest digest;
      for (std::size_t at = 0;;) {
        const std::optional<Match> token = tokenizer.next(text, at);
        if (!token) return digest.value;
        digest.add(*token);
        at = token->end;
      }
    };
    const std::vector<double> seconds =
        median_seconds({ours, theirs, one_by_one}, 3 * settings.seconds);
    right &= table.add_checked(
        ours() == theirs() && ours() == one_by_one(),
        {name, size(text.size()), nanoseconds_per_byte(seconds[0], text.size()),
         nanoseconds_per_byte(seconds[1], text.size()), figure(seconds[1] / seconds[0]),
         nanoseconds_per_byte(seconds[2], text.size()), figure(seconds[2] / seconds[0])});
  }
  return right;
}

}  // namespace brzo::bench
