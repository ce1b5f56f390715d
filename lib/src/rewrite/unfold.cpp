// `unfolded` rewrites a node by itself. Where its paths differ in what they remember, `follow`
// takes over, and `fork`s.
#include "rewrite/unfold.hpp"

#include <algorithm>

#include "rewrite/strings.hpp"

namespace brzo::rewrite {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::unbounded;

constexpr syntax::Limit deepest{150, "nested choices in writing out references, conditions and \\G",
                                "make the pattern flatter, or its counts smaller"};
constexpr std::size_t most_combinations = 4096;

constexpr std::string_view after_loop = "a reference to a group in this loop";
constexpr std::string_view instead_of_loop =
    "its last round is not known in time, so write that round out, as in (?:a|ab)*(a|ab)\\1";

}  // namespace

// One more level of recursion, for as long as it lives.
class Unfolder::Descent {
 public:
  explicit Descent(Unfolder& owner) : depth_(owner.depth_) {
    deepest.check(++depth_);
    owner.draft_.spend();
  }
  Descent(const Descent&) = delete;
  ~Descent() { --depth_; }

 private:
  std::size_t& depth_;
};

Unfolder::Rest& Unfolder::then(NodeId head, Rest& tail, std::uint32_t rounds, int began) {
  const Effects effects = draft_.effects(head);
  const Variables live = effects.reads | (tail.live & ~(rounds == 0 ? effects.overwrites : 0));
  return rests_.try_emplace({head, &tail, rounds, began}, Rest{head, &tail, rounds, began, live})
      .first->second;
}

Unfolder::Rest& Unfolder::end(Variables live, std::optional<Memory> wanted) {
  return ends_.emplace_back(Rest{.live = live, .wanted = std::move(wanted)});
}

// The variables to which a node may give a new value.
Variables Unfolder::changes(NodeId id, const Memory& memory) {
  Variables settled = memory.distance == Memory::far ? distance_variable : 0;
  for (std::size_t at = 0; at < memory.groups.size(); ++at)
    settled |= Variables{memory.groups[at] != 0} << at & ~draft_.texts();
  return draft_.effects(id).writes & ~settled;
}

// Those that one round of a repeat may change for the next to read.
Variables Unfolder::carried(NodeId repeat, const Memory& memory) {
  if (draft_[repeat].kind != Kind::repeat || draft_[repeat].max <= 1) return 0;
  return changes(repeat, memory) & draft_.effects(repeat).reads;
}

// The memory that all the paths of a node leave, if they plainly agree.
std::optional<Memory> Unfolder::only_outcome(NodeId id, Memory memory, Variables live) {
  const Variables changed = changes(id, memory) & live;
  if ((changed & distance_variable) != 0) {
    const syntax::Lengths lengths = draft_.lengths(id);
    const bool leaves = memory.distance + std::int64_t{lengths.least} >= horizon_;
    if (!leaves && !lengths.is_fixed()) return std::nullopt;
    memory.distance = leaves ? Memory::far : memory.distance + static_cast<int>(lengths.least);
  }
  if ((changed & ~distance_variable & (draft_.texts() | ~draft_.effects(id).overwrites)) != 0)
    return std::nullopt;
  for (std::size_t at = 1; at < memory.groups.size(); ++at) memory.groups[at] |= changed >> at & 1;
  return memory;
}

NodeId Unfolder::unfolded(NodeId id, const Memory& memory) {
  const Effects effects = draft_.effects(id);
  if (!effects.asks) return id;
  const Node node = draft_[id];
  if (node.child_count == 0) return unfolded_leaf(node, memory);
  const std::pair key{id, memory.only(effects.reads)};
  if (const auto known = unfolded_.find(key); known != unfolded_.end()) return known->second;

  const Descent descent(*this);
  const Memory& own = key.second;
  Nodes children = draft_.children(id);
  if (node.kind == Kind::concat) return unfolded_[key] = unfolded_row(children, own);
  if (node.kind == Kind::repeat && node.max == 0) return draft_.epsilon();
  if (carried(id, own) != 0) return unfolded_[key] = fork_repeat(then(id, plain_end_), own);
  const bool is_behind = node.kind == Kind::look && (node.value & syntax::look_behind) != 0;
  for (NodeId& child : children)
    child = is_behind ? unfolded_behind(child, own) : unfolded(child, own);
  return unfolded_[key] = draft_.rebuilt(node, children);
}

