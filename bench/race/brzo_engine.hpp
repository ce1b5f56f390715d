// brzo in the race: each model is the call that a user would write.
#pragma once

#include <brzo/regex.hpp>

#include "api/tuned.hpp"
#include "race/engine.hpp"

namespace brzo::bench {

struct BrzoEngine {
  Regex regex;

  static BrzoEngine compile(const Query& query, const plan::Tuning& tuning) {
    const Options options{.unicode = query.unicode, .case_insensitive = query.case_insensitive};
    return {detail::compile_tuned(query.patterns, options, tuning)};
  }

  Searcher searcher(Model model) const {
    return [*this, model](const Haystack& haystack) { return result_of(*this, model, haystack); };
  }

  std::uint64_t count(std::string_view text) const { return regex.count(text); }
  bool contains(std::string_view text) const { return regex.contains(text); }
  bool full_match(std::string_view text) const { return regex.full_match(text); }

  std::uint64_t matched_bytes(std::string_view text) const {
    std::uint64_t bytes = 0;
    for (const Match& match : regex.find_all(text)) bytes += match.size();
    return bytes;
  }

  std::uint64_t matched_groups(std::string_view text) const {
    std::uint64_t groups = 0;
    for (const Captures& captures : regex.captures_all(text)) groups += groups_set(captures);
    return groups;
  }

  std::uint64_t first_groups(std::string_view text) const {
    const std::optional<Captures> captures = regex.captures(text);
    return captures ? groups_set(*captures) : 0;
  }

  static std::uint64_t groups_set(const Captures& captures) {
    std::uint64_t groups = 0;
    for (const auto& group : captures) groups += group.has_value();
    return groups;
  }
};

}  // namespace brzo::bench
