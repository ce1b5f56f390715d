// The spellings, and then the nodes that they stand for.
#include "syntax/references.hpp"

#include <array>

namespace brzo::syntax {
namespace {
using References = Dialect::References;

char closer_of(char32_t opener) { return opener == '<' ? '>' : opener == '{' ? '}' : '\''; }

bool suits_name(const ParseState& state, char32_t character, bool is_first) {
  using enum Dialect::Names;
  const Dialect::Names names = state.dialect->names;
  if (names == loose && !is_first) return character != 0 && character != ')';
  if (character < 0x80 || !state.options.unicode)
    return charset::word(false).contains(character) && !(is_first && is_digit(character));
  if (names == identifiers)
    return charset::property(is_first ? "XIDS" : "XIDC")->contains(character);
  if (names == words) return charset::word(true).contains(character);
  if (charset::digit(true).contains(character)) return !is_first;
  return (names == loose ? charset::word(charset::Words::oniguruma) : *charset::property("L"))
      .contains(character);
}

[[noreturn]] void refuse_recursion(std::size_t start) {
  unsupported(start, "recursion into the whole pattern",
              "no automaton can count its levels, so write the group out as deep as you need");
}

}  // namespace

std::string_view read_name(ParseState& state, char closer) {
  Reader& in = state.in;
  const bool takes_blanks = closer == '}';
  if (takes_blanks) state.pass_blanks();
  const std::size_t start = in.offset();
  while (true) {
    const std::string_view name = in.since(start);
    const Reader before = in;
    if (takes_blanks) state.pass_blanks();
    if (!name.empty() && in.take({&closer, 1})) {
      if (state.dialect->names == Dialect::Names::letters && name.size() > 128)
        malformed(start, "in this syntax a group's name has at most 128 bytes");
      return name;
    }
    in = before;
    if (!suits_name(state, in.done() ? 0 : in.character(), name.empty())) {
      std::string rule =
          "a group's name is letters, digits and _, starts with no digit, and ends at ";
      malformed(before.offset(), rule += closer);
    }
  }
}

bool ReferenceReader::escape() {
  const std::size_t start = in_.offset();
  const char32_t letter = in_.peek(1);
  if (is_digit(letter)) return numbered_escape();
  if ((letter != 'g' && letter != 'k') || !is_one_of(letter, state_.dialect->operators))
    return false;
  const bool is_bracketed = state_.dialect->references == References::bracketed;
  const char32_t opener = in_.peek(2);
  if (!is_one_of(opener, is_bracketed ? "<'" : "<'{")) {
    if (is_bracketed) return false;
    in_.skip(2);
    const std::optional<Target> target = letter == 'g' ? read_number(start) : std::nullopt;
    if (!target) malformed(start, R"(\g and \k name a group, as in \g{1}, \g{-1} or \k<name>)");
    add_reference(*target);
    return true;
  }
  in_.skip(3);
  const Target target = read_target(start, closer_of(opener), letter == 'g' || is_bracketed);
  letter == 'g' && opener != '{' ? add_call(target) : add_reference(target);
  return true;
}

// Some digits after a backslash are octal.
bool ReferenceReader::numbered_escape() {
  const std::size_t start = in_.offset();
  const auto is_octal = [&](std::size_t ahead) { return is_one_of(in_.peek(ahead), "01234567"); };
  const References references = state_.dialect->references;
  if (in_.peek(1) == '0') return false;
  if (references == References::closed) {
    if (is_octal(1) && is_octal(2) && is_octal(3)) return false;
    Reader digits(in_.rest().substr(1, 2), false);
    const std::uint32_t number = *digits.number(false);
    in_.skip(1 + digits.offset());
    add_reference({start, {}, number});
    return true;
  }
  Reader ahead = in_;
  ahead.skip();
  const std::uint32_t number = *ahead.number(false);
  if (number > 9 && number > so_far_.last() && (is_octal(1) || references == References::bracketed))
    return false;
  in_ = ahead;
  add_reference({start, {}, number});
  return true;
}

bool ReferenceReader::group(std::size_t start) {
  const Dialect& dialect = *state_.dialect;
  const auto takes = [&](std::string_view opening) {
    return in_.rest().starts_with(opening) && dialect.has_group(opening) && in_.take(opening);
  };
  if (takes("P=")) {
    add_reference(read_target(start, ')', false));
    return true;
  }
  const bool by_name = takes("P>") || takes("&");
  const bool by_number =
      is_digit(in_.peek(is_one_of(in_.peek(), "+-") ? 1 : 0)) || in_.peek() == 'R';
  if (!by_name && !(by_number && dialect.has_group("1"))) return false;
  if (!by_name && in_.peek() == 'R') refuse_recursion(start);
  if (in_.rest().find('(') < in_.rest().find(')'))
    unsupported(start, "a call that gives back some groups", "write the group out");
  add_call(read_target(start, ')', !by_name));
  return true;
}

std::optional<NodeId> ReferenceReader::test(std::size_t start) {
  const References references = state_.dialect->references;
  const char32_t next = in_.peek();
  if (references != References::closed && is_one_of(next, "<'")) {
    in_.skip();
    const Target target = read_target(start, closer_of(next), references == References::bracketed);
    if (!in_.take(")")) malformed(in_.offset(), "expected the ) that ends this conditional's test");
    return took_part(target);
  }
  if (references == References::bracketed) {
    if (!is_digit(next) && !is_one_of(next, "+-")) return std::nullopt;
    Reader ahead = in_;
    ahead.skip(is_digit(next) ? 0 : 1);
    if (ahead.number(false).value_or(0) == 0 || ahead.peek() != ')')
      unsupported(start, "a test that only starts like a group's number", "put it in brackets");
  }
  if (references == References::any) {
    if (is_one_of(next, "?*")) return std::nullopt;
    const std::string_view test = in_.rest().substr(0, in_.rest().find(')'));
    const bool is_numbered =
        next == 'R' && test.find_first_not_of("0123456789", 1) == std::string_view::npos;
    if (test.starts_with("R&") || test.starts_with("VERSION>") || test.starts_with("VERSION=") ||
        (is_numbered && all_ != nullptr && all_->named(test).empty()))
      unsupported(start, "a test of recursion or of the version", "keep the branch that applies");
  }
  return took_part(read_target(start, ')', true));
}

// A sign counts from here: -1 is the last group to have opened, and +1 the next.
std::optional<ReferenceReader::Target> ReferenceReader::read_number(std::size_t start) {
  const char32_t sign = in_.peek();
  const bool has_sign = is_one_of(sign, "+-") && state_.dialect->references != References::closed;
  if (!is_digit(in_.peek(has_sign ? 1 : 0))) return std::nullopt;
  in_.skip(has_sign ? 1 : 0);
  const std::uint32_t number = *in_.number(false);
  if (!has_sign) return Target{start, {}, number};
  // Oniguruma counts back as far as the whole pattern.
  const std::uint32_t most =
      so_far_.last() + (state_.dialect->references == References::bracketed ? 1 : 0);
  if (number == 0 || (sign == '-' && number > most))
    malformed(start, "there is no such group; -1 is the last one before here, and +1 the next");
  return Target{start, {}, sign == '-' ? so_far_.last() + 1 - number : so_far_.last() + number};
}

ReferenceReader::Target ReferenceReader::read_target(std::size_t start, char closer,
                                                     bool may_be_number) {
  const bool is_loose = state_.dialect->names == Dialect::Names::loose;
  if (is_loose &&
      in_.rest().substr(0, in_.rest().find(closer)).find_first_of("+-", 1) !=
          std::string_view::npos &&
      !in_.since(start).starts_with("\\g"))
    unsupported(start, "a reference to a level of recursion", "leave the level out");
  if (closer == '}') state_.pass_blanks();
  const std::optional<Target> target = may_be_number ? read_number(start) : std::nullopt;
  if (!target) return {start, read_name(state_, closer)};
  if (closer == '}') state_.pass_blanks();
  if (!in_.take({&closer, 1}))
    malformed(in_.offset(), std::string("this group's number ends at ").append(1, closer));
  return *target;
}

// None in the first pass.
ReferenceReader::Numbers ReferenceReader::numbers_of(const Target& target, bool may_come_later) {
  has_any_ = true;
  if (all_ == nullptr) return {};
  if (target.name.empty()) {
    if (target.number == 0 || target.number > all_->highest())
      malformed(target.start,
                "the pattern has no group of this number; for a character, write \\x and its hex");
    return {&target.number, 1};
  }
  const Numbers numbers = (may_come_later ? *all_ : so_far_).named(target.name);
  if (numbers.empty()) {
    malformed(target.start, "there is no group named " + std::string(target.name) +
                                (may_come_later ? "" : " before here"));
  }
  return numbers;
}

void ReferenceReader::check_closed(std::uint32_t number, const Target& target, bool is_test) const {
  const References references = state_.dialect->references;
  const std::optional<std::uint32_t> outside = out_.groups_before_lookbehind();
  if (references == References::closed && (!is_test || outside) &&
      (number > outside.value_or(so_far_.last()) || out_.is_open(number)))
    malformed(target.start,
              "in this syntax the group must have closed, and before any lookbehind that is open");
  // There those engines may see what a path that failed left in the group.
  if (references != References::any && out_.is_open(number))
    unsupported(target.start, "in this syntax, a reference from inside its own group",
                "move it after the group");
}

NodeId ReferenceReader::leaf(Kind kind, std::uint32_t number, const Target& target) {
  has_any_behind_ |= kind != Kind::took_part && out_.groups_before_lookbehind().has_value();
  return out_.builder().leaf(
      {.kind = kind,
       .lazy = kind == Kind::call && state_.dialect->references == References::bracketed,
       .value = number,
       .min = static_cast<std::uint32_t>(state_.folding(state_.dialect->reference_folding)),
       .max = static_cast<std::uint32_t>(target.start)});
}

// Of several groups of one name, PCRE2 takes the first that took part. Oniguruma takes the last
// whose text is here.
void ReferenceReader::add_reference(const Target& target) {
  const References references = state_.dialect->references;
  const Numbers numbers = numbers_of(target, references == References::any);
  if (numbers.empty()) return out_.literal('1', {});
  for (const std::uint32_t number : numbers) check_closed(number, target, false);
  TreeBuilder& builder = out_.builder();
  std::vector<NodeId> all;
  for (std::size_t at = numbers.size(); at-- > 0;) {
    const NodeId own = leaf(Kind::reference, numbers[at], target);
    if (references == References::bracketed || all.empty()) {
      all.push_back(own);
    } else {
      all[0] = builder.conditional(leaf(Kind::took_part, numbers[at], target), own, all[0]);
    }
  }
  out_.again(all.size() == 1 ? all[0] : builder.atomic(builder.alternate(all)));
}

void ReferenceReader::add_call(const Target& target) {
  if (target.name.empty() && target.number == 0) refuse_recursion(target.start);
  const Numbers numbers = numbers_of(target, true);
  if (numbers.empty()) return out_.literal('1', {});
  if (numbers.size() > 1 && state_.dialect->references == References::bracketed)
    malformed(target.start, "several groups have this name; call one by its number");
  has_calls_ = true;
  out_.again(leaf(Kind::call, numbers[0], target));
}

NodeId ReferenceReader::took_part(const Target& target) {
  std::vector<NodeId> tests;
  for (const std::uint32_t number :
       numbers_of(target, state_.dialect->references == References::any)) {
    check_closed(number, target, true);
    tests.push_back(leaf(Kind::took_part, number, target));
  }
  return out_.builder().alternate(tests);
}

}  // namespace brzo::syntax
