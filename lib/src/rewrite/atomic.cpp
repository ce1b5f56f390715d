// A(r, k) is r committed to the first path after which k can follow, where the continuation k
// is what follows r in the group. So (?>r) = A(r, ε). Each choice is guarded by the failure of
// those before it:
//
//   A(a·b, k) = A(a, b·k)·A(b, k)
//   A(a|b, k) = A(a, k) | (?!a·k)·A(b, k)
//   A(a*, k)  = A(a, a*·k)*·(?!a·a*·k)
//
// A guard is left out where the first characters show that the two choices never both match.
#include "rewrite/atomic.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "charset/checked.hpp"
#include "rewrite/outline.hpp"
#include "syntax/fold.hpp"
#include "syntax/limits.hpp"
#include "syntax/reader.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::rewrite {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::unbounded;
using Nodes = std::vector<NodeId>;

constexpr syntax::Limit most_work{400'000, "steps in writing out atomic groups",
                                  "simplify the group, or write a plain one"};
// Each level is a few levels of recursion here.
constexpr syntax::Limit deepest{150, "nested operators in an atomic group",
                                "simplify the group, or write a plain one"};

// What follows a node in its group. Only whether it can match matters, so what always can is left
// off its end.
struct Continuation {
  NodeId head;
  const Continuation* tail;  // Null if this is the end, and has no head.
  Outline outline;
};

// Some neighbouring paths of a node, which all take characters or all take none.
struct Part {
  NodeId node;
  bool is_empty;
};

class Committer {
 public:
  explicit Committer(const syntax::Tree& tree)
      : tree_(tree), out_(tree.unicode, tree.edges.size()) {}

  syntax::Tree run() && {
    const auto root = syntax::fold<NodeId>(tree_, [&](const Node& node, std::span<NodeId> below) {
      if (node.kind == Kind::atomic) {
        deepest.check(node.height);
        return *committed_.insert(commit(below[0], end_)).first;
      }
      return out_.copy(tree_, node, below);
    });
    syntax::Tree result = std::move(out_).finish(root);
    result.group_names = tree_.group_names;
    return result;
  }

 private:
  struct Choice {
    NodeId node;
    const Continuation* next;
  };

  void spend(std::size_t steps) { most_work.check(work_ += steps); }
  Nodes children(NodeId id) const { return {out_.children(id).begin(), out_.children(id).end()}; }
  NodeId both(NodeId head, NodeId tail) {
    if (out_[head].kind == Kind::epsilon) return tail;
    return out_[tail].kind == Kind::epsilon ? head : out_.concat(std::array{head, tail});
  }

  NodeId unless(NodeId body) { return out_.look(body, syntax::look_negative); }

  const Outline& outline(NodeId root) {
    for (Nodes todo{root}; !todo.empty();) {
      const NodeId id = todo.back();
      const std::size_t size = todo.size();
      for (const NodeId child :
           outlines_.contains(id) || out_[id].kind == Kind::look ? Nodes() : children(id)) {
        if (!outlines_.contains(child)) todo.push_back(child);
      }
      if (todo.size() > size) continue;
      todo.pop_back();
      if (!outlines_.contains(id)) outlines_.emplace(id, outline_from_children(id));
    }
    return outlines_[root];
  }

  Outline outline_from_children(NodeId id) {
    std::vector<Outline> below;
    for (const NodeId child : out_.children(id)) {
      if (out_[id].kind != Kind::look) below.push_back(outlines_[child]);
    }
    return Outline::of(out_.tree(), out_[id], below);
  }

  const Continuation& then(NodeId head, const Continuation& tail) {
    if (out_[head].kind == Kind::epsilon || (&tail == &end_ && outline(head).always())) return tail;
    spend(1);
    return continuations_.emplace_back(Continuation{head, &tail, outline(head) + tail.outline});
  }

  NodeId written(const Continuation& next) {
    Nodes nodes;
    for (const Continuation* each = &next; each != &end_; each = each->tail)
      nodes.push_back(each->head);
    spend(nodes.size());
    return out_.concat(nodes);
  }

