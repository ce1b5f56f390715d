// A copy of the tree, in which each call goes on into its group.
#include "rewrite/calls.hpp"

#include <array>
#include <map>

#include "syntax/calls.hpp"
#include "syntax/limits.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::rewrite {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr syntax::Limit most_added{500'000, "operands that calls add to a pattern",
                                   "make fewer calls inside the groups that are called"};

class Inliner {
 public:
  explicit Inliner(const syntax::Tree& tree)
      : tree_(tree),
        out_(tree.unicode, tree.edges.size()),
        groups_(syntax::called_groups(tree)),
        is_read_(groups_.size()),
        next_number_(static_cast<std::uint32_t>(groups_.size())) {
    out_.keep_all_groups();
    for (const Node& node : tree.nodes) {
      if (node.kind == Kind::reference || node.kind == Kind::took_part) is_read_[node.value] = true;
    }
  }

  syntax::Tree run() && {
    std::size_t visits = 0;
    std::vector<NodeId> done;
    for (std::vector<std::pair<NodeId, std::size_t>> path{{tree_.root, 0}}; !path.empty();) {
      const Node& node = tree_[path.back().first];
      const bool is_call = node.kind == Kind::call;
      const auto below = is_call ? std::span(&groups_[node.value], 1) : tree_.children(node);
      if (const std::size_t next = path.back().second++; next < below.size()) {
        if (is_call && !node.lazy) calls_.emplace_back();
        if (++visits > tree_.edges.size()) most_added.check(visits - tree_.edges.size());
        path.emplace_back(below[next], 0);
        continue;
      }
      const NodeId copy = is_call ? done.back() : copied(node, std::span(done).last(below.size()));
      if (is_call && !node.lazy) calls_.pop_back();
      done.resize(done.size() - below.size());
      done.push_back(copy);
      path.pop_back();
    }
    return std::move(out_).finish(done[0]);
  }

 private:
  NodeId copied(const Node& node, std::span<const NodeId> children) {
    if (node.kind == Kind::conditional) return either(children[0], children[1], children[2]);
    if (node.kind == Kind::reference || node.kind == Kind::took_part) return reading(node);
    if (node.kind != Kind::group || calls_.empty()) return out_.copy(tree_, node, children);
    if (!is_read_[node.value]) return children[0];
    const auto [known, is_new] = calls_.back().try_emplace(node.value, next_number_);
    next_number_ += is_new ? 1 : 0;
    return out_.group(children[0], known->second);
  }

  NodeId either(NodeId test, NodeId yes, NodeId no) {
    const Node node = out_[test];
    const bool is_look = node.kind == Kind::look;
    const NodeId passes = is_look || node.child_count == 0 ? test : out_.atomic(test);
    const NodeId fails = is_look
                             ? out_.look(out_.children(test)[0], node.value ^ syntax::look_negative)
                             : out_.look(test, syntax::look_negative);
    return out_.alternate(
        std::array{out_.concat(std::array{passes, yes}), out_.concat(std::array{fails, no})});
  }

  // It reads the group of the innermost call in which that has taken part.
  NodeId reading(Node node) {
    NodeId result = out_.leaf(node);
    const std::uint32_t number = node.value;
    for (const auto& numbers : calls_) {
      if (!numbers.contains(number)) continue;
      node.value = numbers.at(number);
      const NodeId own = out_.leaf(node);
      result = either(out_.leaf({.kind = Kind::took_part, .value = node.value, .max = node.max}),
                      own, result);
    }
    return result;
  }

  const syntax::Tree& tree_;
  syntax::TreeBuilder out_;
  std::vector<NodeId> groups_;
  std::vector<bool> is_read_;  // By group.
  // For each open call that does not capture, the new numbers of its groups so far.
  std::vector<std::map<std::uint32_t, std::uint32_t>> calls_;
  std::uint32_t next_number_;
};

}  // namespace

syntax::Tree without_calls(const syntax::Tree& tree) { return Inliner(tree).run(); }

}  // namespace brzo::rewrite
