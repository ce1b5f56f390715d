// Reads `(`, `|` and `)`: every kind of group, and how far its flags reach.
#pragma once

#include <boost/container/small_vector.hpp>

#include "syntax/references.hpp"

namespace brzo::syntax {

// What a repeat would apply to, if one came next.
enum class Before : std::uint8_t { nothing, atom, anchor, repeat };

class GroupReader {
 public:
  // `all` is as ReferenceReader has it.
  GroupReader(ParseState& state, Assembler& out, const GroupNumbers* all)
      : state_(state), in_(state.in), out_(out), references_(state, out, numbers_, all) {}

  // Each reads its sign and what belongs to it. `before` is what stands before the sign.
  Before open(bool complement);
  void next_alternative(Before before);
  Before close(Before before);
  void end_pattern();

  // Refuses what the dialect allows in no lookbehind, if one is open.
  void check_outside_lookbehind(std::string_view construct, std::size_t offset) const;

  ReferenceReader& references() { return references_; }
  GroupNumbers& numbers() { return numbers_; }

 private:
  // A group that is still to be closed.
  struct Open {
    Assembler::Group group;
    Flags outer_flags;
    bool resets_numbers = false;
    bool is_implied = false;  // It has no ) of its own.
    bool is_test = false;     // Of the conditional around it.
    bool is_negated =
        false;             // That test is a negative lookaround, which is read as a positive one.
    bool is_bare = false;  // It is (?:…), and so a repeat applies to what it holds.
    bool has_lone_anchor = false;
    bool defines = false;                // It is (?(DEFINE)…).
    std::optional<NodeId> group_test{};  // Of a conditional.
  };

  Before push(Open open);
  Before open_verb(Open open);
  Before open_extension(Open open);
  Before open_conditional(Open open);
  Before open_flags(Open open);
  bool read_look(Open& open);
  void end_alternative(Before before);
  Before pop(std::size_t offset);

  ParseState& state_;
  Reader& in_;
  Assembler& out_;
  GroupNumbers numbers_;
  ReferenceReader references_;
  boost::container::small_vector<Open, 8> open_;
  std::optional<std::size_t> one_branch_;  // The offset of such a conditional in a numbered group.
};

}  // namespace brzo::syntax
