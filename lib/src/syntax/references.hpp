// Reads what names a group: a backreference, the test of a conditional, or a call.
//
// `(?&n)(?<n>a)` names a group that is yet to come. So a pattern that has any of these is parsed
// twice, and the second pass knows the groups that the first found.
#pragma once

#include "syntax/assembler.hpp"
#include "syntax/group_numbers.hpp"
#include "syntax/parse_state.hpp"

namespace brzo::syntax {

// Reads a group's name, and the `closer` after it.
std::string_view read_name(ParseState& state, char closer);

class ReferenceReader {
 public:
  // `all` is null in the first pass.
  ReferenceReader(ParseState& state, Assembler& out, const GroupNumbers& so_far,
                  const GroupNumbers* all)
      : state_(state), in_(state.in), out_(out), so_far_(so_far), all_(all) {}

  bool needs_second_pass() const { return has_any_ && all_ == nullptr; }
  bool has_calls() const { return has_calls_; }
  // Whether a lookbehind holds a reference or a call, and so has the length of some other group.
  bool has_any_behind() const { return has_any_behind_; }

  // Each of these reads a construct and adds its operand, if one stands here: at a backslash, or
  // after the `(?` at `start`.
  bool escape();
  bool group(std::size_t start);
  // After `(?(`, a test of a group and its `)`. Nothing if the test is a pattern.
  std::optional<NodeId> test(std::size_t start);

 private:
  // A group as it is written: by name if it has one here, and else by number.
  struct Target {
    std::size_t start;
    std::string_view name{};
    std::uint32_t number = 0;
  };
  using Numbers = std::span<const std::uint32_t>;

  bool numbered_escape();
  std::optional<Target> read_number(std::size_t start);
  Target read_target(std::size_t start, char closer, bool may_be_number);
  Numbers numbers_of(const Target& target, bool may_come_later);
  void check_closed(std::uint32_t number, const Target& target, bool is_test) const;
  NodeId leaf(Kind kind, std::uint32_t number, const Target& target);
  void add_reference(const Target& target);
  void add_call(const Target& target);
  NodeId took_part(const Target& target);

  ParseState& state_;
  Reader& in_;
  Assembler& out_;
  const GroupNumbers& so_far_;
  const GroupNumbers* all_;
  bool has_any_ = false, has_calls_ = false, has_any_behind_ = false;
};

}  // namespace brzo::syntax
