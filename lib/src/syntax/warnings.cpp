// Recognising the constructs that get a warning. Each message says what the construct means here,
// what to write for the other meaning, and how to keep this one without a warning.
#include "syntax/warnings.hpp"

#include <algorithm>

namespace brzo::syntax {
namespace {

struct CourseSymbol {
  std::string_view symbol, meaning, instead;
};
constexpr CourseSymbol course_symbols[] = {
    {"∪", "union", "write +"},
    {"∩", "intersection", "write &"},
    {"λ", "the empty string", "write %"},
    {"ϵ", "the empty string", "write %"},
    {"Σ", "any character", "write ."},
    {"·", "concatenation", "leave it out"},
    {"∗", "a repeat", "write *"},
};

// The longest start of `text` that is made of `allowed`.
std::string_view run_of(std::string_view text, std::string_view allowed) {
  return text.substr(0, text.find_first_not_of(allowed));
}

// The count that `{inside}` is to tools that allow blanks in it, or no first number.
std::optional<std::string> lenient_count(std::string_view inside) {
  const auto pass_blanks = [&] { inside.remove_prefix(run_of(inside, " \t").size()); };
  const auto number = [&] {
    pass_blanks();
    const std::string_view digits = run_of(inside, "0123456789");
    inside.remove_prefix(digits.size());
    pass_blanks();
    return digits;
  };
  std::string count(number());
  if (inside.starts_with(',')) {
    inside.remove_prefix(1);
    count.append(count.empty() ? "0," : ",").append(number());
  }
  if (count.empty() || !inside.starts_with('}')) return std::nullopt;
  return "{" + count + "}";
}

// The message for what starts `rest`, inside brackets; empty if all tools read it alike.
std::string_view bracket_message(std::string_view rest) {
  if (rest.starts_with("&&")) {
    return "in brackets, && is the character & here, not an intersection; for that, write "
           "[...]&[...] in the boolean syntax, and for the character, one &";
  }
  if (rest.starts_with("--")) {
    return "in brackets, -- is a hyphen or part of a range here, not a difference; for that, write "
           "[...]&[^...] in the boolean syntax, and for a hyphen, \\-";
  }
  if (!rest.starts_with('[')) return "";
  if (rest.starts_with("[=") || rest.starts_with("[.")) {
    const std::size_t close = rest.find(']');
    if (close != std::string_view::npos && close > 3 && rest[close - 1] == rest[1]) {
      return "[=...=] and [. ... .] are plain characters here, and their ] ends the class; list "
             "the characters that you mean, and write \\[ for a bracket";
    }
  }
  return "in brackets, [ is a character here, and opens no inner class; for a union, list all the "
         "members in one class, and for the character, write \\[";
}

}  // namespace

bool is_course_symbol(char32_t character) {
  return character >= 0x80 && std::ranges::any_of(course_symbols, [&](const CourseSymbol& each) {
           return charset::decode(each.symbol, 0).character == character;
         });
}

bool may_get_warning(std::string_view pattern, bool textbook) {
  if (textbook)
    return std::ranges::any_of(pattern, [](unsigned char byte) { return byte >= 0x80; });
  char before = '\0';
  return std::ranges::any_of(pattern, [&](char each) {
    const bool after_backslash = std::exchange(before, each) == '\\';
    return each == '{' || each == '[' || each == '?' || each == '&' ||
           (after_backslash && (each == '<' || each == '>'));
  });
}

void Warnings::literal_brace(const Reader& in) {
  if (const std::optional<std::string> count = lenient_count(in.rest().substr(1))) {
    list_.push_back(
        {in.offset(), "these braces are plain text here, not a count; for that, write " + *count +
                          ", and for the text, \\{"});
  }
}

void Warnings::escape(const Reader& in) {
  const char32_t letter = in.peek(1);
  if (letter == '<' || letter == '>') {
    const std::string sign(in.rest().substr(1, 1));
    list_.push_back({in.offset(), "\\" + sign + " is the character " + sign + " here, not the " +
                                      (letter == '<' ? "start" : "end") +
                                      " of a word; for that, write \\b, and for the character, " +
                                      sign});
  } else if ((letter == 'b' || letter == 'B') && in.peek(2) == '{') {
    const std::string_view name = run_of(in.rest().substr(3), "abcdefghijklmnopqrstuvwxyz-");
    if (name.empty() || in.peek(3 + name.size()) != '}') return;
    const std::string boundary(in.rest().substr(0, 2));
    list_.push_back({in.offset(), "the braces after " + boundary +
                                      " are plain text here, not a kind of boundary; write " +
                                      boundary + " alone, or for the text, " + boundary + "\\{"});
  }
}

void Warnings::in_brackets(const Reader& in) {
  if (brackets_reported_) return;
  const std::string_view message = bracket_message(in.rest());
  brackets_reported_ = !message.empty();
  if (brackets_reported_) list_.push_back({in.offset(), std::string(message)});
}

void Warnings::lazy_repeat(std::size_t offset) {
  list_.push_back({offset,
                   "the longest match is taken here, so this lazy repeat does not end it early; to "
                   "stop at the first x, write [^x]*x or (?>.*?x)"});
}

void Warnings::group_in_endless_lookaround(std::size_t offset) {
  list_.push_back(
      {offset,
       "this lookaround has a group and no longest length, so finding the groups of every match "
       "may take quadratic time; bound its repeats, or write the group as (?:...)"});
}

std::vector<Warning> Warnings::list() && {
  std::ranges::stable_sort(list_, {}, &Warning::offset);
  return std::move(list_);
}

void Warnings::intersection(std::size_t offset, bool after_nothing) {
  if (after_nothing && !last_and_) empty_operand(offset);
  end_alternative(after_nothing);
  last_and_ = {offset, after_nothing};
}

void Warnings::end_alternative(bool after_nothing) {
  if (after_nothing && last_and_ && !last_and_->reported) empty_operand(last_and_->offset);
  last_and_.reset();
}

void Warnings::empty_operand(std::size_t offset) {
  list_.push_back({offset,
                   "one side of this & is empty, so at most the empty string matches; for an "
                   "intersection, write r&s, and for the character, \\&"});
}

void Warnings::textbook_atom(const Reader& in) {
  for (const auto& [symbol, meaning, instead] : course_symbols) {
    if (!in.rest().starts_with(symbol)) continue;
    std::string message(symbol);
    message.append(" is a plain character here, not ").append(meaning).append("; for that, ");
    message.append(instead).append(", and for the character, write \\").append(symbol);
    list_.push_back({in.offset(), std::move(message)});
  }
}

}  // namespace brzo::syntax
