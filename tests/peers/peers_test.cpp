// The differential test against PCRE2 and RE2. For a long run, set BRZO_TEST_SECONDS.
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <memory>

#include "charset/unicode.hpp"
#include "charset/utf8.hpp"
#include "support/check.hpp"

namespace brzo::test {
namespace {
using Spans = std::vector<std::optional<Span>>;  // Empty if there is no match.

class Pcre2 {
 public:
  // Its optimisations are off, so that it backtracks just as its manual says.
  Pcre2(const std::string& pattern, const Options& options) {
    const std::uint32_t flags = PCRE2_DOLLAR_ENDONLY | PCRE2_ALT_CIRCUMFLEX |
                                PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
                                PCRE2_NO_DOTSTAR_ANCHOR | (options.unicode ? PCRE2_UTF : 0) |
                                (options.case_insensitive ? PCRE2_CASELESS : 0);
    int error = 0;
    std::size_t offset = 0;
    code_.reset(
        pcre2_compile(charset::bytes_of(pattern), pattern.size(), flags, &error, &offset, nullptr));
    if (code_) data_.reset(pcre2_match_data_create_from_pattern(code_.get(), nullptr));
    pcre2_set_match_limit(context_.get(), 200'000);
  }

  bool ok() const { return code_ != nullptr; }

  // Nothing if it gave up.
  std::optional<Spans> captures(std::string_view text, std::size_t from) const {
    const int result = pcre2_match(code_.get(), charset::bytes_of(text), text.size(), from,
                                   PCRE2_NO_UTF_CHECK, data_.get(), context_.get());
    if (result == PCRE2_ERROR_NOMATCH) return Spans();
    if (result < 0) return std::nullopt;
    Spans spans(pcre2_get_ovector_count(data_.get()));
    const std::size_t* ends = pcre2_get_ovector_pointer(data_.get());
    for (std::size_t group = 0; group < static_cast<std::size_t>(result); ++group, ends += 2) {
      if (ends[0] != PCRE2_UNSET) spans[group] = Span{ends[0], ends[1]};
    }
    return spans;
  }

 private:
  template <class Value>
  using Owned = std::unique_ptr<Value, void (*)(Value*)>;

  Owned<pcre2_code> code_{nullptr, pcre2_code_free};
  Owned<pcre2_match_data> data_{nullptr, pcre2_match_data_free};
  Owned<pcre2_match_context> context_{pcre2_match_context_create(nullptr),
                                      pcre2_match_context_free};
};

class Re2 {
 public:
  Re2(const std::string& pattern, const Options& options, bool longest)
      : regex_(pattern, settings(options, longest)) {}

  bool ok() const { return regex_.ok(); }

  Spans captures(std::string_view text, std::size_t from) const {
    std::vector<re2::StringPiece> groups(regex_.NumberOfCapturingGroups() + 1);
    if (!regex_.Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, groups.data(),
                      static_cast<int>(groups.size()))) {
      return {};
    }
    Spans spans;
    for (const re2::StringPiece& group : groups) {
      spans.emplace_back();
      if (group.data() == nullptr) continue;
      const auto start = static_cast<std::size_t>(group.data() - text.data());
      spans.back() = Span{start, start + group.size()};
    }
    return spans;
  }

 private:
  static RE2::Options settings(const Options& options, bool longest) {
    RE2::Options result(options.unicode ? RE2::DefaultOptions : RE2::Latin1);
    result.set_log_errors(false);
    result.set_case_sensitive(!options.case_insensitive);
    result.set_longest_match(longest);
    return result;
  }

  RE2 regex_;
};

// Whether the text is UTF-8, with no character on which releases of Unicode differ.
bool is_portable(std::string_view text) {
  static const Pcre2 unassigned_there("\\p{Cn}", {});
  static const charset::CharSet unassigned_here = charset::property("Cn").value();
  // These got another category, or a partner in case, after Unicode 14.
  constexpr std::u32string_view changed =
      U"\u019B\u0264\u0295\u0390\u03B0\u1FD3\u1FE3\uA7D3\uA7D5\uFB05\uFB06\U0001171E";
  while (!text.empty()) {
    const auto [character, length] = charset::decode(text, 0);
    if (character == charset::invalid || changed.find(character) != changed.npos) return false;
    const bool known = unassigned_there.captures(text.substr(0, length), 0)->empty();
    if (known == unassigned_here.contains(character)) return false;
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
// the first.
class Peers {
 public:
  explicit Peers(const Case& subject)
      : pattern_(subject.patterns[0]),
        pcre2_(with_plain_scripts(pattern_), subject.options),
        first_(pattern_, subject.options, false),
        usable_(pcre2_.ok() && first_.ok() &&
                (!subject.options.unicode || is_portable(subject.text))) {
    if (subject.options.match_kind == MatchKind::leftmost_longest) {
      longest_.emplace(pattern_, subject.options, true);
    }
  }

  // Nothing if they cannot say. Of the longest match, only the span.
  std::optional<Spans> captures(std::string_view text, std::size_t from) const {
    if (!usable_) return std::nullopt;
    std::optional<Spans> spans = pcre2_.captures(text, from);
    const bool is_doubtful =
        std::ranges::any_of(std::array{"\\p", "\\P", "){0}", "){0,0}"},
                            [&](const char* sign) { return pattern_.find(sign) != npos; });
    if ((is_doubtful || longest_) && spans != first_.captures(text, from)) return std::nullopt;
    if (!longest_) return spans;
    // RE2's \s lacks \v, and it folds \w and the POSIX classes beyond ASCII.
    for (const std::string_view odd : {"\v", "\u212A", "\u017F"}) {
      if (text.find(odd) != npos) return std::nullopt;
    }
    return whole(longest_->captures(text, from));
  }

 private:
  static constexpr std::size_t npos = std::string::npos;

  std::string pattern_;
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
    // An empty quote parts two repeats for RE2, and makes one possessive repeat for PCRE2.
    if (subject.patterns[0].find("\\Q\\E") != std::string::npos) return Fault();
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

TEST_CASE("the peers have an answer for nine cases in ten") {
  std::size_t taken = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Case subject = portable_case(random, 16);
    taken += Peers(subject).captures(subject.text, 0).has_value();
  }
  CHECK(taken > 270);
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
