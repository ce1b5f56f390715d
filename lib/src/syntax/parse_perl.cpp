// The structure of the perl and boolean syntaxes: operators, groups, flags and assertions.
#include <boost/container/small_vector.hpp>
#include <utility>

#include "charset/unicode.hpp"
#include "syntax/assembler.hpp"
#include "syntax/class_reader.hpp"
#include "syntax/foreign.hpp"
#include "syntax/group_numbers.hpp"
#include "syntax/notations.hpp"
#include "syntax/parse.hpp"
#include "syntax/shorthands.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;

constexpr std::pair<char32_t, bool Flags::*> flag_letters[] = {
    {'i', &Flags::ignore_case}, {'m', &Flags::multi_line},    {'s', &Flags::dot_all},
    {'x', &Flags::extended},    {'U', &Flags::swap_greed},    {'a', &Flags::ascii},
    {'n', &Flags::only_named},  {'J', &Flags::repeated_names}};

class PerlParser {
 public:
  PerlParser(std::string_view pattern, const Options& options, std::size_t& class_ranges,
             Warnings* warnings)
      : options_(options),
        warnings_(warnings),
        flags_{.ignore_case = options.case_insensitive},
        in_(pattern, options.unicode),
        classes_(in_, flags_, options.unicode, class_ranges, warnings),
        out_(options, pattern.size(), warnings) {}

  Tree parse() && {
    read_all();
    before_alternative_ends();
    Tree tree = std::move(out_).finish();
    groups_.write_names(tree);
    return tree;
  }

 private:
  // What a repeat would apply to.
  enum class Before { nothing, atom, repeat };

  bool boolean() const { return options_.syntax == Syntax::boolean; }

  void read_all() {
    for (skip_ignored(); !in_.done(); skip_ignored()) token();
  }

  // Comments, empty quotes and, with the flag x, spaces.
  void skip_ignored() {
    while (true) {
      const char32_t next = in_.peek();
      if (next == '(' && in_.peek(1) == '?' && in_.peek(2) == '#') {
        const std::size_t start = in_.offset();
        if (!skip_past(')')) malformed(start, "this comment is never closed; end it with )");
      } else if (flags_.extended && next == '#') {
        skip_past('\n');
      } else if (flags_.extended && in_.at_pattern_space()) {
        in_.character();
      } else if (next != '\\' || !in_.take("\\Q\\E")) {
        return;
      }
    }
  }

  bool skip_past(char32_t closer) {
    while (!in_.done()) {
      if (in_.character() == closer) return true;
    }
    return false;
  }

  void token() {
    const std::size_t start = in_.offset();
    const Before before = std::exchange(before_, Before::atom);
    switch (in_.peek()) {
      case '*':
        in_.skip();
        return repeat({0, unbounded}, start, before);
      case '+':
        in_.skip();
        return repeat({1, unbounded}, start, before);
      case '?':
        in_.skip();
        return repeat({0, 1}, start, before);
      case '{':
        if (const auto count = in_.count(false)) return repeat(*count, start, before);
        if (warnings_ && before == Before::atom) warnings_->literal_brace(in_);
        break;
      case '|':
        before_alternative_ends();
        take_operator();
        if (!open_.empty() && open_.back().resets_numbers) groups_.next_branch();
        return out_.end_alternative();
      case '&':
        if (!boolean()) break;
        if (warnings_) warnings_->intersection(start, out_.sequence_is_empty());
        take_operator();
        return out_.end_sequence();
      case '~':
        if (!boolean()) break;
        in_.skip();
        if (in_.peek() != '(') malformed(start, "~ needs ( after it; for the character, write \\~");
        return open_group(true);
      case '(':
        return open_group(false);
      case ')':
        before_alternative_ends();
        in_.skip();
        out_.close(start);
        flags_ = open_.back().outer_flags;
        if (open_.back().resets_numbers) groups_.close_reset();
        return open_.pop_back();
      case '^':
        return assertion(1, out_.start_of(flags_.multi_line));
      case '$':
        return assertion(1, out_.end_of(flags_.multi_line));
      case '.':
        in_.skip();
        return out_.set(flags_.dot_all ? CharSet::all(options_.unicode) : out_.line_characters());
      case '[':
        return out_.set(classes_.read_class());
      case '\\':
        return escape();
      default:
        break;
    }
    out_.literal(in_.character(), flags_.ignore_case);
  }

