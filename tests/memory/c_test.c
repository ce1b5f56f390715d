/* Every function of the C interface, from C99. Each scenario runs with its first allocation
 * failing, then its second, and so on until it gets through. It must give the right answer or
 * report the failure, and leave nothing allocated. */
#include <brzo/brzo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From heap.cpp. `heap_run` refuses all allocations past a number, and says whether it had to. */
size_t heap_held(void);
int heap_has_refused(void);
int heap_run(void (*action)(void), size_t allocations);

static void check(int holds, int line) {
  if (holds) return;
  printf("c_test.c:%d: failed%s\n", line, heap_has_refused() ? " after a refused allocation" : "");
  exit(1);
}

#define TEXT(literal) literal, sizeof literal - 1
#define CHECK(condition) check(condition, __LINE__)
/* These three go to `done` if memory ran out. The last two look at the call's `error`. */
#define GIVES(call, wanted)                                        \
  do {                                                             \
    const long long got = call;                                    \
    if (got == BRZO_ERROR_MEMORY && heap_has_refused()) goto done; \
    CHECK(got == (wanted));                                        \
  } while (0)
#define MAKES(call)                                                                     \
  do {                                                                                  \
    if ((call) == NULL) {                                                               \
      CHECK(heap_has_refused() && (error == NULL || error->code == BRZO_ERROR_MEMORY)); \
      goto done;                                                                        \
    }                                                                                   \
    CHECK(error == NULL);                                                               \
  } while (0)
#define REFUSES(call, wanted)                                              \
  do {                                                                     \
    brzo_error_free(error);                                                \
    CHECK((call) == NULL && error != NULL && error->message[0] != '\0');   \
    if (error->code == BRZO_ERROR_MEMORY && heap_has_refused()) goto done; \
    CHECK(error->code == (wanted));                                        \
  } while (0)

static int is(brzo_span span, size_t start, size_t end) {
  return span.start == start && span.end == end;
}

static void searching(void) {
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  brzo_span groups[4];
  size_t pattern = 9;
  MAKES(regex = brzo_compile(TEXT("(?<n>\\d+)\\.(htm|html)"), NULL, &error));
  GIVES(brzo_contains(regex, TEXT("a\0 1.htm")), 1);
  GIVES(brzo_contains(regex, NULL, 0), 0);
  GIVES(brzo_full_match(regex, TEXT("1.html")), 1);
  GIVES(brzo_full_match(regex, TEXT(" 1.html")), 0);
  GIVES(brzo_find(regex, TEXT("1.htm 22.html"), 1, groups), 1);
  CHECK(is(groups[0], 6, 12));
  GIVES(brzo_find(regex, TEXT("1.htm"), 0, NULL), 1);
  GIVES(brzo_find(regex, TEXT("1.htm"), BRZO_NONE, groups), 0);
  GIVES(brzo_captures(regex, TEXT(" 1.html"), 0, groups, 4, &pattern), 1);
  CHECK(is(groups[2], 3, 6) && is(groups[3], BRZO_NONE, BRZO_NONE) && pattern == 0);
  GIVES(brzo_captures_at(regex, TEXT(" 1.html"), 0, groups, 4, NULL), 0);
  GIVES(brzo_captures_at(regex, TEXT("  1.html"), 2, groups, 2, NULL), 1);
  CHECK(is(groups[1], 2, 3) && is(groups[2], 3, 6));
  GIVES(brzo_full_captures(regex, TEXT("1.html"), groups, 3, NULL), 1);
  CHECK(is(groups[2], 2, 6));
  GIVES(brzo_full_captures(regex, TEXT("1.html"), NULL, 3, NULL), 1);
  GIVES(brzo_group_count(regex, 0), 3);
  CHECK(strcmp(brzo_group_name(regex, 0, 1), "n") == 0 && *brzo_group_name(regex, 0, 2) == '\0');
  CHECK(brzo_group_name(regex, 0, 3) == NULL && brzo_group_name(regex, 1, 0) == NULL);
  GIVES(brzo_group_count(regex, 1), BRZO_ERROR_ARGUMENT);
done:
  brzo_free(regex);
  brzo_error_free(error);
}