NodeId Unfolder::unfolded_leaf(const Node& node, const Memory& memory) {
  if (node.kind == Kind::assertion)
    return memory.distance == 0 ? draft_.epsilon() : draft_.nothing();
  const std::uint32_t value = memory.groups[draft_.variable(node.value)];
  if (value == 0) return draft_.nothing();
  if (node.kind == Kind::took_part) return draft_.epsilon();
  Nodes text = draft_.text(value - 1);
  for (NodeId& letter : text)
    letter = draft_.builder().set(fold_case(draft_.set(letter), node.folding()));
  return draft_.sequence(text);
}

// The row is cut wherever nothing that was changed is still live, and each piece unfolds by itself.
NodeId Unfolder::unfolded_row(const Nodes& row, const Memory& memory) {
  std::vector<Variables> live(row.size() + 1);
  for (std::size_t at = row.size(); at-- > 0;) {
    const Effects effects = draft_.effects(row[at]);
    live[at] = effects.reads | (live[at + 1] & ~effects.overwrites);
  }
  Nodes pieces;
  for (std::size_t first = 0, last = 0; first < row.size(); first = ++last) {
    for (Variables changed = changes(row[first], memory); (changed & live[last + 1]) != 0;)
      changed |= changes(row[++last], memory);
    Rest* rest = &plain_end_;
    for (std::size_t at = last + 1; first < last && at-- > first;) rest = &then(row[at], *rest);
    pieces.push_back(first < last ? follow(*rest, memory) : unfolded(row[first], memory));
  }
  return draft_.sequence(pieces);
}

// The body of a lookbehind starts nearer the origin, by its own length.
NodeId Unfolder::unfolded_behind(NodeId body, Memory memory) {
  if (memory.distance == Memory::far) return unfolded(body, memory);
  const syntax::Lengths lengths = draft_.lengths(body);
  Rest& rest =
      lengths.is_fixed() ? then(body, plain_end_) : then(body, end(distance_variable, memory));
  const int distance = memory.distance;
  Nodes choices;
  for (std::uint32_t length = lengths.least; length <= lengths.most; ++length) {
    memory.distance = distance - static_cast<int>(length);
    choices.push_back(follow(rest, memory));
  }
  return draft_.either(choices);
}

// U(k, m)
NodeId Unfolder::follow(Rest& rest, const Memory& memory) {
  const Memory key = memory.only(rest.live);
  if (const auto known = rest.copies.find(key); known != rest.copies.end()) return known->second;
  if (rest.copies.size() == most_combinations) {
    draft_.refuse(rest.live, "referring to groups that have over 4,096 combinations of strings",
                  "capture the parts, and compare them afterward");
  }
  const Descent descent(*this);
  Nodes row;
  Memory now = key;
  Rest* at = &rest;
  for (; at->tail != nullptr; now = now.only(at->live)) {
    draft_.spend();
    const NodeId head = left_of(*at);
    const bool ends_if_empty = at->began != Memory::far;
    if (auto next = ends_if_empty ? std::nullopt : only_outcome(head, now, at->tail->live)) {
      row.push_back(unfolded(head, now));
      if (row.back() == draft_.nothing()) return rest.copies[key] = row.back();
      now = *std::move(next);
      at = at->tail;
    } else if (at->rounds == 0 && draft_[head].kind == Kind::concat) {
      at = at->tail;
      for (Nodes parts = draft_.children(head); !parts.empty(); parts.pop_back())
        at = &then(parts.back(), *at);
    } else {
      const bool is_repeat = draft_[at->head].kind == Kind::repeat;
      row.push_back(is_repeat ? fork_repeat(*at, now) : fork(head, *at->tail, now));
      return rest.copies[key] = draft_.sequence(row);
    }
  }
  row.push_back(at->copies[now] = !at->wanted || now == at->wanted->only(at->live)
                                      ? draft_.epsilon()
                                      : draft_.nothing());
  return rest.copies[key] = draft_.sequence(row);
}

