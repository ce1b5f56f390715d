// Reading the keys of a row.
#include "support/rows.hpp"

namespace brzo::test {
namespace {
using Spans = std::vector<std::optional<Span>>;

// The place of a name among those of an enumeration's values.
template <class Enum>
Enum value_named(const std::string& name, std::initializer_list<std::string_view> names) {
  const auto* found = std::ranges::find(names, name);
  if (found == names.end()) throw std::invalid_argument("unknown value " + name);
  return static_cast<Enum>(found - names.begin());
}

std::string bytes_of(const Json& row, const std::string& key) {
  std::string bytes = row.value(key, "");
  const std::string hex = row.value(key + "_hex", "");
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    bytes += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
  }
  return bytes;
}

Spans spans_of(const Json& list) {
  Spans spans;
  for (const Json& ends : list) {
    spans.push_back(ends.is_null() ? std::nullopt : std::optional(Span{ends.at(0), ends.at(1)}));
  }
  return spans;
}

template <class Engine>
Fault first_difference(const Engine& engine, const Json& row) {
  const std::string text = bytes_of(row, "text");
  Fault fault =
      row.contains("full_match") || row.contains("first") || row.contains("all") ? "" : "no answer";
  if (row.contains("full_match"))
    fault += unless_equal("full_match", engine.full_match(text), row.at("full_match").get<bool>());
  if (row.contains("first")) {
    const auto first = groups_of(engine.captures(text, row.value("from", std::size_t{0})));
    fault += unless_equal("captures", first.value_or(Groups{}).spans, spans_of(row.at("first")));
  }
  if (!row.contains("all")) return fault;
  Spans all;
  for (const Match& match : engine.find_all(text)) all.emplace_back(Span{match.start, match.end});
  return fault + unless_equal("find_all", all, spans_of(row.at("all")));
}

}  // namespace

Case case_of(const Json& row) {
  const bool is_list = row.contains("pattern") && row.at("pattern").is_array();
  return {
      .patterns = is_list ? row.at("pattern").get<std::vector<std::string>>()
                          : std::vector{bytes_of(row, "pattern")},
      .options = {.syntax = value_named<Syntax>(
                      row.value("syntax", "perl"),
                      {"perl", "boolean", "textbook", "kleene", "pcre2", "python", "oniguruma"}),
                  .match_kind = value_named<MatchKind>(row.value("match_kind", "leftmost_first"),
                                                       {"leftmost_first", "leftmost_longest"}),
                  .unicode = row.value("unicode", true),
                  .case_insensitive = row.value("case_insensitive", false),
                  .crlf = row.value("crlf", false),
                  .within_line = row.value("within_line", false),
                  .boundary = value_named<Boundary>(row.value("boundary", "none"),
                                                    {"none", "word", "line"})},
      .text = bytes_of(row, "text")};
}

std::optional<Error::Kind> error_of_row(const Json& row) {
  if (!row.contains("error")) return std::nullopt;
  return value_named<Error::Kind>(row.at("error"), {"syntax", "unsupported", "too_large"});
}

Fault difference(const Regex& regex, const Json& row) { return first_difference(regex, row); }
Fault difference(const Oracle& oracle, const Json& row) { return first_difference(oracle, row); }

}  // namespace brzo::test
