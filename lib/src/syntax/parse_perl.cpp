// The parser of the perl syntax and its dialects, and of the boolean syntax. It reads one token at
// a time, and leaves groups, classes, repeats and references to their readers.
#include <boost/container/small_vector.hpp>
#include <utility>

#include "syntax/calls.hpp"
#include "syntax/class_reader.hpp"
#include "syntax/escapes.hpp"
#include "syntax/flags.hpp"
#include "syntax/foreign.hpp"
#include "syntax/group_reader.hpp"
#include "syntax/notations.hpp"
#include "syntax/parse.hpp"
#include "syntax/repeats.hpp"
#include "syntax/shorthands.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;

class PerlParser {
 public:
  // `all` is as ReferenceReader has it.
  PerlParser(std::string_view pattern, const Options& options, std::size_t& class_ranges,
             Warnings* warnings, const GroupNumbers* all)
      : options_(options),
        warnings_(warnings),
        state_{options, &dialect_of(options.syntax), Reader(pattern, options.unicode),
               dialect_of(options.syntax).first_flags |
                   (options.case_insensitive ? flag::ignore_case : 0),
               dialect_of(options.syntax).warns ? warnings : nullptr},
        classes_(state_, class_ranges),
        out_(options, pattern.size(), warnings),
        groups_(state_, out_, all) {
    if (all != nullptr) out_.builder().keep_all_groups();
  }

  Tree parse() {
    read_settings(state_);
    read_all();
    groups_.end_pattern();
    Tree tree = std::move(out_).finish();
    groups_.numbers().write_names(tree);
    if (groups_.references().has_calls()) check_calls(tree);
    return tree;
  }

  // After `parse`: the groups, if the tree is void for want of them.
  std::optional<GroupNumbers> groups_for_second_pass() {
    if (!groups_.references().needs_second_pass()) return std::nullopt;
    return std::move(groups_.numbers());
  }

 private:
  const Dialect& dialect() const { return *state_.dialect; }
  bool boolean() const { return options_.syntax == Syntax::boolean; }

  void read_all() {
    for (skip_ignored(); !in_.done(); skip_ignored()) token();
  }

  // Comments, empty quotes and, with the flag x, spaces.
  void skip_ignored() {
    while (true) {
      const char32_t next = in_.peek();
      const bool is_extended = state_.has(flag::extended);
      if (next == '(' && in_.peek(1) == '?' && in_.peek(2) == '#') {
        const std::size_t start = in_.offset();
        if (!skip_past(')', dialect().escapes_in_comments))
          malformed(start, "this comment is never closed; end it with )");
      } else if (is_extended && next == '#') {
        skip_past('\n', dialect().escapes_in_line_comments);
      } else if (is_extended && at_space()) {
        in_.character();
      } else if (next != '\\' || !((has_escape('Q') && in_.take("\\Q\\E")) ||
                                   (has_escape('E') && in_.take("\\E")))) {
        return;
      }
    }
  }

  bool has_escape(char32_t letter) const { return is_one_of(letter, dialect().operators); }

  bool at_space() const {
    if (in_.peek() < 0x80 || !options_.unicode) return is_one_of(in_.peek(), dialect().spaces);
    return dialect().wide_spaces && in_.at_wide_space();
  }

  bool skip_past(char32_t closer, bool has_escapes) {
    while (!in_.done()) {
      const char32_t next = in_.character();
      if (next == closer) return true;
      if (next != '\\' || !has_escapes) continue;
      if (in_.done()) malformed(in_.offset() - 1, "the pattern ends in a backslash");
      in_.character();
    }
    return false;
  }

  void token() {
    const std::size_t start = in_.offset();
    const Before before = std::exchange(before_, Before::atom);
    switch (in_.peek()) {
      case '*':
      case '+':
      case '?':
      case '{':
        if (const std::optional<Repeat> own = read_repeat(state_)) return repeat(*own, before);
        if (state_.warnings && (before == Before::atom || before == Before::anchor))
          state_.warnings->literal_brace(in_);
        break;
      case '|':
        before_ = Before::nothing;
        return groups_.next_alternative(before);
      case '&':
        if (!boolean()) break;
        if (state_.warnings) state_.warnings->intersection(start, out_.sequence_is_empty());
        in_.skip();
        before_ = Before::nothing;
        return out_.end_sequence();
      case '~':
        if (!boolean()) break;
        in_.skip();
        if (in_.peek() != '(') malformed(start, "~ needs ( after it; for the character, write \\~");
        before_ = groups_.open(true);
        return;
      case '(':
        before_ = groups_.open(false);
        return;
      case ')':
        before_ = groups_.close(before);
        return;
      case '^':
        return line_start();
      case '$':
        if (dialect().ends_before_newline && !state_.has(flag::multi_line)) return last_line_end(1);
        return assertion(1, out_.end_of(state_.has(flag::multi_line)));
      case '.':
        in_.skip();
        return out_.set(state_.has(flag::dot_all) ? CharSet::all(options_.unicode)
                                                  : out_.line_characters());
      case '[':
        return brackets();
      case '\\':
        return escape();
      default:
        break;
    }
    out_.literal(in_.character(), state_.folding());
  }

