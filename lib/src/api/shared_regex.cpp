// Sharing a regex, and turning slots into Captures.
#include "api/shared_regex.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "api/tuned.hpp"

namespace brzo::detail {
using search::nowhere;

static_assert(Access::unset == nowhere);

namespace {

// Turns r into \Ar\z or r\z, by the ends of the text even where the pattern's own anchors go by
// lines.
void anchor(syntax::Tree& tree, bool at_start) {
  using syntax::Assertion;
  using syntax::Kind;
  const auto add = [&](const syntax::Node& node) {
    tree.nodes.push_back(node);
    return static_cast<syntax::NodeId>(tree.nodes.size() - 1);
  };
  const auto first_child = static_cast<std::uint32_t>(tree.edges.size());
  const auto edge = [&](Assertion which) {
    return add({.kind = Kind::assertion, .value = static_cast<std::uint32_t>(which)});
  };
  if (at_start) tree.edges.push_back(edge(Assertion::text_start));
  tree.edges.insert(tree.edges.end(), {tree.root, edge(Assertion::text_end)});
  tree.root = add({.kind = Kind::concat,
                   .height = static_cast<std::uint16_t>(tree[tree.root].height + 1),
                   .first_child = first_child,
                   .child_count = at_start ? 3U : 2U});
}

}  // namespace

SharedRegex::SharedRegex(plan::Recipe recipe)
    : Compiled(std::move(recipe)), is_indirect_(plan().keeps || sequel() != nullptr) {
  const auto has_names = [](const syntax::Tree& tree) {
    return !std::ranges::all_of(tree.group_names, &std::string::empty);
  };
  if (most_groups() == 1 || std::ranges::none_of(analysis().trees(), has_names)) return;
  const auto names = std::make_shared<std::vector<GroupNames>>();
  for (const syntax::Tree& tree : analysis().trees()) names->emplace_back(tree.group_names);
  names_.emplace(names);
}

const SharedRegex& SharedRegex::anchored(const plan::Lazy<SharedRegex>& place,
                                         bool at_start) const {
  return place.get([&] {
    const std::span<const syntax::Tree> trees = analysis().trees();
    plan::Recipe recipe = recipe_of_part();
    recipe.trees = {trees.begin(), trees.end()};
    for (syntax::Tree& tree : recipe.trees) anchor(tree, at_start);
    return std::make_unique<SharedRegex>(std::move(recipe));
  });
}

void SharedRegex::capture(const Compiled& finder, search::LookTests& tests, const Match& path,
                          Captures& out) const {
  const std::size_t pattern = pattern_of(finder, path);
  const std::size_t own = groups(pattern);
  const std::span<std::size_t> slots = Access::reset(out, own, pattern);
  const bool has_tags = own > 1 || finder.plan().keeps;
  if (has_tags && (own == finder.most_groups() || finder.most_groups() <= Access::inline_groups)) {
    search::find_groups(finder, tests, path, slots);
  } else if (has_tags) {
    // A forged table might give a match the wrong pattern, so there must be room for the groups of
    // any.
    boost::container::small_vector<std::size_t, 128> room(2 * finder.most_groups(), nowhere);
    search::find_groups(finder, tests, path, {room.data(), room.size()});
    std::copy_n(room.begin(), slots.size(), slots.begin());
  }
  finish(slots.data(), {path.start, path.end, pattern}, out);
}

Match SharedRegex::match_by_groups(const Compiled& finder, search::LookTests& tests,
                                   const Match& path, Captures* out) const {
  Captures own{Uninitialised{}};
  Captures& groups = out != nullptr ? *out : own;
  capture(finder, tests, path, groups);
  return {Access::start(groups), path.end, groups.pattern()};
}

SharedRegex::Found SharedRegex::find_with_groups(std::string_view text, const search::Place& place,
                                                 Captures* out) const {
  Captures own{Uninitialised{}};
  Captures& groups = out != nullptr ? *out : own;
  search::Call call{place.last_end};
  if (!find_captures(text, place.from, call, groups)) return {};
  return {call.match.start,
          {Access::start(groups), call.match.end, call.match.pattern},
          call.was_cheap};
}

Match SharedRegex::match_from(std::string_view text, std::size_t at, Captures* out) const {
  const Compiled* finder = &searched_from(at);
  if (finder != this) finder = &finder->variant(finder->variants().at(0));
  search::Call call;
  if (out != nullptr && plan().has_tags && finder->plan().first_path.steps != nullptr)
    call.slots = Access::reset(*out, most_groups(), 0).data();
  const Match path = finder->match_at(text, at, &call);
  if (path.start == nowhere || (out == nullptr && !is_indirect())) return search::copy_of(path);
  if (!call.has_groups) return match_of(*finder, text, path, out);
  finish(call.slots, path, *out);
  return {call.slots[0], path.end, 0};
}

std::shared_ptr<const SharedRegex> compile(plan::Recipe recipe) {
  const auto shared = std::make_shared<SharedRegex>(std::move(recipe));
  const auto shares = std::make_shared<const Shares<SharedRegex>>(shared);
  shared->shares_ = shares.get();
  return {shares, shared.get()};
}

Regex compile_tuned(std::span<const std::string> patterns, const Options& options,
                    const plan::Tuning& tuning) {
  return Access::regex(compile({{patterns.begin(), patterns.end()}, options, tuning}));
}

}  // namespace brzo::detail
