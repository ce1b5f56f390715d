// Choosing options, and writing texts that suit the patterns.
#include <algorithm>

#include "charset/utf8.hpp"
#include "support/generate.hpp"
#include "syntax/parse.hpp"

namespace brzo::test {
namespace {
using syntax::Kind;

class TextWriter {
 public:
  TextWriter(Random& random, const Case& subject, bool valid)
      : random_(random),
        trees_(syntax::parse_many(subject.patterns, subject.options)),
        unicode_(subject.options.unicode),
        valid_(valid) {}

  std::string text(std::size_t size) {
    // Long stretches with no match are where filters and lanes take over.
    const std::size_t longest_run = random_.percent(50) ? size : size / 16;
    const bool only_samples = random_.percent(20);
    std::u32string characters;
    std::string out;
    while (out.size() < size) {
      const std::size_t choice = only_samples ? 0 : random_.below(100);
      const std::size_t run = 1 + random_.skewed(longest_run);
      characters = sample(size);
      if (characters.empty() || (choice >= 35 && choice < 50)) characters = noise();
      if (choice >= 50 && choice < 70) characters = damaged(characters);
      if (choice >= 70 && choice < 78) characters = drawn_from(characters, run);
      if (choice >= 78 && choice < 84) characters = drawn_from(characters.substr(0, 1), run);
      if (choice >= 84 && choice < 94) characters = drawn_from(filler(), run);
      append(out, characters);
      if (choice >= 94 && !valid_) out += broken_utf8();
      if (only_samples && random_.percent(10)) break;
    }
    return out;
  }

 private:
  // What one of the patterns matches, if its assertions, lookarounds, & and ~ happen to agree.
  std::u32string sample(std::size_t room) {
    std::u32string out;
    if (trees_.empty()) return out;
    const syntax::Tree& tree = trees_[random_.below(trees_.size())];
    most_rounds_ = random_.percent(90) ? 6 : room;
    for (std::vector<syntax::NodeId> todo{tree.root}; !todo.empty();) {
      if (out.size() + todo.size() > room + 100) break;
      const syntax::Node& node = tree[todo.back()];
      todo.pop_back();
      if (node.kind == Kind::set && !tree.set(node).empty()) out += member(tree.set(node));
      if (node.kind == Kind::complement) out += noise();
      push_children(tree, node, todo);
    }
    return out;
  }

  void push_children(const syntax::Tree& tree, const syntax::Node& node,
                     std::vector<syntax::NodeId>& todo) {
    const auto children = tree.children(node);
    if (node.kind == Kind::concat) {
      todo.insert(todo.end(), children.rbegin(), children.rend());
    } else if (node.kind == Kind::repeat) {
      const std::size_t extra = std::min<std::size_t>(node.max - node.min, most_rounds_);
      const std::size_t rounds = node.min + random_.below(extra + 1);
      todo.insert(todo.end(), rounds, children[0]);
      if (extra > 6) most_rounds_ = 6;
    } else if (!children.empty() && (node.kind != Kind::look || random_.percent(40))) {
      todo.push_back(random_.pick(children));
    }
  }

  // Most often ASCII, or the end of a range.
  char32_t member(const charset::CharSet& set) {
    for (int tries = set.size() > 4 ? 3 : 0; tries > 0; --tries) {
      const char32_t common = random_.pick(std::u32string_view(U"aaabbA1 _\n\u00E9\u044F"));
      if (set.contains(common)) return common;
    }
    const charset::Range range = random_.pick(set.ranges());
    const auto inner = static_cast<char32_t>(random_.between(range.first, range.last));
    return random_.pick({range.first, range.last, inner});
  }

  std::u32string noise() {
    return random_.pick({U" ", U" ", U"\n", U"\n", U"\r\n", U"\r", U"a", U"b", U"B", U"_", U"-",
                         U"0", U"\u00E9", U"\u042F", U"\u212A", U"\u2003", U"\U0001F600"});
  }

  std::u32string filler() {
    return random_.pick({U"#", U"# ", U"the quick brown fox\n", U"\u0430\u0431\u0432 \u044F",
                         U"\u4E00\u4E2D\u3002", U"0123456789.,"});
  }

  const char* broken_utf8() {
    return random_.pick({"\xFF", "\x80", "\xC3", "\xE2\x82", "\xF0\x9F\x98", "\xC0\x80",
                         "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE0\x80\x80",
                         "\x80\x80\x80\x80\x80"});
  }

