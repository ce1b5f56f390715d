// The Oracle's searches: which of the backtracker's paths is the match.
#include <algorithm>
#include <brzo/error.hpp>
#include <brzo/oracle.hpp>
#include <utility>

#include "api/access.hpp"
#include "charset/utf8.hpp"
#include "oracle/backtracker.hpp"
#include "rewrite/origin.hpp"
#include "rewrite/references.hpp"
#include "syntax/parse.hpp"

namespace brzo {
namespace {

// An Oracle could follow any reference. But it stands for a Regex, and so refuses what that does
// not support. No answer depends on the rewriting.
std::vector<syntax::Tree> supported(std::vector<syntax::Tree> trees, bool is_list) {
  syntax::for_each_pattern(trees.size(), is_list, [&](std::size_t pattern) {
    const syntax::Tree& tree = trees[pattern];
    try {
      if (!rewrite::variants_of({&tree, 1}, {}) && tree.has(&syntax::Node::refers))
        rewrite::without_references(tree);
    } catch (const Error& error) {
      if (error.kind() == Error::Kind::unsupported) throw;
    }
  });
  return trees;
}

}  // namespace

struct Oracle::Patterns {
  struct Found {
    Match match;  // From \K on.
    std::size_t path_start;
    std::vector<std::optional<Span>> groups;
  };
  // Where \G holds, and whether a match may be empty there.
  struct Origin {
    std::size_t at;
    bool takes_empty = true;
  };

  std::vector<syntax::Tree> trees;
  bool longest;
  bool retries;  // After an empty match, an iteration looks for a longer one at the same place.
  std::size_t max_steps;

  // The first boundary between characters at or after `at`.
  std::size_t boundary(std::string_view text, std::size_t at) const {
    const bool unicode = !trees.empty() && trees[0].unicode;
    return unicode && at < text.size() ? charset::next_boundary(text, at) : at;
  }

  // The first path wins; for the longest match, the first path that no other outruns.
  std::optional<Found> match_at(std::string_view text, std::size_t start, Origin origin,
                                oracle::Budget& budget) const {
    std::optional<Found> best;
    for (std::size_t pattern = 0; pattern < trees.size(); ++pattern) {
      oracle::Backtracker paths(trees[pattern], {text, origin.at}, budget);
      const bool settled = paths.match(trees[pattern].root, start, [&](std::size_t end) {
        if (end == origin.at && !origin.takes_empty) return false;
        if (!best || end > best->match.end)
          best = {{paths.kept().value_or(start), end, pattern}, start, paths.groups()};
        return !longest || end == text.size();
      });
      if (settled) break;
    }
    return best;
  }

  std::optional<Found> search(std::string_view text, std::size_t from, Origin origin,
                              oracle::Budget& budget) const {
    for (from = boundary(text, from); from <= text.size(); from = boundary(text, from + 1)) {
      if (auto found = match_at(text, from, origin, budget)) return found;
    }
    return std::nullopt;
  }

  std::optional<Found> first(std::string_view text, std::size_t from) const {
    oracle::Budget budget{max_steps};
    return search(text, from, {boundary(text, from)}, budget);
  }

  std::vector<Found> all(std::string_view text, std::size_t from) const {
    oracle::Budget budget{max_steps};
    std::vector<Found> matches;
    for (Origin origin{boundary(text, from)}; auto found = search(text, from, origin, budget);) {
      const std::size_t end = found->match.end;
      const bool is_empty = found->path_start == end;
      if (retries || matches.empty() || end != matches.back().match.end) matches.push_back(*found);
      origin = {end, !retries || !is_empty};
      from = is_empty && !retries ? end + 1 : end;
    }
    return matches;
  }

  Captures captures_of(const Found& found) const {
    const std::size_t pattern = found.match.pattern;
    const auto names = std::make_shared<const detail::GroupNames>(trees[pattern].group_names);
    Captures result;
    detail::Access::name(result, names, *names);
    const auto slots = detail::Access::reset(result, found.groups.size(), pattern);
    for (std::size_t group = 0; group < found.groups.size(); ++group) {
      const auto span = group == 0 ? Span{found.match.start, found.match.end} : found.groups[group];
      if (!span) continue;
      slots[2 * group] = span->start;
      slots[2 * group + 1] = span->end;
    }
    return result;
  }
};

Oracle::Oracle(std::shared_ptr<const Patterns> patterns) : patterns_(std::move(patterns)) {}

Oracle::Oracle(std::string_view pattern, const Options& options, std::size_t max_steps)
    : Oracle(std::make_shared<const Patterns>(
          Patterns{supported({syntax::parse(pattern, options)}, false),
                   syntax::takes_longest(options), syntax::retries(options), max_steps})) {}

Oracle::Oracle(const Expression& expression, std::size_t max_steps)
    : Oracle(std::make_shared<const Patterns>(
          Patterns{{detail::Access::tree(expression)}, true, false, max_steps})) {}

Oracle Oracle::many(std::span<const std::string> patterns, const Options& options,
                    std::size_t max_steps) {
  return Oracle(std::make_shared<const Patterns>(
      Patterns{supported(syntax::parse_many(patterns, options), true),
               syntax::takes_longest(options), syntax::retries(options), max_steps}));
}

bool Oracle::match_with(std::string_view text, Continuation continuation) const {
  oracle::Budget budget{patterns_->max_steps};
  return std::ranges::any_of(patterns_->trees, [&](const syntax::Tree& tree) {
    return oracle::Backtracker(tree, {text}, budget).match(tree.root, 0, [&](std::size_t end) {
      return continuation(text.substr(end));
    });
  });
}

bool Oracle::full_match(std::string_view text) const {
  return match(text, [](std::string_view rest) { return rest.empty(); });
}

std::optional<Match> Oracle::find(std::string_view text, std::size_t from) const {
  const auto found = patterns_->first(text, from);
  return found ? std::optional(found->match) : std::nullopt;
}

std::vector<Match> Oracle::find_all(std::string_view text) const {
  std::vector<Match> matches;
  for (const auto& found : patterns_->all(text, 0)) matches.push_back(found.match);
  return matches;
}

std::optional<Captures> Oracle::captures(std::string_view text, std::size_t from) const {
  const auto found = patterns_->first(text, from);
  return found ? std::optional(patterns_->captures_of(*found)) : std::nullopt;
}

std::optional<Captures> Oracle::captures_at(std::string_view text, std::size_t at) const {
  if (at > text.size() || patterns_->boundary(text, at) != at) return std::nullopt;
  oracle::Budget budget{patterns_->max_steps};
  const auto found = patterns_->match_at(text, at, {at}, budget);
  return found ? std::optional(patterns_->captures_of(*found)) : std::nullopt;
}

std::vector<Captures> Oracle::captures_all(std::string_view text, std::size_t from) const {
  std::vector<Captures> all;
  for (const auto& found : patterns_->all(text, from)) all.push_back(patterns_->captures_of(found));
  return all;
}

}  // namespace brzo