  void before_alternative_ends() {
    if (warnings_) warnings_->end_alternative(out_.sequence_is_empty());
  }

  void take_operator() {
    in_.skip();
    before_ = Before::nothing;
  }

  void assertion(std::size_t length, Assertion assertion) {
    in_.skip(length);
    out_.assertion(assertion);
  }

  void repeat(Count count, std::size_t start, Before before) {
    const std::string_view sign = in_.since(start).substr(0, 1);
    if (before == Before::nothing) {
      malformed(start,
                "there is nothing here to repeat; for the character, write \\" + std::string(sign));
    }
    if (before == Before::repeat) {
      malformed(start, "a repeat cannot follow a repeat; put the first in (?:...)");
    }
    skip_ignored();
    before_ = Before::repeat;
    if (in_.take("+")) return out_.possessive_repeat(count, start);
    const bool longest = takes_longest(options_) && !out_.takes_first_path();
    if (boolean() && longest && in_.peek() == '?') no_lazy_repeats(in_.offset());
    const bool lazy = in_.take("?") != flags_.swap_greed;
    if (warnings_ && lazy && count.min != count.max && longest) warnings_->lazy_repeat(start);
    out_.repeat(count, lazy);
  }

  [[noreturn]] static void no_lazy_repeats(std::size_t offset) {
    malformed(offset,
              "the boolean syntax takes the longest match, so no repeat is lazy; to stop "
              "at the first x, write (?>.*?x) or ~((?s).*x.*)x");
  }

  void escape() {
    using enum Assertion;
    if (warnings_) warnings_->escape(in_);
    const bool wide = options_.unicode && !flags_.ascii;
    switch (in_.peek(1)) {
      case 'A':
        return assertion(2, out_.start_of(false));
      case 'z':
        return assertion(2, out_.end_of(false));
      case 'Z':
        if (options_.within_line) return assertion(2, out_.end_of(false));
        return shorthand(options_.crlf ? shorthands::crlf_text_end : shorthands::text_end);
      case 'R':
        return shorthand(shorthands::line_break);
      case 'X':
        return shorthand(shorthands::grapheme_cluster);
      case 'b':
        return assertion(2, wide ? word_boundary : ascii_word_boundary);
      case 'B':
        return assertion(2, wide ? not_word_boundary : ascii_not_word_boundary);
      case 'Q':
        in_.skip(2);
        while (!in_.done() && !in_.take("\\E")) out_.literal(in_.character(), flags_.ignore_case);
        return;
      case 'N':
        if (at_named_character()) break;
        in_.skip(2);
        return out_.set(out_.line_characters());
      default:
        if (classes_.at_class_escape()) return class_escape();
    }
    out_.literal(classes_.character_escape(groups_.last()), flags_.ignore_case);
  }

  // After \N, braces that are no count name a character.
  bool at_named_character() const {
    Reader ahead = in_;
    ahead.skip(2);
    return ahead.peek() == '{' && !ahead.count(false);
  }

  // Reads `meaning` in place of a two-letter escape.
  void shorthand(std::string_view meaning) {
    const Reader outer = std::exchange(in_, Reader(meaning, options_.unicode));
    const Flags flags = std::exchange(flags_, {});
    try {
      read_all();
    } catch (const Error& limit) {
      throw Error(limit.kind(), limit.what(), outer.offset());
    }
    flags_ = flags;
    in_ = outer;
    in_.skip(2);
  }

  // Unicode's \w has hundreds of ranges, so each two-letter class is read only once.
  void class_escape() {
    const std::size_t start = in_.offset();
    const char32_t letter = in_.peek(1);
    for (const KnownClass& known : known_classes_) {
      if (known.letter != letter || known.ascii != flags_.ascii) continue;
      in_.skip(2);
      return out_.again(known.node);
    }
    out_.set(classes_.read_class());
    if (in_.offset() == start + 2) known_classes_.push_back({letter, flags_.ascii, out_.last()});
  }

