// Sharing an engine, and turning slots into Captures.
#include "api/engine.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "api/tuned.hpp"
#include "search/looks/answers.hpp"

namespace brzo::detail {
using search::nowhere;

static_assert(Access::unset == nowhere);

namespace {

// Turns r into \Ar\z, by the ends of the text even where the pattern's own anchors go by lines.
void anchor(syntax::Tree& tree) {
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
  tree.edges.insert(tree.edges.end(),
                    {edge(Assertion::text_start), tree.root, edge(Assertion::text_end)});
  tree.root = add({.kind = Kind::concat,
                   .height = static_cast<std::uint16_t>(tree[tree.root].height + 1),
                   .first_child = first_child,
                   .child_count = 3});
}

}  // namespace

Engine::Engine(plan::Recipe recipe) : search::Engine(std::move(recipe)) {
  if (most_groups() > 1 && analysis().pattern_count() == 1 && analysis().tuning().leaps &&
      !analysis().facts().look_groups) {
    const plan::Strategy chosen = plan().strategy;
    const bool scans = chosen == plan::Strategy::search_table || chosen == plan::Strategy::literal;
    const plan::Facts& facts = analysis().facts();
    if (scans && !facts.at_start && facts.match.least > 0 && analysis().prefilter().on())
      guesser_ = &analysis().prefilter();
    guesses_ =
        guesser_ != nullptr || (facts.at_start && (scans || chosen == plan::Strategy::from_start));
  }
  groups_ask_ = most_groups() > 1 && looks() && !analysis().facts().groups_lie_ahead &&
                (analysis().tables_so_far() == nullptr || analysis().facts().look_groups ||
                 !analysis().tables().symbols().lookarounds().all_near());
  const auto has_names = [](const syntax::Tree& tree) {
    return !std::ranges::all_of(tree.group_names, &std::string::empty);
  };
  if (most_groups() == 1 || std::ranges::none_of(analysis().trees(), has_names)) return;
  const auto names = std::make_shared<std::vector<GroupNames>>();
  for (const syntax::Tree& tree : analysis().trees()) names->push_back({tree.group_names});
  names_.emplace(names);
}

const Engine& Engine::whole() const {
  return whole_.get([&] {
    const std::span<const syntax::Tree> trees = analysis().trees();
    plan::Recipe recipe{
        .options = options(), .tuning = analysis().tuning(), .trees = {trees.begin(), trees.end()}};
    // Only compiling may fail for want of room.
    recipe.options.require_full_table = false;
    for (syntax::Tree& tree : recipe.trees) anchor(tree);
    return std::make_unique<Engine>(std::move(recipe));
  });
}

void Engine::finish(std::span<std::size_t> slots, const Match& match, Captures& out) const {
  slots[0] = match.start;
  slots[1] = match.end;
  if (names_) Access::name(out, names_->mine(), (*names_->mine())[match.pattern]);
}

void Engine::capture(const search::Engine& finder, std::string_view text, const Match& match,
                     Captures& out, search::Answers* answers) const {
  const std::size_t own = groups(match.pattern);
  const std::span<std::size_t> slots = Access::reset(out, own, match.pattern);
  if (own > 1 && (own == finder.most_groups() || finder.most_groups() <= Access::inline_groups)) {
    finder.strategy().find_groups(text, match, slots, answers);
  } else if (own > 1) {
    // A forged table might give a match the wrong pattern, so there must be room for the groups of
    // any.
    boost::container::small_vector<std::size_t, 128> room(2 * finder.most_groups(), nowhere);
    finder.strategy().find_groups(text, match, {room.data(), room.size()}, answers);
    std::copy_n(room.begin(), slots.size(), slots.begin());
  }
  finish(slots, match, out);
}

// Tries the places where the prefilter says that a match may start, for as long as few of them
// fail. Unless that decides it, `from` moves to where a search must go on.
[[gnu::always_inline]] inline std::optional<Match> Engine::guess(std::string_view text,
                                                                 std::size_t& from, Captures& out,
                                                                 search::Answers* answers) const {
  using Outcome = search::Attempt::Outcome;
  const std::size_t first = from;
  for (std::size_t waste = 0; waste <= 48 + (from - first) / 4;) {
    if (guesser_ != nullptr) {
      const std::size_t factor = guesser_->next_factor(text, from, nowhere, false).offset;
      if (factor == nowhere) return search::no_match;
      const std::size_t start = guesser_->reach_back(text, from, factor);
      waste += factor - start;
      from = options().unicode ? charset::unit_start(text, from, start) : start;
    } else if (from > 0) {
      return search::no_match;
    }

    const std::span<std::size_t> slots = Access::reset(out, most_groups(), 0);
    const auto [end, outcome] = search::match_with_groups(analysis(), text, from, slots, answers);
    if (outcome == Outcome::undecided) break;
    if (outcome == Outcome::matched) {
      finish(slots, {from, end, 0}, out);
      return Match{from, end, 0};
    }
    if (guesser_ == nullptr || from == text.size()) return search::no_match;
    waste += 16 + end - from;
    from = search::after_character(text, from, options().unicode);
  }
  return std::nullopt;
}

// The answers are not kept for the next guess, so one that has needed any counts as a search.
std::optional<Match> Engine::guess_asking(std::string_view text, std::size_t& from, Captures& out,
                                          std::size_t& searches) const {
  search::Answers answers(analysis(), text);
  const std::optional<Match> match = guess(text, from, out, &answers);
  searches += answers.questions() > 0 ? 1 : 0;
  return match;
}

Match Engine::find_captures(std::string_view text, std::size_t from, Captures& out,
                            std::size_t& searches) const {
  if (guesses_) {
    const std::optional<Match> match =
        looks() ? guess_asking(text, from, out, searches) : guess(text, from, out, nullptr);
    if (match) return search::copy_of(*match);
  }
  ++searches;
  const Match match = find(text, from);
  if (match.start != nowhere) capture(*this, text, match, out);
  return search::copy_of(match);
}

std::shared_ptr<const Engine> compile(plan::Recipe recipe) {
  const auto engine = std::make_shared<Engine>(std::move(recipe));
  const auto shares = std::make_shared<const Shares<Engine>>(engine);
  engine->shares_ = shares.get();
  return {shares, engine.get()};
}

Regex compile_tuned(std::span<const std::string> patterns, const Options& options,
                    const plan::Tuning& tuning) {
  return Access::regex(compile({{patterns.begin(), patterns.end()}, options, tuning}));
}

}  // namespace brzo::detail
