// Gathers the sets of some trees, and those that their assertions look at, into one alphabet.
#include "derive/symbols.hpp"

#include <algorithm>
#include <utility>

#include "charset/id_table.hpp"
#include "charset/unicode.hpp"

namespace brzo::derive {
namespace {
using charset::CharSet;
using syntax::Assertion;

constexpr unsigned bit(Assertion assertion) { return 1U << static_cast<unsigned>(assertion); }

constexpr unsigned crlf_anchors = bit(Assertion::crlf_line_start) | bit(Assertion::crlf_line_end);
constexpr unsigned line_anchors =
    bit(Assertion::line_start) | bit(Assertion::line_end) | bit(Assertion::inner_line_start);
constexpr unsigned wide_word_tests = 15 * bit(Assertion::word_boundary);
constexpr unsigned ascii_word_tests = 15 * bit(Assertion::ascii_word_boundary);

// The four word tests, in the order that both kinds have in Assertion.
constexpr unsigned word_tests(bool before, bool after) {
  return (before != after ? 1U : 2U) | (before ? 0U : 4U) | (after ? 0U : 8U);
}

constexpr unsigned assertions_between(Side before, Side after) {
  using enum Side;
  const auto when = [](bool condition, Assertion test) { return condition ? bit(test) : 0; };
  const bool starts_line = before == edge || before == newline;
  const bool ends_line = after == edge || after == newline;
  const bool inside_crlf = before == carriage_return && after == newline;
  return when(before == edge, Assertion::text_start) | when(after == edge, Assertion::text_end) |
         when(starts_line, Assertion::line_start) | when(ends_line, Assertion::line_end) |
         when(before == edge || (before == newline && after != edge), Assertion::inner_line_start) |
         when((starts_line || before == carriage_return) && !inside_crlf,
              Assertion::crlf_line_start) |
         when((ends_line || after == carriage_return) && !inside_crlf, Assertion::crlf_line_end) |
         word_tests(before >= ascii_word, after >= ascii_word) * bit(Assertion::word_boundary) |
         word_tests(before == ascii_word, after == ascii_word) *
             bit(Assertion::ascii_word_boundary);
}

// The nodes that may take the last character of a match of `root`, and perhaps some more.
std::vector<syntax::NodeId> last_nodes(const syntax::Tree& tree, syntax::NodeId root) {
  if (tree[root].kind != syntax::Kind::concat) return nodes_under(tree, root);
  const syntax::NodeId last = tree.children(tree[root]).back();
  return nodes_under(tree, tree[last].kind == syntax::Kind::set ? last : root);
}

}  // namespace

void Sides::refine(const charset::Alphabet& alphabet, std::span<const SetId> sets) {
  std::vector<std::uint32_t> parts;
  parts.reserve(of_class_.size());
  for (const Side side : of_class_) parts.push_back(static_cast<std::uint32_t>(side));
  std::uint32_t count = named_sides;
  for (const SetId set : sets) {
    std::unordered_map<std::uint32_t, std::uint32_t> inside;
    alphabet.for_each_class(set, [&](ClassId id) {
      const auto [part, is_new] = inside.try_emplace(parts[index(id)], count);
      count += is_new ? 1 : 0;
      parts[index(id)] = part->second;
    });
  }
  models_.resize(named_sides);
  std::unordered_map<std::uint32_t, Side> sides;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const auto fresh = static_cast<Side>(parts[at] < named_sides ? parts[at] : models_.size());
    const Side side = sides.try_emplace(parts[at], fresh).first->second;
    models_.resize(std::max(models_.size(), index(side) + 1));
    models_[index(side)] = {static_cast<ClassId>(at), std::exchange(of_class_[at], side)};
  }
}

