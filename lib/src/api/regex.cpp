// Regex: compiling, and the calls that give one answer.
#include <brzo/regex.hpp>
#include <utility>

#include "search/captures.hpp"
#include "search/searcher.hpp"
#include "search/whole.hpp"
#include "syntax/parse.hpp"

namespace brzo {
namespace {
using detail::Access;
using detail::Engine;

std::shared_ptr<const Engine> compile_one(std::string_view pattern, const Options& options) {
  std::vector<syntax::Tree> trees;
  trees.push_back(syntax::parse(pattern, options));
  return search::compile({{std::string(pattern)}, options, {}, {}}, std::move(trees));
}

template <class Compile>
std::variant<Regex, Error> caught(Compile compile) {
  try {
    return compile();
  } catch (const Error& error) {
    return error;
  }
}

void run(const Engine& engine, std::string_view text, std::size_t from, search::Sink& sink) {
  search::Searcher(engine, text, from, search::nowhere, {.origin = from}).run(sink);
}

}  // namespace

Regex::Regex(std::shared_ptr<const Engine> engine) : engine_(std::move(engine)) {}

Regex::Regex(std::string_view pattern, const Options& options)
    : engine_(compile_one(pattern, options)) {}

Regex Regex::many(std::span<const std::string> patterns, const Options& options) {
  return search::compile_tuned(patterns, options, {});
}

std::variant<Regex, Error> Regex::try_compile(std::string_view pattern, const Options& options) {
  return caught([&] { return Regex(pattern, options); });
}

std::variant<Regex, Error> Regex::try_many(std::span<const std::string> patterns,
                                           const Options& options) {
  return caught([&] { return many(patterns, options); });
}

bool Regex::full_match(std::string_view text) const { return search::full_match(*engine_, text); }

bool Regex::contains(std::string_view text) const {
  if (engine_->rules_out(text)) return false;
  search::Sink sink{.room = {}, .enough = 1, .any_will_do = true};
  run(*engine_, text, 0, sink);
  return sink.count > 0;
}

std::optional<Match> Regex::find(std::string_view text, std::size_t from) const {
  if (from > text.size() || engine_->rules_out(text.substr(from))) return std::nullopt;
  if (from > 0 && engine_->recipe.options.unicode) from = charset::next_boundary(text, from);
  Match match{};
  search::Sink sink{.room = {&match, 1}, .enough = 1};
  run(*engine_, text, from, sink);
  return sink.count > 0 ? std::optional(match) : std::nullopt;
}

std::size_t Regex::count(std::string_view text) const {
  if (engine_->rules_out(text)) return 0;
  search::Sink sink;
  run(*engine_, text, 0, sink);
  return sink.count;
}

std::vector<std::size_t> Regex::matching_patterns(std::string_view text) const {
  if (!contains(text)) return {};
  if (engine_->trees.size() == 1) return {0};
  return search::matching_patterns(*engine_, text);
}

std::optional<Captures> Regex::captures(std::string_view text, std::size_t from) const {
  std::optional<Captures> result;
  if (engine_->captures_at_start()) {
    if (from > 0 || !search::capture_at_start(*engine_, text, result.emplace())) result.reset();
  } else if (const std::optional<Match> match = find(text, from)) {
    search::capture(*engine_, text, *match, result.emplace());
  }
  return result;
}

// A range with no matches need not share in the engine, which saves two atomic operations.
MatchRange Regex::find_all(std::string_view text) const {
  return Access::range<MatchRange>(engine_->rules_out(text) ? nullptr : engine_->shares->mine(),
                                   text);
}

CapturesRange Regex::captures_all(std::string_view text) const {
  return Access::range<CapturesRange>(engine_->rules_out(text) ? nullptr : engine_->shares->mine(),
                                      text);
}

std::span<const std::string> Regex::patterns() const { return engine_->recipe.patterns; }

const Options& Regex::options() const { return engine_->recipe.options; }

TableInfo Regex::table_info() const { return engine_->tables.info(); }

std::string Regex::plan() const { return engine_->describe(); }

}  // namespace brzo
