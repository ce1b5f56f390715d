// A node lies after its children, so the order of the nodes is that of the closing brackets.
#include "last_group.hpp"

#include <brzo/error.hpp>

#include "oracle/backtracker.hpp"
#include "syntax/parse.hpp"

namespace brzo::python {
using syntax::Kind;

LastGroup::LastGroup(std::string_view pattern, const Options& options)
    : tree_(syntax::parse(pattern, options)), groups_(tree_.group_names.size()) {
  std::vector<Group> places(tree_.nodes.size());
  for (std::size_t at = places.size(); at-- > 0;) {
    const syntax::Node& node = tree_.nodes[at];
    const Group& own = places[at];
    if (node.kind == Kind::group) {
      Group& group = groups_[node.value];
      // The parser may spell out a count, and so make several nodes of one group.
      group = {at, own.in_look, own.in_loop || group.rank != 0};
    }
    for (const syntax::NodeId child : tree_.children(node)) {
      Group& inner = places[static_cast<std::size_t>(child)];
      const bool is_shared = std::exchange(inner.rank, 1) != 0;
      inner.in_look |= own.in_look || node.kind == Kind::look;
      inner.in_loop |= own.in_loop || is_shared || (node.kind == Kind::repeat && node.max > 1);
    }
  }
}

std::optional<std::size_t> LastGroup::by_spans(std::span<const Span> groups) const {
  const auto order = [&](std::size_t group) {
    return std::pair(groups[group].end, groups_[group].rank);
  };
  const auto took_part = [&](std::size_t group) { return groups[group].end != ~std::size_t{0}; };
  std::size_t last = 0;
  std::size_t count = 0;
  for (std::size_t group = 1; group < groups.size(); ++group) {
    if (!took_part(group)) continue;
    if (count++ == 0 || order(group) > order(last)) last = group;
  }
  for (std::size_t group = 1; count > 1 && group < groups.size(); ++group) {
    const bool may_follow = groups_[group].in_loop && groups[group].size() == 0 &&
                            groups[group].end == groups[last].end && group != last;
    if (took_part(group) && (groups_[group].in_look || may_follow)) return std::nullopt;
  }
  return last;
}

std::size_t LastGroup::by_oracle(std::string_view text, const Span& match) const {
  oracle::Budget budget{1'000'000 + 16 * tree_.nodes.size() * (text.size() - match.start)};
  oracle::Backtracker paths(tree_, {text, match.start}, budget);
  try {
    return paths.match(tree_.root, match.start, [&](std::size_t end) { return end == match.end; })
               ? paths.last_group()
               : 0;
  } catch (const Error&) {
    throw Error(
        Error::Kind::too_large,
        "lastindex and lastgroup need too much backtracking here, for a group in a lookaround "
        "or an empty one in a loop; test the groups one by one");
  }
}

}  // namespace brzo::python
