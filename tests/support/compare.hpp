// The one comparison of every call of a Regex with the right answers.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/case.hpp"

namespace brzo::test {

// What a Captures holds, as a value that can be compared.
struct Groups {
  std::size_t pattern = 0;
  std::vector<std::optional<Span>> spans{};

  friend bool operator==(const Groups&, const Groups&) = default;
};
Groups groups_of(const Captures& captures);
std::optional<Groups> groups_of(const std::optional<Captures>& captures);

std::string show(bool value);
std::string show(std::size_t value);
std::string show(std::string_view text);
std::string show(const Span& span);
std::string show(const Match& match);
std::string show(const Groups& groups);
template <class Value>
std::string show(const std::vector<Value>& values);
template <class Value>
std::string show(const std::optional<Value>& value) {
  return value ? show(*value) : "none";
}
template <class Value>
std::string show(const std::vector<Value>& values) {
  std::string out = "[";
  for (const Value& value : values) out.append(out.size() > 1 ? " " : "").append(show(value));
  return out + "]";
}

template <class Value>
Fault unless_equal(std::string_view call, const Value& got, const Value& wanted) {
  if (got == wanted) return "";
  return std::string(call) + " gave " + show(got) + ", not " + show(wanted);
}

template <class Range>
auto collect(const Range& range) {
  std::vector<std::remove_cvref_t<decltype(*range.begin())>> values;
  if constexpr (requires { range.size(); }) values.reserve(range.size());
  for (const auto& value : range) values.push_back(value);
  return values;
}

// All that the calls on one text follow from.
struct Answers {
  bool full_match = false;
  std::vector<Groups> matches{};
  struct From {
    std::size_t offset;
    std::optional<Groups> first, here;
    // Only where these do not follow from `matches`: with \G, \K or a syntax that retries.
    std::optional<std::vector<Match>> all{};
  };
  std::vector<From> from{};
  std::vector<std::size_t> matching_patterns{};
};

// The oracle's; nothing if a call takes it more than `steps`.
std::optional<Answers> oracle_answers(const Case& subject, std::size_t steps = 300'000);
// The oracle's or, where that is too slow, those of the plain loop. A test in which that
// happens often fails: see `check_share_of_oracle`.
Answers right_answers(const Case& subject);
// Of the calls of `right_answers` since the last call of this, only so many in a hundred may have
// been left to the plain loop, which shares the faults of `derive`.
Fault check_share_of_oracle(std::size_t most_percent);
std::vector<Match> matches_of(const Answers& answers);

// The first call whose result is not as the answers say.
Fault difference(const Regex& regex, std::string_view text, const Answers& answers);
// The same, but that searches the text where it lies, and not a copy.
Fault difference_in_place(const Regex& regex, std::string_view text, const Answers& answers);
// The property that a case, compiled as it says, gives the right answers, in a stream too.
Fault check_every_call(const Case& subject);

// The state that a text leads to; nothing for the dead state.
std::optional<std::size_t> state_after(const Dfa& dfa, std::string_view text);
// All that a search reports of a text in chunks of these sizes, taken in turn again and again.
// It throws if `settled()` breaks its promise.
std::vector<Match> streamed(StreamSearch& search, std::string_view text,
                            const std::vector<std::size_t>& sizes);

// All that a StreamPatterns reports, in order.
std::vector<std::size_t> streamed(StreamPatterns& stream, std::string_view text,
                                  const std::vector<std::size_t>& sizes);

// All that a StreamReplace writes for such chunks.
std::string streamed(StreamReplace& replace, std::string_view text,
                     const std::vector<std::size_t>& sizes);

// What `ask` gives; nothing if it passes a limit.
template <class Ask>
auto within_limits(Ask ask) -> std::optional<decltype(ask())> {
  try {
    return ask();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::too_large) throw;
    return std::nullopt;
  }
}

}  // namespace brzo::test