  void repeat(Repeat repeat, Before before) {
    const std::size_t start = repeat.offset;
    if (before == Before::nothing ||
        (before == Before::anchor && dialect().anchors != Dialect::Anchors::repeat)) {
      malformed(start, "there is nothing here to repeat; for the character, write \\" +
                           std::string(in_.since(start).substr(0, 1)));
    }
    if (before == Before::repeat && !dialect().repeats_stack) {
      malformed(start, "a repeat cannot follow a repeat; put the first in (?:...)");
    }
    if (!dialect().marks_at_once) skip_ignored();
    before_ = Before::repeat;
    repeat.possessive = repeat.possessive || (repeat.takes_possessive_mark && in_.take("+"));
    if (!repeat.possessive) {
      const bool longest = takes_longest(options_) && !out_.takes_first_path();
      if (boolean() && longest && in_.peek() == '?') no_lazy_repeats(in_.offset());
      repeat.lazy = (repeat.takes_lazy_mark && in_.take("?")) != state_.has(flag::swap_greed);
      if (warnings_ && repeat.lazy && repeat.count.min != repeat.count.max && longest)
        warnings_->lazy_repeat(start);
    }
    add_repeat(dialect(), repeat, out_);
  }

  void assertion(std::size_t length, Assertion assertion) {
    in_.skip(length);
    out_.assertion(assertion);
    before_ = Before::anchor;
  }

  // An assertion, and a shorthand that must hold too, as one operand.
  void assertion(std::size_t length, Assertion first, std::string_view second) {
    out_.open({.offset = in_.offset()});
    out_.assertion(first);
    shorthand(length, second);
    out_.close(in_.offset());
    before_ = Before::anchor;
  }

  void line_start() {
    const Assertion start = out_.start_of(state_.has(flag::multi_line));
    if (dialect().starts_last_line || options_.within_line || start == Assertion::text_start)
      return assertion(1, start);
    options_.crlf ? assertion(1, start, shorthands::not_past_text)
                  : assertion(1, Assertion::inner_line_start);
  }

  void last_line_end(std::size_t length) {
    if (options_.within_line) return assertion(length, out_.end_of(false));
    shorthand(length, options_.crlf ? shorthands::crlf_text_end : shorthands::text_end);
    before_ = Before::anchor;
  }

  void word_test(bool is_boundary) {
    using enum Assertion;
    const Flags ascii =
        flag::ascii_words | (dialect().classes == Classes::oniguruma ? flag::ascii_posix : 0);
    const bool wide = state_.is_wide(ascii);
    if (is_boundary) return assertion(2, wide ? word_boundary : ascii_word_boundary);
    const Assertion inside = wide ? not_word_boundary : ascii_not_word_boundary;
    dialect().z_is_last ? assertion(2, inside, shorthands::not_in_empty_text)
                        : assertion(2, inside);
  }

  // Where each line is a text of its own, a search begins with each.
  void origin() {
    if (!options_.within_line) return assertion(2, Assertion::origin);
    out_.open({.offset = in_.offset()});
    out_.assertion(Assertion::origin);
    out_.end_alternative();
    assertion(2, out_.start_of(true));
    out_.close(in_.offset());
  }

  void keep() {
    if (dialect().settings &&
        out_.is_inside([](const Assembler::Group& each) { return each.kind == Kind::look; }))
      malformed(in_.offset(),
                "\\K cannot stand in a lookaround; put the part that you want in a group");
    out_.keep(in_.offset());
    in_.skip(2);
    before_ = Before::anchor;
  }

