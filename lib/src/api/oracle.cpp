// The Oracle's searches: which of the backtracker's paths is the match.
#include <algorithm>
#include <brzo/oracle.hpp>
#include <utility>

#include "api/access.hpp"
#include "charset/utf8.hpp"
#include "oracle/backtracker.hpp"
#include "syntax/parse.hpp"

namespace brzo {

struct Oracle::Patterns {
  struct Found {
    Match match;
    std::vector<std::optional<Span>> groups;
  };

  std::vector<syntax::Tree> trees;
  bool longest;
  std::size_t max_steps;

  // The first boundary between characters at or after `at`.
  std::size_t boundary(std::string_view text, std::size_t at) const {
    const bool unicode = !trees.empty() && trees[0].unicode;
    return unicode && at < text.size() ? charset::next_boundary(text, at) : at;
  }

  // The first path wins; for the longest match, the first path that no other outruns.
  std::optional<Found> match_at(std::string_view text, std::size_t start,
                                oracle::Budget& budget) const {
    std::optional<Found> best;
    for (std::size_t pattern = 0; pattern < trees.size(); ++pattern) {
      oracle::Backtracker backtracker(trees[pattern], text, budget);
      const bool settled = backtracker.match(trees[pattern].root, start, [&](std::size_t end) {
        if (!best || end > best->match.end) best = {{start, end, pattern}, backtracker.groups()};
        return !longest || end == text.size();
      });
      if (settled) break;
    }
    return best;
  }

  std::optional<Found> search(std::string_view text, std::size_t from,
                              oracle::Budget& budget) const {
    for (from = boundary(text, from); from <= text.size(); from = boundary(text, from + 1)) {
      if (auto found = match_at(text, from, budget)) return found;
    }
    return std::nullopt;
  }
};

Oracle::Oracle(std::shared_ptr<const Patterns> patterns) : patterns_(std::move(patterns)) {}

Oracle::Oracle(std::string_view pattern, const Options& options, std::size_t max_steps)
    : Oracle(std::make_shared<const Patterns>(Patterns{
          {syntax::parse(pattern, options)}, syntax::takes_longest(options), max_steps})) {}

Oracle::Oracle(const Expression& expression, std::size_t max_steps)
    : Oracle(std::make_shared<const Patterns>(
          Patterns{{detail::Access::tree(expression)}, true, max_steps})) {}

Oracle Oracle::many(std::span<const std::string> patterns, const Options& options,
                    std::size_t max_steps) {
  return Oracle(std::make_shared<const Patterns>(
      Patterns{syntax::parse_many(patterns, options), syntax::takes_longest(options), max_steps}));
}

bool Oracle::match_with(std::string_view text, Continuation continuation) const {
  oracle::Budget budget{patterns_->max_steps};
  return std::ranges::any_of(patterns_->trees, [&](const syntax::Tree& tree) {
    return oracle::Backtracker(tree, text, budget).match(tree.root, 0, [&](std::size_t end) {
      return continuation(text.substr(end));
    });
  });
}

bool Oracle::full_match(std::string_view text) const {
  return match(text, [](std::string_view rest) { return rest.empty(); });
}

std::optional<Match> Oracle::find(std::string_view text, std::size_t from) const {
  oracle::Budget budget{patterns_->max_steps};
  const auto found = patterns_->search(text, from, budget);
  return found ? std::optional(found->match) : std::nullopt;
}

std::vector<Match> Oracle::find_all(std::string_view text) const {
  oracle::Budget budget{patterns_->max_steps};
  std::vector<Match> matches;
  std::size_t from = 0;
  while (const auto found = patterns_->search(text, from, budget)) {
    const Match& next = found->match;
    if (matches.empty() || next.end != matches.back().end) matches.push_back(next);
    from = next.size() == 0 ? next.end + 1 : next.end;
  }
  return matches;
}

std::optional<Captures> Oracle::captures(std::string_view text, std::size_t from) const {
  oracle::Budget budget{patterns_->max_steps};
  auto found = patterns_->search(text, from, budget);
  if (!found) return std::nullopt;
  found->groups[0] = Span{found->match.start, found->match.end};
  const auto names = std::make_shared<const detail::GroupNames>(
      patterns_->trees[found->match.pattern].group_names);
  Captures result;
  detail::Access::name(result, names, *names);
  const auto slots = detail::Access::reset(result, found->groups.size(), found->match.pattern);
  for (std::size_t group = 0; group < found->groups.size(); ++group) {
    if (!found->groups[group]) continue;
    slots[2 * group] = found->groups[group]->start;
    slots[2 * group + 1] = found->groups[group]->end;
  }
  return result;
}

}  // namespace brzo
