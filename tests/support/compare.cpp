// Working out the right answers, and holding each call to them.
#include "support/compare.hpp"

#include <algorithm>
#include <atomic>

#include "api/access.hpp"
#include "charset/utf8.hpp"
#include "syntax/parse.hpp"

namespace brzo::test {
namespace {

std::atomic<std::size_t> answered = 0, answered_without_oracle = 0;

// Every offset of a short text and the one past it; a spread of a long one's.
std::vector<std::size_t> offsets_to_try(std::size_t size) {
  if (size > 8) return {0, 1, size / 3, size / 2 + 1, size - 2, size, size + 1};
  std::vector<std::size_t> offsets;
  for (std::size_t at = 0; at <= size + 1; ++at) offsets.push_back(at);
  return offsets;
}

Match match_of(const Groups& groups) {
  return {groups.spans[0]->start, groups.spans[0]->end, groups.pattern};
}

template <class Engine>
std::vector<Groups> all_groups(const Engine& engine, std::string_view text, std::size_t from) {
  std::vector<Groups> all;
  if constexpr (std::is_same_v<Engine, Oracle>) {
    for (const Captures& each : detail::Access::captures_all(engine, text, from))
      all.push_back(groups_of(each));
  } else {
    for (const Captures& each : engine.captures_all(text, from)) all.push_back(groups_of(each));
  }
  return all;
}

std::optional<Captures> captures_at(const Oracle& oracle, std::string_view text, std::size_t at) {
  return detail::Access::captures_at(oracle, text, at);
}
std::optional<Captures> captures_at(const Regex& regex, std::string_view text, std::size_t at) {
  return regex.captures_at(text, at);
}

// `compile` makes an Oracle or a Regex of a list of patterns.
template <class Compile>
Answers answers_by(const Case& subject, Compile compile) {
  const std::string_view text = subject.text;
  const auto engine = compile(subject.patterns);
  Answers answers{.full_match = engine.full_match(text), .matches = all_groups(engine, text, 0)};
  const bool is_plain = !syntax::retries(subject.options) &&
                        std::ranges::none_of(subject.patterns, [](const std::string& each) {
                          return each.find("\\G") != each.npos || each.find("\\K") != each.npos;
                        });
  for (const std::size_t from : offsets_to_try(text.size())) {
    Answers::From& own = answers.from.emplace_back(from, groups_of(engine.captures(text, from)),
                                                   groups_of(captures_at(engine, text, from)));
    if (is_plain || (text.size() > 500 && from != text.size() / 3)) continue;
    own.all.emplace();
    for (const Groups& each : all_groups(engine, text, from)) own.all->push_back(match_of(each));
  }
  for (std::size_t index = 0; index < subject.patterns.size() && !answers.matches.empty();
       ++index) {
    if (subject.patterns.size() == 1 ||
        compile(std::span(&subject.patterns[index], 1)).find(text)) {
      answers.matching_patterns.push_back(index);
    }
  }
  return answers;
}

// Keeps the first difference.
class Comparison {
 public:
  template <class Value>
  void expect(std::string_view call, const Value& got, const Value& wanted) {
    if (fault_.empty()) fault_ = unless_equal(call, got, wanted);
  }

  // Of two long lists, only the first items that differ are worth showing.
  template <class Value>
  void expect_each(std::string_view call, const std::vector<Value>& got,
                   const std::vector<Value>& wanted) {
    const auto [one, other] = std::ranges::mismatch(got, wanted);
    expect(
        std::string(call).append(", item ").append(std::to_string(one - got.begin())).append(","),
        one == got.end() ? std::nullopt : std::optional(*one),
        other == wanted.end() ? std::nullopt : std::optional(*other));
  }

  const Fault& fault() const { return fault_; }

