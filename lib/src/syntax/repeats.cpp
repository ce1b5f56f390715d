// In a tree, an empty round ends only a loop with no upper bound, once it has had its least rounds.
// That is PCRE2's rule. The other engines' rules give the same match unless the body tries an empty
// path before a longer one, as `(?:|a){0,2}` does. Such a repeat is rewritten, or else refused.
#include "syntax/repeats.hpp"

namespace brzo::syntax {
namespace {
using Counts = Dialect::Counts;
using EmptyRound = Dialect::EmptyRound;

std::optional<Repeat> read_count(ParseState& state) {
  Reader& in = state.in;
  const Dialect& dialect = *state.dialect;
  const std::size_t start = in.offset();
  const auto number = [&] {
    if (dialect.counts == Counts::blanks) state.pass_blanks();
    const std::optional<std::uint32_t> value = in.number(false);
    if (dialect.counts == Counts::blanks) state.pass_blanks();
    return value;
  };
  in.skip();
  std::optional<std::uint32_t> min = number();
  const bool is_fixed = !in.take(",");
  std::optional<std::uint32_t> max = is_fixed ? min : number();
  if (!min && !is_fixed && dialect.counts != Counts::strict &&
      (max || dialect.counts == Counts::open_twice))
    min = 0;
  const bool is_count = min && in.take("}");
  if ((is_count || dialect.repeats_stack) && dialect.largest_count != 0 &&
      std::max(min, max) > dialect.largest_count)
    malformed(start, "in this syntax a count is at most " + std::to_string(dialect.largest_count));
  if (!is_count) {
    in.move_to(start);
    return std::nullopt;
  }
  const bool is_backward = dialect.repeats_stack && max && max < min;
  if (is_backward) std::swap(min, max);
  return Repeat{.count = checked_count(*min, max, start),
                .offset = start,
                .possessive = is_backward,
                .takes_lazy_mark = !dialect.repeats_stack || (!is_fixed && !is_backward),
                .takes_possessive_mark = !dialect.repeats_stack};
}

[[noreturn]] void refuse(const Repeat& repeat) {
  unsupported(repeat.offset, "in this syntax, such a repeat of a part that may be empty",
              "make the part take a character, or try its empty match last");
}

}  // namespace

std::optional<Repeat> read_repeat(ParseState& state) {
  const std::size_t start = state.in.offset();
  const char32_t sign = state.in.peek();
  if (sign == '{') return read_count(state);
  if (sign != '*' && sign != '+' && sign != '?') return std::nullopt;
  state.in.skip();
  return Repeat{{sign == '+' ? 1U : 0U, sign == '?' ? 1 : unbounded}, start};
}

void add_repeat(const Dialect& dialect, const Repeat& repeat, Assembler& out) {
  Count count = repeat.count;
  const EmptyRound rule = dialect.empty_round;
  if (rule == EmptyRound::ends_optional && repeat.possessive && count.min > 1 &&
      !out.last_is_leaf())
    out.make_last_atomic(repeat.offset);
  const Lengths body = rule == EmptyRound::ends_loop ? Lengths{1, 1} : out.lengths(out.last());
  const bool is_endless = count.max == unbounded;
  const bool in_doubt = body.least == 0 && body.most > 0 && count.max > 1;
  // A round after an empty one may see other groups, or leave others for a later reference.
  const bool shows_rounds = body.refers || (!is_endless && out.builder().keeps_all_groups());
  if (body.least == 0 && count.max > 1 && shows_rounds && out.last_holds_group()) refuse(repeat);
  bool splits = false;
  if (in_doubt && rule == EmptyRound::ends_optional) {
    if (!is_endless && count.max - count.min > 1 && !body.empty_last && !repeat.possessive)
      refuse(repeat);
    // r+ is r·r*, so one more round follows a first that is empty.
    splits = is_endless && count.min > 0 && out.last_holds_group();
  }
  if (in_doubt && rule == EmptyRound::may_end_any) {
    // Whether it does depends on the size of the code that the engine would make.
    const bool is_plain = body.empty_last && body.always_empty;
    if ((count.min > 1 && !is_plain) || (!is_endless && !body.empty_last)) refuse(repeat);
    if (out.last_holds_group() && count.min > (is_plain ? 1 : 0)) refuse(repeat);
  }
  out.repeat(count, repeat.lazy, splits);
  if (repeat.possessive) out.make_last_atomic(repeat.offset);
}

}  // namespace brzo::syntax