static void saved_lists(void) {
  const char* const patterns[] = {"x", "(\\d)", "[a-z]"};
  const size_t lengths[] = {1, 4, 5};
  brzo_error* error = NULL;
  brzo_regex *regex = NULL, *loaded = NULL;
  char* bytes = NULL;
  size_t length = 0, found[2] = {9, 9};
  MAKES(regex = brzo_compile_many(patterns, lengths, 3, NULL, &error));
  MAKES(bytes = brzo_save(regex, &length, &error));
  MAKES(loaded = brzo_load(bytes, length, &error));
  GIVES(brzo_pattern_count(loaded), 3);
  GIVES(brzo_matching_patterns(loaded, TEXT("a1"), found, 1), 2);
  CHECK(found[0] == 1 && found[1] == 9);
  GIVES(brzo_matching_patterns(loaded, TEXT("x1"), NULL, 0), 3);
  GIVES(brzo_captures(loaded, TEXT("-a"), 0, NULL, 0, found), 1);
  CHECK(found[0] == 2);
  REFUSES(brzo_load(bytes, length - 1, &error), BRZO_ERROR_BAD_TABLE);
done:
  brzo_string_free(bytes);
  brzo_free(regex);
  brzo_free(loaded);
  brzo_error_free(error);
}

static void iterating(void) {
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  brzo_matches* matches = NULL;
  brzo_span groups[2];
  char text[600];
  memset(text, 'a', sizeof text);
  MAKES(regex = brzo_compile(TEXT("a(a)"), NULL, &error));
  MAKES(matches = brzo_find_all(regex, text, sizeof text, 1));
  brzo_free(regex);
  regex = NULL;
  for (size_t at = 1; at + 2 <= sizeof text; at += 2) {
    GIVES(brzo_matches_next(matches, groups, at % 3, NULL), 1);
    CHECK(at % 3 < 1 || is(groups[0], at, at + 2));
    CHECK(at % 3 < 2 || is(groups[1], at + 1, at + 2));
  }
  GIVES(brzo_matches_next(matches, groups, 2, NULL), 0);
done:
  CHECK(brzo_matches_next(matches, groups, 2, NULL) <= 0);
  brzo_matches_free(matches);
  brzo_free(regex);
  brzo_error_free(error);
}

static void iterating_from_the_last_end(void) {
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  brzo_matches* matches = NULL;
  brzo_span groups[3];
  MAKES(regex = brzo_compile(TEXT("\\G(a)\\K(b)"), NULL, &error));
  MAKES(matches = brzo_find_all(regex, TEXT("xabab ab"), 1));
  for (size_t at = 1; at < 5; at += 2) {
    GIVES(brzo_matches_next(matches, groups, 3, NULL), 1);
    CHECK(is(groups[0], at + 1, at + 2) && is(groups[1], at, at + 1));
  }
  GIVES(brzo_matches_next(matches, NULL, 0, NULL), 0);
done:
  brzo_matches_free(matches);
  brzo_free(regex);
  brzo_error_free(error);
}

static void replacing(void) {
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  char *all = NULL, *first = NULL;
  size_t length = 0;
  MAKES(regex = brzo_compile(TEXT("(a)b"), NULL, NULL));
  MAKES(all = brzo_replace_all(regex, TEXT("ab\0ab"), TEXT("<$1>"), &length, &error));
  CHECK(length == 7 && memcmp(all, "<a>\0<a>", 8) == 0);
  MAKES(first = brzo_replace_first(regex, TEXT("ab ab"), NULL, 0, NULL, NULL));
  CHECK(strcmp(first, " ab") == 0);
  REFUSES(brzo_replace_all(regex, TEXT("ab"), TEXT("x$2"), &length, &error), BRZO_ERROR_SYNTAX);
  CHECK(error->offset == 1);
done:
  brzo_string_free(all);
  brzo_string_free(first);
  brzo_free(regex);
  brzo_error_free(error);
}

static void stream_of_patterns(void) {
  const char* const rules[] = {"a+b", "\\d$"};
  const size_t lengths[] = {3, 3};
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  brzo_stream_patterns* stream = NULL;
  const size_t* patterns = NULL;
  MAKES(regex = brzo_compile_many(rules, lengths, 2, NULL, &error));
  GIVES(brzo_prepare(regex), 0);
  MAKES(stream = brzo_stream_patterns_new(regex, 0));
  GIVES(brzo_stream_patterns_feed(stream, TEXT("1 a"), NULL), 0);
  GIVES(brzo_stream_patterns_feed(stream, TEXT("b ab 2"), &patterns), 1);
  CHECK(patterns[0] == 0);
  GIVES(brzo_stream_patterns_finish(stream, &patterns), 1);
  CHECK(patterns[0] == 1);
  GIVES(brzo_stream_patterns_feed(NULL, TEXT("a"), NULL), BRZO_ERROR_ARGUMENT);
  GIVES(brzo_prepare(NULL), BRZO_ERROR_ARGUMENT);
done:
  brzo_stream_patterns_free(stream);
  brzo_free(regex);
  brzo_error_free(error);
}