// A lookahead may be followed to its end, a character at a time. Of a lookbehind, only the last
// character is seen without a deferred test.
void Symbols::refine_sides(std::span<const syntax::Tree> trees) {
  std::array<std::vector<SetId>, 2> sets;
  for (const Look& look : lookarounds_.all()) {
    const syntax::Tree& tree = trees[look.tree];
    std::vector<SetId>& own = sets[look.behind ? 0 : 1];
    for (const syntax::NodeId id :
         look.behind ? last_nodes(tree, look.body) : nodes_under(tree, look.body)) {
      const syntax::Node& node = tree[id];
      if (node.kind == syntax::Kind::set) own.push_back(set(look.tree, node.value));
      if (node.kind == syntax::Kind::complement) own.push_back(*everything_);
    }
  }
  after_ = before_;
  for (std::vector<SetId>& each : sets) {
    std::ranges::sort(each);
    each.erase(std::unique(each.begin(), each.end()), each.end());
  }
  before_.refine(*alphabet_, sets[0]);
  after_.refine(*alphabet_, sets[1]);
}

Symbols::Symbols(std::span<const syntax::Tree> trees, bool unicode) : lookarounds_(trees) {
  std::vector<const CharSet*> distinct;
  charset::IdTable ids;
  const auto number_of = [&](const CharSet& set) {
    const auto equal = [&](std::uint32_t id) { return *distinct[id] == set; };
    return ids.intern(charset::mix(0, set.hash()), equal, [&] {
      distinct.push_back(&set);
      return static_cast<std::uint32_t>(distinct.size() - 1);
    });
  };

  std::vector<std::uint32_t> numbers;
  unsigned used = 0;
  charset::Words words{};  // The trees are of one syntax, so they agree.
  bool complemented = false;
  const CharSet all = CharSet::all(unicode);
  for (const syntax::Tree& tree : trees) {
    first_set_.push_back(numbers.size());
    for (const CharSet& set : tree.sets) numbers.push_back(number_of(set.empty() ? all : set));
    for (const syntax::Node& node : tree.nodes) {
      if (node.kind == syntax::Kind::assertion) used |= 1U << node.value;
      if (node.kind == syntax::Kind::assertion) words = std::max(words, node.words());
      has_boolean_ = has_boolean_ || node.is_boolean();
      complemented = complemented || node.kind == syntax::Kind::complement;
    }
  }
  const std::uint32_t all_number = complemented ? number_of(all) : 0;

  const CharSet newline('\n');
  const CharSet carriage_return('\r');
  std::vector<std::pair<Side, std::uint32_t>> seen;  // Of two that hold a class, the later wins.
  const auto look_at = [&](Side side, const CharSet& set) {
    seen.emplace_back(side, number_of(set));
  };
  if ((used & (line_anchors | crlf_anchors)) != 0) look_at(Side::newline, newline);
  if ((used & crlf_anchors) != 0) look_at(Side::carriage_return, carriage_return);
  if ((used & wide_word_tests) != 0) look_at(Side::wide_word, charset::word(words));
  if ((used & ascii_word_tests) != 0) look_at(Side::ascii_word, charset::word(false));

  alphabet_.emplace(distinct, unicode);
  sets_.reserve(numbers.size());
  for (const std::uint32_t number : numbers) sets_.push_back(alphabet_->set(number));
  if (complemented) everything_ = alphabet_->set(all_number);

  const bool has_lookarounds = !lookarounds_.all().empty();
  std::vector<Side> sides(alphabet_->size() + 1, Side::other);
  if (used != 0 || has_lookarounds) sides.back() = Side::edge;
  for (const auto& look : seen) {
    if (look.first == Side::wide_word) words_ = alphabet_->set(look.second);
    alphabet_->for_each_class(alphabet_->set(look.second),
                              [&](ClassId id) { sides[index(id)] = look.first; });
  }
  before_ = Sides(std::move(sides));
  if (has_lookarounds) refine_sides(trees);
  for (std::size_t before = 0; before < named_sides; ++before) {
    for (std::size_t after = 0; after < named_sides; ++after) {
      const unsigned all_that_hold =
          assertions_between(static_cast<Side>(before), static_cast<Side>(after));
      assertions_[before][after] = static_cast<std::uint16_t>(all_that_hold & used);
    }
  }
}

}  // namespace brzo::derive
