// The C interface: compiling, searching and replacing.
#include <algorithm>
#include <brzo/version.hpp>

#include "api/c/guard.hpp"
#include "api/shared_regex.hpp"

struct brzo_matches {
  std::shared_ptr<const brzo::detail::SharedRegex> shared;
  std::string_view text;
  brzo::MatchRange range;
  std::optional<brzo::MatchRange::iterator> place{};  // Of the last match that was given.
  int last_result = 1;
  brzo::search::LookTests tests{shared->analysis(), text};
  // These take the place of the others where a match alone does not give its groups.
  std::optional<brzo::CapturesRange> all_groups{};
  std::optional<brzo::CapturesRange::iterator> last_groups{};
};

namespace {
using namespace brzo;
using namespace brzo::c;

char* hand_over_text(const std::string& text, std::size_t* length) {
  auto copy = std::make_unique<char[]>(text.size() + 1);
  text.copy(copy.get(), text.size());
  store(length, text.size());
  return copy.release();
}

Options options_of(const brzo_options* own) {
  if (own == nullptr) return {};
  if (own->size < sizeof(brzo_options))
    refuse("brzo_options has no size; start from BRZO_OPTIONS_INIT");
  const std::string_view later =
      std::string_view(reinterpret_cast<const char*>(own), own->size).substr(sizeof(brzo_options));
  if (later.find_first_not_of('\0') != std::string_view::npos ||
      own->flags >= 2 * BRZO_REQUIRE_FULL_TABLE || own->syntax > BRZO_SYNTAX_ONIGURUMA ||
      own->match_kind > BRZO_LEFTMOST_LONGEST || own->boundary > BRZO_BOUNDARY_LINE) {
    throw Error(Error::Kind::unsupported,
                "brzo_options has a member or a value that this release lacks; start from "
                "BRZO_OPTIONS_INIT, and use the constants of its brzo.h");
  }
  const auto has = [&](std::uint32_t flag) { return (own->flags & flag) != 0; };
  return {.syntax = static_cast<Syntax>(own->syntax),
          .match_kind = static_cast<MatchKind>(own->match_kind),
          .unicode = !has(BRZO_BYTES),
          .case_insensitive = has(BRZO_CASE_INSENSITIVE),
          .crlf = has(BRZO_CRLF),
          .table_bytes = own->table_bytes > 0 ? own->table_bytes : Options{}.table_bytes,
          .require_full_table = has(BRZO_REQUIRE_FULL_TABLE),
          .within_line = has(BRZO_WITHIN_LINE),
          .boundary = static_cast<Boundary>(own->boundary)};
}

bool write_groups(const Captures& found, brzo_span* groups, std::size_t room,
                  std::size_t* pattern) {
  // A bulk copy would load two ends at once, and wait for the stores that have just written them.
  for (std::size_t group = 0; groups != nullptr && group < room; ++group) {
    const Span span = found[group].value_or(Span{BRZO_NONE, BRZO_NONE});
    groups[group] = {span.start, span.end};
  }
  store(pattern, found.pattern());
  return true;
}
bool write_groups(const std::optional<Captures>& found, brzo_span* groups, std::size_t room,
                  std::size_t* pattern) {
  return found && write_groups(*found, groups, room, pattern);
}

bool next_match(brzo_matches& own, brzo_span* groups, std::size_t room, std::size_t* pattern) {
  if (own.all_groups) {
    const auto& found =
        own.last_groups ? ++*own.last_groups : own.last_groups.emplace(own.all_groups->begin());
    return found != own.all_groups->end() && write_groups(*found, groups, room, pattern);
  }
  const auto& place = own.place ? ++*own.place : own.place.emplace(own.range.begin());
  if (place == own.range.end()) return false;
  if (groups != nullptr && room > 1) {
    Captures found{detail::Uninitialised{}};
    own.shared->capture(*own.shared, own.tests, *place, found);
    return write_groups(found, groups, room, pattern);
  }
  if (room > 0) store(groups, {place->start, place->end});
  store(pattern, place->pattern);
  return true;
}

}  // namespace

const char* brzo_version() { return version.data(); }

brzo_regex* brzo_compile(const char* pattern, size_t length, const brzo_options* options,
                         brzo_error** error) {
  return guarded(error, [&] {
    return hand_over(brzo_regex{Regex(view(pattern, length), options_of(options))});
  });
}

brzo_regex* brzo_compile_many(const char* const* patterns, const size_t* lengths, size_t count,
                              const brzo_options* options, brzo_error** error) {
  return guarded(error, [&] {
    std::vector<std::string> list;
    for (size_t at = 0; at < count; ++at)
      list.emplace_back(view(items(patterns, count)[at], items(lengths, count)[at]));
    return hand_over(brzo_regex{Regex::many(list, options_of(options))});
  });
}

