// Spelling sets of characters in bytes, and measuring a tree from the leaves up.
#include "plan/extents.hpp"

#include "charset/utf8.hpp"

namespace brzo::plan {
namespace {
using scan::ByteSet;
using syntax::Kind;

// Of more characters than this, the later bytes are taken to be anything.
constexpr std::size_t most_spelled = 256;
// The last number of a set, which stands for any byte once the others have run out.
constexpr std::uint16_t last_set = 0xFFFF;

std::uint16_t add_set(scan::Sequences& sequences, const ByteSet& set) {
  if (sequences.sets.size() > last_set) return last_set;
  sequences.sets.push_back(sequences.sets.size() == last_set ? ByteSet::all() : set);
  sequences.chances.push_back(sequences.sets.back().chance());
  return static_cast<std::uint16_t>(sequences.sets.size() - 1);
}

// Adds, place by place, the bytes of the set's characters of one length. Returns how many there
// are.
std::size_t encode(const charset::CharSet& set, std::size_t length, std::array<ByteSet, 4>& bytes) {
  constexpr std::array<char32_t, 5> firsts{0, 0x80, 0x800, 0x10000, charset::invalid};
  std::size_t members = 0;
  for (const charset::Range& range : set.ranges()) {
    const char32_t first = std::max(range.first, firsts[length - 1]);
    const char32_t last = std::min<char32_t>(range.last, firsts[length] - 1);
    if (first > last) continue;
    members += last - first + 1;
    for (std::size_t at = 0; at < (members > most_spelled ? 1 : length); ++at) {
      const std::size_t shift = 6 * (length - 1 - at);
      for (char32_t high = first >> shift; high <= last >> shift; ++high) {
        bytes[at].add(charset::encoded_byte(std::max<char32_t>(high << shift, first), at));
      }
    }
  }
  for (std::size_t at = 1; at < length && members > most_spelled; ++at) bytes[at].add(0x80, 0xBF);
  return members;
}

std::size_t times(std::size_t length, std::size_t count) {
  if (length == 0 || count == 0) return 0;
  return count == syntax::unbounded || length > any_length / count ? any_length : length * count;
}

}  // namespace

Spelling Extents::spell(const charset::CharSet& set, bool unicode) {
  Spelling spelling;
  const std::uint8_t longest = unicode ? 4 : 1;
  for (std::uint8_t length = 1; length <= longest; ++length) {
    std::array<ByteSet, 4> bytes;
    const std::size_t members = unicode ? encode(set, length, bytes) : set.size();
    if (members == 0) continue;
    if (!unicode) {
      for (const charset::Range& range : set.ranges()) bytes[0].add(range.first, range.last);
    }
    scan::Sequence& variant = spelling.variants.emplace_back();
    variant.length = length;
    std::size_t product = 1;
    for (std::size_t at = 0; at < length; ++at) {
      variant.sets[at] = add_set(sequences_, bytes[at]);
      product *= sequences_.sets[variant.sets[at]].size();
      spelling.extent.unite({length, length, bytes[at]});
    }
    spelling.exact = spelling.exact && product == members;
  }
  if (spelling.variants.size() > 2) {
    ByteSet firsts;
    for (const scan::Sequence& variant : spelling.variants)
      firsts |= sequences_.sets[variant.sets[0]];
    spelling.first_byte = {.sets = {add_set(sequences_, firsts)}, .length = 1};
  }
  return spelling;
}

void Extents::measure(const syntax::Tree& tree) {
  spelling_of_.clear();
  for (const charset::CharSet& set : tree.sets) {
    const bool single = set.ranges().size() == 1 && set.size() == 1;
    std::size_t number = spellings_.size();
    if (single) number = singles_.try_emplace(set.ranges()[0].first, number).first->second;
    if (number == spellings_.size()) spellings_.push_back(spell(set, tree.unicode));
    spelling_of_.push_back(number);
  }
  extents_.clear();
  for (const syntax::Node& node : tree.nodes) extents_.push_back(extent_of(tree, node));
}

Extent Extents::extent_of(const syntax::Tree& tree, const syntax::Node& node) const {
  if (node.kind == Kind::set) return spelling(node).extent;
  if (node.kind == Kind::complement) return {0, any_length, ByteSet::all()};
  const std::span<const syntax::NodeId> children = tree.children(node);
  if (children.empty() || node.kind == Kind::look) return {};
  Extent result = (*this)[children[0]];
  for (const syntax::NodeId child : children.subspan(1)) {
    if (node.kind == Kind::concat) result.append((*this)[child]);
    if (node.kind == Kind::alternate) result.unite((*this)[child]);
  }
  if (node.kind != Kind::repeat) return result;
  return {times(result.least, node.min), times(result.most, node.max), result.bytes};
}

}  // namespace brzo::plan
