// Precedence, and the options that change a pattern's language.
#include "syntax/assembler.hpp"

#include <algorithm>
#include <utility>

#include "charset/unicode.hpp"

namespace brzo::syntax {
using charset::CharSet;

Assembler::Assembler(const Options& options, std::size_t pattern_size, Warnings* warnings)
    : options_(options),
      warnings_(warnings),
      builder_(options.unicode, pattern_size),
      levels_(1, Level{}) {}

void Assembler::literal(char32_t character, bool ignore_case) {
  std::uint32_t unknown = 0;
  std::uint32_t& known = character < 128 ? ascii_nodes_[ignore_case][character] : unknown;
  if (known != 0) return again(NodeId{known - 1});
  const CharSet exact(character);
  set(ignore_case ? charset::fold_case(exact, options_.unicode) : exact);
  known = static_cast<std::uint32_t>(last()) + 1;
}

void Assembler::set(const CharSet& set) {
  again(options_.within_line ? builder_.set(set & line_characters()) : builder_.set(set));
}

void Assembler::assertion(Assertion assertion) { again(builder_.assertion(assertion)); }

void Assembler::repeat(Count count, bool lazy) {
  levels_.back().contents.is_endless |= count.max == unbounded;
  operands_.back() = builder_.repeat(last(), count.min, count.max, lazy);
}

void Assembler::possessive_repeat(Count count, std::size_t offset) {
  Contents contents = last() == closed_.first ? closed_.second : Contents{};
  ++contents.look_nesting;
  note(contents, offset);
  repeat(count, false);
  make_atomic(contents, offset);
}

// The first path through & or ~ is its longest, and no lookahead can say that none is longer.
void Assembler::make_atomic(const Contents& contents, std::size_t offset) {
  if (contents.has_boolean) {
    unsupported(offset, "& or ~ inside an atomic group or a possessive repeat",
                "leave the group out, or say with a lookahead what may not follow it");
  }
  operands_.back() = builder_.atomic(last());
}

void Assembler::note(const Contents& contents, std::size_t offset) {
  limits::look_nesting.check(contents.look_nesting, offset);
  Contents& all = levels_.back().contents;
  all = {std::max(all.look_nesting, contents.look_nesting), all.has_boolean || contents.has_boolean,
         all.is_endless || contents.is_endless};
}

void Assembler::complement(std::size_t times) {
  if (times == 0) return;
  note({.has_boolean = true, .is_endless = true}, 0);
  for (; times > 0; --times) operands_.back() = builder_.complement(last());
  if (!options_.within_line) return;
  const NodeId one_line = builder_.repeat(builder_.set(line_characters()), 0, unbounded);
  operands_.back() = builder_.intersect(std::array{last(), one_line});
}

// Joins the operands from `start` on into one.
template <NodeId (TreeBuilder::*join)(std::span<const NodeId>)>
void Assembler::reduce(std::size_t start) {
  if (operands_.size() == start + 1) return;
  const NodeId joined = (builder_.*join)({operands_.data() + start, operands_.size() - start});
  operands_.resize(start);
  operands_.push_back(joined);
}

void Assembler::end_sequence() {
  reduce<&TreeBuilder::concat>(levels_.back().sequence);
  levels_.back().sequence = operands_.size();
}

void Assembler::end_alternative() {
  end_sequence();
  Level& level = levels_.back();
  level.contents.has_boolean |= operands_.size() > level.intersection + 1;
  reduce<&TreeBuilder::intersect>(level.intersection);
  level.intersection = level.sequence = operands_.size();
}

void Assembler::end_level() {
  reduce<&TreeBuilder::alternate>(levels_.back().alternation);
  levels_.pop_back();
}

void Assembler::open(const Group& group) {
  limits::nesting.check(levels_.size(), group.offset);
  const std::size_t start = operands_.size();
  levels_.push_back({group, start, start, start, takes_first_path() || group.kind != Kind::group});
}

// A lookbehind tries its branches in order, and each from its earliest start. Only groups can
// tell that from the earliest start of any: (?<=r|s) = (?>(?<=r)|(?<=s)).
void Assembler::look_by_branch(std::uint32_t bits) {
  const auto branches =
      std::span(operands_.data(), operands_.size()).subspan(levels_.back().alternation);
  const bool apart =
      bits == look_behind && branches.size() > 1 &&
      std::ranges::any_of(branches, [&](NodeId branch) { return builder_.holds_group(branch); });
  if (apart) {
    for (NodeId& branch : branches) branch = builder_.look(branch, bits);
  }
  end_level();
  operands_.back() = apart ? builder_.atomic(last()) : builder_.look(last(), bits);
}

void Assembler::close(std::size_t offset) {
  if (levels_.size() == 1)
    malformed(offset, "this ) closes no group; for the character, write \\)");
  const Group group = levels_.back().group;
  end_alternative();
  Contents contents = levels_.back().contents;
  contents.look_nesting += group.kind != Kind::group ? 1 : 0;
  if (group.kind == Kind::look) {
    look_by_branch(group.look_bits);
    if (warnings_ && contents.is_endless && builder_.holds_group(last()))
      warnings_->group_in_endless_lookaround(group.offset);
    contents = {contents.look_nesting};
  } else {
    end_level();
  }
  if (group.kind == Kind::atomic) make_atomic(contents, group.offset);
  if (group.number != 0) operands_.back() = builder_.group(last(), group.number);
  complement(group.complements);
  contents.has_boolean |= group.complements > 0;
  note(contents, group.offset);
  closed_ = {last(), contents};
}

Assertion Assembler::start_of(bool line) const {
  if (!line && !options_.within_line) return Assertion::text_start;
  return options_.crlf ? Assertion::crlf_line_start : Assertion::line_start;
}

Assertion Assembler::end_of(bool line) const {
  if (!line && !options_.within_line) return Assertion::text_end;
  return options_.crlf ? Assertion::crlf_line_end : Assertion::line_end;
}

CharSet Assembler::line_characters() const {
  const CharSet rest = CharSet::all(options_.unicode) - CharSet('\n');
  return options_.crlf ? rest - CharSet('\r') : rest;
}

void Assembler::apply_boundary() {
  using enum Assertion;
  if (options_.boundary == Boundary::none) return;
  std::pair sides{start_of(true), end_of(true)};
  if (options_.boundary == Boundary::word) {
    sides = options_.unicode ? std::pair{no_word_before, no_word_after}
                             : std::pair{ascii_no_word_before, ascii_no_word_after};
  }
  operands_.back() = builder_.concat(
      std::array{builder_.assertion(sides.first), last(), builder_.assertion(sides.second)});
}

Tree Assembler::finish() && {
  if (levels_.size() > 1) {
    malformed(levels_.back().group.offset, "this ( is never closed; for the character, write \\(");
  }
  end_alternative();
  end_level();
  apply_boundary();
  return std::move(builder_).finish(last());
}

}  // namespace brzo::syntax