  void open_group(bool complement) {
    Assembler::Group group{.offset = in_.offset(), .complements = complement ? 1U : 0U};
    take_operator();
    Open open{.outer_flags = flags_};
    refuse_verb(in_, group.offset);
    if (!in_.take("?")) {
      if (!complement && !flags_.only_named) group.number = groups_.next();
    } else if (in_.take("|")) {
      open.resets_numbers = true;
      groups_.open_reset();
    } else if (in_.take(">")) {
      group.kind = Kind::atomic;
    } else if (const std::optional<std::uint32_t> bits = read_look()) {
      group.kind = Kind::look;
      group.look_bits = *bits;
    } else if (!in_.take(":")) {
      refuse_foreign_group(in_, group.offset);
      const char closer = in_.peek() == '\'' ? '\'' : '>';
      if (in_.take("<") || in_.take("P<") || in_.take("'")) {
        group.number = groups_.next();
        read_name(closer);
      } else if (read_flags(group.offset) == ')') {
        if (complement) malformed(group.offset, "~ needs a group after it, as in ~((?i)abc)");
        return;
      }
    }
    if (warnings_) warnings_->open_group();
    out_.open(group);
    open_.push_back(open);
  }

  std::optional<std::uint32_t> read_look() {
    if (in_.take("=")) return 0;
    if (in_.take("!")) return look_negative;
    if (in_.take("<=")) return look_behind;
    if (in_.take("<!")) return look_behind | look_negative;
    return std::nullopt;
  }

  void read_name(char closer) {
    const std::size_t start = in_.offset();
    while (in_.peek() != static_cast<char32_t>(closer) || in_.offset() == start) {
      const std::size_t at = in_.offset();
      const char32_t next = in_.done() ? 0 : in_.character();
      const bool allowed = charset::word(next >= 0x80 && options_.unicode).contains(next);
      if (!allowed || (at == start && is_digit(next))) {
        std::string rule =
            "a group's name is letters, digits and _, starts with no digit, and ends at ";
        malformed(at, rule += closer);
      }
    }
    groups_.name(in_.since(start), flags_.repeated_names, start);
    in_.skip();
  }

  // Applies the flags, and returns the `:` or `)` that ends them.
  char32_t read_flags(std::size_t start) {
    bool on = true;
    bool doubled = false;
    for (bool needs_flag = false;; in_.skip()) {
      const char32_t next = in_.peek();
      if (in_.done()) malformed(start, "this ( is never closed; end it with )");
      if (!needs_flag && (next == ':' || next == ')')) return in_.character();
      needs_flag = next == '-' && on;
      if (needs_flag) {
        on = false;
        continue;
      }
      const auto* flag =
          std::ranges::find_if(flag_letters, [&](auto f) { return f.first == next; });
      if (flag == std::end(flag_letters)) {
        malformed(in_.offset(),
                  "expected a flag here, one of i, m, s, x, n, J, U and a; for a plain group, "
                  "write (?:...)");
      }
      flags_.*flag->second = on;
      // An x, on or off, ends an xx that an earlier group began.
      if (next == 'x') {
        doubled = doubled || in_.peek(1) == 'x';
        flags_.extended_classes = on && doubled;
      }
      if (boolean() && flags_.swap_greed) no_lazy_repeats(in_.offset());
    }
  }

  // A group that is still to be closed.
  struct Open {
    Flags outer_flags;
    bool resets_numbers = false;
  };
  struct KnownClass {
    char32_t letter;
    bool ascii;
    NodeId node;
  };

  const Options& options_;
  Warnings* warnings_;
  Flags flags_;
  Reader in_;
  ClassReader classes_;
  Assembler out_;
  Before before_ = Before::nothing;
  boost::container::small_vector<Open, 8> open_;
  boost::container::small_vector<KnownClass, 12> known_classes_;
  GroupNumbers groups_;
};

}  // namespace

Tree parse_perl(std::string_view pattern, const Options& options, std::size_t& class_ranges,
                Warnings* warnings) {
  return PerlParser(pattern, options, class_ranges, warnings).parse();
}

}  // namespace brzo::syntax