NodeId Unfolder::fork(NodeId id, Rest& next, const Memory& memory) {
  const Node node = draft_[id];
  if (node.kind == Kind::alternate) return fork_choices(id, next, memory);
  if (node.kind == Kind::group) return fork_group(id, next, memory);
  if (node.kind == Kind::atomic)
    return follow(then(draft_.committed(unfolded(draft_.child(id), memory)), next), memory);
  if (node.kind != Kind::look)
    draft_.refuse(0, "\\G after & or ~", "put it first, or say the same with a lookahead");
  Nodes choices;
  for (const auto& [look, left] : outcomes(id, memory, next.live))
    choices.push_back(draft_.sequence({look, follow(next, left)}));
  return draft_.either(choices);
}

// Neighbours that leave the same memory share one copy of the rest.
NodeId Unfolder::fork_choices(NodeId id, Rest& next, const Memory& memory) {
  const Nodes all = draft_.children(id);
  Nodes choices;
  for (std::size_t at = 0; at < all.size();) {
    const std::optional<Memory> left = only_outcome(all[at], memory, next.live);
    Nodes alike;
    for (; left && at < all.size() && only_outcome(all[at], memory, next.live) == left; ++at)
      alike.push_back(unfolded(all[at], memory));
    const NodeId head = draft_.either(alike);
    if (!left) choices.push_back(follow(then(all[at++], next), memory));
    if (head != draft_.nothing()) choices.push_back(draft_.sequence({head, follow(next, *left)}));
  }
  return draft_.either(choices);
}

NodeId Unfolder::fork_group(NodeId id, Rest& next, const Memory& memory) {
  const std::uint32_t number = draft_[id].value;
  if ((draft_.texts() >> draft_.variable(number) & 1) == 0) {
    // The copies of the rest begin inside the group, so each end of it is a tag by itself.
    const NodeId open = draft_.builder().tag(2 * number);
    const NodeId close = draft_.builder().tag(2 * number + 1);
    return follow(then(open, then(draft_.child(id), then(close, next))), memory);
  }
  Nodes choices;
  for (const Spelling& each : spellings_of(draft_, *this, id, memory))
    choices.push_back(draft_.sequence({draft_.sequence(each.path), follow(next, each.memory)}));
  return draft_.either(choices);
}

// The rounds of a repeat that are yet to come.
NodeId Unfolder::left_of(const Rest& rest) {
  if (rest.rounds == 0) return rest.head;
  Node node = draft_[rest.head];
  node.min -= std::min(node.min, rest.rounds);
  node.max -= node.max == unbounded ? 0 : rest.rounds;
  return draft_.builder().repeat(draft_.child(rest.head), node.min, node.max, node.lazy);
}

