// A factor is the set of ways that some part of a pattern can begin. In a concatenation the
// cheapest part is chosen, and in an alternation one from each branch.
#include "search/factors.hpp"

#include <algorithm>
#include <unordered_map>

#include "charset/utf8.hpp"

namespace brzo::search {
namespace {
using scan::ByteSet;
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr std::size_t deepest = 24;        // Nesting past this is not looked into.
constexpr std::size_t most_variants = 64;  // Of one beginning, unless its pattern spells them out.
constexpr double rare = 1e-7;              // A sequence this rare gains nothing by branching.

std::size_t sum(std::size_t left, std::size_t right) { return std::min(left + right, any_length); }

void append(Extent& extent, const Extent& more) {
  extent.least = sum(extent.least, more.least);
  extent.most = sum(extent.most, more.most);
  extent.bytes |= more.bytes;
}

void unite(Extent& extent, const Extent& other) {
  extent.least = std::min(extent.least, other.least);
  extent.most = std::max(extent.most, other.most);
  extent.bytes |= other.bytes;
}

struct Beginning {
  scan::Sequence sequence;
  double chance = 1;
  bool open = true;  // It is all that the nodes so far have matched.
};
using Beginnings = std::vector<Beginning>;

struct Factor {
  Beginnings beginnings;
  Extent before;
  double cost = 1e9;
};

// A set of characters, as one sequence of sets of bytes for each length of encoding.
struct Spelling {
  boost::container::small_vector<scan::Sequence, 1> variants;
  Extent extent{.least = any_length, .most = 0, .bytes = {}};
  bool exact = true;
};

class Finder {
 public:
  Factors run(std::span<const syntax::Tree> trees) && {
    result_.match.least = any_length;
    Factor all{{}, {.least = any_length, .most = 0, .bytes = {}}, 0};
    bool exact = true;
    for (std::uint32_t number = 0; number < trees.size(); ++number) {
      measure(trees[number]);
      unite(result_.match, extent(tree_->root));
      exact_ = true;
      Factor factor = beginning_of({&tree_->root, 1}, {}, 0);
      exact = exact && exact_ && factor.beginnings.size() <= 8 &&
              std::ranges::all_of(factor.beginnings, &Beginning::open);
      if (!exact) keep_cheaper(factor, inside(tree_->root, {}, 0));
      for (Beginning& each : factor.beginnings) each.sequence.pattern = number;
      join(all, factor);
    }
    result_.before = all.before;
    result_.cost = all.cost;
    if (std::ranges::any_of(all.beginnings, [](auto& each) { return each.sequence.length == 0; })) {
      return std::move(result_);
    }
    result_.exact = exact && all.beginnings.size() <= 8;
    for (const Beginning& each : all.beginnings) result_.sequences.list.push_back(each.sequence);
    return std::move(result_);
  }

 private:
  const Extent& extent(NodeId id) const { return extents_[static_cast<std::size_t>(id)]; }

  std::uint16_t add_set(const ByteSet& set) {
    scan::Sequences& out = result_.sequences;
    if (out.sets.size() == 0xFFFE) return add_last_set();
    if (out.sets.size() > 0xFFFE) return 0xFFFE;
    out.sets.push_back(set);
    out.chances.push_back(set.chance());
    return static_cast<std::uint16_t>(out.sets.size() - 1);
  }
  // When the numbers run out, the last stands for any byte.
  std::uint16_t add_last_set() {
    result_.sequences.sets.push_back(ByteSet::all());
    result_.sequences.chances.push_back(1);
    return 0xFFFE;
  }

  Spelling spell(const charset::CharSet& set, bool unicode) {
    Spelling spelling;
    for (std::uint8_t length = 1; length <= (unicode ? 4 : 1); ++length) {
      constexpr std::array<char32_t, 5> firsts{0, 0x80, 0x800, 0x10000, 0x110000};
      std::array<ByteSet, 4> bytes;
      std::size_t members = 0;
      for (const charset::Range& range : set.ranges()) {
        const char32_t first = std::max(range.first, firsts[length - 1]);
        const char32_t last =
            unicode ? std::min<char32_t>(range.last, firsts[length] - 1) : range.last;
        if (first > last) continue;
        members += last - first + 1;
        // After a few hundred characters, later bytes are taken to be anything.
        for (std::size_t at = 0; at < (members > 256 ? 1 : length); ++at) {
          const std::size_t shift = 6 * (length - 1 - at);
          for (char32_t high = first >> shift; high <= last >> shift; ++high) {
            bytes[at].add(unicode
                              ? charset::encoded_byte(std::max<char32_t>(high << shift, first), at)
                              : high);
          }
        }
      }
      if (members == 0) continue;
      scan::Sequence& variant = spelling.variants.emplace_back();
      std::size_t product = 1;
      for (std::size_t at = 0; at < length; ++at) {
        for (unsigned byte = 0x80; byte < 0xC0 && at > 0 && members > 256; ++byte)
          bytes[at].add(byte);
        variant.sets[at] = add_set(bytes[at]);
        product *= variant.sets[at] == 0xFFFE ? 0 : bytes[at].size();
        unite(spelling.extent, {length, length, bytes[at]});
      }
      variant.length = length;
      spelling.exact = spelling.exact && product == members;
    }
    return spelling;
  }

