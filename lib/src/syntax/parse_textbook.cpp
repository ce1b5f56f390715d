// The textbook and kleene syntaxes.
#include <utility>

#include "syntax/assembler.hpp"
#include "syntax/notations.hpp"

namespace brzo::syntax {
namespace {
using charset::CharSet;

class TextbookParser {
 public:
  TextbookParser(std::string_view pattern, const Options& options, Warnings* warnings)
      : options_(options),
        warnings_(warnings),
        in_(pattern, options.unicode),
        out_(options, pattern.size()) {}

  Tree parse() && {
    for (in_.skip_spaces(); !in_.done(); in_.skip_spaces()) token();
    need_operand("the end");
    return std::move(out_).finish();
  }

 private:
  void token() {
    switch (in_.peek()) {
      case '+':
      case '|':
        take_operator();
        return out_.end_alternative();
      case '&':
        take_operator();
        return out_.end_sequence();
      case ')':
        take_operator();
        return out_.close(in_.offset() - 1);
      case '*':
        take_operator();
        return out_.repeat({0, unbounded}, false);
      case '?':
        take_operator();
        return out_.repeat({0, 1}, false);
      case '{':
        need_operand("{");
        if (const auto count = in_.spaced_count()) return out_.repeat(*count, false);
        malformed(in_.offset(), "a count is {n}, {n,} or {n,m}; for the character, write \\{");
      case '~':
        ++complements_;
        return in_.skip();
      case '(':
        out_.open({.offset = in_.offset(), .complements = std::exchange(complements_, 0)});
        return in_.skip();
      default:
        atom();
        return out_.complement(std::exchange(complements_, 0));
    }
  }

  void atom() {
    if (warnings_) warnings_->textbook_atom(in_);
    const bool kleene = options_.syntax == Syntax::kleene;
    if (in_.take("@") || in_.take("∅") || (kleene && in_.take("0"))) return out_.set({});
    if (in_.take("%") || in_.take("ε") || (kleene && in_.take("1"))) return out_.epsilon();
    if (in_.take(".")) return out_.set(CharSet::all(options_.unicode));
    if (in_.take("\\") && in_.done()) {
      malformed(in_.offset() - 1, "the pattern ends in a backslash; for the character, write \\\\");
    }
    out_.literal(in_.character(), !options_.case_insensitive ? charset::Folding::none
                                  : options_.unicode         ? charset::Folding::simple
                                                             : charset::Folding::ascii);
  }

  void take_operator() {
    need_operand(in_.rest().substr(0, 1));
    in_.skip();
  }

  void need_operand(std::string_view before) const {
    if (complements_ == 0 && !out_.sequence_is_empty()) return;
    malformed(in_.offset(), "an expression is missing before " + std::string(before) +
                                "; in this syntax + is union, and % is the empty string");
  }

  const Options& options_;
  Warnings* warnings_;
  Reader in_;
  Assembler out_;
  std::size_t complements_ = 0;  // The `~` that wait for their atom.
};

}  // namespace

Tree parse_textbook(std::string_view pattern, const Options& options, Warnings* warnings) {
  return TextbookParser(pattern, options, warnings).parse();
}

}  // namespace brzo::syntax