  std::u32string damaged(std::u32string characters) {
    const std::size_t at = random_.below(characters.size());
    const std::size_t choice = random_.below(3);
    if (choice == 0) return characters.substr(0, at);
    return choice == 1 ? characters.substr(at) : characters.replace(at, 1, noise());
  }

  std::u32string drawn_from(const std::u32string& some, std::size_t length) {
    std::u32string out;
    while (out.size() < length) out += random_.pick(some);
    return out;
  }

  void append(std::string& out, const std::u32string& characters) const {
    for (const char32_t character : characters) {
      if (unicode_ || character > 0xFF) {
        charset::append_utf8(out, character);
      } else {
        out += static_cast<char>(character);
      }
    }
  }

  Random& random_;
  std::vector<syntax::Tree> trees_;
  bool unicode_;
  bool valid_;
  std::size_t most_rounds_ = 0;
};

}  // namespace

Options random_options(Random& random) {
  using enum Syntax;
  return {
      .syntax =
          random.pick({perl, perl, perl, perl, perl, perl, boolean, boolean, textbook, kleene}),
      .match_kind = random.percent(70) ? MatchKind::leftmost_first : MatchKind::leftmost_longest,
      .unicode = random.percent(70),
      .case_insensitive = random.percent(15),
      .crlf = random.percent(15),
      .within_line = random.percent(10),
      .boundary =
          random.percent(88) ? Boundary::none : random.pick({Boundary::word, Boundary::line})};
}

void retune(Random& random, Case& subject) {
  if (random.percent(40)) {
    for (const auto& path : plan::fast_paths) subject.tuning.*path.second = random.percent(60);
  }
  subject.tuning.no_table_fits = random.percent(35);
  subject.tuning.shrink = random.pick({0, 0, 6, 10, 12});
  subject.tuning.instruction_set = random.pick(scan::available_instruction_sets());
  // Even the largest of these is small, so that the odd huge table is not built to the end.
  subject.options.table_bytes = random.percent(70) ? 1 << 20 : random.pick({0, 600, 4000, 30'000});
}

std::string random_text(Random& random, const Case& subject, std::size_t size, bool valid) {
  return TextWriter(random, subject, valid).text(size);
}

Case random_case(Random& random, const Options& options, std::size_t most_text) {
  Case subject{.options = options};
  PatternWriter writer(random, options);
  subject.patterns.resize(random.percent(80) ? 1 : 2 + random.skewed(12));
  for (std::string& pattern : subject.patterns) pattern = writer.any();
  subject.text = random_text(random, subject, random.below(most_text + 1));
  return subject;
}

Options options_with_counts(Random& random) {
  Options options = random_options(random);
  if (options.syntax != Syntax::boolean) options.syntax = Syntax::perl;
  return options;
}

Case rule_set(Random& random, std::size_t rules) {
  Case subject{.patterns = std::vector<std::string>(rules), .options = options_with_counts(random)};
  PatternWriter writer(random, subject.options);
  for (std::string& pattern : subject.patterns) {
    const std::size_t choice = random.below(20);
    pattern = choice < 8 ? writer.counted() : choice < 16 ? writer.expression(3) : "";
    pattern.insert(0, "(?:").append(")");
    if (rules < 20 || !random.percent(1))
      pattern.insert(random.percent(50) ? 0 : pattern.size(), writer.word());
    if (choice % 4 == 0) pattern += "(.{0,40})" + writer.word();
  }
  subject.options.table_bytes = 4 << 20;
  subject.text =
      random_text(random, subject, random.pick({60, 400, 1500, rules < 20 ? 20'000 : 200}));
  return subject;
}

Case small_case(Random& random, const Options& options, std::size_t count) {
  Case subject{.patterns = std::vector<std::string>(count), .options = options};
  PatternWriter writer(random, options);
  for (std::string& pattern : subject.patterns) pattern = writer.expression(random.between(1, 4));
  subject.text = random_text(random, subject, random.below(8));
  return subject;
}

std::vector<std::string> all_strings(const std::vector<std::string>& pieces, std::size_t length) {
  std::vector<std::string> all{""};
  for (std::size_t first = 0; length > 0; --length) {
    for (const std::size_t last = all.size(); first < last; ++first) {
      for (const std::string& piece : pieces) all.push_back(all[first] + piece);
    }
  }
  return all;
}

}  // namespace brzo::test