  void measure(const syntax::Tree& tree) {
    tree_ = &tree;
    spelling_of_.clear();
    for (const charset::CharSet& set : tree.sets) {
      // Single characters recur from pattern to pattern.
      const bool single = set.ranges().size() == 1 && set.size() == 1;
      std::size_t number = spellings_.size();
      if (single) number = singles_.try_emplace(set.ranges()[0].first, number).first->second;
      if (number == spellings_.size()) spellings_.push_back(spell(set, tree.unicode));
      spelling_of_.push_back(number);
    }
    extents_.clear();
    for (const Node& node : tree.nodes) extents_.push_back(extent_of(node));
  }

  Extent extent_of(const Node& node) const {
    if (node.kind == Kind::set) return spellings_[spelling_of_[node.value]].extent;
    if (node.kind == Kind::complement) return {0, any_length, ByteSet::all()};
    const std::span<const NodeId> children = tree_->children(node);
    if (children.empty()) return {};
    Extent result = extent(children[0]);
    for (const NodeId child : children.subspan(1)) {
      if (node.kind == Kind::concat) append(result, extent(child));
      if (node.kind == Kind::alternate) unite(result, extent(child));
    }
    if (node.kind != Kind::repeat) return result;
    const auto times = [](std::size_t length, std::size_t count) {
      if (length == 0 || count == 0) return std::size_t{0};
      return count == syntax::unbounded || length > any_length / count ? any_length
                                                                       : length * count;
    };
    return {times(result.least, node.min), times(result.most, node.max), result.bytes};
  }

  static void close(Beginnings& beginnings) {
    for (Beginning& each : beginnings) each.open = false;
  }
  static bool any_open(const Beginnings& beginnings) {
    return std::ranges::any_of(beginnings, &Beginning::open);
  }

  // Lengthens the open beginnings by the ways that a node can match.
  void extend(Beginnings& beginnings, NodeId id, std::size_t depth) {
    const Node& node = (*tree_)[id];
    work_ += beginnings.size();
    if (depth > deepest || work_ > 4'000'000) return close(beginnings);
    const std::span<const NodeId> children = tree_->children(node);
    switch (node.kind) {
      case Kind::epsilon:
        return;
      case Kind::assertion:
        exact_ = false;
        return;
      case Kind::set:
        return extend_by_set(beginnings, spellings_[spelling_of_[node.value]]);
      case Kind::group:
      case Kind::concat:
        return extend_by_all(beginnings, children, depth + 1);
      case Kind::alternate:
        return branch(beginnings, children.size(), [&](Beginnings& each, std::size_t choice) {
          extend(each, children[choice], depth + 1);
        });
      case Kind::repeat:
        return extend_by_repeat(beginnings, node, depth + 1);
      case Kind::intersect:
        extend(beginnings, children[0], depth + 1);
        return close(beginnings);
      case Kind::complement:
        return close(beginnings);
    }
  }

  void extend_by_all(Beginnings& beginnings, std::span<const NodeId> nodes, std::size_t depth) {
    for (const NodeId id : nodes) {
      if (!any_open(beginnings)) return;
      extend(beginnings, id, depth);
    }
  }

  void extend_by_repeat(Beginnings& beginnings, const Node& node, std::size_t depth) {
    const NodeId body = tree_->child(node);
    for (std::uint32_t round = 0; round < node.min && any_open(beginnings); ++round) {
      if (round == scan::max_sequence) return close(beginnings);
      extend(beginnings, body, depth);
    }
    if (node.max == node.min) return;
    if (node.max != node.min + 1) return close(beginnings);
    branch(beginnings, 2, [&](Beginnings& each, std::size_t choice) {
      if ((choice == 0) != node.lazy) extend(each, body, depth);
    });
  }

