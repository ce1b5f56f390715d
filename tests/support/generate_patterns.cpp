// Writing patterns in each syntax.
#include <algorithm>

#include "charset/utf8.hpp"
#include "support/generate.hpp"
#include "syntax/notations.hpp"
#include "syntax/parse.hpp"

namespace brzo::test {
namespace {
using namespace std::string_view_literals;

// Among these are the letters that fold to three characters, or to one of another length.
constexpr std::u32string_view unicode_themes[] = {U"ab",
                                                  U"abc",
                                                  U"abAB",
                                                  U"ab \n",
                                                  U"a\r\n-",
                                                  U"a1_ .",
                                                  U"kKsS\u212A\u017F",
                                                  U"a\u00E9\u00C9 ",
                                                  U"\u044F\u042F\u0436\u0444 ",
                                                  U"\u03C3\u03C2\u03A3a",
                                                  U"\u4E2D\u6587\U0001F600a\n",
                                                  U"a\0\u0301\u0663\u00A0\U0010FFFF"sv};
constexpr std::u32string_view byte_themes[] = {
    U"ab", U"abc", U"abAB", U"ab \n", U"a\r\n-", U"a1_ .", U"z\x80\xFF\0"sv, U"z\xC3\xA9\xE9"};

std::string filled(std::string form, const std::string& operand) {
  return form.replace(form.find('#'), 1, operand);
}

// An atomic group may not hold & or ~.
bool may_be_atomic(std::string_view body) { return body.find_first_of("&~") == body.npos; }

}  // namespace

PatternWriter::PatternWriter(Random& random, const Options& options, bool portable)
    : random_(random),
      options_(options),
      portable_(portable),
      characters_(options.unicode ? random.pick(unicode_themes) : random.pick(byte_themes)),
      // PCRE2 has no longest match.
      looks_(!textbook() && !(portable && syntax::takes_longest(options)) && random.percent(35)) {}

bool PatternWriter::textbook() const { return syntax::is_textbook(options_.syntax); }

std::string PatternWriter::literal(char32_t character) const {
  std::string text;
  if (options_.unicode) {
    charset::append_utf8(text, character);
  } else {
    text += static_cast<char>(character);
  }
  return escape(text, options_.syntax);
}

std::string PatternWriter::named_class() {
  if (random_.percent(70)) return random_.pick({"\\w", "\\w", "\\W", "\\d", "\\D", "\\s", "\\S"});
  if (!options_.unicode) return "\\w";
  return random_.pick(
      {"\\pL", "\\PL", "\\p{Cyrillic}", "\\p{^Greek}", "\\pN", portable_ ? "\\p{Han}" : "\\p{Lu}"});
}

std::string PatternWriter::bracket_class() {
  std::string out = random_.percent(35) ? "[^" : "[";
  for (std::size_t members = random_.between(1, 3); members > 0; --members) {
    const char32_t one = random_.pick(characters_);
    const char32_t other = random_.pick(characters_);
    // PCRE2 10.42 loses the wide members of a negated class that a POSIX class follows.
    const bool first = out == "[" || out == "[^";
    const std::size_t choice = random_.below(portable_ && !first ? 9 : 10);
    if (choice < 6) {
      out += literal(one);
    } else if (choice < 8 && portable_ && std::max(one, other) > 0x2FFF) {
      // PCRE2 10.47 loses members of a range as wide as this when it folds case.
      out += literal(other);
    } else if (choice < 8) {
      out += literal(std::min(one, other)) + "-" + literal(std::max(one, other));
    } else if (choice == 8 && portable_) {
      // It also loses the wide members of \S, \W and \D beside a property.
      out += random_.pick({"\\w", "\\W", "\\d", "\\D", "\\s", "\\S"});
    } else {
      out += choice == 8 ? named_class() : random_.pick({"[:alpha:]", "[:^digit:]", "[:punct:]"});
    }
  }
  return out + "]";
}

std::string PatternWriter::beyond_re2() {
  // Releases of PCRE2 differ on clusters, and none has \u.
  if (!portable_ && random_.percent(15))
    return random_.pick({"\\X", "\\u0061", "\\u{62}", "\\P{Alpha=No}"});
  return random_.pick({"\\R", "\\R", "(?:\\Z)", "(?:\\Z)", "\\h", "\\H", "\\V", "\\N", "\\cJ",
                       "\\o{141}", "[\\h\\b]"});
}

// PCRE2 takes a lookbehind only if its length is bounded, and before 10.43 only if it is fixed in
// each branch.
std::string PatternWriter::lookbehind_body(std::size_t size) {
  std::string out;
  for (; size > 0; --size) {
    std::string part = random_.percent(15) ? lookaround(1) : leaf();
    if (random_.percent(10)) part = filled("(?:#|", part) + leaf() + ")";
    if (random_.percent(15)) part += random_.pick({"{2}", "?", "{1,3}", "{0,2}?", "{1,2}+"});
    out += random_.percent(25) ? enclosed(part) : part;
    if (size > 1 && random_.percent(25)) out += "|";
  }
  return out;
}

std::string PatternWriter::lookaround(std::size_t size) {
  const bool behind = random_.percent(45);
  const std::string form =
      behind ? random_.pick({"(?<=#)", "(?<!#)"}) : random_.pick({"(?=#)", "(?!#)"});
  const std::size_t choice = random_.below(100);
  if (size == 1 && choice < 50) return filled(form, leaf());
  if (choice < 65 || (behind && portable_))
    return filled(form, lookbehind_body(size + random_.below(2)));
  if (choice < 85) return filled(form, expression(size));
  // One that reads far.
  const std::string run = (random_.percent(50) ? "." : leaf()) + "*";
  return filled(form, behind ? factor(size) + run : run + factor(size));
}

std::string PatternWriter::leaf() {
  if (looks_ && random_.percent(7)) return beyond_re2();
  const std::size_t choice = random_.below(100);
  if (choice < 55) return literal(random_.pick(characters_));
  if (choice < 65) return ".";
  if (options_.syntax == Syntax::kleene && choice < 75) return choice < 68 ? "0" : "1";
  if (textbook()) {
    return choice < 80 ? random_.pick({"%", "ε", "%", "@", "∅"}) : literal(characters_[0]);
  }
  if (choice < 77) return bracket_class();
  if (choice < 85) return named_class();
  if (choice < 89) return random_.pick({"(?:)", "()", "(?s:.)", "[^\\s\\S]"});
  if (choice < 91 && !portable_) return random_.pick({"(?a:\\b)", "(?a:\\B)", "(?a:\\w)"});
  return random_.pick({"(?:^)", "(?:$)", "(?m:^)", "(?m:$)", "(?:\\b)", "(?:\\b)", "(?:\\B)",
                       "(?:\\A)", "(?:\\z)"});
}

std::string PatternWriter::repeated(const std::string& body) {
  std::string out = random_.pick({"*", "*", "?", textbook() ? "{1,}" : "+"});
  if (random_.percent(30)) {
    const std::size_t min = random_.percent(95) ? random_.below(4) : random_.below(12);
    const std::string max = std::to_string(min + random_.below(4));
    out = filled("{#", std::to_string(min));
    out += random_.pick<std::string>({"}", ",}", filled(",#}", max), filled(",#}", max)});
  }
  if (looks_ && random_.percent(15) && may_be_atomic(body)) return body + out + "+";
  return body + out + (options_.syntax == Syntax::perl && random_.percent(25) ? "?" : "");
}

std::string PatternWriter::enclosed(const std::string& inner) {
  return filled(textbook() || random_.percent(50) ? "(#)" : "(?:#)", inner);
}

std::string PatternWriter::group(std::size_t size) {
  if (looks_ && random_.percent(4)) {
    ++resets_;
    const std::string first = expression((size + 1) / 2);
    const std::string second = expression((size + 1) / 2);
    --resets_;
    return "(?|" + first + "|" + second + ")";
  }
  const std::string inner = expression(size);
  if (looks_ && random_.percent(20) && may_be_atomic(inner))
    return filled(random_.percent(85) ? "(?>#)" : "(?n:#)", inner);
  const std::size_t choice = random_.below(100);
  if (options_.syntax != Syntax::perl && choice < 25) return filled("~(#)", inner);
  if (textbook() || choice < 85) return enclosed(inner);
  if (choice < 90 && resets_ == 0) {
    return filled(looks_ ? "(?'n#'" : "(?P<n#>", std::to_string(++names_)) + inner + ")";
  }
  const char* const greed = options_.syntax == Syntax::perl ? "(?U:#)" : "(?-m:#)";
  return filled(random_.pick({"(?i:#)", "(?-i:#)", "(?s:#)", "(?:(?m)#)", greed}), inner);
}

std::string PatternWriter::factor(std::size_t size) {
  if (looks_ && random_.percent(22)) {
    std::string look = lookaround(size);
    if (random_.percent(5)) return repeated(look);
    // Most stand beside something that reads.
    if (random_.percent(40)) return look;
    return random_.percent(50) ? look + factor(1) : factor(1) + look;
  }
  const std::string atom = size > 1 || random_.percent(20) ? group(size) : leaf();
  return random_.percent(size > 1 ? 55 : 30) ? repeated(atom) : atom;
}

std::string PatternWriter::expression(std::size_t size) {
  std::string out;
  while (true) {
    const std::size_t part = 1 + random_.skewed(size - 1) + (size > 2 && random_.percent(25));
    out += factor(std::min(part, size));
    if (part >= size) break;
    size -= part;
    const std::size_t choice = random_.below(100);
    if (choice < 28) out += textbook() && choice < 20 ? "+" : "|";
    if (choice < 3 && !textbook()) out += "|";
    if (choice >= 88 && options_.syntax != Syntax::perl) out += "&";
  }
  if (textbook() || random_.percent(92)) return out;
  return filled(random_.pick({"|#", "#|"}), out);
}

std::string PatternWriter::word() {
  std::string out;
  for (std::size_t length = random_.between(2, 5) + random_.skewed(24); length > 0; --length) {
    const bool own = random_.percent(50);
    out += literal(own ? random_.pick(characters_) : random_.pick(U"etaoinqxzQ@=7"sv));
  }
  return out;
}

std::string PatternWriter::literals() {
  std::string out = random_.percent(45) ? enclosed(expression(random_.between(1, 3))) : "";
  if (looks_ && random_.percent(50)) out += lookaround(random_.between(1, 2));
  if (looks_ && random_.percent(15)) out += filled(random_.pick({"(?<=#)", "(?=#)"}), word());
  std::string list = word();
  for (std::size_t more = random_.pick({0, 0, 0, 0, 1, 1, 2, 4, 9, 20, 70}); more > 0; --more) {
    list += "|";
    if (random_.percent(8)) list += factor(1);
    list += word();
    if (random_.percent(8)) list += factor(1);
  }
  list = enclosed(list);
  out += random_.percent(8) ? repeated(list) : list;
  if (looks_ && random_.percent(50)) out += lookaround(random_.between(1, 2));
  if (random_.percent(45)) out += enclosed(expression(random_.between(1, 3)));
  if (random_.percent(15)) out += word();
  if (random_.percent(10)) out.append("|").append(expression(2));
  return out;
}

std::string PatternWriter::awkward() {
  const std::string_view looking = random_.pick(
      {"A(?=.*B)"sv, "(?<!B.*)A"sv, "A++B|A"sv, "(?>A+|B)B|A"sv, "(?=(L*))A"sv, "(?<=(L*))B"sv,
       "((?!AB).)*"sv, "(?=.{N}A).(?<!B.{N})"sv, "(?<=(?=.*B)A)L"sv, "(?=.*(?<!A.*)B)L+"sv,
       "(?=.*A)(?!.*BB).{N,}"sv, "(?>(A|AB|L)*)B"sv, "(?>L*|A){N}+B"sv, "A(?=((?<!B.*)L)*$)"sv,
       "(?=((?!AB).)*B)L"sv, "L(?<=^((?!.*BB).)*)"sv});
  std::string out;
  for (const char sign :
       looks_ ? looking
              : random_.pick({"(A|B)*A(A|B){N}"sv, "(A|B){N}A(A|B)*"sv, ".*B|A"sv, "(AA*B)?A"sv,
                              "(..)*"sv, "(A.{N})*B"sv, "A.*B"sv, "(A?){N}A{N}"sv, ".AA|A"sv,
                              "(.*)A(.*)B(.*)"sv, "L{N,}"sv, "LL*"sv, "LL*AB"sv, "AL*B"sv,
                              "L*ABAL*"sv, "(L|L)*"sv})) {
    if (sign == 'A' || sign == 'B') {
      out += literal(characters_[static_cast<std::size_t>(sign - 'A')]);
    } else if (sign == 'N') {
      out += std::to_string(random_.between(2, 9));
    } else {
      out += sign == 'L' ? leaf() : std::string(1, sign);
    }
  }
  return out;
}

std::string PatternWriter::counted() {
  const auto number = [&] {
    return random_.pick({4, 8, 16, 24, 32, 64, 64, 128, 256}) + random_.below(5) - 2;
  };
  const auto count = [&] {
    const std::size_t most = number();
    const std::size_t least = random_.pick({std::size_t{0}, std::size_t{1}, most / 2, most, most});
    std::string out = random_.percent(40) ? "." : leaf();
    out += filled("{#,", std::to_string(least)) +
           (random_.percent(10) ? "" : std::to_string(most)) + "}";
    return options_.syntax == Syntax::perl && random_.percent(20) ? out + "?" : out;
  };
  if (random_.percent(10)) return count();
  std::string out;
  for (std::size_t parts = random_.between(2, 5); parts > 0; --parts) {
    const std::size_t choice = random_.below(10);
    const std::string part = choice < 4   ? count()
                             : choice < 6 ? word()
                                          : factor(random_.between(1, 2));
    out += random_.percent(30) ? enclosed(part) : part;
    if (parts > 1 && random_.percent(8)) out += "|";
  }
  return out;
}

std::string PatternWriter::any() {
  const std::size_t choice = random_.below(10);
  if (choice < 6) return expression(random_.between(1, 8));
  return choice < 9 ? literals() : awkward();
}

std::vector<std::string> all_patterns(const Grammar& grammar, std::size_t size) {
  std::vector<std::vector<std::string>> by_size{{}, grammar.leaves};
  std::vector<std::string> all = grammar.leaves;
  for (std::size_t total = 2; total <= size; ++total) {
    std::vector<std::string> made;
    for (const std::string& form : grammar.unary) {
      for (const std::string& body : by_size[total - 1]) made.push_back(filled(form, body));
    }
    for (const std::string& form : grammar.binary) {
      for (std::size_t split = 1; split + 1 < total; ++split) {
        for (const std::string& left : by_size[split]) {
          for (const std::string& right : by_size[total - 1 - split]) {
            made.push_back(filled(filled(form, left), right));
          }
        }
      }
    }
    all.insert(all.end(), made.begin(), made.end());
    by_size.push_back(std::move(made));
  }
  return all;
}

}  // namespace brzo::test
