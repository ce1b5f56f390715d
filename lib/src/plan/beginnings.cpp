// A case for each kind of node. A beginning is closed once nothing more can be said of what
// follows.
#include "plan/beginnings.hpp"

#include <algorithm>

#include "charset/unicode.hpp"

namespace brzo::plan {
namespace {
using syntax::Assertion;
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr std::size_t deepest = 24;        // Nesting past this is not looked into.
constexpr std::size_t most_variants = 64;  // Of one beginning, unless its pattern spells them out.
constexpr std::size_t most_work = 4'000'000;
// Nodes. A longer list of words is scanned by pairs, and more context only keeps that from pausing.
constexpr std::size_t most_with_context = 100;
constexpr double common = 2e-3;  // A sequence this common is worth telling apart by what follows.
constexpr double rare = 1e-6;    // A sequence this rare gains nothing by branching.

void close(Beginnings& beginnings) {
  for (Beginning& each : beginnings) each.open = false;
}

bool any_open(const Beginnings& beginnings) {
  return std::ranges::any_of(beginnings, &Beginning::open);
}

}  // namespace

bool Extender::may_go_on(std::size_t depth, std::size_t work) {
  work_ += work;
  return depth <= deepest && work_ <= most_work;
}

void Extender::extend(Beginnings& beginnings, NodeId id, std::size_t depth) {
  const Node& node = (*tree_)[id];
  if (!may_go_on(depth, beginnings.size())) return close(beginnings);
  const std::span<const NodeId> children = tree_->children(node);
  switch (node.kind) {
    case Kind::epsilon:
    case Kind::tag:
      return;
    case Kind::assertion:
      exact_ = false;
      return extend_by_assertion(beginnings, static_cast<Assertion>(node.value));
    case Kind::set:
      return extend_by_set(beginnings, extents_.spelling(node));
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
    case Kind::look:
      exact_ = false;
      if (node.value == syntax::look_negative && (*tree_)[children[0]].kind == Kind::set)
        return extend_by_next(beginnings,
                              charset::CharSet::all(false) -
                                  (tree_->set((*tree_)[children[0]]) & charset::CharSet(0, 0x7F)),
                              {});
      if (!looks_into(node)) return;
      extend(beginnings, children[0], depth + 1);
      return close(beginnings);
    default:
      return close(beginnings);
  }
}

void Extender::extend_by_all(Beginnings& beginnings, std::span<const NodeId> nodes,
                             std::size_t depth) {
  for (const NodeId id : nodes) {
    if (!any_open(beginnings)) return;
    extend(beginnings, id, depth);
  }
}

void Extender::extend_by_least(Beginnings& beginnings, const Node& repeat, std::size_t depth) {
  for (std::uint32_t round = 0; round < repeat.min && any_open(beginnings); ++round) {
    if (round == scan::max_sequence) return close(beginnings);
    extend(beginnings, tree_->child(repeat), depth);
  }
}

void Extender::extend_by_repeat(Beginnings& beginnings, const Node& node, std::size_t depth) {
  extend_by_least(beginnings, node, depth);
  if (node.max == node.min) return;
  if (node.max == node.min + 1) {
    return branch(beginnings, 2, [&](Beginnings& each, std::size_t choice) {
      if ((choice == 0) != node.lazy) extend(each, tree_->child(node), depth);
    });
  }
  // After a common beginning, as in `=\s*"`, it pays to tell no round from one, and one from more.
  const auto is_common = [](const Beginning& each) {
    return each.sequence.length > 0 && each.chance > common;
  };
  if (finding_ == Finding::triggers || node.min > 0 || beginnings.size() > 2 ||
      !std::ranges::all_of(beginnings, is_common) ||
      (*tree_)[tree_->child(node)].kind != Kind::set ||
      extents_[tree_->child(node)].bytes.size() > 16)
    return close(beginnings);
  exact_ = false;
  branch(beginnings, 3, [&](Beginnings& each, std::size_t rounds) {
    for (std::size_t round = 0; round < rounds; ++round) extend(each, tree_->child(node), depth);
    if (rounds == 2) close(each);
  });
}

void Extender::extend_by_assertion(Beginnings& beginnings, Assertion assertion) {
  if (assertion == Assertion::line_end || assertion == Assertion::crlf_line_end)
    extend_by_next(beginnings, charset::CharSet('\n') | charset::CharSet('\r'),
                   {.ends_line = true});
  if (assertion == Assertion::word_boundary || assertion == Assertion::ascii_word_boundary)
    extend_by_next(beginnings, charset::CharSet::all(false) - charset::word(false),
                   {.only_after_others = true});
}

// A beginning that is not rare yet takes in the byte that must follow it, unless the text ends.
void Extender::extend_by_next(Beginnings& beginnings, const charset::CharSet& bytes, Next how) {
  if (!may_overhang_) return;
  if (!how.ends_line && (finding_ == Finding::triggers || tree_->nodes.size() > most_with_context))
    return;
  std::optional<scan::Sequence> next;
  for (Beginning& each : beginnings) {
    const scan::Sequence& own = each.sequence;
    if (!each.open || each.chance < rare || (!how.ends_line && own.length == 0)) continue;
    if (!next) next = extents_.spell(bytes, false).variants[0];
    if (how.only_after_others &&
        sequences_.sets[own.sets[own.length - 1]].meets(sequences_.sets[next->sets[0]]))
      continue;
    add(each, *next);
    each.overhangs = true;
    each.open = false;
  }
}

void Extender::add(Beginning& beginning, const scan::Sequence& more) const {
  scan::Sequence& sequence = beginning.sequence;
  beginning.open = beginning.open && sequence.length + more.length <= scan::max_sequence;
  for (std::size_t at = 0; at < more.length && beginning.open; ++at) {
    sequence.sets[sequence.length++] = more.sets[at];
    const bool is_plain = sequences_.sets[more.sets[at]].is_plain();
    const double chance = sequences_.chances[more.sets[at]];
    beginning.chance *= is_plain || finding_ == Finding::sequences ? chance : std::max(chance, 0.9);
    beginning.plain_bytes += is_plain ? 1 : 0;
  }
}

void Extender::extend_by_set(Beginnings& beginnings, const Spelling& spelling) {
  exact_ = exact_ && spelling.exact;
  const auto add_variant = [&](Beginnings& all, std::size_t choice) {
    for (Beginning& each : all) add(each, spelling.variants[choice]);
  };
  if (spelling.variants.size() == 1) return add_variant(beginnings, 0);
  // A wide class in all its lengths of encoding takes many sequences, and its first byte tells
  // most.
  if (spelling.variants.size() > 2 && spelling.extent.bytes.size() > 64) {
    for (Beginning& each : beginnings) add(each, spelling.first_byte);
    return close(beginnings);
  }
  branch(beginnings, spelling.variants.size(), add_variant);
}

// Replaces each open beginning by what each of some choices makes of it, in order of priority.
template <class Choose>
void Extender::branch(Beginnings& beginnings, std::size_t choices, Choose choose) {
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

}  // namespace brzo::plan
