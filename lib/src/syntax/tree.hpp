// The syntax tree that all the syntaxes parse to. Flags and options are already applied in it.
//
// Nodes lie in one array, each after its children, so a pass from the leaves up is a plain loop
// and destroying a tree takes no recursion. A node may be the child of several others.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "charset/char_set.hpp"
#include "charset/unicode.hpp"

namespace brzo::syntax {

enum class NodeId : std::uint32_t {};

enum class Kind : std::uint8_t {
  epsilon,
  set,  // One character of a set; ∅ if the set is empty.
  assertion,
  concat,     // Two or more children.
  alternate,  // Two or more children, in the order that backtracking tries them.
  repeat,     // One child.
  group,      // One child, which it captures. Never below &, ~ or a negative lookaround.
  tag,        // Writes the position to a slot: 2g starts group g, and 2g+1 ends it.
  look,       // One child, which it tests for on one side of a position. It reads nothing.
  // The next five are rewritten before anything but the oracle sees them.
  reference,    // The text that a group last captured.
  took_part,    // Holds if a group has captured.
  conditional,  // Three children: the second follows the first's first path, or else the third.
  call,         // Matches what the body of a group does.
  atomic,       // One child, of which only the first path in backtracking order counts.
  intersect,    // Two or more children.
  complement,   // One child.
};

// A test of the characters on the two sides of a position.
enum class Assertion : std::uint8_t {
  text_start,
  text_end,
  line_start,       // At the text's start, or after \n.
  line_end,         // At the text's end, or before \n.
  crlf_line_start,  // Also after \r, but never between \r and \n.
  crlf_line_end,    // Also before \r, but never between \r and \n.
  word_boundary,    // The plain ones go by Unicode's \w, and never occur in a tree of bytes.
  not_word_boundary,
  no_word_before,
  no_word_after,
  ascii_word_boundary,
  ascii_not_word_boundary,
  ascii_no_word_before,
  ascii_no_word_after,
  inner_line_start,  // As line_start, but not after a \n that ends the text.
  origin,            // \G: where the search began. See rewrite/origin.hpp.
};
inline constexpr unsigned assertion_count = 16;

// The slot of \K. No path writes the end of group 0, so it is free.
inline constexpr std::uint32_t keep_slot = 1;

// The bits in a lookaround's `value`. With neither, it is (?=r).
inline constexpr std::uint32_t look_behind = 1;
inline constexpr std::uint32_t look_negative = 2;

inline constexpr std::uint32_t unbounded = ~std::uint32_t{0};

struct Node {
  Kind kind = Kind::epsilon;
  bool lazy = false;         // Of a repeat; of a call, that its groups capture.
  std::uint16_t height = 1;  // The nodes on the longest path down from here.
  std::uint32_t value = 0;   // An index into Tree::sets, an Assertion, a group, a slot or bits.
  std::uint32_t min = 0;     // Of a repeat.
  std::uint32_t max = 0;     // Of a repeat; may be `unbounded`.
  std::uint32_t first_child = 0;
  std::uint32_t child_count = 0;

  // What other kinds keep in `min` and `max`: an assertion, a reference, and all that name a group.
  charset::Words words() const { return static_cast<charset::Words>(min); }
  charset::Folding folding() const { return static_cast<charset::Folding>(min); }
  std::size_t offset() const { return max; }

  bool is(Assertion test) const {
    return kind == Kind::assertion && value == static_cast<std::uint32_t>(test);
  }
  bool captures() const { return kind == Kind::group || kind == Kind::tag; }
  bool is_keep() const { return kind == Kind::tag && value == keep_slot; }
  bool refers() const { return kind >= Kind::reference && kind <= Kind::call; }
  bool is_boolean() const { return kind >= Kind::intersect; }
};

struct Tree {
  bool unicode = true;  // Whether characters are code points or bytes.
  NodeId root{};
  std::vector<Node> nodes;
  std::vector<NodeId> edges;
  std::vector<charset::CharSet> sets;  // No two are equal, and none holds a surrogate.
  // By group number, from 0; empty if unnamed. Numbers may share a name, and nodes a number.
  std::vector<std::string> group_names{""};

  const Node& operator[](NodeId id) const { return nodes[static_cast<std::size_t>(id)]; }
  std::span<const NodeId> children(const Node& node) const {
    return std::span(edges).subspan(node.first_child, node.child_count);
  }
  NodeId child(const Node& node) const { return edges[node.first_child]; }
  const charset::CharSet& set(const Node& node) const { return sets[node.value]; }
  template <class Test>
  bool has(Test test) const {
    return std::ranges::any_of(nodes, test);
  }
};

}  // namespace brzo::syntax