static void streams(void) {
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  brzo_stream_search* search = NULL;
  brzo_stream_replace* replace = NULL;
  const brzo_stream_match* matches = NULL;
  const char* output = NULL;
  MAKES(regex = brzo_compile(TEXT("(\\d)+"), NULL, &error));
  MAKES(search = brzo_stream_search_new(regex, 8));
  MAKES(replace = brzo_stream_replace_new(regex, TEXT("<$1>"), 0, &error));
  REFUSES(brzo_stream_replace_new(regex, TEXT("$"), 0, &error), BRZO_ERROR_SYNTAX);
  brzo_free(regex);
  regex = NULL;

  GIVES(brzo_stream_search_feed(search, TEXT("a 1"), NULL), 0);
  GIVES(brzo_stream_search_settled(search), 2);
  GIVES(brzo_stream_search_feed(search, NULL, 1, NULL), BRZO_ERROR_ARGUMENT);
  GIVES(brzo_stream_search_feed(search, TEXT("2 3"), &matches), 1);
  CHECK(matches[0].start == 2 && matches[0].end == 4 && matches[0].pattern == 0);
  GIVES(brzo_stream_search_finish(search, &matches), 1);
  CHECK(matches[0].start == 5);
  GIVES(brzo_stream_search_feed(search, TEXT("0123456789"), NULL), BRZO_ERROR_TOO_LARGE);

  GIVES(brzo_stream_replace_feed(replace, TEXT("a 1"), NULL), 2);
  GIVES(brzo_stream_replace_feed(replace, NULL, 1, NULL), BRZO_ERROR_ARGUMENT);
  GIVES(brzo_stream_replace_feed(replace, TEXT("2 3"), &output), 4);
  CHECK(memcmp(output, "<2> ", 4) == 0);
  GIVES(brzo_stream_replace_finish(replace, &output), 3);
  CHECK(memcmp(output, "<3>", 3) == 0);
done:
  brzo_stream_search_free(search);
  brzo_stream_replace_free(replace);
  brzo_free(regex);
  brzo_error_free(error);
}

/* Where a pattern's first match in a text ends, or why it does not compile. */
static int with_options(const brzo_options* options, const char* pattern, const char* text) {
  brzo_error* error = NULL;
  brzo_regex* regex = brzo_compile(pattern, strlen(pattern), options, &error);
  brzo_span match = {0, 0};
  int result = regex == NULL ? error->code : brzo_find(regex, text, strlen(text), 0, &match);
  brzo_free(regex);
  brzo_error_free(error);
  return result == 1 ? (int)match.end : result;
}