 private:
  Fault fault_;
};

void compare_pieces(const Regex& regex, std::string_view text, const std::vector<Match>& matches,
                    Comparison& check) {
  std::vector<std::string_view> pieces;
  std::string replaced;
  std::size_t at = 0;
  for (const Match& match : matches) {
    pieces.push_back(text.substr(at, match.start - at));
    replaced.append(pieces.back()).append("<").append(match.in(text)).append(">");
    at = match.end;
  }
  pieces.push_back(text.substr(at));
  check.expect_each("split", regex.split(text), pieces);
  if (regex.patterns().empty()) return;
  check.expect("replace_all", regex.replace_all(text, "<$0>"), replaced.append(pieces.back()));
  std::string once(text);
  if (!matches.empty()) once.replace(matches[0].start, matches[0].size(), "!");
  check.expect("replace_first", regex.replace_first(text, "!"), once);
}

// The calls that take an offset.
void compare_from(const Regex& regex, std::string_view text, const Answers::From& answers,
                  const std::vector<Match>& matches, Comparison& check) {
  const auto& [from, groups, here, all_matches] = answers;
  const std::optional<Match> match = groups ? std::optional(match_of(*groups)) : std::nullopt;
  const std::string place = show(from);
  check.expect("find from " + place, regex.find(text, from), match);
  check.expect("captures from " + place, groups_of(regex.captures(text, from)), groups);
  check.expect("match_at " + place, regex.match_at(text, from),
               here ? std::optional(match_of(*here)) : std::nullopt);
  check.expect("captures_at " + place, groups_of(regex.captures_at(text, from)), here);

  const CapturesRange all = regex.captures_all(text, from);
  const CapturesRange::iterator first = all.begin();
  check.expect("captures_all from " + place,
               first == all.end() ? std::nullopt : std::optional(groups_of(*first)), groups);
  // Once it meets a match of the search from 0, it goes on as that does. A long text takes long.
  if (text.size() > 500 && from != text.size() / 3) return;
  const std::vector<Match> got = collect(regex.find_all(text, from));
  check.expect("find_all from " + place, got.empty() ? std::nullopt : std::optional(got[0]), match);
  if (all_matches) return check.expect_each("find_all from " + place, got, *all_matches);
  const auto met = std::ranges::find_if(got, [&](const Match& each) {
    return std::ranges::binary_search(matches, each.start, {}, &Match::start);
  });
  if (met == got.end()) return;
  check.expect_each<Match>(
      "find_all from " + place, {met, got.end()},
      {std::ranges::lower_bound(matches, met->start, {}, &Match::start), matches.end()});
}

// Calls `take(chunk)` for chunks of these sizes in turn, each in a block of just its size.
template <class Take>
void cut_up(std::string_view text, const std::vector<std::size_t>& sizes, Take take) {
  for (std::size_t round = 0; !text.empty(); ++round) {
    const std::string_view chunk = text.substr(0, sizes[round % sizes.size()]);
    const std::vector<char> block(chunk.begin(), chunk.end());
    take(std::string_view(block.data(), block.size()));
    text.remove_prefix(chunk.size());
  }
}

}  // namespace

Groups groups_of(const Captures& captures) {
  Groups groups{.pattern = captures.pattern()};
  groups.spans.assign(captures.begin(), captures.end());
  return groups;
}

std::optional<Groups> groups_of(const std::optional<Captures>& captures) {
  return captures ? std::optional(groups_of(*captures)) : std::nullopt;
}

std::string show(bool value) { return value ? "true" : "false"; }
std::string show(std::size_t value) { return std::to_string(value); }
std::string show(std::string_view text) { return quote(text); }
std::string show(const Span& span) { return show(span.start) + "-" + show(span.end); }
std::string show(const Match& match) {
  return show(Span{match.start, match.end}) + "#" + show(match.pattern);
}
std::string show(const Groups& groups) { return show(groups.spans) + "#" + show(groups.pattern); }

std::optional<Answers> oracle_answers(const Case& subject, std::size_t steps) {
  return within_limits([&] {
    return answers_by(subject, [&](std::span<const std::string> patterns) {
      return Oracle::many(patterns, subject.options, steps);
    });
  });
}

Answers right_answers(const Case& subject) {
  ++answered;
  // Even a search that never backtracks takes a step for each pair of a place and a pattern's part.
  std::size_t steps = 300'000;
  for (const std::string& pattern : subject.patterns)
    steps += 4 * pattern.size() * subject.text.size();
  if (auto answers = oracle_answers(subject, steps)) return *std::move(answers);
  ++answered_without_oracle;
  Options options = subject.options;
  options.table_bytes = 2 << 20;
  return answers_by(subject, [&](std::span<const std::string> patterns) {
    return detail::compile_tuned(patterns, options, plan::Tuning::plain());
  });
}

Fault check_share_of_oracle(std::size_t most_percent) {
  const std::size_t all = answered.exchange(0);
  const std::size_t without = answered_without_oracle.exchange(0);
  if (without <= 3 + all * most_percent / 100) return "";
  return "the oracle gave up on " + show(without) + " of " + show(all) + " cases";
}

std::vector<Match> matches_of(const Answers& answers) {
  std::vector<Match> matches(answers.matches.size());
  std::ranges::transform(answers.matches, matches.begin(), match_of);
  return matches;
}

Fault difference(const Regex& regex, std::string_view text, const Answers& answers) {
  // A block of just this size, so that AddressSanitizer sees a read on either side of the text.
  const std::vector<char> block(text.begin(), text.end());
  return difference_in_place(regex, {block.data(), block.size()}, answers);
}

Fault difference_in_place(const Regex& regex, std::string_view text, const Answers& answers) {
  const std::vector<Match> matches = matches_of(answers);

  Comparison check;
  check.expect("full_match", regex.full_match(text), answers.full_match);
  check.expect("contains", regex.contains(text), !matches.empty());
  for (const Answers::From& each : answers.from) compare_from(regex, text, each, matches, check);
  check.expect_each("find_all", collect(regex.find_all(text)), matches);
  check.expect("count", regex.count(text), matches.size());
  check.expect_each("captures_all", all_groups(regex, text, 0), answers.matches);
  check.expect("matching_patterns", regex.matching_patterns(text), answers.matching_patterns);
  StreamSearch search(regex);
  std::size_t in_stream = search.feed(text).size();
  in_stream += search.finish().size();
  check.expect("a stream of one chunk", in_stream, matches.size());
  compare_pieces(regex, text, matches, check);
  return check.fault();
}

std::optional<std::size_t> state_after(const Dfa& dfa, std::string_view text) {
  std::optional<std::size_t> state = 0;
  for (std::size_t at = 0; at < text.size() && state;) {
    const charset::Decoded unit = dfa.unicode() ? charset::decode(text, at)
                                                : charset::Decoded{charset::bytes_of(text)[at], 1};
    at += unit.length;
    const std::size_t from = *std::exchange(state, std::nullopt);
    for (std::size_t each = 0; each < dfa.class_count(); ++each) {
      for (const auto [first, last] : dfa.class_ranges(each)) {
        if (first <= unit.character && unit.character <= last) state = dfa.next(from, each);
      }
    }
  }
  return state;
}

std::vector<Match> streamed(StreamSearch& search, std::string_view text,
                            const std::vector<std::size_t>& sizes) {
  std::vector<Match> matches;
  std::uint64_t settled = 0, fed = 0;
  const auto keep = [&](std::span<const StreamMatch> found) {
    for (const auto& [start, end, pattern] : found) {
      if (start < settled) throw std::logic_error("a match starts before settled()");
      matches.push_back({start, end, pattern});
      settled = end;
    }
    if (search.settled() < settled || search.settled() > fed)
      throw std::logic_error("settled() is " + std::to_string(search.settled()) + ", out of order");
    settled = search.settled();
  };
  cut_up(text, sizes, [&](std::string_view chunk) {
    fed += chunk.size();
    keep(search.feed(chunk));
  });
  keep(search.finish());
  return matches;
}

std::vector<std::size_t> streamed(StreamPatterns& stream, std::string_view text,
                                  const std::vector<std::size_t>& sizes) {
  std::vector<std::size_t> patterns;
  const auto keep = [&](std::span<const std::size_t> found) {
    patterns.insert(patterns.end(), found.begin(), found.end());
  };
  cut_up(text, sizes, [&](std::string_view chunk) { keep(stream.feed(chunk)); });
  keep(stream.finish());
  std::ranges::sort(patterns);
  return patterns;
}

std::string streamed(StreamReplace& replace, std::string_view text,
                     const std::vector<std::size_t>& sizes) {
  std::string out;
  cut_up(text, sizes, [&](std::string_view chunk) { out += replace.feed(chunk); });
  return out.append(replace.finish());
}

Fault check_every_call(const Case& subject) {
  const Regex regex = subject.compile();
  const Answers answers = right_answers(subject);
  StreamSearch search(regex);
  StreamPatterns patterns(regex);
  const std::vector<std::size_t> sizes = subject.text.size() > 300
                                             ? std::vector<std::size_t>{700, 1, 3, 290}
                                             : std::vector<std::size_t>{9, 1, 3, 40};
  return difference(regex, subject.text, answers) +
         unless_equal("a stream", streamed(search, subject.text, sizes), matches_of(answers)) +
         unless_equal("a stream of patterns", streamed(patterns, subject.text, sizes),
                      answers.matching_patterns);
}

}  // namespace brzo::test
