// The differential test against PCRE2 and RE2. For a long run, set BRZO_TEST_SECONDS.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <sstream>

#include "charset/unicode.hpp"
#include "charset/utf8.hpp"
#include "peers/engines.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
// Whether the text is UTF-8, with no character on which releases of Unicode differ.
bool is_portable(std::string_view text) {
  static const Pcre2 unassigned_there("\\p{Cn}", {});
  static const Re2 assigned_in_re2(R"([\pL\pM\pN\pP\pS\pZ\p{Cc}\p{Cf}\p{Co}])", {}, false);
  static const charset::CharSet unassigned_here = charset::property("Cn").value();
  // These got another category, or a partner in case, after Unicode 14.
  constexpr std::u32string_view changed =
      U"\u019B\u0264\u0295\u0390\u03B0\u1FD3\u1FE3\uA7D3\uA7D5\uFB05\uFB06\U0001171E";
  while (!text.empty()) {
    const auto [character, length] = charset::decode(text, 0);
    if (character == charset::invalid || changed.find(character) != changed.npos) return false;
    const bool known = !unassigned_here.contains(character);
    if (unassigned_there.captures(text.substr(0, length), 0)->empty() != known) return false;
    if (assigned_in_re2.captures(text.substr(0, length), 0).empty() == known) return false;
    text.remove_prefix(length);
  }
  return true;
}

// To PCRE2, a script's bare name means its extensions.
std::string with_plain_scripts(std::string pattern) {
  for (const std::string script : {"Cyrillic}", "Greek}", "Han}"}) {
    for (std::size_t at = 0; (at = pattern.find(script, at)) != pattern.npos; at += script.size()) {
      pattern.insert(at, "sc:");
    }
  }
  return pattern;
}

Spans whole(Spans spans) {
  spans.resize(std::min<std::size_t>(spans.size(), 1));
  return spans;
}

// The peers' \d, \w, \s and \b are ASCII.
Case with_ascii_classes(Case subject) {
  subject.patterns[0].insert(0, "(?a)");
  return subject;
}

// PCRE2 decides, but for three things. It folds no property, and takes `(|^){0}` for an anchor, so
// there RE2 must bear it out. And it has no longest match, so RE2 gives that, if the two agree on
// the first. Where RE2 is needed and refuses the pattern, there is no answer.
class Peers {
 public:
  explicit Peers(const Case& subject)
      : pattern_(subject.patterns[0]),
        folds_(subject.options.case_insensitive || has("(?i")),
        folds_bytes_(folds_ && !subject.options.unicode),
        pcre2_(with_plain_scripts(pattern_), subject.options),
        first_(pattern_, subject.options, false),
        usable_(pcre2_.ok() && (!subject.options.unicode || is_portable(subject.text))) {
    if (subject.options.match_kind == MatchKind::leftmost_longest) {
      longest_.emplace(pattern_, subject.options, true);
    }
  }

  // Nothing if they cannot say. Of the longest match, only the span.
  std::optional<Spans> captures(std::string_view text, std::size_t from) const {
    if (!usable_) return std::nullopt;
    std::optional<Spans> spans = pcre2_.captures(text, from);
    const bool is_doubtful = (folds_ && (has("\\p") || has("\\P"))) || has("){0}") || has("){0,0}");
    if ((is_doubtful || longest_) && (!first_.ok() || spans != first_.captures(text, from)))
      return std::nullopt;
    if (!longest_) return spans;
    // RE2's \s lacks \v, and it folds \w and the POSIX classes beyond ASCII.
    for (const std::string_view odd : {"\v", "\u212A", "\u017F"}) {
      if (text.find(odd) != npos) return std::nullopt;
    }
    // In Latin-1 it folds letters beyond ASCII too.
    if (folds_bytes_ && std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0x80; }))
      return std::nullopt;
    return whole(longest_->captures(text, from));
  }

 private:
  static constexpr std::size_t npos = std::string::npos;

  bool has(std::string_view sign) const { return pattern_.find(sign) != npos; }

  std::string pattern_;
  bool folds_, folds_bytes_;
  Pcre2 pcre2_;
  Re2 first_;
  std::optional<Re2> longest_;
  bool usable_;
};

// `Engine` is Regex or Oracle. Each search starts where the last match ended.
template <class Engine>
Fault unless_as_peers(const Engine& engine, const Case& subject) {
  const Peers peers(subject);
  const std::string& text = subject.text;
  for (std::size_t from = 0; from <= text.size();) {
    const std::optional<Spans> wanted = peers.captures(text, from);
    if (!wanted) break;
    Spans own = groups_of(engine.captures(text, from)).value_or(Groups{}).spans;
    if (subject.options.match_kind == MatchKind::leftmost_longest) own = whole(own);
    if (own != *wanted || own.empty())
      return unless_equal("captures from " + show(from), own, *wanted);
    from = std::max(own[0]->end, own[0]->start + 1);
    if (subject.options.unicode && from < text.size()) from = charset::next_boundary(text, from);
  }
  return "";
}

