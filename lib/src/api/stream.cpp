// StreamSearch and StreamPatterns, over the streams of `search`.
#include "search/stream/stream.hpp"

#include <brzo/stream.hpp>
#include <utility>

#include "api/shared_regex.hpp"
#include "search/stream/pattern_stream.hpp"

namespace brzo {

StreamSearch::StreamSearch(const Regex& regex, std::size_t max_pending_bytes)
    : shared_(detail::Access::shared(regex)), max_pending_bytes_(max_pending_bytes) {}

StreamSearch::StreamSearch(StreamSearch&& other) noexcept
    : max_pending_bytes_(other.max_pending_bytes_) {
  *this = std::move(other);
}

StreamSearch& StreamSearch::operator=(StreamSearch&& other) noexcept {
  // The old stream goes before its regex does.
  stream_ = std::move(other.stream_);
  shared_ = other.shared_;
  max_pending_bytes_ = other.max_pending_bytes_;
  return *this;
}

StreamSearch::~StreamSearch() = default;

search::Stream& StreamSearch::stream() {
  if (!stream_) stream_ = std::make_unique<search::Stream>(*shared_, max_pending_bytes_, false);
  return *stream_;
}

std::span<const StreamMatch> StreamSearch::feed(std::string_view chunk) {
  return stream().feed(chunk);
}

std::span<const StreamMatch> StreamSearch::finish() { return stream().finish(); }

std::uint64_t StreamSearch::settled() const { return stream_ ? stream_->settled() : 0; }

StreamPatterns::StreamPatterns(const Regex& regex, std::size_t max_pending_bytes)
    : shared_(detail::Access::shared(regex)), max_pending_bytes_(max_pending_bytes) {}

StreamPatterns::StreamPatterns(StreamPatterns&& other) noexcept
    : max_pending_bytes_(other.max_pending_bytes_) {
  *this = std::move(other);
}

StreamPatterns& StreamPatterns::operator=(StreamPatterns&& other) noexcept {
  stream_ = std::move(other.stream_);
  shared_ = other.shared_;
  max_pending_bytes_ = other.max_pending_bytes_;
  return *this;
}

StreamPatterns::~StreamPatterns() = default;

search::PatternStream& StreamPatterns::stream() {
  if (!stream_) stream_ = std::make_unique<search::PatternStream>(*shared_, max_pending_bytes_);
  return *stream_;
}

std::span<const std::size_t> StreamPatterns::feed(std::string_view chunk) {
  return stream().feed(chunk);
}

std::span<const std::size_t> StreamPatterns::finish() { return stream().finish(); }

}  // namespace brzo