  // Each choice, committed and behind its guard.
  Nodes guarded(std::span<const Choice> choices) {
    Nodes result;
    std::vector<const Continuation*> earlier;
    for (const Choice& choice : choices) {
      const Continuation& whole = then(choice.node, *choice.next);
      Nodes rivals;
      for (const Continuation* each : earlier) {
        if (each->outline.overlaps(whole.outline)) rivals.push_back(written(*each));
      }
      spend(earlier.size() / 256);
      const NodeId own = commit(choice.node, *choice.next);
      guards_ += rivals.empty() ? 0 : 1;
      result.push_back(rivals.empty() ? own : both(unless(out_.alternate(rivals)), own));
      if (&whole == &end_) break;
      earlier.push_back(&whole);
    }
    return result;
  }

  Nodes commit_choices(const Nodes& nodes, const Continuation& next) {
    std::vector<Choice> choices;
    for (const NodeId node : nodes) choices.push_back({node, &next});
    return guarded(choices);
  }

  // A(r, k). It is r itself if r has no choice to make.
  NodeId commit(NodeId id, const Continuation& next) {
    const Node node = out_[id];
    if (node.child_count == 0 || node.kind == Kind::look || committed_.contains(id)) return id;
    assert(node.kind < Kind::atomic);
    outline(id);
    spend(node.child_count);
    if (node.kind == Kind::repeat) return commit_repeat(id, next);
    Nodes parts = children(id);
    if (node.kind == Kind::alternate) {
      parts = commit_choices(parts, next);
      return parts == children(id) ? id : out_.alternate(parts);
    }
    const Continuation* after = &next;
    for (std::size_t at = parts.size(); at-- > 0;) {
      const NodeId part = std::exchange(parts[at], commit(parts[at], *after));
      after = &then(part, *after);
    }
    if (parts == children(id)) return id;
    return node.kind == Kind::group ? out_.group(parts[0], node.value) : out_.concat(parts);
  }

  NodeId commit_repeat(NodeId id, const Continuation& next) {
    const Node node = out_[id];
    const NodeId body = children(id)[0];
    const bool endless = node.max == unbounded;
    // The last round that must be taken is the first that may end its loop by being empty.
    const bool checks = endless && node.min > 0 && outline(body).may_be_empty();
    const bool is_plus = checks || (endless && node.min > 0 && !node.lazy);
    const std::uint32_t plain = node.min - (is_plus ? 1 : 0);
    Nodes rounds;
    if (plain > 1 && commit(body, end_) == body) {
      if (node.max == plain) return id;
      rounds.push_back(out_.repeat(body, plain, plain));
    }
    for (std::uint32_t done = rounds.empty() ? 1 : plain + 1; done <= plain; ++done) {
      const NodeId left = out_.repeat(body, node.min - done, endless ? unbounded : node.max - done);
      rounds.push_back(commit(body, then(left, next)));
    }
    if (checks) {
      const std::vector<Part> parts = split(out_.repeat(body, 1, unbounded, node.lazy));
      rounds.push_back(out_.alternate(commit_choices(nodes_of(parts), next)));
    } else if (endless) {
      rounds.push_back(commit_star(out_.repeat(body, 0, unbounded, node.lazy), is_plus, next));
    } else {
      rounds.push_back(commit_optional_rounds(body, node.max - node.min, node.lazy, next));
    }
    return out_.concat(rounds);
  }