Case portable_case(Random& random, std::size_t most_text) {
  Case subject{.options = {.match_kind = static_cast<MatchKind>(random.percent(20)),
                           .unicode = random.percent(70),
                           .case_insensitive = random.percent(15)}};
  subject.patterns = {PatternWriter(random, subject.options, true).any()};
  subject.text = random_text(random, subject, random.below(most_text + 1), true);
  return subject;
}

TEST_CASE("the oracle gives the peers' spans and captures") {
  const auto generate = [](Random& random) { return portable_case(random, 16); };
  check_property(3000, generate, [](const Case& subject) {
    if (subject.patterns.empty()) return Fault();
    const Oracle oracle(with_ascii_classes(subject).patterns[0], subject.options, 200'000);
    return within_limits([&] { return unless_as_peers(oracle, subject); }).value_or("");
  });
}

TEST_CASE("a Regex gives the peers' spans and captures") {
  const auto generate = [](Random& random) {
    Case subject = portable_case(random, random.pick({16, 16, 100, 3000}));
    retune(random, subject);
    return subject;
  };
  check_property(1500, generate, [](const Case& subject) {
    if (subject.patterns.empty()) return Fault();
    return unless_as_peers(with_ascii_classes(subject).compile(), subject);
  });
}

// What brzo and PCRE2 are known to read differently is spelled so that they read it alike.
std::string unambiguous(std::string_view pattern) {
  std::string out;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::string_view sign = pattern.substr(at, pattern[at] == '\\' ? 2 : 1);
    out += sign == "\\v" ? "\\x0B" : sign;
    if (sign == "{" && pattern.substr(at).starts_with("{,")) out += '0';
    at += sign.size() - 1;
  }
  return out;
}

// The rules of real collections that PCRE2 takes, and that have no backreference.
std::vector<std::string> real_rules() {
  std::vector<std::string> rules;
  for (const std::string name : {"crawler", "gitleaks", "grok", "lnav", "presidio", "pygments",
                                 "schemastore", "tiktoken", "uap"}) {
    const std::string path = "../shared/workloads/rules/" + name + ".jsonl";
    const std::optional<std::string> lines = read_file("../" + path);
    if (!lines) MESSAGE("skipped ", path, ", which is not there");
    std::istringstream in(lines.value_or(""));
    for (std::string line; std::getline(in, line);) {
      const std::string pattern = nlohmann::json::parse(line).at("pattern");
      const Pcre2 pcre2(pattern, {});
      if (pcre2.ok() && !pcre2.has_backreference()) rules.push_back(pattern);
    }
  }
  return rules;
}

TEST_CASE("real rules compile, and give PCRE2's spans and captures") {
  const std::vector<std::string> rules = real_rules();
  if (rules.empty()) return;
  const std::size_t one_in = std::getenv("BRZO_TEST_PERCENT") != nullptr ? 100 : 1;
  std::size_t tried = 0;
  std::size_t matched = 0;
  for (std::size_t number = 0; number < rules.size(); ++number) {
    Random random(number);
    if (random.below(one_in) != 0) continue;
    CHECK_MESSAGE(fault_of({}, [&](const Case&) { return Regex(rules[number]), Fault(); }) == "",
                  rules[number]);
    Case subject{{unambiguous(rules[number])}};
    const Case ascii = with_ascii_classes(subject);
    const Fault fault = fault_of(subject, [&](const Case&) {
      const Regex regex = ascii.compile();
      bool matches = false;
      for (const std::size_t size : {1, 1, 1, 1, 1, 1, 30, 30, 100, 400}) {
        subject.text = random_text(random, ascii, size, true);
        matches = matches || regex.contains(subject.text);
        if (Fault wrong = unless_as_peers(regex, subject); !wrong.empty()) return wrong;
      }
      matched += matches;
      return Fault();
    });
    CHECK_MESSAGE(fault == "", describe(subject));
    ++tried;
  }
  MESSAGE(matched, " of ", tried, " rules matched some text");
  CHECK(10 * matched > 9 * tried);
}

