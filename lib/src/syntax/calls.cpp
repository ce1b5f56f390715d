// A search in depth, in which a call leads on to its group.
#include "syntax/calls.hpp"

#include "syntax/reader.hpp"

namespace brzo::syntax {
namespace {

// What lies under a node, once its calls are written out.
struct Contents {
  enum State : std::uint8_t { unseen, open, done } state = unseen;
  bool keeps = false, has_boolean = false;
  std::size_t height = 0, look_nesting = 0;
};

// `offset` is that of a call that the node holds, or that led to it.
void check_node(const Node& node, Contents& own, std::size_t offset) {
  const bool is_atomic = node.kind == Kind::atomic;
  if (own.keeps && (node.kind == Kind::look || node.is_boolean()))
    unsupported(offset, "a call of a group with \\K, inside a lookaround, & or ~", "use a group");
  if (own.has_boolean && is_atomic)
    unsupported(offset, "a call of a group with & or ~, inside an atomic group", "use a plain one");
  own.keeps = own.keeps || node.is_keep();
  own.has_boolean = (own.has_boolean && node.kind != Kind::look) || node.is_boolean();
  own.look_nesting += is_atomic || node.kind == Kind::look ? 1 : 0;
  limits::look_nesting.check(own.look_nesting, offset);
  limits::height.check(++own.height, offset);
  own.state = Contents::done;
}

}  // namespace

std::vector<NodeId> called_groups(const Tree& tree) {
  std::vector<NodeId> groups(tree.group_names.size(), tree.root);
  for (std::size_t at = tree.nodes.size(); at-- > 0;) {
    if (tree.nodes[at].kind == Kind::group) groups[tree.nodes[at].value] = static_cast<NodeId>(at);
  }
  return groups;
}

void check_calls(const Tree& tree) {
  const std::vector<NodeId> groups = called_groups(tree);
  std::vector<Contents> all(tree.nodes.size());
  const auto of = [&](NodeId id) -> Contents& { return all[static_cast<std::size_t>(id)]; };
  std::size_t offset = 0;
  for (std::vector<std::pair<NodeId, std::size_t>> path{{tree.root, 0}}; !path.empty();) {
    auto& [id, done] = path.back();
    const Node& node = tree[id];
    Contents& own = of(id);
    own.state = Contents::open;
    if (node.kind == Kind::call) offset = node.offset();
    const auto below =
        node.kind == Kind::call ? std::span(&groups[node.value], 1) : tree.children(node);
    if (done == below.size()) {
      check_node(node, own, offset);
      path.pop_back();
    } else if (const Contents& next = of(below[done]); next.state == Contents::done) {
      own = {own.state, own.keeps || next.keeps, own.has_boolean || next.has_boolean,
             std::max(own.height, next.height), std::max(own.look_nesting, next.look_nesting)};
      ++done;
    } else if (next.state == Contents::unseen) {
      path.emplace_back(below[done], 0);
    } else {
      unsupported(offset, "recursion, a call that leads back to itself,",
                  "no automaton can count its levels, so write the group out as deep as you need");
    }
  }
}

}  // namespace brzo::syntax
