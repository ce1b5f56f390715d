// Picks the parser, and holds patterns to the limits on size.
#include "syntax/parse.hpp"

#include "syntax/limits.hpp"
#include "syntax/notations.hpp"

namespace brzo::syntax {
namespace {

Tree parse_next(std::string_view pattern, const Options& options, std::size_t& class_ranges,
                Warnings* warnings = nullptr) {
  return is_textbook(options.syntax) ? parse_textbook(pattern, options, warnings)
                                     : parse_perl(pattern, options, class_ranges, warnings);
}

}  // namespace

Tree parse(std::string_view pattern, const Options& options) {
  limits::pattern_bytes.check(pattern.size());
  std::size_t class_ranges = 0;
  return parse_next(pattern, options, class_ranges);
}

std::vector<Tree> parse_many(std::span<const std::string> patterns, const Options& options) {
  limits::patterns.check(patterns.size());
  std::size_t bytes = 0;
  for (const std::string& pattern : patterns) bytes += pattern.size();
  limits::pattern_bytes.check(bytes);

  std::vector<Tree> trees;
  trees.reserve(patterns.size());
  std::size_t class_ranges = 0;
  for_each_pattern(patterns.size(), true, [&](std::size_t number) {
    trees.push_back(parse_next(patterns[number], options, class_ranges));
  });
  return trees;
}

std::vector<Warning> warnings_of(std::string_view pattern, const Options& options) {
  if (!may_get_warning(pattern, is_textbook(options.syntax))) return {};
  std::size_t class_ranges = 0;
  Warnings warnings;
  parse_next(pattern, options, class_ranges, &warnings);
  return std::move(warnings).list();
}

}  // namespace brzo::syntax