// Jumbled signs, which try the corners of the grammar as well-formed patterns do not.
Case jumbled_case(Random& random) {
  Case subject{.patterns = {""}};
  for (std::size_t size = random.between(1, 7); size > 0; --size) {
    subject.patterns[0] += random.pick(
        {"a",   "a", "b", "1", "0",  ",",   "-",  "-",    "^",      "$",         ".",   ":",
         "[",   "[", "]", "]", "[^", "(",   ")",  ")",    "(?",     "(?:",       "i",   "|",
         "*",   "+", "?", "{", "}",  "{1",  "\\", "\\Q",  "\\E",    "\\d",       "\\x", "\\0",
         "\\b", " ", "#", "&", "~",  "{2}", "_",  "(?i)", "(?P<a>", "[:alpha:]", "=",   "<"});
  }
  const std::string signs = subject.patterns[0] + "aAb1\n";
  for (std::size_t size = random.below(12); size > 0; --size) subject.text += random.pick(signs);
  if (random.percent(30)) subject.text += signs;
  return subject;
}

TEST_CASE("what both peers read alike is read so here") {
  run_trials(20'000, [](Random& random) {
    const Case subject = jumbled_case(random);
    const Pcre2 pcre2(subject.patterns[0], {});
    const Re2 re2(subject.patterns[0], {}, false);
    if (!pcre2.ok() || !re2.ok()) return Fault();
    const Spans wanted = re2.captures(subject.text, 0);
    if (pcre2.captures(subject.text, 0) != wanted) return Fault();
    const Fault fault = fault_of(subject, [&](const Case&) {
      const auto own = groups_of(Oracle(subject.patterns[0]).captures(subject.text));
      return unless_equal("captures", own.value_or(Groups{}).spans, wanted);
    });
    return fault.empty() ? fault : describe(subject) + ": " + fault;
  });
}

TEST_CASE("the syntax reference's stand-ins for lookaheads find what the lookaheads do") {
  for (const auto& [looking, boolean] : std::vector<std::pair<std::string, std::string>>{
           {R"(\b(?!if\b)\w+)", R"(\b(\w+&~(if))\b)"},
           {R"(^(?!.*secret).*$)", R"(^(.*&~(.*secret.*))$)"},
           {R"(^(?=.*\d)(?=.*[a-z]).{8,}$)", R"(^(.*\d.*&.*[a-z].*&.{8,})$)"}}) {
    const Pcre2 pcre2(looking, {});
    const Oracle oracle(boolean, {.syntax = Syntax::boolean});
    for (const std::string& text : all_strings({"if", "secret", " ", "\n", "1234"}, 4)) {
      const Spans own = groups_of(oracle.captures(text)).value_or(Groups{}).spans;
      REQUIRE_MESSAGE(pcre2.captures(text, 0) == whole(own), quote(text));
    }
  }
}

TEST_CASE("the peers have an answer for five cases in six") {
  std::size_t taken = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Case subject = portable_case(random, 16);
    taken += Peers(subject).captures(subject.text, 0).has_value();
  }
  CHECK(taken > 250);
}

TEST_CASE("properties and case folding are as PCRE2 has them") {
  std::string text;
  for (char32_t character = 0; character < charset::invalid;) {
    std::string encoded;
    charset::append_utf8(encoded, character);
    if (is_portable(encoded)) text += encoded;
    character += character < 0x3400 ? 1 : character < 0x20000 ? 7 : 997;
  }
  for (const std::string pattern : {"\\p{Lu}",
                                    "\\p{L&}",
                                    "\\p{Lo}",
                                    "\\pM",
                                    "\\p{Nd}",
                                    "\\pP",
                                    "\\p{Sm}",
                                    "\\pZ",
                                    "\\p{Cf}",
                                    "\\p{Script=Greek}",
                                    "\\p{sc:Han}",
                                    "\\p{sc=Common}",
                                    "\\p{White_Space}",
                                    "\\p{Emoji}",
                                    "\\p{Uppercase}",
                                    "\\p{XID_Start}",
                                    "[[:punct:]]",
                                    "[[:^print:]]",
                                    "(?i)[a-z]",
                                    "(?i)[\\x{100}-\\x{24F}]",
                                    "(?i)[α-ωа-я]",
                                    "(?i)[\\x{13A0}-\\x{1FFF}]",
                                    "(?i)[\\x{10400}-\\x{10427}]"}) {
    const Pcre2 pcre2(pattern, {});
    REQUIRE_MESSAGE(pcre2.ok(), pattern);
    std::size_t from = 0;
    for (const Match& match : Oracle(pattern).find_all(text)) {
      if (pcre2.captures(text, from) != Spans{Span{match.start, match.end}}) break;
      from = match.end;
    }
    CHECK_MESSAGE(Oracle(pattern).find(text, from) == std::nullopt, pattern);
    CHECK_MESSAGE(pcre2.captures(text, from) == Spans(), pattern);
  }
}

}  // namespace
}  // namespace brzo::test
