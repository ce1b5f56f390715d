// Numbers that are the same just for equal subtrees: in `.*a|.*b` both `.*` get one number. Each
// node is interned as a list of words, which holds the numbers of its children.
#pragma once

#include <cstdint>
#include <vector>

#include "charset/id_table.hpp"
#include "syntax/tree.hpp"

namespace brzo::syntax {

class Subtrees {
 public:
  // The number of each node. Groups of different trees are never equal, so a tree has a `number`.
  std::vector<std::uint32_t> of(const Tree& tree, std::uint32_t number) {
    std::vector<std::uint32_t> numbers;
    std::vector<std::uint32_t> words;
    for (const Node& node : tree.nodes) {
      const bool is_set = node.kind == Kind::set;
      words = {static_cast<std::uint32_t>(node.kind), is_set ? 0 : node.value, node.min, node.max,
               node.captures() ? number : node.lazy};
      for (const auto [first, last] :
           is_set ? tree.set(node).ranges() : std::span<const charset::Range>())
        words.insert(words.end(), {first, last});
      for (const NodeId child : tree.children(node))
        words.push_back(numbers[static_cast<std::size_t>(child)]);
      numbers.push_back(lists_.intern(words));
    }
    return numbers;
  }

 private:
  charset::ListTable lists_;
};

}  // namespace brzo::syntax
