// What the parsers share: it takes leaves and operators in the order of the text, applies
// precedence and the options, and makes the tree. Open groups are on the heap, not the stack.
#pragma once

#include <array>
#include <boost/container/small_vector.hpp>
#include <brzo/options.hpp>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "syntax/lengths.hpp"
#include "syntax/reader.hpp"
#include "syntax/tree_builder.hpp"
#include "syntax/warnings.hpp"

namespace brzo::syntax {

class Assembler {
 public:
  // What becomes of a group once it closes.
  struct Group {
    std::size_t offset = 0;       // Of its `(`.
    std::uint32_t number = 0;     // 0 if it does not capture.
    std::size_t complements = 0;  // How many `~` stand before it.
    Kind kind = Kind::group;      // Or `look`, `atomic` or `conditional`.
    std::uint32_t look_bits = 0;
    std::uint32_t groups_before = 0;  // The highest number before its `(`.
  };

  // `warnings` may be null.
  Assembler(const Options& options, std::size_t pattern_size, Warnings* warnings = nullptr);

  // Each of these adds an operand to the sequence that is being read.
  void literal(char32_t character, charset::Folding folding);
  void set(const charset::CharSet& set);
  void assertion(Assertion assertion);
  void keep(std::size_t offset);
  void epsilon() { operands_.push_back(builder_.epsilon()); }
  void again(NodeId operand) { operands_.push_back(operand); }

  bool sequence_is_empty() const { return operands_.size() == levels_.back().sequence; }
  std::size_t sequence_size() const { return operands_.size() - levels_.back().sequence; }
  // Whether nothing at all has been read.
  bool is_empty() const { return operands_.empty() && levels_.size() == 1; }
  // These are about the last operand of a sequence that is not empty.
  NodeId last() const { return operands_.back(); }
  bool last_is_leaf() const { return builder_[last()].child_count == 0; }
  bool last_holds_group() const { return builder_.holds_group(last()); }
  // If it `splits`, the rounds that must be taken are a repeat of their own.
  void repeat(Count count, bool lazy, bool splits = false);
  void make_last_atomic(std::size_t offset);
  void complement(std::size_t times);

  // The operators `&`, `|`, `(` and `)`.
  void end_sequence();
  void end_alternative();
  void open(const Group& group);
  void close(std::size_t offset);
  // Of the open conditional: its test, and whether its first branch is for when that fails.
  void set_test(NodeId test, bool is_negated);
  NodeId take_last();
  // The alternatives of the open group, the unfinished one too.
  std::size_t branch_count() const {
    return levels_.back().intersection - levels_.back().alternation + 1;
  }

  // These are about all the open groups.
  bool is_open(std::uint32_t group) const;
  template <class Test>
  bool is_inside(Test test) const {
    return std::ranges::any_of(levels_, test, &Level::group);
  }
  std::optional<std::uint32_t> groups_before_lookbehind() const;
  // Whether a lookaround or an atomic group is open. There the first path counts, not the longest.
  bool takes_first_path() const { return levels_.back().takes_first_path; }

  // `^` and `$`: of a line, or else of the text.
  Assertion start_of(bool line) const;
  Assertion end_of(bool line) const;
  // Every character that does not end a line.
  charset::CharSet line_characters() const;

  TreeBuilder& builder() { return builder_; }
  Lengths lengths(NodeId id) { return lengths_[id]; }

  Tree finish() &&;

 private:
  // What the errors and warnings about lookarounds and atomic groups need to know of an operand.
  struct Contents {
    std::size_t look_nesting = 0;
    // Outside any lookaround: & or ~, and a part of unbounded length.
    bool has_boolean = false, is_endless = false;
    std::optional<std::size_t> keep{};  // The offset of a \K.
  };

  // Where the unfinished `|`, `&` and sequence of an open group start among the operands.
  struct Level {
    Group group;
    std::size_t alternation, intersection, sequence;
    bool takes_first_path = false;
    Contents contents{};  // So far.
    NodeId test{};
    bool is_negated = false;
  };

  template <NodeId (TreeBuilder::*join)(std::span<const NodeId>)>
  void reduce(std::size_t start);
  void end_level();
  void end_conditional();
  void look_by_branch(std::uint32_t bits);
  void note(const Contents& contents, std::size_t offset);
  void make_atomic(const Contents& contents, std::size_t offset);
  void apply_boundary();

  const Options& options_;
  Warnings* warnings_;
  TreeBuilder builder_;
  LengthsOf lengths_{builder_.tree()};
  boost::container::small_vector<NodeId, 64> operands_;
  boost::container::small_vector<Level, 8> levels_;
  std::pair<NodeId, Contents> closed_{
      NodeId{}, Contents{0, false, false, {}}};  // The last group that closed.
  // One more than the node of each ASCII literal so far: first as it is, then by `folding_`.
  charset::Folding folding_{};
  std::array<std::array<std::uint32_t, 128>, 2> ascii_nodes_{};
};

}  // namespace brzo::syntax