static void each_option(void) {
  static const struct {
    brzo_options options;
    const char *pattern, *text;
    int wanted;
  } cases[] = {
      {{.flags = 0}, "a|ab", "Aab", 2},
      {{.flags = BRZO_CASE_INSENSITIVE}, "a", "Aa", 1},
      {{.flags = BRZO_BYTES}, ".", "\xC3\xA9", 1},
      {{.flags = BRZO_CRLF}, ".+", "a\r", 1},
      {{.flags = BRZO_WITHIN_LINE}, "^b", "a\nb", 3},
      {{.flags = BRZO_REQUIRE_FULL_TABLE, .table_bytes = 9}, "a+b", "", BRZO_ERROR_TOO_LARGE},
      {{.syntax = BRZO_SYNTAX_BOOLEAN}, ".&b", "ab", 2},
      {{.syntax = BRZO_SYNTAX_TEXTBOOK}, "1+b", "a1", 2},
      {{.syntax = BRZO_SYNTAX_KLEENE}, "a1", "a1", 1},
      {{.match_kind = BRZO_LEFTMOST_LONGEST}, "a|ab", "ab", 2},
      {{.boundary = BRZO_BOUNDARY_WORD}, "a", "aa a", 4},
      {{.boundary = BRZO_BOUNDARY_LINE}, "a", "a a\na", 5},
      {{.flags = 32}, "a", "", BRZO_ERROR_UNSUPPORTED},
      {{.syntax = BRZO_SYNTAX_PCRE2}, "a{,2}", "aaa", 2},
      {{.syntax = BRZO_SYNTAX_PYTHON}, "a$", "ba\n", 2},
      {{.syntax = BRZO_SYNTAX_ONIGURUMA}, "\\h+", " ff", 3},
      {{.syntax = 7}, "a", "", BRZO_ERROR_UNSUPPORTED},
      {{.match_kind = 2}, "a", "", BRZO_ERROR_UNSUPPORTED},
      {{.boundary = 3}, "a", "", BRZO_ERROR_UNSUPPORTED}};
  for (size_t at = 0; at < sizeof cases / sizeof *cases; ++at) {
    brzo_options options = cases[at].options;
    CHECK(with_options(&options, "a", "a") == BRZO_ERROR_ARGUMENT);
    options.size = sizeof options;
    CHECK(with_options(&options, cases[at].pattern, cases[at].text) == cases[at].wanted);
  }
}

/* A caller that was compiled for a later release works, unless it sets what this one lacks. */
static void later_options(void) {
  struct {
    brzo_options known;
    size_t later;
  } options = {BRZO_OPTIONS_INIT, 0};
  options.known.size = sizeof options;
  CHECK(with_options(&options.known, "a", "a") == 1);
  options.later = 1;
  CHECK(with_options(&options.known, "a", "a") == BRZO_ERROR_UNSUPPORTED);
}

static void bad_patterns(void) {
  const char* const patterns[] = {"a", "bc(", NULL};
  const size_t lengths[] = {1, 3, 1};
  brzo_error* error = NULL;
  CHECK(brzo_compile(TEXT("("), NULL, NULL) == NULL);
  REFUSES(brzo_compile(TEXT("(a+)\\1"), NULL, &error), BRZO_ERROR_UNSUPPORTED);
  CHECK(error->offset == 4 && error->pattern == BRZO_NONE);
  REFUSES(brzo_compile_many(patterns, lengths, 2, NULL, &error), BRZO_ERROR_SYNTAX);
  CHECK(error->offset == 2 && error->pattern == 1);
  REFUSES(brzo_compile_many(patterns, lengths, 3, NULL, &error), BRZO_ERROR_ARGUMENT);
  REFUSES(brzo_compile_many(patterns, NULL, 1, NULL, &error), BRZO_ERROR_ARGUMENT);
  REFUSES(brzo_compile_many(NULL, lengths, 1, NULL, &error), BRZO_ERROR_ARGUMENT);
  REFUSES(brzo_compile(NULL, 1, NULL, &error), BRZO_ERROR_ARGUMENT);
  REFUSES(brzo_load(NULL, 1, &error), BRZO_ERROR_ARGUMENT);
  REFUSES(brzo_load(NULL, 0, &error), BRZO_ERROR_BAD_TABLE);
done:
  brzo_error_free(error);
}

/* Each call, on a null regex or a null text. */
static void refuse_nulls(const brzo_regex* regex, const char* text) {
  const int bad = BRZO_ERROR_ARGUMENT;
  brzo_error* error = NULL;
  GIVES(brzo_contains(regex, text, 1), bad);
  GIVES(brzo_full_match(regex, text, 1), bad);
  GIVES(brzo_find(regex, text, 1, 0, NULL), bad);
  GIVES(brzo_captures(regex, text, 1, 0, NULL, 0, NULL), bad);
  GIVES(brzo_captures_at(regex, text, 1, 0, NULL, 0, NULL), bad);
  GIVES(brzo_full_captures(regex, text, 1, NULL, 0, NULL), bad);
  GIVES(brzo_matching_patterns(regex, text, 1, NULL, 0), bad);
  CHECK(brzo_find_all(regex, text, 1, 0) == NULL);
  REFUSES(brzo_replace_all(regex, text, 1, TEXT("a"), NULL, &error), bad);
  REFUSES(brzo_replace_first(regex, TEXT("a"), text, 1, NULL, &error), bad);
  REFUSES(brzo_stream_replace_new(regex, text, 1, 0, &error), bad);
done:
  brzo_error_free(error);
}