void brzo_free(brzo_regex* regex) { discard(regex); }

char* brzo_save(const brzo_regex* regex, size_t* length, brzo_error** error) {
  return guarded(error, [&] { return hand_over_text(given(regex).save(), length); });
}

brzo_regex* brzo_load(const char* bytes, size_t length, brzo_error** error) {
  return guarded(error, [&] { return hand_over(brzo_regex{Regex::load(view(bytes, length))}); });
}

void brzo_string_free(char* string) { std::default_delete<char[]>()(string); }

ptrdiff_t brzo_pattern_count(const brzo_regex* regex) {
  return guarded<ptrdiff_t>([&] { return given(regex).patterns().size(); });
}

ptrdiff_t brzo_group_count(const brzo_regex* regex, size_t pattern) {
  return guarded<ptrdiff_t>([&] { return given(regex).group_names(pattern).size(); });
}

const char* brzo_group_name(const brzo_regex* regex, size_t pattern, size_t group) {
  return guarded(nullptr, [&] {
    const std::span<const std::string> names = given(regex).group_names(pattern);
    return group < names.size() ? names[group].c_str() : nullptr;
  });
}

int brzo_prepare(const brzo_regex* regex) {
  return guarded([&] {
    given(regex).prepare();
    return 0;
  });
}

int brzo_contains(const brzo_regex* regex, const char* text, size_t length) {
  return guarded([&] { return given(regex).contains(view(text, length)); });
}

int brzo_full_match(const brzo_regex* regex, const char* text, size_t length) {
  return guarded([&] { return given(regex).full_match(view(text, length)); });
}

int brzo_find(const brzo_regex* regex, const char* text, size_t length, size_t from,
              brzo_span* match) {
  return guarded([&] {
    const std::optional<Match> found = given(regex).find(view(text, length), from);
    if (found) store(match, {found->start, found->end});
    return found.has_value();
  });
}

int brzo_captures(const brzo_regex* regex, const char* text, size_t length, size_t from,
                  brzo_span* groups, size_t room, size_t* pattern) {
  return guarded([&] {
    return write_groups(given(regex).captures(view(text, length), from), groups, room, pattern);
  });
}

int brzo_captures_at(const brzo_regex* regex, const char* text, size_t length, size_t at,
                     brzo_span* groups, size_t room, size_t* pattern) {
  return guarded([&] {
    return write_groups(given(regex).captures_at(view(text, length), at), groups, room, pattern);
  });
}

int brzo_full_captures(const brzo_regex* regex, const char* text, size_t length, brzo_span* groups,
                       size_t room, size_t* pattern) {
  return guarded([&] {
    return write_groups(given(regex).full_captures(view(text, length)), groups, room, pattern);
  });
}

ptrdiff_t brzo_matching_patterns(const brzo_regex* regex, const char* text, size_t length,
                                 size_t* patterns, size_t room) {
  return guarded<ptrdiff_t>([&] {
    const std::vector<size_t> found = given(regex).matching_patterns(view(text, length));
    if (patterns != nullptr) std::copy_n(found.begin(), std::min(room, found.size()), patterns);
    return found.size();
  });
}

brzo_matches* brzo_find_all(const brzo_regex* regex, const char* text, size_t length, size_t from) {
  return guarded(nullptr, [&] {
    const std::string_view all = view(text, length);
    brzo_matches matches{detail::Access::shared(given(regex)), all, regex->find_all(all, from)};
    if (matches.shared->is_indirect()) matches.all_groups = regex->captures_all(all, from);
    return hand_over(std::move(matches));
  });
}

int brzo_matches_next(brzo_matches* matches, brzo_span* groups, size_t room, size_t* pattern) {
  if (matches == nullptr) return BRZO_ERROR_ARGUMENT;
  if (matches->last_result == 1)
    matches->last_result = guarded([&] { return next_match(*matches, groups, room, pattern); });
  return matches->last_result;
}

void brzo_matches_free(brzo_matches* matches) { discard(matches); }

char* brzo_replace_all(const brzo_regex* regex, const char* text, size_t length, const char* format,
                       size_t format_length, size_t* result_length, brzo_error** error) {
  return guarded(error, [&] {
    return hand_over_text(given(regex).replace_all(view(text, length), view(format, format_length)),
                          result_length);
  });
}

char* brzo_replace_first(const brzo_regex* regex, const char* text, size_t length,
                         const char* format, size_t format_length, size_t* result_length,
                         brzo_error** error) {
  return guarded(error, [&] {
    return hand_over_text(
        given(regex).replace_first(view(text, length), view(format, format_length)), result_length);
  });
}
