// Classes in brackets, and escapes for classes. Case is folded before a set is negated.
#include "syntax/class_reader.hpp"

#include "syntax/escapes.hpp"
#include "syntax/named_classes.hpp"

namespace brzo::syntax {
using charset::CharSet;
using charset::Range;
using Posix = Dialect::Posix;

bool ClassReader::at_class_escape() const {
  const char32_t letter = in_.peek(1);
  if (in_.peek() != '\\' || !is_one_of(letter, state_.dialect->class_escapes)) return false;
  return !state_.dialect->plain_letters || (letter | 0x20) != 'p' || in_.peek(2) == '{';
}

CharSet ClassReader::read_class() {
  return in_.peek() == '[' ? bracket_class(0) : class_escape(false);
}

CharSet ClassReader::finished(const CharSet& set, bool negated) {
  ranges_read_ += set.ranges().size();
  limits::class_ranges.check(ranges_read_, in_.offset());
  return negated ? CharSet::all(state_.options.unicode) - set : set;
}

CharSet ClassReader::bracket_class(std::size_t depth) {
  const std::size_t start = in_.offset();
  const bool nests = state_.dialect->nested_classes;
  limits::class_nesting.check(depth + 1, start);
  if (!nests && posix_member()) {
    const std::string name(in_.since(start));
    malformed(start, name + " belongs inside a class; write [" + name + "]");
  }
  if (state_.warnings) state_.warnings->open_brackets();
  in_.skip();
  pass_ignored();
  const bool negated = !quoting_ && in_.take("^");
  std::optional<CharSet> set;
  bool first = true;
  do {
    Members members;
    for (pass_ignored(); (first && in_.peek() == ']') || !at_members_end(0); pass_ignored()) {
      add_member(members, depth);
      first = false;
    }
    first = false;
    if (in_.done()) malformed(start, "this [ is never closed; for the character, write \\[");
    CharSet own({members.written.data(), members.written.size()});
    if (!nests) own = fold_case(own, state_.folding());
    if (!members.named.empty()) own = own | CharSet({members.named.data(), members.named.size()});
    set = set ? finished(*set & own, false) : std::move(own);
  } while (in_.take("&&"));
  in_.skip();
  // Where classes nest, only the outermost folds, and it folds all its members.
  return finished(nests && depth == 0 ? fold_case(*set, state_.folding()) : *set, negated);
}

bool ClassReader::at_members_end(std::size_t ahead) const {
  const char32_t next = in_.peek(ahead);
  if (next == Reader::end || quoting_) return next == Reader::end;
  return next == ']' ||
         (state_.dialect->nested_classes && next == '&' && in_.peek(ahead + 1) == '&');
}

void ClassReader::add_member(Members& members, std::size_t depth) {
  const std::size_t start = in_.offset();
  std::optional<CharSet> set = named_member();
  const std::string_view name = in_.since(start);
  if (set && !state_.dialect->hyphen_after_class) {
    pass_ignored();
    if (!quoting_ && in_.peek() == '-' && !at_members_end(1))
      malformed(in_.offset(), "a range cannot start at a class; for a hyphen, write \\-");
  }
  if (set && !members.names.insert(name).second) return;
  if (!set && state_.dialect->nested_classes && in_.peek() == '[') set = bracket_class(depth + 1);
  if (!set) return members.written.push_back(range_member());
  members.named.insert(members.named.end(), set->ranges().begin(), set->ranges().end());
}

// In brackets: the marks \Q and \E and, with the flag xx, spaces and tabs that they do not quote.
void ClassReader::pass_ignored() {
  while (in_.peek() == '\\' || in_.peek() <= ' ') {
    const std::string_view operators = state_.dialect->operators;
    if (is_one_of('Q', operators) && in_.take(quoting_ ? "\\E" : "\\Q")) {
      quoting_ = !quoting_;
    } else if (quoting_ ||
               !((is_one_of('E', operators) && in_.take("\\E")) ||
                 (state_.has(flag::extended_classes) && (in_.take(" ") || in_.take("\t"))))) {
      return;
    }
  }
}

std::optional<CharSet> ClassReader::named_member() {
  if (quoting_) return std::nullopt;
  return at_class_escape() ? class_escape(true) : posix_member();
}

// Of the POSIX class that starts here, or else 0.
std::size_t ClassReader::posix_length() const {
  const Posix posix = state_.dialect->posix;
  const char32_t sign = in_.peek(1);
  if (in_.peek() != '[' || posix == Posix::none) return 0;
  if (posix == Posix::eager) {
    // Anything counts that ends as it began, before another ] or another such beginning.
    for (std::size_t at = 2; is_one_of(sign, ":.=") && in_.peek(at + 1) != Reader::end; ++at) {
      const char32_t one = in_.peek(at);
      const char32_t next = in_.peek(at + 1);
      if (one == sign && next == ']') return at + 2;
      if (one == ']' || (one == '[' && next == sign)) break;
      if (one == '\\' && (next == ']' || next == '\\')) ++at;
    }
    return 0;
  }
  const std::size_t first = in_.peek(2) == '^' ? 3 : 2;
  std::size_t at = first;
  while (is_letter(in_.peek(at)) ||
         (!state_.dialect->nested_classes && is_one_of(in_.peek(at), "<>")))
    ++at;
  return sign == ':' && at > first && in_.peek(at) == ':' && in_.peek(at + 1) == ']' ? at + 2 : 0;
}

std::optional<CharSet> ClassReader::posix_member() {
  const std::size_t start = in_.offset();
  const std::size_t length = posix_length();
  if (length == 0) return std::nullopt;
  const bool negated = in_.peek(2) == '^';
  const std::string_view name = in_.rest().substr(0, length - 2).substr(negated ? 3 : 2);
  const std::optional<CharSet> set = in_.peek(1) == ':' ? posix_class(state_, name) : std::nullopt;
  if (!set) {
    malformed(start,
              "unknown POSIX class; there are alnum, alpha, ascii, blank, cntrl, digit, "
              "graph, lower, print, punct, space, upper, word and xdigit");
  }
  in_.skip(length);
  return finished(*set, negated);
}

Range ClassReader::range_member() {
  const std::size_t start = in_.offset();
  const char32_t first = member_character();
  pass_ignored();
  const std::size_t dash = in_.offset();
  if (quoting_ || in_.peek() != '-') return {first, first};
  if (state_.warnings) state_.warnings->in_brackets(in_);
  in_.skip();
  pass_ignored();
  if (at_members_end(0)) {
    in_.move_to(dash);
    quoting_ = false;
    return {first, first};
  }
  if (named_member()) malformed(dash, "a range cannot end in a class; for a hyphen, write \\-");
  if (state_.dialect->nested_classes && in_.peek() == '[')
    unsupported(dash, "a range that ends in an inner class",
                "write \\- for a hyphen, or \\[ for a bracket");
  const char32_t last = member_character();
  if (last < first) {
    malformed(start, "this range is backward; put its lower end first, or write \\- for a hyphen");
  }
  return {first, last};
}

char32_t ClassReader::member_character() {
  if (state_.warnings && !quoting_) state_.warnings->in_brackets(in_);
  if (quoting_ || in_.peek() != '\\') return in_.character();
  if (in_.take("\\b")) return '\b';
  return read_character_escape(state_, true);
}

CharSet ClassReader::class_escape(bool in_brackets) {
  const std::size_t start = in_.offset();
  const char32_t letter = in_.peek(1) | 0x20;
  const bool negated = letter != in_.peek(1);
  in_.skip(2);
  if (letter == 'p') return property_escape(start, negated, in_brackets);
  return finished(escaped_class(state_, letter, in_brackets), negated);
}

CharSet ClassReader::property_escape(std::size_t start, bool negated, bool in_brackets) {
  const Classes classes = state_.dialect->classes;
  std::string_view name = in_.rest().substr(0, 1);
  if (in_.take("{")) {
    while (classes == Classes::pcre2 && is_one_of(in_.peek(), pcre2_name_fillers)) in_.skip();
    negated ^= in_.take("^");
    name = in_.rest().substr(0, in_.rest().find('}'));
    in_.skip(name.size());
    if (!in_.take("}")) malformed(start, "this property's { is never closed; end it with }");
  } else {
    in_.skip(name.size());
  }
  const bool is_own = classes == Classes::brzo;
  if (const auto denied = is_own ? charset::denied_property(name) : std::nullopt) {
    name = *denied;
    negated = !negated;
  }
  const bool folds = is_own && state_.has(flag::ignore_case);
  const auto folded = folds ? folded_properties_.find(name) : folded_properties_.end();
  if (folded != folded_properties_.end()) return finished(folded->second, negated);
  CharSet set = property(state_, name, in_brackets, start);
  if (!state_.options.unicode) set = finished(set, false) & CharSet(0, is_own ? 0x7F : 0xFF);
  if (!folds) return finished(set, negated);
  return finished(folded_properties_[name] = fold_case(set, state_.folding()), negated);
}

}  // namespace brzo::syntax
