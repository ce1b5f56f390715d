// Precedence, and the options that change a pattern's language.
#include "syntax/assembler.hpp"

#include <algorithm>
#include <utility>

#include "charset/unicode.hpp"
#include "syntax/dialect.hpp"
#include "syntax/shortest_first.hpp"

namespace brzo::syntax {
using charset::CharSet;

namespace {

[[noreturn]] void refuse_keep(std::size_t offset) {
  unsupported(offset, "\\K inside a lookaround, or beside & or ~,",
              "put the part that you want in a group");
}

}  // namespace

Assembler::Assembler(const Options& options, std::size_t pattern_size, Warnings* warnings)
    : options_(options),
      warnings_(warnings),
      builder_(options.unicode, pattern_size),
      levels_(1, Level{}) {}

void Assembler::literal(char32_t character, charset::Folding folding) {
  const bool ignore_case = folding != charset::Folding::none;
  if (ignore_case && std::exchange(folding_, folding) != folding) ascii_nodes_[1] = {};
  std::uint32_t unknown = 0;
  std::uint32_t& known = character < 128 ? ascii_nodes_[ignore_case][character] : unknown;
  if (known != 0) return again(NodeId{known - 1});
  const CharSet exact(character);
  set(ignore_case ? fold_case(exact, folding) : exact);
  known = static_cast<std::uint32_t>(last()) + 1;
}

void Assembler::set(const CharSet& set) {
  again(options_.within_line ? builder_.set(set & line_characters()) : builder_.set(set));
}

void Assembler::assertion(Assertion assertion) {
  const bool is_wide =
      assertion >= Assertion::word_boundary && assertion <= Assertion::no_word_after;
  again(builder_.assertion(assertion,
                           is_wide ? dialect_of(options_.syntax).words : charset::Words{}));
}

void Assembler::keep(std::size_t offset) {
  levels_.back().contents.keep = offset;
  again(builder_.tag(keep_slot));
}

void Assembler::repeat(Count count, bool lazy, bool splits) {
  levels_.back().contents.is_endless |= count.max == unbounded;
  const NodeId body = last();
  operands_.back() = builder_.repeat(body, splits ? 0 : count.min, count.max, lazy);
  if (splits)
    operands_.back() =
        builder_.concat(std::array{builder_.repeat(body, count.min, count.min), last()});
  if (body == closed_.first) closed_.first = last();
}

void Assembler::make_last_atomic(std::size_t offset) {
  Contents contents = last() == closed_.first ? closed_.second : Contents{};
  ++contents.look_nesting;
  note(contents, offset);
  make_atomic(contents, offset);
  closed_ = {last(), contents};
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
         all.is_endless || contents.is_endless, all.keep ? all.keep : contents.keep};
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
  const auto operands = std::span(operands_.data(), operands_.size()).subspan(level.intersection);
  level.contents.has_boolean |= operands.size() > 1;
  if (operands.size() > 1 && level.contents.keep) refuse_keep(*level.contents.keep);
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
  levels_.push_back({group, start, start, start,
                     takes_first_path() || group.kind == Kind::look || group.kind == Kind::atomic});
}

void Assembler::set_test(NodeId test, bool is_negated) {
  levels_.back().test = test;
  levels_.back().is_negated = is_negated;
}

NodeId Assembler::take_last() {
  const NodeId operand = last();
  operands_.pop_back();
  return operand;
}

bool Assembler::is_open(std::uint32_t group) const {
  return is_inside([&](const Group& each) { return each.number == group; });
}

std::optional<std::uint32_t> Assembler::groups_before_lookbehind() const {
  for (const Level& level : levels_) {
    if ((level.group.look_bits & look_behind) != 0) return level.group.groups_before;
  }
  return std::nullopt;
}

// The first alternative is one branch, and all the others are the other.
void Assembler::end_conditional() {
  const Level level = levels_.back();
  if (operands_.size() == level.alternation + 1) epsilon();
  reduce<&TreeBuilder::alternate>(level.alternation + 1);
  NodeId no = take_last();
  NodeId yes = take_last();
  if (level.is_negated) std::swap(yes, no);
  again(builder_.conditional(level.test, yes, no));
  levels_.pop_back();
}

// A lookbehind tries its branches in order, and each from its earliest start. Only groups can
// tell that from the earliest start of any: (?<=r|s) = (?>(?<=r)|(?<=s)).
void Assembler::look_by_branch(std::uint32_t bits) {
  const Level& level = levels_.back();
  if ((bits & look_behind) != 0 && dialect_of(options_.syntax).plain_lookbehinds) {
    const std::vector<NodeId> sorted =
        shortest_first(std::span(operands_.data(), operands_.size()).subspan(level.alternation),
                       builder_, lengths_, level.group.offset);
    operands_.resize(level.alternation);
    for (const NodeId branch : sorted) again(branch);
  }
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
  contents.look_nesting += group.kind == Kind::look || group.kind == Kind::atomic ? 1 : 0;
  if (contents.keep && (group.kind == Kind::look || group.complements > 0))
    refuse_keep(*contents.keep);
  if (group.kind == Kind::look) {
    look_by_branch(group.look_bits);
    if (warnings_ && contents.is_endless && builder_.holds_group(last()))
      warnings_->group_in_endless_lookaround(group.offset);
    contents = {contents.look_nesting};
  } else {
    group.kind == Kind::conditional ? end_conditional() : end_level();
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
  const NodeId whole = take_last();
  assertion(sides.first);
  again(whole);
  assertion(sides.second);
  operands_.back() = builder_.concat({operands_.data(), operands_.size()});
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