  void escape() {
    if (state_.warnings) state_.warnings->escape(in_);
    if (classes_.at_class_escape()) return class_escape();
    if (groups_.references().escape()) return;
    const char32_t letter = has_escape(in_.peek(1)) ? in_.peek(1) : 0;
    if (letter == 'z' || letter == 'Z')
      groups_.check_outside_lookbehind("\\z or \\Z", in_.offset());
    switch (letter) {
      case 'A':
        return assertion(2, out_.start_of(false));
      case 'z':
      case 'Z':
        return letter == 'z' || dialect().z_is_last ? assertion(2, out_.end_of(false))
                                                    : last_line_end(2);
      case 'b':
      case 'B':
        return word_test(letter == 'b');
      case 'G':
        return origin();
      case 'K':
        return keep();
      case 'R':
        return shorthand(2, state_.only_crlf_breaks ? shorthands::crlf_line_break
                            : dialect().classes == Classes::oniguruma && !options_.unicode
                                ? shorthands::ascii_line_break
                                : shorthands::line_break);
      case 'X':
        return shorthand(2, shorthands::grapheme_cluster);
      case 'Q':
        return quote();
      case 'N':
      case 'O':
        if (letter == 'N' && at_named_character()) break;
        in_.skip(2);
        return out_.set(letter == 'N' ? out_.line_characters() : CharSet::all(options_.unicode));
      default:
        if (letter != 0) refuse_foreign_escape(state_);
    }
    out_.literal(read_character_escape(state_, false), state_.folding());
  }

  void quote() {
    in_.skip(2);
    while (!in_.done() && !in_.take("\\E")) out_.literal(in_.character(), state_.folding());
  }

  // After \N, braces that are no count name a character.
  bool at_named_character() const {
    ParseState ahead = state_;
    ahead.in.skip(2);
    return is_one_of('N', dialect().numbered) && ahead.in.peek() == '{' && !read_repeat(ahead);
  }

  void brackets() {
    if (dialect().posix == Dialect::Posix::eager) {
      // PCRE2's flag for ASCII words reaches the \b of these, and not the \w.
      if (in_.rest().starts_with("[[:<:]]")) return read_instead(7, R"(\b(?=(?-aW)\w))");
      if (in_.rest().starts_with("[[:>:]]")) return read_instead(7, R"(\b(?<=(?-aW)\w))");
    }
    out_.set(classes_.read_class());
  }

  // Reads `meaning` in place of the next bytes.
  void read_instead(std::size_t length, std::string_view meaning) {
    const Reader outer = std::exchange(in_, Reader(meaning, options_.unicode));
    try {
      read_all();
    } catch (const Error& limit) {
      throw Error(limit.kind(), limit.what(), outer.offset());
    }
    in_ = outer;
    in_.skip(length);
  }

  void shorthand(std::size_t length, std::string_view meaning) {
    const Dialect* const own = std::exchange(state_.dialect, &dialect_of(Syntax::perl));
    const Flags flags = std::exchange(state_.flags, 0);
    read_instead(length, meaning);
    state_.flags = flags;
    state_.dialect = own;
  }

  // Unicode's \w has hundreds of ranges, so each two-letter class is read only once.
  void class_escape() {
    const std::size_t start = in_.offset();
    const char32_t letter = in_.peek(1);
    const Flags flags = state_.flags & (flag::ascii_escapes | flag::ascii_posix);
    for (const KnownClass& known : known_classes_) {
      if (known.letter != letter || known.flags != flags) continue;
      in_.skip(2);
      return out_.again(known.node);
    }
    out_.set(classes_.read_class());
    if (in_.offset() == start + 2) known_classes_.push_back({letter, flags, out_.last()});
  }

  struct KnownClass {
    char32_t letter;
    Flags flags;
    NodeId node;
  };

  const Options& options_;
  Warnings* warnings_;
  ParseState state_;
  Reader& in_ = state_.in;
  ClassReader classes_;
  Assembler out_;
  GroupReader groups_;
  Before before_ = Before::nothing;
  boost::container::small_vector<KnownClass, 12> known_classes_;
};

}  // namespace

Tree parse_perl(std::string_view pattern, const Options& options, std::size_t& class_ranges,
                Warnings* warnings) {
  const std::size_t ranges_before = class_ranges;
  PerlParser first(pattern, options, class_ranges, warnings, nullptr);
  Tree tree = first.parse();
  const std::optional<GroupNumbers> groups = first.groups_for_second_pass();
  if (!groups) return tree;
  class_ranges = ranges_before;
  if (warnings != nullptr) *warnings = {};
  return PerlParser(pattern, options, class_ranges, warnings, &*groups).parse();
}

}  // namespace brzo::syntax
