/* The C interface, in C99. Each call means what its namesake in <brzo/regex.hpp>,
 * <brzo/column.hpp> or <brzo/stream.hpp> does.
 *
 * No exception leaves a call: failure, of memory too, is a negative result or a null pointer.
 * Strings are a pointer and a length in bytes, and the pointer may be NULL if the length is 0.
 * Any pointer to a result may be NULL if that result is not wanted, and every `free` takes NULL.
 * A regex may be shared between threads; an iterator or a stream serves one at a time, and may
 * outlive its regex. */
#ifndef BRZO_BRZO_H
#define BRZO_BRZO_H

#include <brzo/export.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of the library, such as "1.2.0". */
BRZO_API const char* brzo_version(void);

/* ---- Errors ---- */

/* The negative results. */
enum {
  BRZO_ERROR_MEMORY = -1,      /* An allocation failed. */
  BRZO_ERROR_ARGUMENT = -2,    /* A null pointer, or a number out of range. */
  BRZO_ERROR_SYNTAX = -3,      /* A malformed pattern or format. */
  BRZO_ERROR_UNSUPPORTED = -4, /* A construct or an option that this release lacks. */
  BRZO_ERROR_TOO_LARGE = -5,   /* Past a limit. */
  BRZO_ERROR_BAD_TABLE = -6,   /* Bytes that are not a saved regex. */
  BRZO_ERROR_OTHER = -7        /* The system refused something else, such as a lock. */
};

/* A call that takes a `brzo_error **` sets it: to NULL if it succeeds, and else to one of these. */
typedef struct brzo_error {
  int code;            /* One of the above. */
  const char* message; /* What is wrong and, where there is one, what to write instead. */
  size_t offset;       /* In the pattern or format; 0 if the fault has no one place. */
  size_t pattern;      /* Which pattern of a list; else BRZO_NONE. */
} brzo_error;

#define BRZO_NONE SIZE_MAX

BRZO_API void brzo_error_free(brzo_error* error);

/* ---- Compiling ---- */

enum {
  BRZO_SYNTAX_PERL,
  BRZO_SYNTAX_BOOLEAN,
  BRZO_SYNTAX_TEXTBOOK,
  BRZO_SYNTAX_KLEENE,
  BRZO_SYNTAX_PCRE2,
  BRZO_SYNTAX_PYTHON,
  BRZO_SYNTAX_ONIGURUMA
};
enum { BRZO_LEFTMOST_FIRST, BRZO_LEFTMOST_LONGEST };
enum { BRZO_BOUNDARY_NONE, BRZO_BOUNDARY_WORD, BRZO_BOUNDARY_LINE };
enum {
  BRZO_CASE_INSENSITIVE = 1,
  BRZO_BYTES = 2, /* Turns `unicode` off. */
  BRZO_CRLF = 4,
  BRZO_WITHIN_LINE = 8,
  BRZO_REQUIRE_FULL_TABLE = 16
};

/* Start from BRZO_OPTIONS_INIT. Zero is the default of every member but `size`, by which a later
 * release knows which members the caller has. */
typedef struct brzo_options {
  size_t size;
  size_t table_bytes;
  uint32_t flags; /* BRZO_CASE_INSENSITIVE and so on, joined by `|`. */
  uint32_t syntax;
  uint32_t match_kind;
  uint32_t boundary;
} brzo_options;

#define BRZO_OPTIONS_INIT \
  { sizeof(brzo_options), 0, 0, 0, 0, 0 }

typedef struct brzo_regex brzo_regex;

/* `options` may be NULL, for the defaults. */
BRZO_API brzo_regex* brzo_compile(const char* pattern, size_t length, const brzo_options* options,
                                  brzo_error** error);
BRZO_API brzo_regex* brzo_compile_many(const char* const* patterns, const size_t* lengths,
                                       size_t count, const brzo_options* options,
                                       brzo_error** error);
BRZO_API void brzo_free(brzo_regex* regex);
/* Builds now what later calls would build as they go. Returns 0, or a negative error. */
BRZO_API int brzo_prepare(const brzo_regex* regex);

/* The bytes that brzo_load opens. Free them with brzo_string_free. */
BRZO_API char* brzo_save(const brzo_regex* regex, size_t* length, brzo_error** error);
BRZO_API brzo_regex* brzo_load(const char* bytes, size_t length, brzo_error** error);
BRZO_API void brzo_string_free(char* string);

BRZO_API ptrdiff_t brzo_pattern_count(const brzo_regex* regex);
/* The groups of a pattern, counting group 0, the whole match. */
BRZO_API ptrdiff_t brzo_group_count(const brzo_regex* regex, size_t pattern);
/* "" if the group has no name, and NULL if there is no such group. It lasts as the regex does. */
BRZO_API const char* brzo_group_name(const brzo_regex* regex, size_t pattern, size_t group);

/* ---- Searching: an `int` is 1 for a match, 0 for none, or negative ---- */

/* Byte offsets; `end` is exclusive. Both are BRZO_NONE for a group that took no part. */
typedef struct {
  size_t start, end;
} brzo_span;

BRZO_API int brzo_contains(const brzo_regex* regex, const char* text, size_t length);
BRZO_API int brzo_full_match(const brzo_regex* regex, const char* text, size_t length);
BRZO_API int brzo_find(const brzo_regex* regex, const char* text, size_t length, size_t from,
                       brzo_span* match);