  // A(a{0,n}, k). Rounds are written out one by one, until what is left of them has a shorter form.
  NodeId commit_optional_rounds(NodeId body, std::uint32_t count, bool lazy,
                                const Continuation& next) {
    const NodeId nothing = out_.epsilon();
    Nodes rounds;
    Nodes exits;
    std::optional<NodeId> others;
    for (; count > 0 && !others && (!lazy || &next != &end_); --count) {
      const Continuation& more = then(out_.repeat(body, 0, count - 1), next);
      std::array<Choice, 2> choices{{{body, &more}, {nothing, &next}}};
      if (lazy) std::swap(choices[0], choices[1]);
      // Choosing between a round and the exit may take one guard. Any more are the body's own.
      const bool may_also_end = (outline(body) + more.outline).overlaps(next.outline);
      const std::size_t guards_between = guards_ + (may_also_end ? 1 : 0);
      const Nodes ways = guarded(choices);
      const bool body_has_choice = guards_ != guards_between;
      if (ways.size() == 1) {
        others = out_.repeat(ways[0], count, count);
      } else if (&next == &end_) {
        others = out_.alternate(std::array{out_.repeat(ways[0], count, count),
                                           both(out_.repeat(ways[0], 0, count - 1), ways[1])});
      } else if (body_has_choice) {
        rounds.push_back(ways[lazy ? 1 : 0]);
        exits.push_back(lazy ? nothing : ways[1]);
      } else if (lazy && (may_also_end || ways[1] != body)) {
        // Only the first case needs the guard. In the second it keeps the sides that Symbols tells
        // apart, for each of which a stored table has a start.
        ++guards_;
        others = out_.repeat(both(unless(written(next)), body), 0, count);
      } else {
        others = may_also_end ? bisected(body, count, next) : out_.repeat(body, 0, count);
      }
    }
    exits.push_back(others.value_or(nothing));
    return to_any_exit(rounds, exits, 0, exits.size());
  }

  // A(a{0,n}, k) where only one path of a can be followed up, so that the rounds differ only in
  // number. With h = ⌈n/2⌉, a{0,n} = (a{h})?·a{0,n-h}, which takes log n guards and not n.
  //
  // So (?>.{0,4}x) is (?:..|(?!.{2,4}x))(?:.|(?!.{1,2}x))(?:.|(?!.x))x.
  NodeId bisected(NodeId body, std::uint32_t count, const Continuation& next) {
    assert(&next != &end_ && count != unbounded);
    Nodes halves;
    for (; count > 0; count /= 2) {
      const std::uint32_t half = count - count / 2;
      const NodeId guard = unless(written(then(out_.repeat(body, half, count), next)));
      halves.push_back(out_.alternate(std::array{out_.repeat(body, half, half), guard}));
    }
    return out_.concat(halves);
  }

  // The union of rounds[first]…rounds[j-1]·exits[j], for j from `first` up to `end`. Nested round
  // by round it would be too deep, so it is cut in two. The first part is kept short, since a path
  // through it is followed twice, and most paths end early.
  NodeId to_any_exit(const Nodes& rounds, const Nodes& exits, std::size_t first, std::size_t end) {
    assert(first < end && exits.size() == rounds.size() + 1);
    if (end - first == 1) return exits[first];
    const std::size_t size = std::min((end - first) / 2, first + 1);
    const NodeId passed = out_.concat(std::span(rounds).subspan(first, size));
    return out_.alternate(std::array{both(passed, to_any_exit(rounds, exits, first + size, end)),
                                     to_any_exit(rounds, exits, first, first + size)});
  }

  // A round that takes no character ends the loop, so those paths of the body are its exits.
  NodeId commit_star(NodeId star, bool is_plus, const Continuation& next) {
    std::vector<Part> parts = split(children(star)[0]);
    parts.insert(out_[star].lazy ? parts.begin() : parts.end(), {out_.epsilon(), true});
    const Continuation& again = then(star, next);
    std::vector<Choice> choices;
    choices.reserve(parts.size());
    for (const Part& part : parts) choices.push_back({part.node, part.is_empty ? &next : &again});
    const Nodes ways = guarded(choices);
    Nodes onward;
    Nodes exits;
    for (std::size_t at = 0; at < ways.size(); ++at)
      (parts[at].is_empty ? exits : onward).push_back(ways[at]);
    if (onward.empty()) return out_.alternate(exits);
    return both(out_.repeat(out_.alternate(onward), is_plus ? 1 : 0, unbounded),
                out_.alternate(exits));
  }