static void null_pointers(void) {
  const int bad = BRZO_ERROR_ARGUMENT;
  brzo_error* error = NULL;
  brzo_regex *empty = NULL, *none = NULL;
  MAKES(empty = brzo_compile(NULL, 0, NULL, NULL));
  MAKES(none = brzo_compile_many(NULL, NULL, 0, NULL, NULL));
  GIVES(brzo_full_match(empty, NULL, 0), 1);
  GIVES(brzo_contains(none, TEXT("a")), 0);
  refuse_nulls(empty, NULL);
  refuse_nulls(NULL, "a");
  REFUSES(brzo_save(NULL, NULL, &error), bad);
  GIVES(brzo_pattern_count(NULL), bad);
  GIVES(brzo_group_count(NULL, 0), bad);
  CHECK(brzo_group_name(NULL, 0, 0) == NULL && brzo_stream_search_new(NULL, 0) == NULL);
  GIVES(brzo_matches_next(NULL, NULL, 0, NULL), bad);
  GIVES(brzo_stream_search_feed(NULL, TEXT("a"), NULL), bad);
  GIVES(brzo_stream_search_finish(NULL, NULL), bad);
  GIVES(brzo_stream_search_settled(NULL), bad);
  GIVES(brzo_stream_replace_feed(NULL, TEXT("a"), NULL), bad);
  GIVES(brzo_stream_replace_finish(NULL, NULL), bad);
done:
  brzo_free(empty);
  brzo_free(none);
  brzo_error_free(error);
}

static void columns(void) {
  const int32_t narrow[] = {0, 2, 3, 6}, falling[] = {0, 3, 2, 6};
  const int64_t wide[] = {0, 2, 3, 6};
  const brzo_view views[] = {{TEXT("ab")}, {TEXT("a")}, {TEXT("bab")}};
  const brzo_column good[] = {{3, TEXT("ababab"), narrow, NULL, NULL},
                              {3, TEXT("ababab"), NULL, wide, NULL},
                              {.rows = 3, .views = views}};
  const brzo_column bad[] = {{3, TEXT("ababab"), falling, NULL, NULL},
                             {3, TEXT("ababa"), NULL, wide, NULL},
                             {3, TEXT("ababab"), narrow, wide, NULL},
                             {.rows = 3}};
  const brzo_column empty = {0};
  brzo_error* error = NULL;
  brzo_regex* regex = NULL;
  uint8_t bits = 0xFF;
  MAKES(regex = brzo_compile(TEXT("ab\\b"), NULL, &error));
  for (size_t at = 0; at < 3; ++at) {
    GIVES(brzo_column_contains(regex, &good[at], &bits), 0);
    CHECK(bits == 5);
    GIVES(brzo_column_full_match(regex, &good[at], &bits), 0);
    CHECK(bits == 1);
  }
  for (size_t at = 0; at < 4; ++at)
    GIVES(brzo_column_contains(regex, &bad[at], &bits), BRZO_ERROR_ARGUMENT);
  GIVES(brzo_column_contains(regex, good, NULL), BRZO_ERROR_ARGUMENT);
  GIVES(brzo_column_contains(regex, NULL, &bits), BRZO_ERROR_ARGUMENT);
  GIVES(brzo_column_contains(regex, &empty, NULL), 0);
done:
  brzo_free(regex);
  brzo_error_free(error);
}

int main(void) {
  void (*const scenarios[])(void) = {
      searching, saved_lists,        iterating,    replacing,    iterating_from_the_last_end,
      streams,   stream_of_patterns, bad_patterns, null_pointers, columns};
  unsigned major = 0, minor = 0, patch = 0;
  CHECK(sscanf(brzo_version(), "%u.%u.%u", &major, &minor, &patch) == 3 && major > 0);
  each_option();
  later_options();
  for (size_t at = 0; at < sizeof scenarios / sizeof *scenarios; ++at) {
    /* The first use of a class such as \d keeps its set for good. */
    scenarios[at]();
    const size_t held = heap_held();
    size_t allowed = 0;
    while (heap_run(scenarios[at], allowed)) ++allowed;
    printf("scenario %u: %u allocations\n", (unsigned)at, (unsigned)allowed);
    CHECK(allowed > 0 && heap_held() == held);
  }
  return 0;
}
