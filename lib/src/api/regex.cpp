// Regex: compiling, and the calls that give one answer.
#include <brzo/regex.hpp>
#include <stdexcept>
#include <utility>

#include "api/shared_regex.hpp"
#include "api/tuned.hpp"

namespace brzo {
namespace {
using detail::Access;
using detail::SharedRegex;
using search::nowhere;

template <class Compile>
std::variant<Regex, Error> caught(Compile compile) {
  try {
    return compile();
  } catch (const Error& error) {
    return error;
  }
}

// The first boundary between characters from `from` on, or `nowhere`.
std::size_t first_place(const SharedRegex& shared, std::string_view text, std::size_t from) {
  if (from > text.size()) return nowhere;
  return from > 0 && shared.options().unicode ? charset::next_boundary(text, from) : from;
}

void check_pattern(const SharedRegex& shared, std::size_t pattern) {
  if (pattern >= shared.analysis().pattern_count())
    throw std::out_of_range("brzo::Regex has no pattern number " + std::to_string(pattern));
}

// GCC clears all the bytes of an optional that starts empty, which takes longer than most searches.
std::optional<Captures> no_captures() {
  std::optional<Captures> result(std::in_place, detail::Uninitialised{});
  result.reset();
  return result;
}

[[gnu::noinline]] std::optional<Captures> captures_past_gate(const SharedRegex& shared,
                                                             std::string_view text,
                                                             std::size_t from) {
  std::optional<Captures> result(std::in_place, detail::Uninitialised{});
  search::Call call;
  if (!shared.find_captures(text, from, call, *result)) result.reset();
  return result;
}

// `from` is a boundary between characters, or `nowhere`.
[[gnu::always_inline]] inline std::optional<Captures> first_captures(const SharedRegex& shared,
                                                                     std::string_view text,
                                                                     std::size_t from) {
  if (from == nowhere || !search::passes_gate(shared, text, from)) return no_captures();
  return captures_past_gate(shared, text, from);
}

// The groups of a match that `finder` found, as SharedRegex::capture has it.
std::optional<Captures> groups_of(const SharedRegex& shared, const search::Compiled& finder,
                                  std::string_view text, const Match& match) {
  std::optional<Captures> result(std::in_place, detail::Uninitialised{});
  shared.capture(finder, text, match, *result);
  return result;
}

// These two fill in `out` too, unless it is null.
[[gnu::noinline]] std::optional<Match> find_indirectly(const SharedRegex& shared,
                                                       std::string_view text, std::size_t from,
                                                       Captures* out) {
  const Match match = shared.find_indirectly(shared.searched_from(from), text, {from}, out).match;
  return match.start != nowhere ? std::optional(match) : std::nullopt;
}

std::optional<Match> match_from(const SharedRegex& shared, std::string_view text, std::size_t at,
                                Captures* out) {
  if (at > text.size() || first_place(shared, text, at) != at) return std::nullopt;
  const Match match = shared.match_from(text, at, out);
  return match.start != nowhere ? std::optional(search::copy_of(match)) : std::nullopt;
}

}  // namespace

Regex::Regex(std::shared_ptr<const SharedRegex> shared) : shared_(std::move(shared)) {}

Regex::Regex(std::string_view pattern, const Options& options)
    : shared_(detail::compile(
          {.patterns = {std::string(pattern)}, .options = options, .is_list = false})) {}

Regex Regex::many(std::span<const std::string> patterns, const Options& options) {
  return detail::compile_tuned(patterns, options, {});
}

// This and its like in `try_many` are not inline, since their types would slow every user's build.
Regex Regex::many(std::initializer_list<detail::Pattern> patterns, const Options& options) {
  return many(detail::strings_of(patterns), options);
}

std::variant<Regex, Error> Regex::try_compile(std::string_view pattern, const Options& options) {
  return caught([&] { return Regex(pattern, options); });
}

std::variant<Regex, Error> Regex::try_many(std::span<const std::string> patterns,
                                           const Options& options) {
  return caught([&] { return many(patterns, options); });
}

std::variant<Regex, Error> Regex::try_many(std::initializer_list<detail::Pattern> patterns,
                                           const Options& options) {
  return try_many(detail::strings_of(patterns), options);
}

void Regex::prepare() const {
  shared_->prepare();
  if (shared_->analysis().pattern_count() == 1 && shared_->plan().has_tags && shared_->has_room())
    shared_->whole().prepare_search();
}

bool Regex::full_match(std::string_view text) const { return shared_->full_match(text); }

bool Regex::contains(std::string_view text) const { return search::contains(*shared_, text); }

std::optional<Match> Regex::find(std::string_view text, std::size_t from) const {
  from = first_place(*shared_, text, from);
  if (from == nowhere) return std::nullopt;
  if (shared_->is_indirect()) return find_indirectly(*shared_, text, from, nullptr);
  const Match match = search::find(*shared_, text, from);
  return match.start != nowhere ? std::optional(search::copy_of(match)) : std::nullopt;
}

std::optional<Match> Regex::match_at(std::string_view text, std::size_t at) const {
  return match_from(*shared_, text, at, nullptr);
}

std::size_t Regex::count(std::string_view text) const {
  return search::count(shared_->iterated(), text);
}

std::vector<std::size_t> Regex::matching_patterns(std::string_view text) const {
  if (shared_->analysis().pattern_count() > 1) return shared_->matching_patterns(text);
  return std::vector<std::size_t>(contains(text) ? 1 : 0);
}

std::optional<Captures> Regex::captures(std::string_view text, std::size_t from) const {
  if (from == 0) return first_captures(*shared_, text, 0);
  from = first_place(*shared_, text, from);
  if (from == nowhere || !shared_->is_indirect()) return first_captures(*shared_, text, from);
  std::optional<Captures> result(std::in_place, detail::Uninitialised{});
  if (!find_indirectly(*shared_, text, from, &*result)) result.reset();
  return result;
}

std::optional<Captures> Regex::captures_at(std::string_view text, std::size_t at) const {
  std::optional<Captures> result(std::in_place, detail::Uninitialised{});
  if (!match_from(*shared_, text, at, &*result)) result.reset();
  return result;
}

std::optional<Captures> Regex::full_captures(std::string_view text) const {
  if (!shared_->plan().has_tags && !full_match(text)) return no_captures();
  if (!shared_->plan().has_tags && shared_->analysis().pattern_count() == 1)
    return groups_of(*shared_, *shared_, text, {0, text.size(), 0});
  return first_captures(shared_->whole(), text, 0);
}

std::optional<Captures> Regex::captures_for(std::size_t fields, std::string_view text) const {
  if (fields >= shared_->most_groups()) {
    throw std::out_of_range("brzo::Regex::parse has more fields (" + std::to_string(fields) +
                            ") than the pattern has groups (" +
                            std::to_string(shared_->most_groups() - 1) + ")");
  }
  return full_captures(text);
}

std::optional<Captures> Regex::captures_of(std::size_t pattern, std::string_view text) const {
  check_pattern(*shared_, pattern);
  if (shared_->analysis().pattern_count() == 1) return captures(text);
  const search::Compiled& alone = shared_->alone(pattern);
  const Match match = search::find(alone, text, 0);
  if (match.start == nowhere) return no_captures();
  return groups_of(*shared_, alone, text, {match.start, match.end, pattern});
}

MatchRange Regex::find_all(std::string_view text, std::size_t from) const {
  return Access::range<MatchRange>(shared_->share(), text, first_place(*shared_, text, from));
}

CapturesRange Regex::captures_all(std::string_view text, std::size_t from) const {
  return Access::range<CapturesRange>(shared_->share(), text, first_place(*shared_, text, from));
}

std::span<const std::string> Regex::group_names(std::size_t pattern) const {
  check_pattern(*shared_, pattern);
  return shared_->group_names(pattern);
}

std::span<const std::string> Regex::patterns() const {
  return shared_->analysis().recipe().patterns;
}

const Options& Regex::options() const { return shared_->options(); }

TableInfo Regex::table_info() const {
  const auto [states, bytes, complete] = shared_->usage();
  return {states, bytes, complete};
}

std::string Regex::plan() const { return shared_->describe(); }

}  // namespace brzo
