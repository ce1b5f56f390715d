// What a node's own shape says of its paths: how many characters they take, and where in their
// order the empty ones stand.
//
// `a*` and `a*?` both take from none to any number. But the first tries its empty path last, and
// the second does not.
#pragma once

#include <cstdint>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::syntax {

struct Lengths {
  std::uint32_t least = 0, most = 0;  // Either may be `unbounded`.
  bool empty_last = true;             // No path that takes a character follows an empty one.
  bool always_empty = true;           // An empty path matches, wherever it is tried.
  bool refers = false;                // It holds a reference, a conditional or a call.

  bool is_fixed() const { return least == most && most != unbounded; }
};

// Those of a tree's nodes, each worked out when it is first needed. The tree may grow.
class LengthsOf {
 public:
  explicit LengthsOf(const Tree& tree) : tree_(tree) {}

  Lengths operator[](NodeId id);

 private:
  Lengths of(const Node& node) const;
  Lengths of_group(std::uint32_t number) const;

  const Tree& tree_;
  std::vector<Lengths> known_;
  std::vector<std::vector<NodeId>> groups_;  // By number, those among the known nodes.
};

}  // namespace brzo::syntax