/* On a match, these fill all `room` spans with groups 0, 1, …, and say which pattern it was. */
BRZO_API int brzo_captures(const brzo_regex* regex, const char* text, size_t length, size_t from,
                           brzo_span* groups, size_t room, size_t* pattern);
BRZO_API int brzo_captures_at(const brzo_regex* regex, const char* text, size_t length, size_t at,
                              brzo_span* groups, size_t room, size_t* pattern);
BRZO_API int brzo_full_captures(const brzo_regex* regex, const char* text, size_t length,
                                brzo_span* groups, size_t room, size_t* pattern);

/* Returns how many patterns match, and writes the numbers of the first `room` of them. */
BRZO_API ptrdiff_t brzo_matching_patterns(const brzo_regex* regex, const char* text, size_t length,
                                          size_t* patterns, size_t room);

/* Every match from `from` on, in linear time. The text must outlive the iterator. Groups cost
 * time, and are mostly worked out only if `room` is over 1. Once a call fails, all later ones do. */
typedef struct brzo_matches brzo_matches;

BRZO_API brzo_matches* brzo_find_all(const brzo_regex* regex, const char* text, size_t length,
                                     size_t from);
BRZO_API int brzo_matches_next(brzo_matches* matches, brzo_span* groups, size_t room,
                               size_t* pattern);
BRZO_API void brzo_matches_free(brzo_matches* matches);

/* ---- Columns ---- */

typedef struct {
  const char* text;
  size_t length;
} brzo_view;

/* Many texts. Set `rows` and one of the last three members, and leave the others zero. */
typedef struct {
  size_t rows;
  const char* buffer; /* For offsets, with its `length`. */
  size_t length;
  /* As in Arrow, one more than there are rows. Row i runs from offset i to offset i + 1. */
  const int32_t* offsets32;
  const int64_t* offsets64;
  const brzo_view* views; /* One for each row. */
} brzo_column;

/* These write (rows + 7) / 8 bytes, in which row i is bit i % 8 of byte i / 8, and return 0.
 * Offsets that fall, or lie outside the buffer, give BRZO_ERROR_ARGUMENT. So do NULL `bits`,
 * unless there are no rows. */
BRZO_API int brzo_column_contains(const brzo_regex* regex, const brzo_column* column,
                                  uint8_t* bits);
BRZO_API int brzo_column_full_match(const brzo_regex* regex, const brzo_column* column,
                                    uint8_t* bits);

/* ---- Replacing ---- */

/* The result has a NUL after its `result_length` bytes. Free it with brzo_string_free. */
BRZO_API char* brzo_replace_all(const brzo_regex* regex, const char* text, size_t length,
                                const char* format, size_t format_length, size_t* result_length,
                                brzo_error** error);
BRZO_API char* brzo_replace_first(const brzo_regex* regex, const char* text, size_t length,
                                  const char* format, size_t format_length, size_t* result_length,
                                  brzo_error** error);

/* ---- Streams ----
 *
 * A `max_pending_bytes` of 0 means the default. Each `feed` and `finish` returns how many matches,
 * patterns or bytes it gives, which are valid until the next call. A `finish`, or a failure other
 * than BRZO_ERROR_ARGUMENT, ends the stream, and a later `feed` starts a new one. */

typedef struct brzo_stream_search brzo_stream_search;
typedef struct {
  uint64_t start, end;
  size_t pattern;
} brzo_stream_match;

BRZO_API brzo_stream_search* brzo_stream_search_new(const brzo_regex* regex,
                                                    size_t max_pending_bytes);
BRZO_API ptrdiff_t brzo_stream_search_feed(brzo_stream_search* stream, const char* chunk,
                                           size_t length, const brzo_stream_match** matches);
BRZO_API ptrdiff_t brzo_stream_search_finish(brzo_stream_search* stream,
                                             const brzo_stream_match** matches);
/* No later match starts before this offset. */
BRZO_API int64_t brzo_stream_search_settled(const brzo_stream_search* stream);
BRZO_API void brzo_stream_search_free(brzo_stream_search* stream);

/* Which patterns match the stream. Each is given once, as soon as it is sure to. */
typedef struct brzo_stream_patterns brzo_stream_patterns;

BRZO_API brzo_stream_patterns* brzo_stream_patterns_new(const brzo_regex* regex,
                                                        size_t max_pending_bytes);
BRZO_API ptrdiff_t brzo_stream_patterns_feed(brzo_stream_patterns* stream, const char* chunk,
                                             size_t length, const size_t** patterns);
BRZO_API ptrdiff_t brzo_stream_patterns_finish(brzo_stream_patterns* stream,
                                               const size_t** patterns);
BRZO_API void brzo_stream_patterns_free(brzo_stream_patterns* stream);

typedef struct brzo_stream_replace brzo_stream_replace;

BRZO_API brzo_stream_replace* brzo_stream_replace_new(const brzo_regex* regex, const char* format,
                                                      size_t format_length,
                                                      size_t max_pending_bytes, brzo_error** error);
BRZO_API ptrdiff_t brzo_stream_replace_feed(brzo_stream_replace* stream, const char* chunk,
                                            size_t length, const char** output);
BRZO_API ptrdiff_t brzo_stream_replace_finish(brzo_stream_replace* stream, const char** output);
BRZO_API void brzo_stream_replace_free(brzo_stream_replace* stream);

#ifdef __cplusplus
}
#endif

#endif
