// The C interface: searching and replacing in a stream.
#include <brzo/stream.hpp>

#include "api/c/guard.hpp"

struct brzo_stream_search {
  brzo::StreamSearch search;
  std::vector<brzo_stream_match> matches{};
};

struct brzo_stream_patterns : brzo::StreamPatterns {};
struct brzo_stream_replace : brzo::StreamReplace {};

namespace {
using namespace brzo;
using namespace brzo::c;

std::size_t pending_limit(std::size_t bytes) {
  return bytes > 0 ? bytes : StreamSearch::default_pending_bytes;
}

std::size_t write_matches(brzo_stream_search& own, std::span<const StreamMatch> found,
                          const brzo_stream_match** matches) try {
  own.matches.clear();
  for (const auto& [start, end, pattern] : found) own.matches.push_back({start, end, pattern});
  store<const brzo_stream_match*>(matches, own.matches.data());
  return found.size();
} catch (...) {
  // Matches were lost, so the stream must end, as moving from it makes it.
  const StreamSearch ended = std::move(own.search);
  throw;
}

std::size_t write_patterns(std::span<const std::size_t> found, const size_t** patterns) {
  store(patterns, found.data());
  return found.size();
}

std::size_t write_output(std::string_view text, const char** output) {
  store(output, text.data());
  return text.size();
}

}  // namespace

brzo_stream_search* brzo_stream_search_new(const brzo_regex* regex, size_t max_pending_bytes) {
  return guarded(nullptr, [&] {
    return hand_over(
        brzo_stream_search{StreamSearch(given(regex), pending_limit(max_pending_bytes))});
  });
}

ptrdiff_t brzo_stream_search_feed(brzo_stream_search* stream, const char* chunk, size_t length,
                                  const brzo_stream_match** matches) {
  return guarded<ptrdiff_t>([&] {
    brzo_stream_search& own = given(stream);
    return write_matches(own, own.search.feed(view(chunk, length)), matches);
  });
}

ptrdiff_t brzo_stream_search_finish(brzo_stream_search* stream, const brzo_stream_match** matches) {
  return guarded<ptrdiff_t>([&] {
    brzo_stream_search& own = given(stream);
    return write_matches(own, own.search.finish(), matches);
  });
}

int64_t brzo_stream_search_settled(const brzo_stream_search* stream) {
  return guarded<int64_t>([&] { return given(stream).search.settled(); });
}

void brzo_stream_search_free(brzo_stream_search* stream) { discard(stream); }

brzo_stream_patterns* brzo_stream_patterns_new(const brzo_regex* regex, size_t max_pending_bytes) {
  return guarded(nullptr, [&] {
    return hand_over(
        brzo_stream_patterns{StreamPatterns(given(regex), pending_limit(max_pending_bytes))});
  });
}

ptrdiff_t brzo_stream_patterns_feed(brzo_stream_patterns* stream, const char* chunk, size_t length,
                                    const size_t** patterns) {
  return guarded<ptrdiff_t>(
      [&] { return write_patterns(given(stream).feed(view(chunk, length)), patterns); });
}

ptrdiff_t brzo_stream_patterns_finish(brzo_stream_patterns* stream, const size_t** patterns) {
  return guarded<ptrdiff_t>([&] { return write_patterns(given(stream).finish(), patterns); });
}

void brzo_stream_patterns_free(brzo_stream_patterns* stream) { discard(stream); }

brzo_stream_replace* brzo_stream_replace_new(const brzo_regex* regex, const char* format,
                                             size_t format_length, size_t max_pending_bytes,
                                             brzo_error** error) {
  return guarded(error, [&] {
    return hand_over(brzo_stream_replace{StreamReplace(given(regex), view(format, format_length),
                                                       pending_limit(max_pending_bytes))});
  });
}

ptrdiff_t brzo_stream_replace_feed(brzo_stream_replace* stream, const char* chunk, size_t length,
                                   const char** output) {
  return guarded<ptrdiff_t>(
      [&] { return write_output(given(stream).feed(view(chunk, length)), output); });
}

ptrdiff_t brzo_stream_replace_finish(brzo_stream_replace* stream, const char** output) {
  return guarded<ptrdiff_t>([&] { return write_output(given(stream).finish(), output); });
}

void brzo_stream_replace_free(brzo_stream_replace* stream) { discard(stream); }