  static Nodes nodes_of(const std::vector<Part>& parts) {
    Nodes nodes;
    for (const Part& part : parts) nodes.push_back(part.node);
    return nodes;
  }

  // Each of some parts, and then a node.
  std::vector<Part> followed(const std::vector<Part>& heads, NodeId tail) {
    std::vector<Part> parts;
    for (const Part& head : heads) {
      for (const Part& more : head.is_empty ? split(tail) : std::vector<Part>{{tail, false}})
        add(parts, {both(head.node, more.node), more.is_empty});
    }
    return parts;
  }

  // After an empty path that always matches, no other empty one can be the first. Empty paths in a
  // row are joined.
  void add(std::vector<Part>& parts, Part part) {
    spend(1 + parts.size() / 16);
    const auto is_sure = [&](const Part& each) {
      return each.is_empty && outline(each.node).always();
    };
    if (part.is_empty && std::ranges::any_of(parts, is_sure)) return;
    if (!part.is_empty || parts.empty() || !parts.back().is_empty) return parts.push_back(part);
    parts.back().node = out_.alternate(std::array{parts.back().node, part.node});
  }

  // The paths of a node, in order.
  std::vector<Part> split(NodeId id) {
    const Node node = out_[id];
    if (!outline(id).may_be_empty()) return {{id, false}};
    if (node.child_count == 0 || node.kind == Kind::look) return {{id, true}};
    std::vector<Part> parts;
    if (node.kind == Kind::repeat) return split_repeat(id);
    if (node.kind == Kind::concat) parts.push_back({out_.epsilon(), true});
    for (const NodeId child : children(id)) {
      if (node.kind == Kind::concat) {
        parts = followed(parts, child);
        continue;
      }
      for (Part part : split(child)) {
        if (node.kind == Kind::group) part.node = out_.group(part.node, node.value);
        add(parts, part);
      }
    }
    return parts;
  }

  // It goes from the last round to the first, each time with the paths of the rounds after it.
  std::vector<Part> split_repeat(NodeId id) {
    const Node node = out_[id];
    const NodeId body = children(id)[0];
    const bool endless = node.max == unbounded;
    const std::uint32_t rounds = endless ? std::max(node.min, 1U) : node.max;
    const std::vector<Part> first = split(body);
    const bool may_go_on = std::ranges::any_of(first, &Part::is_empty);
    std::vector<Part> later{{out_.epsilon(), true}};
    for (std::uint32_t done = may_go_on ? rounds : std::min(rounds, 1U); done > 0; --done) {
      const std::uint32_t min = node.min - std::min(node.min, done);
      const NodeId tail = out_.repeat(body, min, endless ? unbounded : node.max - done, node.lazy);
      std::vector<Part> parts;
      if (done > node.min && node.lazy) add(parts, {out_.epsilon(), true});
      for (const Part& head : first) {
        for (const Part& more : head.is_empty ? later : std::vector<Part>{{tail, false}})
          add(parts, {both(head.node, more.node), more.is_empty});
      }
      if (done > node.min && !node.lazy) add(parts, {out_.epsilon(), true});
      later = std::move(parts);
    }
    return later;
  }

  const syntax::Tree& tree_;
  syntax::TreeBuilder out_;
  std::unordered_map<NodeId, Outline> outlines_;
  std::unordered_set<NodeId> committed_;  // These have one path.
  const Continuation end_{NodeId{}, nullptr, Outline::empty(true)};
  std::deque<Continuation> continuations_;
  std::size_t work_ = 0;
  std::size_t guards_ = 0;  // Made so far.
};

}  // namespace

syntax::Tree without_atomic_groups(syntax::Tree tree) {
  const bool has_any =
      std::ranges::find(tree.nodes, syntax::Kind::atomic, &Node::kind) != tree.nodes.end();
  return has_any ? Committer(tree).run() : std::move(tree);
}

}  // namespace brzo::rewrite