NodeId Unfolder::fork_repeat(const Rest& rest, const Memory& memory) {
  Rest& next = *rest.tail;
  const NodeId id = left_of(rest);
  // An empty round ends a loop.
  if (rest.began != Memory::far && rest.began == memory.distance) return follow(next, memory);
  const Variables inner = carried(id, memory);
  const Variables changed = changes(id, memory) & (next.live | inner);
  if (changed == 0) return follow(then(id, next), memory);
  if ((inner & draft_.texts()) != 0) {
    draft_.refuse(inner & draft_.texts(), "a reference into an earlier round of a loop",
                  "put the group before the loop, or before the reference in each round");
  }

  const Node node = draft_[id];
  const NodeId body = draft_.child(id);
  const bool is_endless = node.max == unbounded;
  const bool by_distance = changed == distance_variable;
  if (is_endless && !by_distance && draft_.lengths(body).least == 0)
    draft_.refuse(changed, after_loop, "its round may be empty, so make that take a character");
  Rest* again = nullptr;
  if (node.max > 1 && inner == 0 && (changed & ~draft_.effects(body).overwrites) == 0 &&
      (node.min == node.max ||
       (draft_.lengths(body).least > 0 && draft_.has_one_path(unfolded(body, memory))))) {
    // Only the last round counts: r{m,n} = r{m-1,n-1}·r.
    again = &then(left_of({.head = id, .rounds = 1}), then(body, next));
  } else if (is_endless && !by_distance && node.min == 0) {
    return fork_endless(rest, memory);
  } else {
    const bool checks = is_endless && node.min <= 1 && by_distance;
    again = &then(body, then(id, next, 1, checks ? memory.distance : Memory::far));
  }
  Nodes choices{follow(*again, memory)};
  if (node.min == 0)
    choices.insert(node.lazy ? choices.begin() : choices.end(), follow(next, memory));
  return draft_.either(choices);
}

// A loop whose rounds may set a group for good. Those that change nothing come first, and then one
// that does: with s for the former and c for the latter, r* = s*·(c·r* | ε). That keeps the order
// of the paths only if each round has but one.
NodeId Unfolder::fork_endless(const Rest& rest, const Memory& memory) {
  const NodeId id = left_of(rest);
  const NodeId body = draft_.child(id);
  Rest& again = then(id, *rest.tail);
  const Variables changed = changes(id, memory) & again.live;
  if ((changed & draft_.texts()) != 0 || !draft_.has_one_path(unfolded(body, memory)))
    draft_.refuse(changed, after_loop, instead_of_loop);
  NodeId stays = draft_.nothing();
  Nodes exits;
  for (const auto& [round, left] : by_outcome(body, memory, again.live)) {
    if (left == memory.only(again.live)) stays = round;
    if (round != stays) exits.push_back(draft_.sequence({round, follow(again, left)}));
  }
  exits.insert(draft_[id].lazy ? exits.begin() : exits.end(), follow(*rest.tail, memory));
  return draft_.sequence({draft_.rebuilt(draft_[id], {stays}), draft_.either(exits)});
}

// The paths of a node, sorted by the memory that they leave.
std::vector<std::pair<NodeId, Memory>> Unfolder::by_outcome(NodeId id, const Memory& memory,
                                                            Variables live) {
  Rest& all = end(live);
  follow(then(id, all), memory);
  std::vector<std::pair<NodeId, Memory>> sorted;
  sorted.reserve(all.copies.size());
  for (const auto& each : all.copies)
    sorted.emplace_back(follow(then(id, end(live, each.first)), memory), each.first);
  return sorted;
}

std::vector<std::pair<NodeId, Memory>> Unfolder::outcomes(NodeId look, const Memory& memory,
                                                          Variables live) {
  const Node node = draft_[look];
  if (const std::optional<Memory> left = only_outcome(look, memory, live))
    return {{unfolded(look, memory), *left}};
  // The groups are those of its first path.
  const NodeId body = unfolded(draft_.child(look), memory);
  if ((node.value & syntax::look_behind) != 0 && !draft_.lengths(body).is_fixed()) {
    draft_.refuse(changes(look, memory) & live,
                  "a reference to a group in a lookbehind of varying length",
                  "write a lookbehind for each length");
  }
  auto sorted = by_outcome(draft_.committed(body), memory, live);
  for (auto& each : sorted) each.first = draft_.rebuilt(node, {each.first});
  return sorted;
}

}  // namespace brzo::rewrite
