// What follows a `(` says which kind of group it opens.
#include "syntax/group_reader.hpp"

#include "syntax/flags.hpp"
#include "syntax/foreign.hpp"

namespace brzo::syntax {
namespace {

struct LookName {
  std::string_view sign, brief, full;
};
// By a lookaround's bits.
constexpr LookName look_names[] = {{"=", "pla", "positive_lookahead"},
                                   {"<=", "plb", "positive_lookbehind"},
                                   {"!", "nla", "negative_lookahead"},
                                   {"<!", "nlb", "negative_lookbehind"}};

bool is_lookbehind(const Assembler::Group& group) { return (group.look_bits & look_behind) != 0; }

[[noreturn]] void refuse_one_branch(std::size_t offset) {
  unsupported(offset, "in this syntax, a conditional of one branch that a lookbehind may reach",
              "end it with |");
}

}  // namespace

Before GroupReader::open(bool complement) {
  Open open{{.offset = in_.offset(),
             .complements = complement ? 1U : 0U,
             .groups_before = numbers_.last()},
            state_.flags};
  in_.skip();
  const std::size_t depth = open_.size();
  Before before = Before::nothing;
  if (in_.peek() == '*' && (is_letter(in_.peek(1)) || in_.peek(1) == ':') &&
      state_.dialect->references != Dialect::References::closed) {
    before = open_verb(open);
  } else if (in_.take("?")) {
    before = open_extension(open);
  } else {
    if (!complement && !state_.has(flag::only_named)) open.group.number = numbers_.next();
    push(open);
  }
  if (complement && open_.size() == depth)
    malformed(open.group.offset, "~ needs a group after it, as in ~((?i)abc)");
  return before;
}

Before GroupReader::push(Open open) {
  const Assembler::Group& group = open.group;
  if (state_.dialect->plain_lookbehinds) {
    const auto is_open = [&](std::uint32_t bits) {
      return out_.is_inside([&](const Assembler::Group& each) { return each.look_bits == bits; });
    };
    if (group.kind == Kind::look && !is_lookbehind(group))
      check_outside_lookbehind("a lookahead", group.offset);
    if (group.number != 0 && is_open(look_behind | look_negative))
      malformed(group.offset, "in this syntax a negative lookbehind holds no group; write (?:...)");
    if (group.look_bits == (look_behind | look_negative) && is_open(look_behind))
      malformed(group.offset, "in this syntax a positive lookbehind holds no negative one");
  }
  if (state_.warnings) state_.warnings->open_group();
  out_.open(group);
  open_.push_back(open);
  return Before::nothing;
}

void GroupReader::check_outside_lookbehind(std::string_view construct, std::size_t offset) const {
  if (state_.dialect->plain_lookbehinds && out_.is_inside(is_lookbehind))
    malformed(offset, "in this syntax a lookbehind cannot hold " + std::string(construct));
}

// Reads `*pla:` and the like, or `?=` and the like.
bool GroupReader::read_look(Open& open) {
  const bool is_named = in_.peek() == '*';
  for (std::uint32_t bits = 0; bits < 4 && (!is_named || state_.dialect->has_group("*")); ++bits) {
    const LookName& name = look_names[bits];
    Reader ahead = in_;
    ahead.skip();
    if (is_named ? !(ahead.take(name.brief) || ahead.take(name.full)) || !ahead.take(":")
                 : !ahead.take(name.sign))
      continue;
    in_ = ahead;
    open.group.kind = Kind::look;
    open.group.look_bits = bits;
    return true;
  }
  return false;
}

Before GroupReader::open_verb(Open open) {
  const bool has_verbs = state_.dialect->has_group("*");
  if (read_look(open)) return push(open);
  if (has_verbs && in_.take("*atomic:")) {
    open.group.kind = Kind::atomic;
    return push(open);
  }
  if (in_.take("*FAIL)") || (has_verbs && in_.take("*F)"))) {
    if (state_.dialect->plain_lookbehinds && out_.is_inside(is_lookbehind))
      unsupported(open.group.offset, "in this syntax, (*FAIL) in a lookbehind", "move it out");
    out_.set({});
    return Before::anchor;
  }
  const std::string_view rest = in_.rest().substr(1);
  refuse_verb(state_, rest.substr(0, rest.find_first_of(":)={[")), open.group.offset);
}

Before GroupReader::open_extension(Open open) {
  const Dialect& dialect = *state_.dialect;
  const auto takes = [&](std::string_view opening) {
    return in_.rest().starts_with(opening) && dialect.has_group(opening) && in_.take(opening);
  };
  if (in_.take(":")) {
    open.is_bare = true;
    return push(open);
  }
  in_.move_to(in_.offset() - 1);
  if (read_look(open)) return push(open);
  in_.skip();
  refuse_foreign_group(state_, open.group.offset);
  if (in_.take("(")) return open_conditional(open);
  if (references_.group(open.group.offset)) return Before::atom;
  const char closer = in_.peek() == '\'' ? '\'' : '>';
  if (in_.take(">")) {
    open.group.kind = Kind::atomic;
  } else if (takes("|")) {
    open.resets_numbers = true;
    numbers_.open_reset();
  } else if (takes("<") || takes("P<") || takes("'")) {
    open.group.number = numbers_.next();
    const std::size_t start = in_.offset();
    numbers_.name(read_name(state_, closer), state_.has(flag::repeated_names), start);
  } else {
    return open_flags(open);
  }
  return push(open);
}

Before GroupReader::open_flags(Open open) {
  if (read_flags(state_, open.group.offset) == ':') return push(open);
  const Dialect::Reach reach = state_.dialect->reach;
  if (reach == Dialect::Reach::whole_pattern && !out_.is_empty())
    malformed(open.group.offset, "in this syntax flags come first; for a part, write (?i:...)");
  open.is_implied = true;
  return reach == Dialect::Reach::new_group ? push(open) : Before::nothing;
}

Before GroupReader::open_conditional(Open open) {
  const bool takes_any = state_.dialect->references == Dialect::References::any;
  open.defines = takes_any && in_.take("DEFINE)");
  if (open.defines) return push(open);
  open.group.kind = Kind::conditional;
  open.group_test = references_.test(open.group.offset);
  push(open);
  if (open.group_test) {
    out_.set_test(*open.group_test, false);
    return Before::nothing;
  }
  Open test{{.offset = in_.offset() - 1, .groups_before = numbers_.last()}, state_.flags};
  if (takes_any && (in_.rest().starts_with("?C") || in_.rest().starts_with("?#")))
    unsupported(test.group.offset, "a callout or a comment before a conditional's test",
                "leave it out");
  if (takes_any && !read_look(test))
    malformed(test.group.offset,
              "a conditional tests a group or a lookaround, as in (?(1)a|b) or (?(?=c)a|b)");
  test.is_test = true;
  test.is_negated = (test.group.look_bits & look_negative) != 0;
  test.group.look_bits &= ~look_negative;
  return push(test);
}

void GroupReader::end_alternative(Before before) {
  if (state_.warnings) state_.warnings->end_alternative(out_.sequence_is_empty());
  if (open_.empty()) return;
  open_.back().has_lone_anchor |= before == Before::anchor && out_.sequence_size() == 1;
}

void GroupReader::next_alternative(Before before) {
  end_alternative(before);
  if (!open_.empty()) {
    const Open& open = open_.back();
    if (open.resets_numbers) numbers_.next_branch();
    const bool is_full = open.group.kind == Kind::conditional && out_.branch_count() == 2 &&
                         state_.dialect->references != Dialect::References::bracketed;
    if (is_full || open.defines)
      malformed(
          in_.offset(),
          "a conditional has two branches at most, and (?(DEFINE)...) one; put these in (?:...)");
  }
  in_.skip();
  out_.end_alternative();
}

Before GroupReader::close(Before before) {
  const std::size_t offset = in_.offset();
  end_alternative(before);
  while (!open_.empty() && open_.back().is_implied) pop(offset);
  in_.skip();
  if (open_.empty()) out_.close(offset);
  return pop(offset);
}

void GroupReader::end_pattern() {
  end_alternative(Before::nothing);
  while (!open_.empty() && open_.back().is_implied) pop(in_.offset());
  if (one_branch_ && references_.has_any_behind()) refuse_one_branch(*one_branch_);
}

Before GroupReader::pop(std::size_t offset) {
  const Open open = open_.back();
  open_.pop_back();
  // To Oniguruma, (?(1)) only asks whether the group took part.
  const bool only_tests = state_.dialect->references == Dialect::References::bracketed &&
                          open.group.kind == Kind::conditional && out_.branch_count() == 1 &&
                          out_.sequence_is_empty();
  if (only_tests && !open.group_test)
    malformed(open.group.offset, "this conditional has no branch");
  if (state_.dialect->measures_conditionals && open.group.kind == Kind::conditional &&
      out_.branch_count() == 1) {
    if (out_.is_inside(is_lookbehind)) refuse_one_branch(open.group.offset);
    if (out_.is_inside([](const Assembler::Group& each) { return each.number != 0; }))
      one_branch_ = open.group.offset;
  }
  out_.close(offset);
  if (only_tests) {
    out_.take_last();
    out_.again(*open.group_test);
  }
  state_.flags = open.outer_flags;
  if (open.resets_numbers) numbers_.close_reset();
  if (open.defines) out_.repeat({0, 0}, false);
  if (open.is_test) {
    out_.set_test(out_.take_last(), open.is_negated);
    return Before::nothing;
  }
  const bool leads_conditional = !open_.empty() && open_.back().group.kind == Kind::conditional &&
                                 out_.branch_count() == 1 && out_.sequence_size() == 1;
  const bool is_anchor =
      open.group.kind == Kind::look || (open.is_bare && open.has_lone_anchor && !leads_conditional);
  return is_anchor && state_.dialect->anchors == Dialect::Anchors::never_repeat ? Before::anchor
                                                                                : Before::atom;
}

}  // namespace brzo::syntax