  void extend_by_set(Beginnings& beginnings, const Spelling& spelling) {
    exact_ = exact_ && spelling.exact;
    const auto add = [&](Beginnings& all, std::size_t choice) {
      const scan::Sequence& variant = spelling.variants[choice];
      for (Beginning& each : all) {
        each.open = each.open && each.sequence.length + variant.length <= scan::max_sequence;
        for (std::size_t at = 0; at < variant.length && each.open; ++at) {
          each.sequence.sets[each.sequence.length++] = variant.sets[at];
          each.chance *= result_.sequences.chances[variant.sets[at]];
        }
      }
    };
    if (spelling.variants.size() == 1) return add(beginnings, 0);
    // A wide class in all its lengths of encoding tells little, and takes many sequences.
    if (spelling.variants.size() > 2 && spelling.extent.bytes.size() > 64) return close(beginnings);
    branch(beginnings, spelling.variants.size(), add);
  }

  // Replaces each open beginning by what each of some choices makes of it, in order of priority.
  template <class Choose>
  void branch(Beginnings& beginnings, std::size_t choices, Choose choose) {
    const bool is_first = beginnings.size() == 1 && beginnings[0].sequence.length == 0;
    Beginnings result;
    Beginnings each;
    for (const Beginning& old : beginnings) {
      const bool pays = old.chance > rare || (exact_ && beginnings.size() * choices <= 8);
      if (!old.open || !pays) {
        result.push_back(old);
        result.back().open = false;
        continue;
      }
      for (std::size_t choice = 0; choice < choices; ++choice) {
        each.assign(1, old);
        choose(each, choice);
        result.insert(result.end(), each.begin(), each.end());
        if (!is_first && result.size() > most_variants) return close(beginnings);
      }
    }
    beginnings = std::move(result);
  }

  // The cost of a factor is that of walking from where a match could start to each occurrence.
  Factor beginning_of(std::span<const NodeId> nodes, const Extent& before, std::size_t depth) {
    Factor factor{{Beginning{}}, before, 0};
    extend_by_all(factor.beginnings, nodes, depth);
    const double run = 1 / (1.005 - before.bytes.chance());
    const double walk = 15 + 2 * std::min(static_cast<double>(before.most), run);
    for (const Beginning& each : factor.beginnings) {
      // Real text repeats itself, so no sequence is as rare as its bytes make it seem.
      factor.cost +=
          (each.chance + 1e-4 / (1 + each.sequence.length * each.sequence.length)) * walk;
    }
    return factor;
  }

  static void keep_cheaper(Factor& best, Factor other) {
    if (other.cost < best.cost) best = std::move(other);
  }

  static void join(Factor& all, const Factor& more) {
    all.beginnings.insert(all.beginnings.end(), more.beginnings.begin(), more.beginnings.end());
    unite(all.before, more.before);
    all.cost += more.cost;
  }

  // The cheapest factor of a node other than its beginning; of cost 1e9 if there is none.
  Factor inside(NodeId id, Extent before, std::size_t depth) {
    const Node& node = (*tree_)[id];
    const std::span<const NodeId> children = tree_->children(node);
    if (depth > deepest || children.empty() || node.kind == Kind::complement) return {};
    if (node.kind == Kind::repeat && node.min == 0) return {};
    Factor best;
    if (node.kind == Kind::alternate) {
      best = {{}, before, 0};
      for (const NodeId& child : children) {
        Factor factor = inside(child, before, depth + 1);
        keep_cheaper(factor, beginning_of({&child, 1}, before, depth));
        join(best, factor);
      }
      return best;
    }
    for (std::size_t at = 0; at < children.size() && at < 200; ++at) {
      if (at > 0 && node.kind == Kind::concat) {
        const Extent& previous = extent(children[at - 1]);
        append(before, previous);
        // Within a run of single characters, the run's start sees all that this would.
        const bool in_run = (*tree_)[children[at - 1]].kind == Kind::set &&
                            previous.least == previous.most && at % 24 != 0;
        if (!in_run) keep_cheaper(best, beginning_of(children.subspan(at), before, depth));
      }
      keep_cheaper(best, inside(children[at], before, depth + 1));
    }
    return best;
  }

  Factors result_;
  const syntax::Tree* tree_ = nullptr;
  std::vector<Spelling> spellings_;
  std::unordered_map<char32_t, std::size_t> singles_;
  std::vector<std::size_t> spelling_of_;  // By set of the tree.
  std::vector<Extent> extents_;           // By node of the tree.
  bool exact_ = true;
  std::size_t work_ = 0;
};

}  // namespace

Factors find_factors(std::span<const syntax::Tree> trees) { return Finder().run(trees); }

}  // namespace brzo::search
