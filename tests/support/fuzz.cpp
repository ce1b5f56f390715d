// The three fuzz targets: the parsers, Regex::load, and the tables against the oracle.
#include "support/fuzz.hpp"

#include <algorithm>

#include "support/compare.hpp"
#include "support/generate.hpp"
#include "syntax/parse.hpp"
#include "table/checksum.hpp"

namespace brzo::test {
namespace {
using namespace std::string_view_literals;

// An input is this many bytes of settings, then patterns that each end at `pattern_end`, then text.
constexpr std::size_t settings_size = 4;
constexpr char pattern_end = '\x1E';
constexpr std::size_t checksum_size = 8;

Case case_of(std::string_view input) {
  std::size_t digits = 0;
  for (const char byte : input.substr(0, settings_size)) {
    digits = digits << 8 | static_cast<unsigned char>(byte);
  }
  const auto choose = [&](std::size_t base) { return std::exchange(digits, digits / base) % base; };
  const auto one_of = [&](const auto& values) { return values[choose(values.size())]; };
  using enum Syntax;
  using enum Boundary;
  Case subject{
      .options = {.syntax = one_of(std::array{perl, perl, perl, boolean, textbook, kleene, perl,
                                              pcre2, pcre2, python, oniguruma, oniguruma}),
                  .match_kind = static_cast<MatchKind>(choose(3) == 2),
                  .unicode = choose(4) < 3,
                  .case_insensitive = choose(4) == 3,
                  .crlf = choose(4) == 3,
                  .table_bytes = one_of(std::array{200'000U, 200'000U, 4000U, 0U}),
                  .within_line = choose(8) == 7,
                  .boundary = one_of(std::array{none, none, none, none, word, line})},
      .tuning = {.no_table_fits = choose(3) == 2,
                 .instruction_set = one_of(scan::available_instruction_sets())}};
  // Each of two bytes turns one fast path off, or none.
  for (int round = 0; round < 2; ++round) {
    const std::size_t off = choose(2 * plan::fast_paths.size());
    if (off >= plan::fast_paths.size())
      subject.tuning.*plan::fast_paths[off % plan::fast_paths.size()].second = false;
  }
  input.remove_prefix(std::min(settings_size, input.size()));
  for (std::size_t end = 0; (end = input.find(pattern_end)) != input.npos;) {
    subject.patterns.emplace_back(input.substr(0, end));
    input.remove_prefix(end + 1);
  }
  subject.text = input;
  return subject;
}

std::string generate_case(Random& random, std::size_t most_text) {
  std::string input;
  while (input.size() < settings_size) input += static_cast<char>(random.below(256));
  // The patterns of a dialect start out as perl's, which they mostly are.
  Options options = case_of(input).options;
  if (syntax::is_dialect(options.syntax)) options.syntax = Syntax::perl;
  const Case subject = options.syntax == Syntax::perl && random.percent(30)
                           ? construct_case(random, most_text)
                           : random_case(random, options, most_text);
  for (const std::string& pattern : subject.patterns) input += pattern + pattern_end;
  return input + subject.text;
}

// A pattern gives an error that points into it, or prints as one that matches the same.
Fault check_pattern(const std::string& pattern, const Case& subject) {
  std::optional<Expression> expression;
  std::string printed;
  try {
    expression = Expression::parse(pattern, subject.options);
    expression->reversed();
    expression->standard_form();
    printed = expression->to_string();
  } catch (const Error& error) {
    if (error.offset() > pattern.size()) return "the offset is past the end";
    return expression && error.kind() == Error::Kind::syntax ? error.what() : "";
  }
  const Expression again = Expression::parse(
      printed,
      {.syntax = Syntax::boolean, .unicode = expression->unicode(), .crlf = subject.options.crlf});
  const auto compare = [&] {
    return unless_equal("printed as " + quote(printed) + ", find_all",
                        Oracle(again, 5000).find_all(subject.text),
                        Oracle(*expression, 5000).find_all(subject.text));
  };
  return within_limits(compare).value_or("");
}

Fault check_patterns(const Case& subject) {
  Fault fault;
  for (const std::string& pattern : subject.patterns) fault += check_pattern(pattern, subject);
  return fault;
}

Fault check_parsers(std::string_view input) {
  const Case subject = case_of(input);
  const Fault fault = fault_of(subject, check_patterns);
  return fault.empty() ? "" : describe(subject) + ": " + fault;
}

Fault check_against_oracle(const Case& subject) {
  const std::optional<Answers> answers = oracle_answers(subject, 30'000);
  if (!answers) return "";
  std::optional<Regex> regex;
  try {
    regex = subject.compile();
  } catch (const Error& error) {
    // The oracle needs no rewriting, and so has none of its limits.
    return error.kind() == Error::Kind::syntax ? error.what() : "";
  }
  StreamSearch search(*regex);
  StreamPatterns patterns(*regex);
  return difference(*regex, subject.text, *answers) +
         unless_equal("a stream of patterns", streamed(patterns, subject.text, {3, 1, 70}),
                      answers->matching_patterns) +
         unless_equal("a stream", streamed(search, subject.text, {3, 1, 70}), matches_of(*answers));
}

Fault check_tables(std::string_view input) {
  const Case subject = case_of(input);
  try {
    Oracle::many(subject.patterns, subject.options);
  } catch (const Error&) {
    return "";
  }
  if (fault_of(subject, check_against_oracle).empty()) return "";
  const Case smallest = shrink(subject, check_against_oracle);
  return describe(smallest) + ": " + fault_of(smallest, check_against_oracle);
}

std::string generate_stored(Random& random) {
  Case subject = random.percent(25) ? construct_case(random, 0)
                                    : random_case(random, random_options(random), 0);
  subject.options.table_bytes = 20'000;
  return without_checksum(subject.compile().save());
}

// A crafted file may give any matches, but they must lie in the text, in order.
Fault check_bounds(const Regex& regex, std::string_view text) {
  const std::vector<char> block(text.begin(), text.end());
  text = {block.data(), block.size()};
  regex.full_match(text);
  regex.contains(text);
  regex.find(text, text.size() / 2);
  regex.matching_patterns(text);
  regex.split(text);
  IncrementalMatch(regex).feed(text);
  StreamSearch search(regex);
  streamed(search, text, {5, 90});
  StreamReplace replace(regex, [](const Captures& found, std::string_view searched) {
    return std::string(found.text(0, searched));
  });
  if (streamed(replace, text, {5, 90}) != text)
    return "replacing each match by itself changed the text";
  if (regex.count(text) > 2 * text.size() + 1)
    return "there are more matches than places and characters";
  std::size_t reached = 0;
  for (const Captures& captures : regex.captures_all(text)) {
    const Groups groups = groups_of(captures);
    const auto inside = [&](const std::optional<Span>& span) {
      return !span || (span->start <= span->end && span->end <= text.size());
    };
    // A group in a lookbehind may lie before the last match.
    if (!captures[0] || captures[0]->start < reached || groups.pattern >= regex.patterns().size() ||
        !std::ranges::all_of(groups.spans, inside)) {
      return "the groups " + show(groups) + " are out of bounds";
    }
    reached = captures[0]->end;
  }
  return "";
}

Fault check_stored(std::string_view input) {
  try {
    const Regex regex = Regex::load(with_checksum(input));
    regex.plan();
    std::string text("ab aab\r\nBa1_.-\0\xFF\xC3 kK\u212A é Яжф σ 中文😀\n"sv);
    for (const std::string& pattern : regex.patterns()) text += pattern.substr(0, 50);
    std::string longer;
    while (longer.size() < 1500) longer += text + std::string(longer.size() % 200, 'a');
    return check_bounds(regex, "") + check_bounds(regex, text) + check_bounds(regex, longer);
  } catch (const Error& error) {
    return error.kind() == Error::Kind::bad_table ? "" : error.what();
  }
}

constexpr FuzzTarget targets[] = {
    {"parse", [](Random& random) { return generate_case(random, 10); }, check_parsers},
    {"load", generate_stored, check_stored},
    {"match",
     [](Random& random) {
       return generate_case(random, random.pick({20, 20, 600}));
     },
     check_tables}};

}  // namespace

const FuzzTarget& fuzz_target(std::string_view name) {
  const FuzzTarget* found = std::ranges::find(targets, name, &FuzzTarget::name);
  if (found == std::end(targets)) throw std::invalid_argument("no such fuzz target");
  return *found;
}

std::string without_checksum(std::string_view bytes) {
  return std::string(bytes.substr(0, bytes.size() - checksum_size));
}

std::string with_checksum(std::string_view body) {
  const std::uint64_t sum = table::checksum(body);
  std::string bytes(body);
  for (std::size_t at = 0; at < checksum_size; ++at) bytes += static_cast<char>(sum >> 8 * at);
  return bytes;
}

}  // namespace brzo::test
