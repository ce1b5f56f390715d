// The lookarounds of some trees, numbered. Two that test the same thing have one number, whether
// they are positive or negative.
//
// `(?<!\d)(?:(?=ab)a|(?!ab)b)` has two. The first is near: one character decides it. The second,
// `ab` ahead, is not; but one test of it serves both branches.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::derive {

enum class LookId : std::uint32_t { none = ~std::uint32_t{0} };

constexpr std::size_t index(LookId id) { return static_cast<std::size_t>(id); }

struct Look {
  std::uint32_t tree;
  syntax::NodeId body;
  bool behind;
  bool near;       // The characters on the two sides of a position always decide it.
  bool holds_far;  // Its body has a lookaround that is not near.
  std::uint32_t first_group, last_group;  // Those that it holds lie between these.

  bool captures() const { return last_group != 0; }
};

class Looks {
 public:
  explicit Looks(std::span<const syntax::Tree> trees);

  std::span<const Look> all() const { return looks_; }
  const Look& operator[](LookId id) const { return looks_[index(id)]; }
  // Of a look node in one of the trees.
  LookId id(std::size_t tree, syntax::NodeId node) const { return ids_.at(key(tree, node)); }
  bool all_near() const { return all_near_; }

 private:
  static std::uint64_t key(std::uint64_t tree, syntax::NodeId node) {
    return tree << 32 | static_cast<std::uint32_t>(node);
  }

  std::vector<Look> looks_;
  std::unordered_map<std::uint64_t, LookId> ids_;
  bool all_near_ = true;
};

bool has_looks(const syntax::Tree& tree);

// The nodes that `root` reaches without entering a lookaround, each after its children.
std::vector<syntax::NodeId> nodes_under(const syntax::Tree& tree, syntax::NodeId root);

}  // namespace brzo::derive
