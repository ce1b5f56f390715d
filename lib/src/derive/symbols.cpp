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
constexpr unsigned line_anchors = bit(Assertion::line_start) | bit(Assertion::line_end);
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
         when((starts_line || before == carriage_return) && !inside_crlf,
              Assertion::crlf_line_start) |
         when((ends_line || after == carriage_return) && !inside_crlf, Assertion::crlf_line_end) |
         word_tests(before >= ascii_word, after >= ascii_word) * bit(Assertion::word_boundary) |
         word_tests(before == ascii_word, after == ascii_word) *
             bit(Assertion::ascii_word_boundary);
}

}  // namespace

Symbols::Symbols(std::span<const syntax::Tree> trees, bool unicode) {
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
  bool complemented = false;
  const CharSet all = CharSet::all(unicode);
  for (const syntax::Tree& tree : trees) {
    first_set_.push_back(numbers.size());
    for (const CharSet& set : tree.sets) numbers.push_back(number_of(set.empty() ? all : set));
    for (const syntax::Node& node : tree.nodes) {
      if (node.kind == syntax::Kind::assertion) used |= 1U << node.value;
      has_boolean_ = has_boolean_ || node.kind >= syntax::Kind::intersect;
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
  if ((used & wide_word_tests) != 0) look_at(Side::wide_word, charset::word(true));
  if ((used & ascii_word_tests) != 0) look_at(Side::ascii_word, charset::word(false));

  alphabet_.emplace(distinct, unicode);
  sets_.reserve(numbers.size());
  for (const std::uint32_t number : numbers) sets_.push_back(alphabet_->set(number));
  if (complemented) everything_ = alphabet_->set(all_number);

  sides_.resize(alphabet_->size(), Side::other);
  sides_.push_back(used == 0 ? Side::other : Side::edge);
  for (const auto& look : seen) {
    alphabet_->for_each_class(alphabet_->set(look.second),
                              [&](ClassId id) { sides_[index(id)] = look.first; });
  }
  for (std::size_t before = 0; before < side_count; ++before) {
    for (std::size_t after = 0; after < side_count; ++after) {
      const unsigned all_that_hold =
          assertions_between(static_cast<Side>(before), static_cast<Side>(after));
      contexts_[before][after] = static_cast<Context>(all_that_hold & used);
    }
  }
}

}  // namespace brzo::derive
